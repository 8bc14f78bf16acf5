#include "core/job/specimen_spec.h"

#include "core/geometry/mesh_import.h"
#include "core/job/keys.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

// Up to this size a check builds the mesh, so that it can refuse a mix that will not place or an edge that is too long.
constexpr double kMostPreviewNodes = 20000;

// Cusatis et al. 2011, section 2.1, step 1.
double aggregate_fraction(const v1::Mix& mix) {
  constexpr double kCementDensity = 3150;
  constexpr double kWaterDensity = 1000;
  if (mix.has_aggregate_fraction()) return mix.aggregate_fraction();
  return 1 - mix.cement() / kCementDensity - mix.water_cement_ratio() * mix.cement() / kWaterDensity -
         mix.air_fraction();
}

v1::Mix resolved_mix(const v1::Mix& given, const v1::Mix& preset) {
  v1::Mix mix = preset;
  mix.MergeFrom(given);
  if (!mix.has_fuller_exponent()) mix.set_fuller_exponent(0.5);
  const Keys keys(mix, "mix");
  keys.need({"min_size", "max_size"}, "give the range of the aggregate's sizes in mm");
  if (mix.has_aggregate_fraction()) return mix;
  keys.need({"cement", "water_cement_ratio"}, "give mix.cement and mix.water_cement_ratio, or mix.aggregate_fraction");
  if (!mix.has_air_fraction()) mix.set_air_fraction(0.03);
  if (aggregate_fraction(mix) <= 0) {
    keys.refuse("cement", "leaves no room for aggregate beside the water and air; lower it or mix.water_cement_ratio");
  }
  return mix;
}

Grading grading_of(const v1::Mix& mix) {
  return {mix.min_size(), mix.max_size(), mix.fuller_exponent(), aggregate_fraction(mix)};
}

Shape shape_of(const v1::Specimen& specimen) {
  if (specimen.shape() == v1::Specimen::SHAPE_CYLINDER) return Cylinder{specimen.diameter(), specimen.height()};
  return Box{{specimen.size(0), specimen.size(1), specimen.size(2)}};
}

Vec3 extent_of(const v1::Specimen& specimen) {
  if (specimen.shape() == v1::Specimen::SHAPE_CYLINDER)
    return {specimen.diameter(), specimen.diameter(), specimen.height()};
  return {specimen.size(0), specimen.size(1), specimen.size(2)};
}

}  // namespace

void resolve_specimen(v1::JobSpec& job, const v1::Mix& preset) {
  const Keys keys(job.specimen(), "specimen");
  switch (job.specimen().shape()) {
    case v1::Specimen::SHAPE_IMPORTED:
      keys.need({"mesh"}, "name the folder that the preprocessor wrote");
      keys.allow_only({"shape", "mesh"}, "an imported mesh");
      return;  // The mesh brings its own aggregate, which a preset's mix would misdescribe.
    case v1::Specimen::SHAPE_CYLINDER:
      keys.need({"diameter", "height"}, "a cylinder needs a diameter and a height in mm");
      keys.allow_only({"shape", "diameter", "height"}, "a cylinder");
      break;
    default:
      keys.need({"size"}, "a box needs size = [x, y, z] in mm");
      keys.allow_only({"shape", "size"}, "a box");
  }
  *job.mutable_mix() = resolved_mix(job.mix(), preset);
}

Grading grading_of(const v1::JobSpec& resolved, const std::filesystem::path&) { return grading_of(resolved.mix()); }

SpecimenPreview preview_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  if (resolved.specimen().shape() != v1::Specimen::SHAPE_IMPORTED) {
    const SizeEstimate size = estimate_size(shape_of(resolved.specimen()), grading_of(resolved.mix()));
    if (size.nodes > kMostPreviewNodes) return {.size = size, .extent = extent_of(resolved.specimen())};
  }
  Mesostructure mesh = build_specimen(resolved, inputs);
  const SizeEstimate size{static_cast<double>(aggregate_count(mesh)), static_cast<double>(mesh.positions.size()),
                          static_cast<double>(mesh.tets.size())};
  const Bounds bounds = bounds_of(mesh.positions);
  return {size, std::move(mesh), bounds.high - bounds.low};
}

Mesostructure build_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  const v1::Mix& mix = resolved.mix();
  if (resolved.specimen().shape() == v1::Specimen::SHAPE_IMPORTED) {
    const std::optional<double> min_size = mix.has_min_size() ? std::optional(mix.min_size()) : std::nullopt;
    return import_mesh(inputs, resolved.specimen().mesh(), min_size).mesh;
  }
  return generate_mesostructure(shape_of(resolved.specimen()), grading_of(mix), resolved.seed());
}

}  // namespace ldpm
