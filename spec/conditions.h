#pragma once

#include "ldpm/v1/job.pb.h"

// Which keys apply to a job, by the `only_if` of their rules. The job must have its material.law, be it the preset's.
namespace ldpm {

// Throws InputError at the first key that is given and does not apply.
void refuse_inapplicable_keys(const v1::JobSpec& job);

// For a preset that is used with another law than its own.
void drop_inapplicable_keys(v1::JobSpec& job);

}  // namespace ldpm
