#pragma once

#include <Eigen/Core>
#include <vector>

#include "core/geometry/elastic_bodies.h"
#include "core/mechanics/element.h"

namespace ldpm {

// The creep of the elastic parts of concrete. They age and shrink alike, by the mean over their volume, so their nodes
// can creep in place of their strains.
class PartCreep {
 public:
  explicit PartCreep(const ElasticBodies& bodies) : bodies_(bodies) {}

  void turn(const AgeTurn& turn);
  // What the stresses follow from; empty until time has begun.
  std::span<const double> follow(const Step& step);
  std::span<const double> stressing() const { return stressing_; }
  double gain() const { return mean_.gain; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(dofs_, mean_, shift_, drift_, stressing_);
    if (history_.elastic.size() != std::ssize(dofs_)) start_history();
    archive(history_);
  }

 private:
  void start_history() { history_ = CreepHistory<Eigen::VectorXd>(Eigen::VectorXd::Zero(std::ssize(dofs_))); }
  NodeAge mean_of(const AgeTurn& turn) const;

  const ElasticBodies& bodies_;
  std::vector<std::uint32_t> dofs_;  // that creep
  CreepHistory<Eigen::VectorXd> history_{Eigen::VectorXd()};
  NodeAge mean_;
  std::vector<double> shift_;  // as in CreepBundle
  std::vector<double> drift_;
  std::vector<double> stressing_;
};

}  // namespace ldpm
