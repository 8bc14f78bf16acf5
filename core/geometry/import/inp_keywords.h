#pragma once

#include "core/geometry/import/inp_scanner.h"

namespace ldpm {

// For a keyword that is not read: refuses it unless it is known to leave the mesh as it is.
void check_harmless(const InpScanner& scanner, bool is_in_step);

}  // namespace ldpm
