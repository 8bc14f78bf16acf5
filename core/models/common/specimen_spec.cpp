#include "core/models/common/specimen_spec.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "common/files.h"
#include "common/input_error.h"
#include "core/geometry/import/mesh_import.h"
#include "core/geometry/import/stl.h"
#include "core/models/common/elastic_spec.h"
#include "spec/keys.h"
#include "core/models/common/length_unit.h"
#include "core/models/particles/sieve_spec.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

// Up to this size a check builds the mesh, so that it can refuse a mix that will not place or an edge that is too long.
constexpr double kMostPreviewNodes = 20000;
constexpr double kUsualNotchWidth = 5;  // mm, as in EN 14651
constexpr std::array kUsualDogbone = {150.0, 50.0, 150.0};

// Cusatis et al. 2011, section 2.1, step 1.
double aggregate_fraction(const v1::Mix& mix) {
  constexpr double kCementDensity = 3150;
  constexpr double kWaterDensity = 1000;
  if (mix.has_aggregate_fraction()) return mix.aggregate_fraction();
  return 1 - mix.cement() / kCementDensity - mix.water_cement_ratio() * mix.cement() / kWaterDensity -
         mix.air_fraction();
}

void check_size_classes(const v1::Mix& mix) {
  const Keys keys(mix, "mix");
  keys.need({"sizes", "mass_fractions"}, "give the diameters, and the share of each in the mass of all aggregate");
  if (mix.sizes_size() != mix.mass_fractions_size()) {
    keys.refuse("mass_fractions", fmt::format("needs {} entries, one for each of mix.sizes", mix.sizes_size()));
  }
  if (std::accumulate(mix.mass_fractions().begin(), mix.mass_fractions().end(), 0.0) > 1 + 1e-9) {
    keys.refuse("mass_fractions", "adds up to more than 1; give fractions, such as 0.16 for 16%");
  }
}

// A job that gives either discrete sizes or a curve replaces what a preset says of the other.
bool resolve_size_classes(v1::Mix& mix, const v1::Mix& given) {
  const Keys keys(given, "mix");
  const Keys::Names of_curves = {"min_size",    "max_size",      "fuller_exponent",
                                 "sieve_sizes", "sieve_passing", "sieve_file"};
  const bool gives_curve = std::ranges::any_of(of_curves, [&](std::string_view key) { return keys.has(key); });
  for (const std::string_view key : of_curves) keys.not_both(key, keys.has("sizes") ? "sizes" : "mass_fractions");
  if (gives_curve || keys.has("sizes")) *mix.mutable_sizes() = given.sizes();
  if (gives_curve || keys.has("mass_fractions")) *mix.mutable_mass_fractions() = given.mass_fractions();
  if (mix.sizes().empty() && mix.mass_fractions().empty()) return false;
  mix.clear_min_size();
  mix.clear_max_size();
  mix.clear_fuller_exponent();
  check_size_classes(mix);
  return true;
}

void resolve_grading(v1::Mix& mix, const v1::Mix& given) {
  check_sieve_keys(mix);
  if (resolve_size_classes(mix, given)) return;
  const Keys keys(mix, "mix");
  if (!keys.has("sieve_file") && !keys.has("sieve_sizes") && !keys.has("sieve_passing")) {
    if (!mix.has_fuller_exponent()) mix.set_fuller_exponent(0.5);
    keys.need({"min_size", "max_size"}, "give the range of the aggregate's sizes in mm, or a sieve curve");
    return;
  }
  // A measured curve replaces all that a preset says of the sizes.
  if (!given.has_fuller_exponent()) mix.clear_fuller_exponent();
  if (!given.has_min_size()) mix.clear_min_size();
  if (!given.has_max_size()) mix.clear_max_size();
  for (const char* key : {"sieve_sizes", "sieve_passing"}) keys.not_both(key, "sieve_file");
  for (const char* key : {"sieve_sizes", "sieve_file"}) keys.not_both("fuller_exponent", key);
  if (keys.has("sieve_file")) return;
  keys.need({"sieve_sizes", "sieve_passing"}, "a sieve curve needs the sizes and what passes each");
  if (mix.sieve_sizes_size() != mix.sieve_passing_size()) {
    keys.refuse("sieve_passing",
                fmt::format("needs {} entries, one for each of mix.sieve_sizes", mix.sieve_sizes_size()));
  }
}

v1::Mix resolved_mix(const v1::Mix& given, const v1::Mix& preset) {
  v1::Mix mix = preset;
  mix.MergeFrom(given);
  resolve_grading(mix, given);
  const Keys keys(mix, "mix");
  if (mix.has_aggregate_fraction()) return mix;
  keys.need({"cement", "water_cement_ratio"}, "give mix.cement and mix.water_cement_ratio, or mix.aggregate_fraction");
  if (!mix.has_air_fraction()) mix.set_air_fraction(0.03);
  if (aggregate_fraction(mix) <= 0) {
    keys.refuse("cement", "leaves no room for aggregate beside the water and air; lower it or mix.water_cement_ratio");
  }
  return mix;
}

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

Shape build_shape(const v1::Specimen& specimen, const std::filesystem::path& inputs) {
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
    return Polyhedron{solid_surface(parse_stl(bytes, file), millimetres_in(specimen.unit()), file)};
  }
  const Vec3 size{specimen.size(0), specimen.size(1), specimen.size(2)};
  if (specimen.shape() == v1::Specimen::SHAPE_BOX) return Box{size, notches};
  return Dogbone{size, specimen.neck_width(), specimen.neck_length()};
}

Tessellation tessellation_of(const v1::JobSpec& job) {
  if (is_voronoi(job)) return Tessellation::kCarrier;
  return job.material().law() == v1::Material::LAW_CONFINEMENT_SHEAR ? Tessellation::kStruts : Tessellation::kFacets;
}

MeshOptions options_of(const v1::JobSpec& job, const Shape& shape) {
  return {tessellation_of(job), coarsening_of(job, shape)};
}

// Of the specimen's volume, roughly.
double share_in(const Bounds& box, const Bounds& specimen) {
  double share = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double common = std::min(box.high[axis], specimen.high[axis]) - std::max(box.low[axis], specimen.low[axis]);
    share *= std::max(0.0, common) / (specimen.high[axis] - specimen.low[axis]);
  }
  return share;
}

SpecimenPreview preview_of(Mesostructure mesh) {
  const SizeEstimate size = size_of(mesh);
  const Bounds bounds = bounds_of(mesh.positions);
  return {size, std::move(mesh), bounds.high - bounds.low};
}

}  // namespace

std::string read_input(const std::filesystem::path& inputs, const std::string& name, std::size_t max_bytes) {
  try {
    return read_file(inputs / name, max_bytes);
  } catch (const std::system_error& error) {
    throw InputError::in_file(name, 0,
                              error.code() == std::errc::file_too_large
                                  ? fmt::format("is over the limit of {} MiB; save a smaller file", max_bytes >> 20)
                                  : "cannot be read: " + error.code().message());
  }
}

void resolve_specimen(v1::JobSpec& job, const v1::Mix& preset) {
  const Keys keys(job.specimen(), "specimen");
  switch (job.specimen().shape()) {
    case v1::Specimen::SHAPE_IMPORTED:
      keys.need({"mesh"}, "name the folder that the preprocessor wrote");
      keys.allow_only({"shape", "mesh"}, "an imported mesh");
      return;  // The mesh brings its own aggregate, which a preset's mix would misdescribe.
    case v1::Specimen::SHAPE_CYLINDER:
      keys.need({"diameter", "height"}, "a cylinder needs a diameter and a height in mm");
      keys.allow_only({"shape", "diameter", "height", "notches"}, "a cylinder");
      break;
    case v1::Specimen::SHAPE_HALF_DISC:
      keys.need({"diameter", "thickness"}, "a half disc needs a diameter and a thickness in mm");
      keys.allow_only({"shape", "diameter", "thickness", "notches"}, "a half disc");
      break;
    case v1::Specimen::SHAPE_DOGBONE:
      keys.allow_only({"shape", "size", "neck_width", "neck_length"}, "a dog-bone");
      resolve_dogbone(*job.mutable_specimen());
      break;
    case v1::Specimen::SHAPE_STL:
      keys.need({"file"}, "name the STL file");
      keys.allow_only({"shape", "file", "unit"}, "an STL surface");
      if (!keys.has("unit")) job.mutable_specimen()->set_unit(v1::Specimen::UNIT_MM);
      break;
    default:
      keys.need({"size"}, "a box needs size = [x, y, z] in mm");
      keys.allow_only({"shape", "size", "notches"}, "a box");
  }
  resolve_notches(*job.mutable_specimen());
  if (!is_voronoi(job)) *job.mutable_mix() = resolved_mix(job.mix(), preset);
}

Shape shape_of(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  return build_shape(resolved.specimen(), inputs);
}

Grading grading_of(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  if (is_voronoi(resolved)) return carrier_grading(resolved);
  const v1::Mix& mix = resolved.mix();
  Grading grading{mix.min_size(), mix.max_size(), mix.fuller_exponent(), aggregate_fraction(mix),
                  sieves_of(mix, inputs)};
  for (int i = 0; i < mix.sizes_size(); ++i) grading.classes.push_back({mix.sizes(i), mix.mass_fractions(i)});
  if (!grading.classes.empty()) {
    std::ranges::stable_sort(grading.classes, std::greater(), &SizeClass::size);
    grading.max_size = grading.classes.front().size;
    grading.min_size = grading.classes.back().size;
  }
  const std::vector<Sieve>& sieves = grading.sieves;
  if (sieves.empty()) return grading;
  if (!mix.has_max_size()) grading.max_size = std::ranges::find(sieves, sieves.back().passing, &Sieve::passing)->size;
  // Labs sieve down to dust, which would make millions of particles.
  if (!mix.has_min_size()) grading.min_size = std::max(sieves.front().size, grading.max_size / 4);
  return grading;
}

SpecimenPreview preview_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  if (resolved.specimen().shape() == v1::Specimen::SHAPE_IMPORTED) return preview_of(build_specimen(resolved, inputs));
  const Shape shape = shape_of(resolved, inputs);
  const Grading grading = grading_of(resolved, inputs);
  const MeshOptions options = options_of(resolved, shape);
  SizeEstimate size = estimate_size(shape, grading, options);
  if (size.nodes <= kMostPreviewNodes)
    return preview_of(generate_mesostructure(shape, grading, resolved.seed(), options));
  check_density(shape, grading, resolved.seed(), options);
  const Bounds bounds = measures_of(shape).bounds;
  const double all_tets = size.tets;
  const double share = share_in(options.coarsening.fine_part.value_or(bounds), bounds);
  size = {share * size.particles, share * size.nodes, share * size.tets};
  const double elastic_tets =
      10 * (1 - share) * measures_of(shape).volume / std::pow(options.coarsening.element_size, 3);
  return {
      .size = size, .extent = bounds.high - bounds.low, .elastic_tets = std::min(elastic_tets, all_tets - size.tets)};
}

Mesostructure build_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  const v1::Mix& mix = resolved.mix();
  if (resolved.specimen().shape() == v1::Specimen::SHAPE_IMPORTED) {
    const std::optional<double> min_size = mix.has_min_size() ? std::optional(mix.min_size()) : std::nullopt;
    Mesostructure mesh = import_mesh(inputs, resolved.specimen().mesh(), min_size).mesh;
    mesh.tessellation = tessellation_of(resolved);
    return mesh;
  }
  const Shape shape = shape_of(resolved, inputs);
  return generate_mesostructure(shape, grading_of(resolved, inputs), resolved.seed(), options_of(resolved, shape));
}

}  // namespace ldpm
