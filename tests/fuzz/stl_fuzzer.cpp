#include "core/geometry/import/stl.h"
#include "tests/fuzz/fuzz_target.h"

void ldpm::fuzz(std::string_view bytes) {
  const Surface surface = solid_surface(parse_stl(bytes, "a.stl"), 1, "a.stl");
  require(is_closed(surface) && volume_of(surface) > 0);
}
