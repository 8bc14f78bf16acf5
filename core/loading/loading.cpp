#include "core/loading/loading.h"

namespace ldpm {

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
