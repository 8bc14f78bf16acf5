#include "core/loading/loading.h"

#include <map>

namespace ldpm {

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

}  // namespace ldpm
