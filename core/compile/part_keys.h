#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The platens, supports, loads, imposed strains and gauges of a test.
namespace ldpm {

// An action on the specimen or on a region gets an entry in test.strains.
void resolve_strains(v1::JobSpec& job);

// How a platen holds the specimen, from the keys that a platen and a standard test share.
PlatenSpec bearing_of(v1::Ends ends, const v1::Friction& friction, const v1::Plate& plate, bool hinged);

// The user's own, without the stages.
RigSpec compile_parts(const v1::JobSpec& resolved, const StandardTest& kind, std::span<const BarRow> rows);

}  // namespace ldpm
