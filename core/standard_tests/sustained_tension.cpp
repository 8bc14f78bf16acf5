#include "core/standard_tests/sustained_tension.h"

#include "core/standard_tests/standard_test.h"

namespace ldpm {

Notices sustained_tension_doubts(const TestRecord& record) {
  // Of the stored energy. Plain specimens have dissipated that at 45 to 90% of their peak.
  constexpr double kCracked = 0.05;
  constexpr double kHeld = 0.999;  // of the load, which would relax if the travel were held instead
  const StandardTest& kind = *record.test.kind;
  if (kind.regime != Regime::kTension || kind.is_custom() || record.material.has_bars || record.material.has_fibres)
    return {};
  const std::span<const Row> rows = record.curve.rows;
  const auto takes_time = [&](const Row& row) { return record.curve.loading.stages[row.stage].duration > 0; };
  for (std::size_t i = 1; i + 1 < rows.size(); ++i) {
    const Row& loaded = rows[i];
    const Row& held = rows[i + 1];
    if (takes_time(loaded) || !takes_time(held) || loaded.gauges[kLoad] <= 0) continue;
    if (held.gauges[kLoad] < kHeld * loaded.gauges[kLoad]) continue;
    if (loaded.energies.dissipated() < kCracked * loaded.energies.stored.total()) continue;
    return {{"sustained-stress", "test.stages",
             "the specimen had begun to crack when its load was held, and has no bars or fibres. Real concrete breaks "
             "in time under about 70% of the load that breaks it at once, which ldpm does not show"}};
  }
  return {};
}

}  // namespace ldpm
