#pragma once

#include <string>

#include "server/calibration/planning/planning.h"

namespace ldpm {

// Gives the jobs of a fit its concrete, and has them checked. The first one settles the material for all.
class JobResolver {
 public:
  // The fit's own keys outrank a job's.
  JobResolver(const v1::FitSpec& fit, const JobCheck& check, v1::Fit& report);

  // The job with the fit's preset and keys, and nothing resolved.
  v1::JobSpec with_start(v1::JobSpec job) const;

  // Takes each test in turn, and completes the job that the report shows for it. `known` goes over the start's
  // material. Faults are thrown as InputError, under `key` unless they are in the fit's own keys.
  void resolve(v1::FitPlan::Test& test, const v1::Material& known, const std::string& key);

  // In mm, once a job has been resolved.
  double largest_aggregate() const;

 private:
  v1::Validation check_with_a_mix(const v1::JobSpec& original, v1::JobSpec& job);
  void adopt(const v1::Validation& verdict, const v1::JobSpec& job);

  v1::JobSpec start_;
  const JobCheck& check_;
  v1::Fit& report_;
  int resolved_tests_ = 0;
};

// What a run of the test starts from. Whatever resolving derives from a fitted key, such as a bar's bond from the
// concrete's strength, is left for the run to derive.
v1::JobSpec job_to_run(const v1::FitPlan& plan, int test);

}  // namespace ldpm
