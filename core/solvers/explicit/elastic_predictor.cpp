#include "core/solvers/explicit/elastic_predictor.h"

#include <algorithm>
#include <set>

#include "common/input_error.h"

namespace ldpm {

std::vector<Ramp> ElasticPredictor::begin_stage(std::size_t stage, const Assembly& assembly, ElasticSystem& system,
                                                std::span<const double> displacements) {
  constexpr double kTolerance = 1e-4;
  stage_ = stage;
  responses_.clear();
  std::set<double> corners = {0, 1};
  for (const Action& action : actions()) {
    for (const HistoryPoint& point : action.history) corners.insert(point.fraction);
    std::vector<double> loads(loading_.dof_count);
    std::vector<double>& response = responses_.emplace_back(loading_.dof_count);
    for (const Term& term : loading_.actuators[action.actuator].pattern) {
      if (action.control == Control::kLoad) loads[term.index] += term.weight;
      if (action.control == Control::kDisplacement) response[term.index] = 1 / term.weight;
    }
    load_masters(loading_.links, loads);
    system.solve(loads, response, kTolerance);  // The steps make up what it lacks.
    if (action.gauge) {
      const Pattern& gauge = loading_.gauges[*action.gauge].pattern;
      gauge_zero_ = dot(gauge, displacements) - actuators_.target(action.actuator, 0);
      gauge_gain_ = dot(gauge, response);
      double reach = 0;
      for (const Term& term : gauge) reach += std::abs(term.weight);
      if (!(std::abs(gauge_gain_) > 10 * kTolerance * reach)) {
        throw InputError::at_key("test",
                                 "has a platen under the control of a gauge that hardly changes as it moves; "
                                 "choose a gauge across the place that will crack");
      }
    }
    for (const Link& link : loading_.links) response[link.slave] = 0;
  }
  moves_.assign(responses_.size(), 0);
  std::vector<Ramp> ramps;
  for (auto end = std::next(corners.begin()); end != corners.end(); ++end)
    ramps.push_back(ramp(*std::prev(end), *end, assembly, system));
  return ramps;
}

double ElasticPredictor::change(const Action& action, double from, double to) const {
  return (actuators_.target(action.actuator, to) - actuators_.target(action.actuator, from)) /
         (action.gauge ? gauge_gain_ : 1);
}

Ramp ElasticPredictor::ramp(double from, double to, const Assembly& assembly, ElasticSystem& system) const {
  const auto all = [](auto& vector) { return Eigen::VectorXd::Map(vector.data(), std::ssize(vector)); };
  std::vector<double> motion(loading_.dof_count);
  std::vector<double> forces(loading_.dof_count);
  for (std::size_t i = 0; i < responses_.size(); ++i)
    all(motion) += change(actions()[i], from, to) * all(responses_[i]);
  system.apply(motion, forces);
  for (const Link& link : loading_.links) forces[link.slave] = 0;
  Ramp ramp{.begin = from, .end = to, .energy = std::max(0.0, all(motion).dot(all(forces)) / 2)};
  for (const auto& element : assembly.elements())
    ramp.linear_share = std::min(ramp.linear_share, element->elastic_share(motion));
  return ramp;
}

void ElasticPredictor::advance(double from, double to, std::vector<double>& displacements, DofBlocks& blocks) {
  const auto add = [&](std::size_t i, double amount) {
    moves_[i] = amount;
    blocks.each([&](auto part) { part(displacements) += amount * part(responses_[i]); });
  };
  for (std::size_t i = 0; i < responses_.size(); ++i) {
    if (!actions()[i].gauge) add(i, change(actions()[i], from, to));
  }
  for (std::size_t i = 0; i < responses_.size(); ++i) {
    const Action& action = actions()[i];
    if (!action.gauge) continue;
    follow_masters(loading_.links, displacements);
    const double reading = dot(loading_.gauges[*action.gauge].pattern, displacements) - gauge_zero_;
    add(i, (actuators_.target(action.actuator, to) - reading) / gauge_gain_);
  }
}

// By virtual work. It does not ring, as a reaction would.
void ElasticPredictor::settle_loads(std::vector<double>& residuals, DofBlocks& blocks) {
  for (std::size_t i = 0; i < responses_.size(); ++i) {
    if (actions()[i].control == Control::kLoad) continue;
    const Term& jack = loading_.actuators[actions()[i].actuator].pattern.front();
    const double settled = blocks.dot(responses_[i], residuals);
    const bool has_lifted_off = residuals[jack.index] == 0;
    if (has_lifted_off) idle_work_ += settled * moves_[i];
    if (!has_lifted_off) residuals[jack.index] = jack.weight * settled;
  }
}

}  // namespace ldpm
