#pragma once

#include "core/models/common/specimen_spec.h"

// What a resolved job will need. The constants are measured; see docs/performance.md.
namespace ldpm {

namespace v1 {
class Estimate;
}

v1::Estimate explicit_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen,
                               const std::filesystem::path& inputs);

// `fine_cells` would fill the whole lattice.
v1::Estimate static_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen, double fine_cells);

// Of the Cholesky factor, for `cells` of which `cut` lie in the cut that halves the specimen.
double factor_entries(double cells, double cut);

// How to make the job need less, in the keys that it has.
std::string memory_advice(const v1::JobSpec& job);

}  // namespace ldpm
