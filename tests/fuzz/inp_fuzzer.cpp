#include "core/geometry/import/inp_file.h"
#include "tests/fuzz/fuzz_target.h"

void ldpm::fuzz(std::string_view bytes) { parse_inp(bytes, "part.inp"); }
