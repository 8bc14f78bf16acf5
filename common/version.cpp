#include "common/version.h"

namespace ldpm {

const char* version() { return LDPM_VERSION; }

}  // namespace ldpm
