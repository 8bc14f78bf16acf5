#include "core/standard_tests/main_columns.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {

bool defines_stress(const TestSpec& test, const Specimen& specimen, const Loading& loading) {
  const auto is_stress = [](const GaugeSpec& gauge) { return lower_case(gauge.name) == "stress"; };
  const bool is_standard = !test.kind->is_custom() && jack_use(test) != JackUse::kIdle;
  if (is_standard || std::ranges::any_of(test.own.gauges, is_stress)) return true;
  if (loading.actuators[loading.lead].is_strain) return true;
  std::vector<bool> is_borne(loading.dof_count);
  for (const Dof dof : loading.supports) is_borne[dof] = true;
  for (const Link& link : loading.links) is_borne[link.slave] = true;
  std::array<bool, kDofsPerBody> is_driven{};
  for (const Term& term : loading.actuators[loading.lead].pattern) {
    if (term.weight != 0) is_borne[term.index] = is_driven[term.index % kDofsPerBody] = true;
  }
  const auto is_covered = [&](int axis, int side) {
    const std::vector<NodeIndex> nodes = specimen.nodes({.face = static_cast<Face>(2 * axis + side)});
    return !nodes.empty() && std::ranges::all_of(nodes, [&](NodeIndex node) { return is_borne[dof_of(node, axis)]; });
  };
  return std::ranges::any_of(std::array{0, 1, 2},
                             [&](int axis) { return is_driven[axis] && is_covered(axis, 0) && is_covered(axis, 1); });
}

bool is_led_by_a_turn(const Loading& loading) {
  const Pattern& pattern = loading.gauges[kDisplacement].pattern;
  return !pattern.empty() &&
         std::ranges::all_of(pattern, [](const Term& term) { return term.index % kDofsPerBody >= 3; });
}

}  // namespace ldpm
