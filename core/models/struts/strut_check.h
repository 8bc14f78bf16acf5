#pragma once

#include "core/models/compiled_job.h"

namespace ldpm {

// Throws InputError if a strut of this modulus and length would snap back.
void check_strut(const MaterialSpec& spec, double modulus, double length);

}  // namespace ldpm
