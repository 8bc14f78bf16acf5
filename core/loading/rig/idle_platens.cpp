#include "core/loading/rig/idle_platens.h"

#include <algorithm>

#include "common/text.h"
#include "core/loading/rig/mechanism.h"
#include "core/loading/rig/stages.h"

namespace ldpm {

// A platen that no action ever moves has none, and is a support.
static std::optional<std::size_t> first_use(const RigSpec& spec, const PlatenSpec& platen) {
  if (platen.is_idle) return spec.stages.size();
  std::optional<std::size_t> stage = first_stage_on(spec, platen.name);
  if (stage) stage = std::min(*stage, first_stage_on(spec, platen.pressed_by).value_or(*stage));
  const auto name_of = [](const PlatenSpec& other) { return lower_case(other.name); };
  const auto leader = std::ranges::find(spec.platens, lower_case(platen.lever_with), name_of);
  const std::optional<std::size_t> leaders = leader != spec.platens.end() ? first_use(spec, *leader) : std::nullopt;
  return leaders ? std::min(*leaders, stage.value_or(*leaders)) : stage;
}

void release_idle_platens(const RigSpec& spec, const Specimen& specimen, const ElasticBodies& bodies,
                          Loading& loading) {
  std::vector<Actuator> locks;
  for (std::size_t i = 0; i < spec.platens.size(); ++i) {
    const PlatenSpec& platen = spec.platens[i];
    const std::optional<std::size_t> use = first_use(spec, platen);
    const std::size_t until = use ? *use + loading.first_given_stage() : 0;
    for (int component = 0; component < kDofsPerBody && until > 0; ++component) {
      const Dof dof = dof_of(loading.platens.first + i, component);
      const bool is_in_plane = (component < 3) == (platen.travel[component % 3] == 0);
      if (is_in_plane && platen.contact != Contact::kFixed) continue;  // If it slides, it is left held there.
      const bool touches =
          platen.contact == Contact::kBearing || std::ranges::count(loading.links, dof, &Link::master) > 0;
      if (std::ranges::count(loading.supports, dof) > 0 && touches)
        locks.push_back({.pattern = {{dof, 1}}, .held_from = until});
    }
  }
  if (locks.empty()) return;
  const std::size_t unresisted = count_unresisted(specimen, bodies, loading);
  const auto try_to_release = [&](std::span<const Actuator> some) {
    Loading freer = loading;
    for (const Actuator& lock : some) {
      std::erase(freer.supports, lock.pattern.front().index);
      freer.actuators.push_back(lock);
    }
    if (count_unresisted(specimen, bodies, freer) > unresisted) return false;
    loading = std::move(freer);
    return true;
  };
  if (try_to_release(locks)) return;
  for (const Actuator& lock : locks) try_to_release({&lock, 1});
}

}  // namespace ldpm
