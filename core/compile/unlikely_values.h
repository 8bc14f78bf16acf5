#pragma once

#include "core/models/compiled_job.h"
#include "spec/messages.h"

namespace ldpm {

// A notice for each value that no concrete or rock has, and that was most likely meant in another unit.
Notices unlikely_values(const v1::JobSpec& resolved);

// If the job takes its strength from a strength class that was fitted with another aggregate.
Notices class_aggregate_doubt(const v1::JobSpec& resolved, const SpecimenSpec& specimen);

}  // namespace ldpm
