#include "core/loading/rig/idle_platens.h"

#include <algorithm>

#include "core/loading/rig/mechanism.h"

namespace ldpm {

void release_idle_platens(std::span<const IdlePlaten> platens, const Specimen& specimen, const ElasticBodies& bodies,
                          Loading& loading) {
  std::vector<Actuator> locks;
  for (const IdlePlaten& platen : platens) {
    for (int component = 0; component < kDofsPerBody; ++component) {
      const Dof dof = dof_of(platen.body, component);
      const bool is_in_plane = (component < 3) == (platen.travel[component % 3] == 0);
      if (is_in_plane && !platen.is_glued) continue;
      if (std::ranges::count(loading.supports, dof) > 0 && std::ranges::count(loading.links, dof, &Link::master) > 0)
        locks.push_back({.pattern = {{dof, 1}}, .held_from = platen.until});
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
