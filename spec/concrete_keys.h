#pragma once

#include <vector>

#include "ldpm/v1/job.pb.h"
#include "ldpm/v1/report.pb.h"

// A concrete that is kept apart from any job: a material file, or one that is saved on a server.
namespace ldpm {

// What keeps these keys from being such a concrete.
std::vector<v1::Problem> concrete_problems(const v1::JobSpec& concrete);

// The job with the concrete's keys under its own. Its preset stays, unless it has none.
v1::JobSpec with_concrete(const v1::JobSpec& job, v1::JobSpec concrete);

}  // namespace ldpm
