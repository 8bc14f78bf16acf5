#include "core/geometry/sieves/sieve_sheet.h"
#include "tests/fuzz/fuzz_target.h"

void ldpm::fuzz(std::string_view bytes) {
  const std::vector<Sieve> sieves = read_sieve_sheet(bytes, "a.csv").sieves;
  require(!sieves.empty() && sieves.front().size >= 0 && sieves.front().passing >= 0 && sieves.back().passing <= 1);
  for (std::size_t i = 1; i < sieves.size(); ++i) {
    require(sieves[i].size > sieves[i - 1].size && sieves[i].passing >= sieves[i - 1].passing);
  }
}
