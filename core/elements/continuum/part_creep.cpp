#include "core/elements/continuum/part_creep.h"

#include <set>

#include "core/mechanics/dofs.h"

namespace ldpm {

NodeAge PartCreep::mean_of(const AgeTurn& turn) const {
  NodeAge mean{.gain = 0};
  const auto node_of = [&](Dof dof) { return dof % kDofsPerBody == 0 ? dof / kDofsPerBody : turn.casts.size(); };
  double volume = 0;
  for (const Dof dof : dofs_) volume += node_of(dof) < turn.casts.size() ? turn.casts[node_of(dof)].volume : 0;
  for (const Dof dof : dofs_) {
    if (node_of(dof) >= turn.casts.size()) continue;
    const NodeAge& own = turn.next.nodes[node_of(dof)];
    const auto share = static_cast<float>(turn.casts[node_of(dof)].volume / volume);
    mean.gain += share * own.gain;
    mean.swelling += share * own.swelling;
    for (std::size_t unit = 0; unit < kCreepUnits; ++unit) mean.uptake[unit] += share * own.uptake[unit];
  }
  return mean;
}

void PartCreep::turn(const AgeTurn& turn) {
  if (turn.ended.nodes.empty()) {
    std::set<Dof> dofs;
    for (const ElasticPart& part : bodies_.parts) {
      if (!part.is_concrete()) continue;
      for (const Tet& tet : part.tets) {
        for (const NodeIndex node : tet) dofs.insert({dof_of(node, 0), dof_of(node, 1), dof_of(node, 2)});
      }
      for (const ElasticPart::Strain& strain : part.strains) dofs.insert(strain.dof);
    }
    dofs_.assign(dofs.begin(), dofs.end());
    start_history();
    shift_ = drift_ = std::vector<double>(dofs_.size());
    if (!dofs_.empty()) stressing_.assign(turn.displacements.size(), 0);
  }
  if (dofs_.empty()) return;
  const NodeAge ended = std::exchange(mean_, mean_of(turn));
  Eigen::VectorXd seen(dofs_.size());
  Eigen::VectorXd swelling(dofs_.size());
  for (int i = 0; i < seen.size(); ++i) {
    const std::size_t node = dofs_[i] / kDofsPerBody;
    seen[i] = stressing_[dofs_[i]];
    swelling[i] = node < turn.casts.size()
                      ? mean_.swelling * bodies_.positions[node][static_cast<int>(dofs_[i] % kDofsPerBody)]
                      : 0;
  }
  history_.end_step(ended, seen);
  history_.begin_step(turn.next, swelling);
  for (int i = 0; i < seen.size(); ++i) {
    const double whole = turn.displacements[dofs_[i]];
    shift_[i] = mean_.gain * whole - seen[i];
    drift_[i] = turn.next.takes_time() ? mean_.gain * (history_.creep[i] + seen[i] - whole) : 0;
  }
}

std::span<const double> PartCreep::follow(const Step& step) {
  if (dofs_.empty()) return {};
  std::ranges::copy(step.displacements, stressing_.begin());
  for (std::size_t i = 0; i < dofs_.size(); ++i)
    stressing_[dofs_[i]] = mean_.gain * step.displacements[dofs_[i]] - shift_[i] - step.ramp * drift_[i];
  return stressing_;
}

}  // namespace ldpm
