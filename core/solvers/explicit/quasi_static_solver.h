#pragma once

#include "core/solvers/explicit/elastic_predictor.h"
#include "core/solvers/explicit/explicit_solver.h"
#include "core/solvers/multilevel/multilevel_inverse.h"

namespace ldpm {

// The law has no rate, so any mass gives the same slow limit. This one is like the stiffness, so that the steps do not
// grow in number with the specimen. Only its inverse is known, so the solver keeps momenta. A step is the unit of time.
class QuasiStaticSolver : public ExplicitSolver {
 public:
  QuasiStaticSolver(const Model& model, TestState& test, Assembly elements);

  void transfer(StateArchive& archive) override;

 protected:
  void begin_stage() override;
  Increment move() override;
  void add_motion(Row& row) override;
  // By their momenta, of which they first keep this share, and the residuals.
  void move_nodes(double kept_momentum);
  // Half a step ago.
  double kinetic_energy() { return blocks_.dot(damped_momenta_, velocities_) / (2 * inverse_mass_factor_); }
  // With the losses to damping.
  void add_kinetic_energy(double kinetic, Energies& energies);

  const Row& last_row_;
  ElasticPredictor predictor_;
  double inverse_mass_factor_ = 0;  // It brings the quickest vibration to the limit of stability.
  std::vector<double> momenta_;

 private:
  struct Extremes {
    double load = 0;
    double least_position = 0;
    double most_position = 0;
    double last_position = 0;

    double travel() const { return std::max(most_position, -least_position); }

    template <class Archive>
    void serialize(Archive& archive) {
      archive(load, least_position, most_position, last_position);
    }
  };

  void after_forces() override;
  ElasticSystem elastic_system(Element::Stiffness stiffness);
  PeakWork peak_work();
  void weigh_turning();

  MultilevelInverse inverse_mass_;
  Pace pace_;
  std::vector<double> damped_momenta_;
  std::vector<double> steady_momenta_;  // only while a gauge controls a jack
  double unbalanced_work_ = 0;          // against the residuals
  double arriving_work_ = 0;            // the last half step of that, which the momenta have yet to feel
  double residual_energy_ = 0;  // what half a step of the residuals would give nodes at rest; large only if unstable
  double pace_work_ = 0;        // done on the nodes by changes of pace
  double turning_weight_ = 1;   // by which the mass has grown
  std::vector<Extremes> extremes_;  // of each actuator
};

}  // namespace ldpm
