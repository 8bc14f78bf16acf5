#include "core/mechanics/dofs.h"

#include <algorithm>
#include <map>
#include <set>

#include "common/invariant.h"

namespace ldpm {

void assert_are_sound(std::span<const Link> links) {
  std::set<Dof> slaves;
  for (std::size_t i = 0; i < links.size(); ++i)
    LDPM_ASSERT(slaves.insert(links[i].slave).second || links[i - 1].slave == links[i].slave);
  for (const Link& link : links) LDPM_ASSERT(!slaves.contains(link.master));
}

void shorten_chains(std::vector<Link>& links) {
  for (bool changed = true; changed;) {
    changed = false;
    std::multimap<Dof, Link> by_slave;
    for (const Link& link : links) by_slave.emplace(link.slave, link);
    std::vector<Link> shorter;
    for (const Link& link : links) {
      const auto [first, last] = by_slave.equal_range(link.master);
      if (first == last) shorter.push_back(link);
      for (auto next = first; next != last; ++next) {
        shorter.push_back({link.slave, next->second.master, link.weight * next->second.weight, link.is_tie});
        changed = true;
      }
    }
    links = std::move(shorter);
  }
}

void follow_masters(std::span<const Link> links, std::span<double> displacements) {
  for (std::size_t i = 0; i < links.size();) {
    const Dof slave = links[i].slave;
    double sum = 0;
    for (; i < links.size() && links[i].slave == slave; ++i) sum += links[i].weight * displacements[links[i].master];
    displacements[slave] = sum;
  }
}

void load_masters(std::span<const Link> links, std::span<double> forces) {
  for (const Link& link : links) forces[link.master] += link.weight * forces[link.slave];
}

void add_translation(std::size_t node, const Vec3& direction, double weight, Pattern& pattern) {
  for (int axis = 0; axis < 3; ++axis) {
    if (weight * direction[axis] != 0) pattern.push_back({dof_of(node, axis), weight * direction[axis]});
  }
}

Pattern merged(Pattern pattern) {
  std::ranges::stable_sort(pattern, {}, &Term::index);
  Pattern sums;
  for (const Term& term : pattern) {
    if (sums.empty() || sums.back().index != term.index) sums.push_back({term.index, 0});
    sums.back().weight += term.weight;
  }
  return sums;
}

}  // namespace ldpm
