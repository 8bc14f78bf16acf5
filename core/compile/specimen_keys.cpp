#include <fmt/core.h>
#include <algorithm>

#include "core/compile/tables.h"
#include "core/geometry/import/mesh_import.h"
#include "core/geometry/import/stl.h"

namespace ldpm {
namespace {

constexpr double kUsualNotchWidth = 5;  // mm, as in EN 14651
constexpr std::array kUsualDogbone = {150.0, 50.0, 150.0};

void resolve_notches(v1::Specimen& specimen) {
  const bool is_box = specimen.shape() == v1::Specimen::SHAPE_BOX;
  for (int i = 0; i < specimen.notches_size(); ++i) {
    v1::Notch& notch = *specimen.mutable_notches(i);
    if (is_box && notch.face() == v1::Notch::FACE_AROUND) {
      Keys(notch, fmt::format("specimen.notches[{}]", i))
          .refuse("face", "\"around\" is for cylinders; use bottom, top, left, right, front or back");
    }
    if (specimen.shape() == v1::Specimen::SHAPE_HALF_DISC && notch.face() != v1::Notch::FACE_BOTTOM) {
      Keys(notch, fmt::format("specimen.notches[{}]", i)).refuse("face", "must be bottom, a half disc's flat face");
    }
    if (!notch.has_width()) notch.set_width(std::min(kUsualNotchWidth, notch.depth() / 5));
    if (notch.has_position()) continue;
    const bool across_x = notch.face() == v1::Notch::FACE_BOTTOM || notch.face() == v1::Notch::FACE_TOP;
    notch.set_position((is_box ? specimen.size(across_x ? 0 : 2) : across_x ? 0 : specimen.height()) / 2);
  }
}

void resolve_dogbone(v1::Specimen& specimen) {
  if (specimen.size().empty()) specimen.mutable_size()->Add(kUsualDogbone.begin(), kUsualDogbone.end());
  if (!specimen.has_neck_width()) specimen.set_neck_width(specimen.size(0) * 2 / 5);
  if (specimen.has_neck_length()) return;
  specimen.set_neck_length(std::max(specimen.size(2) * 2 / 3, specimen.size(0) - specimen.neck_width()));
}

Shape build_shape(const v1::Specimen& specimen, const std::filesystem::path& inputs, SpecimenSpec& spec) {
  std::vector<Notch> notches;
  for (const v1::Notch& notch : specimen.notches()) {
    // The two lists of faces are in the same order.
    const auto face = static_cast<Notch::Face>(notch.face() - v1::Notch::FACE_LEFT);
    notches.push_back({face, notch.depth(), notch.width(), notch.position()});
  }
  if (specimen.shape() == v1::Specimen::SHAPE_CYLINDER)
    return Cylinder{specimen.diameter(), specimen.height(), notches};
  if (specimen.shape() == v1::Specimen::SHAPE_HALF_DISC)
    return HalfDisc{specimen.diameter(), specimen.thickness(), notches};
  if (specimen.shape() == v1::Specimen::SHAPE_STL) {
    const std::string& file = specimen.file();
    const std::string bytes = read_input(inputs, file, kMaxStlBytes);
    auto corners = parse_stl(bytes, file);
    spec.file_bytes = static_cast<double>(bytes.size());
    spec.file_triangles = static_cast<double>(corners.size()) / 3;
    return Polyhedron{solid_surface(std::move(corners), millimetres_in(specimen.unit()), file)};
  }
  const Vec3 size{specimen.size(0), specimen.size(1), specimen.size(2)};
  if (specimen.shape() == v1::Specimen::SHAPE_BOX) return Box{size, notches};
  return Dogbone{size, specimen.neck_width(), specimen.neck_length()};
}

}  // namespace

void resolve_specimen(v1::JobSpec& job) {
  const Keys keys(job.specimen(), "specimen");
  switch (job.specimen().shape()) {
    case v1::Specimen::SHAPE_IMPORTED:
      keys.need({"mesh"}, "name the folder that the preprocessor wrote");
      break;
    case v1::Specimen::SHAPE_CYLINDER:
      keys.need({"diameter", "height"}, "a cylinder needs a diameter and a height in mm");
      break;
    case v1::Specimen::SHAPE_HALF_DISC:
      keys.need({"diameter", "thickness"}, "a half disc needs a diameter and a thickness in mm");
      break;
    case v1::Specimen::SHAPE_DOGBONE:
      resolve_dogbone(*job.mutable_specimen());
      break;
    case v1::Specimen::SHAPE_STL:
      keys.need({"file"}, "name the STL file");
      if (!keys.has("unit")) job.mutable_specimen()->set_unit(v1::Specimen::UNIT_MM);
      break;
    default:
      keys.need({"size"}, "a box needs size = [x, y, z] in mm");
  }
  resolve_notches(*job.mutable_specimen());
}

SpecimenSpec compile_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                              Tessellation tessellation, Notices& notices) {
  const v1::Specimen& given = resolved.specimen();
  const v1::Elastic& elastic = resolved.elastic();
  SpecimenSpec spec{.options = {tessellation, {box_in(elastic.lattice_box()), elastic.element_size()}}};
  if (!is_imported(resolved)) {
    constexpr double kElementsAcross = 5;
    spec.shape = build_shape(given, inputs, spec);
    const double width = measures_of(*spec.shape).least_width;
    if (!elastic.has_element_size()) spec.options.coarsening.element_size = width / kElementsAcross;
    return spec;
  }
  spec.imported =
      import_mesh(inputs, given.mesh(), given_or_none(resolved.mix().has_min_size(), resolved.mix().min_size())).mesh;
  spec.imported.tessellation = tessellation;
  const SuppliedFeatures supplied{.materials = resolved.regions_size() + resolved.interfaces_size() > 0,
                                  .random_field = resolved.has_random_field(),
                                  .fibres = !resolved.fibres().empty()};
  for (const std::string& text : features_left_out(inputs, given.mesh(), supplied))
    notices.push_back({"mesh-feature-unused", "specimen.mesh", text});
  return spec;
}

}  // namespace ldpm
