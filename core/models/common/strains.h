#pragma once

#include "core/models/compiled_job.h"

namespace ldpm {

// Gives the imposed strains to a model that has its loading and its material map, and to its elastic parts. Throws
// InputError.
void set_up_strains(const CompiledJob& job, const Specimen& specimen, Model& model);

}  // namespace ldpm
