#include "core/output/mirrored_patch.h"

#include <string_view>

#include "core/base/tensor.h"

namespace ldpm {
namespace {

double sign_in(const Field& field, int component, Flips flips) {
  if (field.components == 3)
    return mirror_sign(component + (field.name == std::string_view("rotation") ? 3 : 0), flips);
  if (field.components != static_cast<int>(kTensorParts.size())) return 1;
  return mirror_sign(kTensorParts[component][0], flips) * mirror_sign(kTensorParts[component][1], flips);
}

void append_images(const std::vector<Field>& fields, Flips flips, std::vector<Field>& all) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    std::visit(
        [&]<class Value>(const std::vector<Value>& values) {
          auto& more = std::get<std::vector<Value>>(all[i].values);
          for (std::size_t k = 0; k < values.size(); ++k)
            more.push_back(
                static_cast<Value>(sign_in(fields[i], static_cast<int>(k % fields[i].components), flips) * values[k]));
        },
        fields[i].values);
  }
}

}  // namespace

Patch with_mirror_images(const Patch& patch, const Symmetry& symmetry) {
  const auto size = static_cast<std::size_t>(patch.element);
  Patch all = patch;
  for (const Flips flips : symmetry.flips()) {
    if (flips == 0) continue;
    const std::uint32_t first = all.point_count();
    for (std::size_t i = 0; i < patch.points.size(); i += 3)
      append(all.points, symmetry.mirrored({patch.points[i], patch.points[i + 1], patch.points[i + 2]}, flips));
    for (std::size_t i = 0; i < patch.corners.size(); ++i) {
      const bool is_swapped = is_odd(flips) && size >= 3 && i % size < 2;
      all.corners.push_back(first + patch.corners[is_swapped ? i + 1 - 2 * (i % size) : i]);
    }
    append_images(patch.point_fields, flips, all.point_fields);
    append_images(patch.element_fields, flips, all.element_fields);
  }
  return all;
}

}  // namespace ldpm
