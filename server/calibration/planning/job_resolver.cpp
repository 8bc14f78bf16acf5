#include "server/calibration/planning/job_resolver.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "core/compile/tables.h"
#include "server/calibration/planning/test_kinds.h"
#include "spec/overlay.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

constexpr const char* kUsualPreset = "concrete-2011-a";

bool lacks_mix(const v1::Validation& verdict) {
  return !verdict.problems().empty() && verdict.problems(0).field().starts_with("mix.") &&
         verdict.problems(0).code() == v1::Problem::CODE_MISSING;
}

// The file of a sieve curve would be missed by a job in another folder.
v1::Mix self_contained_mix(const v1::Validation& verdict) {
  v1::JobSpec concrete = concrete_of(verdict.resolved());
  if (concrete.mix().sieve_file().empty()) return concrete.mix();
  v1::JobSpec read;
  *read.mutable_mix()->mutable_sieve_sizes() = verdict.grading().sizes();
  *read.mutable_mix()->mutable_sieve_passing() = verdict.grading().passing();
  read.mutable_mix()->set_min_size(verdict.grading().min_size());
  read.mutable_mix()->set_max_size(verdict.grading().max_size());
  overlay_concrete(concrete, read);
  return concrete.mix();
}

// The typed job, with the concrete that it has in the fit but for the material.
void take_concrete(const v1::Validation& verdict, v1::JobSpec& typed) {
  const v1::JobSpec& resolved = verdict.resolved();
  typed.clear_preset();
  typed.clear_datasheet();
  typed.clear_material_file();
  typed.clear_material();
  typed.clear_mix();
  if (resolved.has_mix()) *typed.mutable_mix() = self_contained_mix(verdict);
  if (resolved.has_voronoi()) *typed.mutable_voronoi() = resolved.voronoi();
  *typed.mutable_fibres() = resolved.fibres();
}

[[noreturn]] void refuse(const v1::Problem& problem, const v1::JobSpec& start, const std::string& key) {
  const std::string& field = problem.field();
  if (!problem.file().empty()) {
    InputError error = InputError::in_file(problem.file(), problem.line(), problem.message());
    const bool is_of_fit = field.starts_with("mix.") && !start.mix().sieve_file().empty();
    error.key = field.empty() || is_of_fit ? field : child_key(key + ".job", field);
    throw InputError(error);
  }
  const std::string table = field.substr(0, field.find('.'));
  const bool is_own = (table == "mix" && start.has_mix()) || (table == "voronoi" && start.has_voronoi()) ||
                      (table == "preset" && !start.preset().empty()) || number_at(start, field);
  if (is_own) throw InputError::at_key(field, problem.message());
  if (key == "datasheet") throw InputError::at_key(key, "makes a job whose " + field + " " + problem.message());
  throw InputError::at_key(field == "test.until.gauge" ? key + ".x" : child_key(key + ".job", field),
                           problem.message());
}

}  // namespace

JobResolver::JobResolver(const v1::FitSpec& fit, const JobCheck& check, v1::Fit& report)
    : check_(check), report_(report) {
  start_.set_preset(fit.preset());
  if (fit.has_mix()) *start_.mutable_mix() = fit.mix();
  if (fit.has_material()) *start_.mutable_material() = fit.material();
  if (cylinder_strength_of(fit.datasheet()) > 0) {
    *start_.mutable_datasheet() = fit.datasheet();
    if (fit.datasheet().has_tensile_strength()) start_.mutable_datasheet()->clear_splitting_strength();
  }
  if (fit.has_voronoi()) *start_.mutable_voronoi() = fit.voronoi();
}

v1::JobSpec JobResolver::with_start(v1::JobSpec job) const {
  if (!start_.preset().empty()) {
    job.set_preset(start_.preset());
    job.clear_material();
    job.clear_datasheet();
  }
  overlay_concrete(job, start_);
  const bool has_concrete = !job.preset().empty() || !job.material_file().empty() || job.has_datasheet();
  if (has_concrete || law_of(job) != v1::Material::LAW_CONCRETE) return job;
  if (start_.has_datasheet()) {
    *job.mutable_datasheet() = start_.datasheet();
  } else {
    job.set_preset(kUsualPreset);
  }
  return job;
}

// A job with no whole mix takes that of its own preset, of the first job, or a usual one.
v1::Validation JobResolver::check_with_a_mix(const v1::JobSpec& original, v1::JobSpec& job) {
  v1::Validation verdict = check_(job);
  const bool has_no_sizes =
      job.has_datasheet() && job.preset().empty() && !original.has_datasheet() && job.mix().ByteSizeLong() == 0;
  if (!lacks_mix(verdict) && !has_no_sizes) return verdict;
  v1::JobSpec lower;
  if (!original.preset().empty() && original.preset() != job.preset()) lower = check_(original).resolved();
  if (!lower.has_mix()) lower = report_.material();
  if (!lower.has_mix()) {
    *lower.mutable_mix() = usual_mix(job.mix());
    report_.add_notes("what [mix] leaves out is assumed; material.toml has the mix that the parameters hold for");
  }
  overlay_concrete(lower, job);
  *job.mutable_mix() = lower.mix();
  return check_(job);
}

void JobResolver::adopt(const v1::Validation& verdict, const v1::JobSpec& job) {
  v1::JobSpec& shared = *report_.mutable_material();
  if (!shared.has_material()) {
    shared = concrete_of(verdict.resolved());
    shared.clear_mix();
    // A key such as fracture_energy stays as it was given, and not as what it comes to at the start.
    overlay(*shared.mutable_material(), job.material());
  }
  if (shared.fibres().empty()) *shared.mutable_fibres() = verdict.resolved().fibres();
  if (verdict.resolved().specimen().shape() == v1::Specimen::SHAPE_IMPORTED || !verdict.resolved().has_mix()) return;
  const v1::Mix mix = self_contained_mix(verdict);
  if (!shared.has_mix()) *shared.mutable_mix() = mix;
  if (mix.min_size() == shared.mix().min_size()) return;
  report_.add_warnings(
      fmt::format("the jobs have mix.min_size of {:g} and {:g} mm, but parameters hold for one; give "
                  "the fit a [mix]",
                  shared.mix().min_size(), mix.min_size()));
}

void JobResolver::resolve(v1::FitPlan::Test& test, const v1::Material& known, const std::string& key) {
  v1::JobSpec& stored = *test.mutable_given()->mutable_job();
  v1::JobSpec job = with_start(stored);
  overlay(*job.mutable_material(), known);
  if (const v1::JobSpec& shared = report_.material(); shared.has_material()) {
    if (key == "datasheet") {
      overlay_concrete(job, shared);
      job.clear_fibres();  // The Model Code's relations are those of plain concrete.
    }
    *job.mutable_material() = shared.material();
  }
  const v1::Validation verdict = check_with_a_mix(stored, job);
  if (!verdict.problems().empty()) refuse(verdict.problems(0), start_, key);
  adopt(verdict, job);
  stored = verdict.resolved();
  *stored.mutable_material() = report_.material().material();
  take_concrete(verdict, *report_.mutable_tests(resolved_tests_++)->mutable_job());
  // What these leave out is the material's, which a key of theirs then starts from.
  *stored.mutable_regions() = job.regions();
  *stored.mutable_interfaces() = job.interfaces();
  *test.mutable_estimate() = verdict.estimate();
  for (const v1::Notice& notice : verdict.notices()) {
    // The fit is about to find the material, so doubts about its start do not matter.
    constexpr std::array<NoticeCode, 3> kOfStart = {"class-aggregate", "datasheet-overridden", "datasheet-range"};
    if (std::ranges::count(kOfStart, NoticeCode::find(notice.code())) > 0) continue;
    if (std::ranges::count(report_.warnings(), notice.text()) == 0) report_.add_warnings(notice.text());
  }
}

v1::JobSpec job_to_run(const v1::FitPlan& plan, int test) {
  const v1::JobSpec& resolved = plan.tests(test).given().job();
  const v1::Fit::Test& shown = plan.start().tests(test);
  if (!shown.has_job()) return resolved;  // The plan is of release 0.2.0.
  v1::JobSpec job = shown.job();
  job.set_preset(resolved.preset());
  *job.mutable_material() = resolved.material();
  // No key of these can be fitted, and they hold the limits of the run.
  *job.mutable_specimen() = resolved.specimen();
  *job.mutable_test() = resolved.test();
  *job.mutable_output() = resolved.output();
  if (resolved.has_solver()) *job.mutable_solver() = resolved.solver();
  if (resolved.has_mix()) *job.mutable_mix() = resolved.mix();
  return job;
}

double JobResolver::largest_aggregate() const {
  const v1::JobSpec& concrete = report_.material();
  const v1::Mix& mix = concrete.mix();
  if (concrete.has_voronoi()) return 1.6 * concrete.voronoi().min_distance();
  if (!mix.sizes().empty()) return std::ranges::max(mix.sizes());
  if (mix.has_max_size() || mix.sieve_sizes().empty()) return mix.has_max_size() ? mix.max_size() : 16;
  return std::ranges::max(mix.sieve_sizes());
}

}  // namespace ldpm
