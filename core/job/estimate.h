#pragma once

#include "core/job/specimen_spec.h"

// What a resolved job will need. The constants are measured; see docs/performance.md.
namespace ldpm {

namespace v1 {
class Estimate;
}

v1::Estimate explicit_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen);

// `fine_cells` would fill the whole lattice.
v1::Estimate static_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen, double fine_cells);

}  // namespace ldpm
