#include <fmt/core.h>

#include "tests/fuzz/fuzz_target.h"
#include "tests/server/calibration/lab_curves.h"

namespace ldpm {
namespace {

// Each pair of bytes is a step in x and in y, or a glitch. Mutated text would seldom be long enough to be smoothed.
std::string table_of_steps(std::string_view steps) {
  constexpr double kGlitches[] = {99999, -99999, 0, 1e-200, 1e29, 3e4};
  std::string table = "Displacement (mm),Load (N)\n";
  Point at{0, 0};
  for (std::size_t i = 0; i + 1 < steps.size(); i += 2) {
    const int along = static_cast<unsigned char>(steps[i]);
    const int up = static_cast<unsigned char>(steps[i + 1]);
    const auto glitch_or = [&](int step, double value) {
      return step < std::ssize(kGlitches) ? kGlitches[step] : value;
    };
    at = {at.x + std::pow(along - 100, 3) * 1e-7, at.y + std::pow(up - 100, 3) * 1e-2};
    table += fmt::format("{},{}\n", glitch_or(along, at.x), glitch_or(up, at.y));
  }
  return table;
}

}  // namespace

// A lab's file is refused by name, or gives curves that a search can use. The first byte holds the test's keys.
void fuzz(std::string_view bytes) {
  if (bytes.empty()) return;
  const auto has = [keys = bytes[0]](int bit) { return (keys >> bit & 1) != 0; };
  CurveRequest request{.keeps_toe = has(0), .is_confined = has(1), .cell_pressure = has(1) ? 15.0 : 0};
  if (has(2)) request.range = {0.001, 0.1};
  if (has(3)) request.x.gauge = "cmod";
  const std::string text = has(4) ? table_of_steps(bytes.substr(1)) : std::string(bytes.substr(1));
  const auto rows = static_cast<std::size_t>(std::ranges::count(text, '\n') + std::ranges::count(text, '\r') + 1);
  for (const FittedCurve& curve : curves_in(text, request).curves) require(is_fit_to_use(curve, rows));
}

}  // namespace ldpm
