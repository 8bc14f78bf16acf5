#include <fmt/core.h>
#include <algorithm>

#include "core/compile/tables.h"
#include "core/geometry/import/mesh_import.h"
#include "core/geometry/import/stl.h"
#include "core/geometry/shapes/solids.h"

namespace ldpm {
namespace {

constexpr double kUsualNotchWidth = 5;  // mm, as in EN 14651
constexpr std::array kUsualDogbone = {150.0, 50.0, 150.0};

Surface extrusion_of(const v1::Specimen& specimen) {
  std::vector<Vec3> outline;
  for (int i = 1; i < specimen.outline_size(); i += 2)
    outline.push_back({specimen.outline(i - 1), specimen.outline(i)});
  return ldpm::extrusion_of(outline, specimen.axis() - 1, specimen.length(), {"specimen.outline"});
}

void resolve_notches(v1::Specimen& specimen) {
  const bool is_box = specimen.shape() == v1::Specimen::SHAPE_BOX;
  const bool is_extrusion = specimen.shape() == v1::Specimen::SHAPE_EXTRUSION;
  for (int i = 0; i < specimen.notches_size(); ++i) {
    v1::Notch& notch = *specimen.mutable_notches(i);
    if ((is_box || is_extrusion) && notch.face() == v1::Notch::FACE_AROUND) {
      Keys(notch, fmt::format("specimen.notches[{}]", i))
          .refuse("face", "\"around\" is for cylinders; use bottom, top, left, right, front or back");
    }
    if (specimen.shape() == v1::Specimen::SHAPE_HALF_DISC && notch.face() != v1::Notch::FACE_BOTTOM) {
      Keys(notch, fmt::format("specimen.notches[{}]", i)).refuse("face", "must be bottom, a half disc's flat face");
    }
    if (!notch.has_width()) notch.set_width(std::min(kUsualNotchWidth, notch.depth() / 5));
    if (notch.has_position()) continue;
    const bool across_x = notch.face() == v1::Notch::FACE_BOTTOM || notch.face() == v1::Notch::FACE_TOP;
    if (is_extrusion) {
      const auto [low, high] = bounds_of(extrusion_of(specimen).vertices);
      notch.set_position((low + high)[across_x ? 0 : 2] / 2);
      continue;
    }
    notch.set_position((is_box ? specimen.size(across_x ? 0 : 2) : across_x ? 0 : specimen.height()) / 2);
  }
}

void resolve_dogbone(v1::Specimen& specimen) {
  if (specimen.size().empty()) specimen.mutable_size()->Add(kUsualDogbone.begin(), kUsualDogbone.end());
  if (!specimen.has_neck_width()) specimen.set_neck_width(specimen.size(0) * 2 / 5);
  if (specimen.has_neck_length()) return;
  specimen.set_neck_length(std::max(specimen.size(2) * 2 / 3, specimen.size(0) - specimen.neck_width()));
}

Shape blank_of(const v1::Specimen& specimen, const std::filesystem::path& inputs, SpecimenSpec& spec) {
  if (specimen.shape() == v1::Specimen::SHAPE_CYLINDER) return Cylinder{specimen.diameter(), specimen.height()};
  if (specimen.shape() == v1::Specimen::SHAPE_HALF_DISC) return HalfDisc{specimen.diameter(), specimen.thickness()};
  if (specimen.shape() == v1::Specimen::SHAPE_EXTRUSION)
    return Polyhedron{extrusion_of(specimen), /*is_from_file=*/false};
  if (specimen.shape() == v1::Specimen::SHAPE_STL) {
    const std::string& file = specimen.file();
    const std::string bytes = read_input(inputs, file, kMaxStlBytes);
    auto corners = parse_stl(bytes, file);
    spec.file_bytes = static_cast<double>(bytes.size());
    spec.file_triangles = static_cast<double>(corners.size()) / 3;
    return Polyhedron{solid_surface(std::move(corners), millimetres_in(specimen.unit()), file)};
  }
  const Vec3 size{specimen.size(0), specimen.size(1), specimen.size(2)};
  if (specimen.shape() == v1::Specimen::SHAPE_BOX) return Box{size};
  return Dogbone{size, specimen.neck_width(), specimen.neck_length()};
}

// False if the shape has no notches of its own.
bool give_notches(const std::vector<Notch>& notches, Shape& shape) {
  return std::visit(
      [&](auto& solid) {
        if constexpr (requires { solid.notches; }) solid.notches = notches;
        return requires { solid.notches; };
      },
      shape);
}

// It stays a built-in shape if it can, since the nodes on such a surface are random and can be thinned.
Shape with_cuts(const v1::Specimen& specimen, Shape shape) {
  std::vector<Notch> notches;
  for (const v1::Notch& notch : specimen.notches()) {
    // The two lists of faces are in the same order.
    const auto face = static_cast<Notch::Face>(notch.face() - v1::Notch::FACE_LEFT);
    notches.push_back({face, notch.depth(), notch.width(), notch.position()});
  }
  const bool are_alone = stand_alone(notches, measures_of(shape).bounds);
  if (specimen.holes().empty() && are_alone && (give_notches(notches, shape) || notches.empty())) return shape;
  Carver carver(shape);
  for (std::size_t i = 0; i < notches.size(); ++i) carver.cut(notches[i], {entry_key("specimen.notches", i)});
  for (int i = 0; i < specimen.holes_size(); ++i) {
    const v1::Hole& hole = specimen.holes(i);
    const Key key{entry_key("specimen.holes", i)};
    const Keys keys(hole, key.path);
    keys.not_both("box", "cylinder");
    if (hole.has_cylinder()) {
      carver.cut(tube_of(hole.cylinder(), key.child("cylinder").path), key);
    } else {
      keys.need({"box"}, "give a box or a cylinder");
      carver.cut(box_in(hole.box()).value(), key);
    }
  }
  return carver.shape();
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
    case v1::Specimen::SHAPE_EXTRUSION:
      keys.need({"length", "outline"}, "an extrusion needs a length, and the corners of its section in mm");
      if (!keys.has("axis")) job.mutable_specimen()->set_axis(v1::AXIS_X);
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
    Shape blank = blank_of(given, inputs, spec);
    if (!is_from_file(blank)) spec.blank = blank;
    spec.shape = with_cuts(given, std::move(blank));
    compile_symmetry(given, spec);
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
