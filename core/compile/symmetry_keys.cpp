#include <fmt/format.h>

#include <algorithm>

#include "core/base/random.h"
#include "core/compile/tables.h"
#include "core/geometry/shapes/solids.h"
#include "core/models/common/regions.h"

namespace ldpm {
namespace {

const Key kSymmetryKey{"specimen.symmetry"};

// A box stays one, unless a plane runs along a notch.
std::optional<Shape> part_of_box(const Shape& shape, const Symmetry& symmetry) {
  if (!std::holds_alternative<Box>(shape)) return std::nullopt;
  Box box = std::get<Box>(shape);
  const Bounds whole{{}, box.size};
  for (const int axis : symmetry.axes()) {
    box.size[axis] /= 2;
    std::erase_if(box.notches, [&](const Notch& notch) { return slot_of(notch, whole).low[axis] >= box.size[axis]; });
  }
  const bool is_plain = stand_alone(box.notches, {{}, box.size});
  return is_plain ? std::optional<Shape>(box) : std::nullopt;
}

void check_mirrored_materials(const v1::JobSpec& resolved, const CompiledJob& job, const Bounds& bounds) {
  constexpr int kSamples = 100'000;
  constexpr double kStep = 0.02;  // of the specimen's size, over which an interface is looked for
  const Symmetry& symmetry = job.specimen.symmetry;
  const MaterialMap map = build_material_map(job.layout, bounds);
  // Two regions may mirror each other, unless fibres or strains tell them apart by name.
  const bool are_named =
      std::ranges::any_of(resolved.regions(),
                          [](const v1::Region& region) { return region.has_age() || region.inert(); }) ||
      std::ranges::any_of(job.fibres, [](const FibreSpec& fibres) { return fibres.region.has_value(); }) ||
      std::ranges::any_of(job.test.own.strains, [](const StrainSpec& strain) { return strain.region.has_value(); });
  std::vector<std::string> materials = {""};
  for (const v1::Region& region : resolved.regions())
    materials.push_back(fmt::format("{}{}{}", region.material().SerializeAsString(),
                                    region.has_age() ? fmt::to_string(region.age()) : "",
                                    region.inert() ? "inert" : ""));
  for (const v1::Interface& joint : resolved.interfaces()) materials.push_back(joint.material().SerializeAsString());
  Random random(1);
  for (int i = 0; i < kSamples && !map.is_uniform(); ++i) {
    Vec3 from;
    Vec3 to;
    for (int axis = 0; axis < 3; ++axis) {
      from[axis] = random.between(bounds.low[axis], bounds.high[axis]);
      to[axis] = from[axis] + kStep * random.between(-1, 1) * (bounds.high - bounds.low)[axis];
      to[axis] = std::clamp(to[axis], bounds.low[axis], bounds.high[axis]);
    }
    for (const int axis : symmetry.axes()) {
      const Vec3 image = symmetry.mirrored(from, 1U << axis);
      if (materials[map.material_between(from, to)] ==
              materials[map.material_between(image, symmetry.mirrored(to, 1U << axis))] &&
          (!are_named || map.region_at(from) == map.region_at(image)))
        continue;
      refuse_asymmetry(axis, fmt::format("the regions or interfaces near {} have no mirror image", place_words(from)));
    }
  }
}

}  // namespace

void compile_symmetry(const v1::Specimen& given, SpecimenSpec& spec) {
  constexpr double kRounding = 1e-6;  // of the specimen's size
  if (given.symmetry().empty()) return;
  const auto [low, high] = measures_of(spec.shape.value()).bounds;
  spec.symmetry = {.middle = (low + high) / 2, .rounding = kRounding * norm(high - low)};
  for (const int axis : given.symmetry()) spec.symmetry.planes |= 1U << (axis - 1);
  Carver carver(*spec.shape);
  carver.halve(spec.symmetry, kSymmetryKey);
  spec.part = part_of_box(*spec.shape, spec.symmetry).value_or(carver.shape());
}

void check_symmetry(const v1::JobSpec& resolved, const CompiledJob& job) {
  const Symmetry& symmetry = job.specimen.symmetry;
  if (symmetry.planes == 0) return;
  if (!job.elastic.meshes.empty() ||
      job.test.has_platen([](const PlatenSpec& platen) { return platen.plate.has_value(); }))
    kSymmetryKey.refuse("does not work with elastic.meshes or a deformable plate; remove one or the other");
  const Bounds bounds = measures_of(job.specimen.shape.value()).bounds;
  for (const int axis : symmetry.axes()) {
    if (const std::optional<Bounds>& box = job.specimen.options.coarsening.fine_part) {
      const double twice_middle =
          std::max(box->low[axis], bounds.low[axis]) + std::min(box->high[axis], bounds.high[axis]);
      if (std::abs(twice_middle - 2 * symmetry.middle[axis]) > symmetry.rounding)
        refuse_asymmetry(axis, "elastic.lattice_box is off the middle");
    }
    for (const FibreSpec& fibres : job.fibres) {
      const double slant = std::abs(fibres.dose.direction[axis]);
      if (fibres.dose.orientation != FibreDose::Orientation::kRandom && slant != 0 && slant != 1)
        refuse_asymmetry(axis, fibres.key.path + " slant across the plane");
    }
    for (const StrainSpec& strain : job.test.own.strains) {
      if (strain.face && static_cast<int>(*strain.face) / 2 == axis)
        refuse_asymmetry(axis, strain.key.path + " acts from one side");
    }
  }
  check_mirrored_materials(resolved, job, bounds);
}

}  // namespace ldpm
