#include "core/geometry/sieves/sieve_curve.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ldpm {
namespace {

constexpr double kLeastTop = 0.85;  // what must pass the largest sieve; standards allow up to 15% of oversize

// So that 57.3% and 0.573 are the same number.
double rounded(double value) { return std::round(value * 1e9) / 1e9; }

}  // namespace

std::vector<std::size_t> ascending(const std::vector<Sieve>& sieves) {
  std::vector<std::size_t> order(sieves.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return sieves[i].size; });
  return order;
}

std::vector<Sieve> checked_sieves(const std::vector<Sieve>& given, const SieveFault& fault) {
  const double whole = std::ranges::any_of(given, [](const Sieve& sieve) { return sieve.passing > 1; }) ? 100 : 1;
  const std::vector<std::size_t> order = ascending(given);
  std::vector<Sieve> sieves;
  for (const std::size_t i : order) {
    const Sieve sieve{rounded(given[i].size), rounded(given[i].passing / whole)};
    if (sieve.size == 0) continue;
    if (!(sieve.size > 0 && sieve.size <= 1000)) throw fault(i, "a sieve must be 0 to 1000 mm; check the unit");
    if (!(sieve.passing >= 0 && sieve.passing <= 1)) throw fault(i, "the share passing must be 0 to 100%");
    if (!sieves.empty() && sieve.size == sieves.back().size) {
      throw fault(i, fmt::format("the {:g} mm sieve is listed twice; keep one", sieve.size));
    }
    if (!sieves.empty() && sieve.passing < sieves.back().passing) {
      throw fault(i, fmt::format("less passes {:g} mm than {:g} mm; give the cumulative share that passes, not what "
                                 "is retained",
                                 sieve.size, sieves.back().size));
    }
    sieves.push_back(sieve);
  }
  if (sieves.size() < 2) throw fault(0, "a curve needs at least two sieves");
  if (sieves.back().passing < kLeastTop) {
    throw fault(order.back(), fmt::format("only {:g}% passes the largest sieve; add the sieve that everything passes",
                                          100 * sieves.back().passing));
  }
  return sieves;
}

}  // namespace ldpm
