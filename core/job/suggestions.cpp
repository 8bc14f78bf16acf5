#include "core/job/suggestions.h"

#include <fmt/format.h>

#include "core/models/model_family.h"

namespace ldpm {
namespace {

constexpr double kLongRun = 60;  // s on one core
// Of the smallest size, over the depth. docs/performance.md says what a resolution costs in accuracy.
constexpr double kFewestAcross = 25;

SizeEstimate size_of(const CompiledJob& job) {
  return estimate_size(job.specimen.meshed_shape(), job.specimen.grading, job.specimen.options);
}

std::optional<CompiledJob> compiled(const v1::JobSpec& given, const std::filesystem::path& inputs) {
  try {
    Notices notices;
    const v1::JobSpec resolved = resolve(with_material_file(given, inputs, notices), inputs, &notices);
    CompiledJob job = compile(resolved, inputs, notices);
    size_of(job);  // It refuses a mix that does not fit the specimen.
    return job;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// Only a mesh shows whether the bars and the rig are symmetric, and a coarse one will do.
bool runs_on_a_coarse_mesh(CompiledJob job) {
  constexpr double kTrialNodes = 8000;
  constexpr double kCoarsening = 1.1;
  try {
    Grading& grading = job.specimen.grading;
    while (size_of(job).nodes > kTrialNodes) {
      const double size = kCoarsening * grading.min_size;
      grading = {size, 2 * size, 0.5, grading.aggregate_fraction};
    }
    job.is_elastic = true;  // The law might refuse such long edges.
    return job.family->examine(job, {}).has_tried_test;
  } catch (const InputError&) {
    return false;
  }
}

// Those that the main cracks cross, with the most first.
std::vector<std::vector<v1::Axis>> harmless_planes(const v1::JobSpec& given, const CompiledJob& job) {
  const StandardTest& kind = *job.test.kind;
  if (!kind.bends() || job.specimen.symmetry.planes != 0 || job.layout.random_field) return {};
  if (job.bars.empty() || !given.specimen().notches().empty()) return {{v1::AXIS_Y}};
  return {{v1::AXIS_X, v1::AXIS_Y}, {v1::AXIS_Y}};
}

}  // namespace

std::vector<std::string> suggestions_for(const v1::JobSpec& given, const std::filesystem::path& inputs,
                                         const CompiledJob& job, double seconds) {
  if (seconds <= kLongRun || !job.specimen.shape || is_from_file(*job.specimen.shape) || job.is_mesh_only) return {};
  const auto time_of = [&](const CompiledJob& other) { return seconds * size_of(other).tets / size_of(job).tets; };
  std::vector<std::string> suggestions;
  v1::JobSpec quicker = given;
  double left = seconds;
  for (const std::vector<v1::Axis>& axes : harmless_planes(given, job)) {
    v1::JobSpec halved = given;
    halved.mutable_specimen()->mutable_symmetry()->Assign(axes.begin(), axes.end());
    const std::optional<CompiledJob> part = compiled(halved, inputs);
    if (!part || !runs_on_a_coarse_mesh(*part)) continue;
    suggestions.push_back(fmt::format("specimen.symmetry = {} would make it {:.1f} times as quick",
                                      axes.size() == 1 ? R"(["y"])" : R"(["x", "y"])", seconds / time_of(*part)));
    quicker = halved;
    left = time_of(*part);
    break;
  }
  if (!job.datasheet) return suggestions;
  const auto [low, high] = measures_of(*job.specimen.shape).bounds;
  const Vec3 extent = high - low;
  const double coarsest =
      (job.test.kind->bends() ? extent.z : std::min({extent.x, extent.y, extent.z})) / kFewestAcross;
  constexpr double kNextSize = 1.1;
  std::optional<std::string> coarser;
  for (double size = job.specimen.grading.min_size, time = left; time > kLongRun;) {
    size = std::ceil(kNextSize * size);
    quicker.mutable_mix()->set_resolution(size);
    const std::optional<CompiledJob> coarse = size <= coarsest ? compiled(quicker, inputs) : std::nullopt;
    if (!coarse || coarse->notices.size() > job.notices.size()) break;
    time = time_of(*coarse);
    coarser = fmt::format("mix.resolution = {:g} would make it {:.1f} times as quick{}, but less accurate in shear",
                          size, left / time, suggestions.empty() ? "" : " again");
  }
  if (coarser) suggestions.push_back(*coarser);
  return suggestions;
}

}  // namespace ldpm
