#pragma once

#include <span>

#include "core/elements/contact/bearing.h"
#include "core/mechanics/element.h"

namespace ldpm {

// One-sided contact with Coulomb friction, by penalty springs that push and never pull.
class BearingContact final : public Element {
 public:
  // `layer_stiffness` is that of one layer of cells, in MPa/mm. `bearings` must outlive it.
  BearingContact(std::span<const Bearing> bearings, double layer_stiffness, bool is_dynamic);

  void add_forces(const Step& step, std::span<double> forces) override;
  void add_energies(Energies& energies) override;
  void transfer(StateArchive& archive) override;
  // All springs are closed and stuck.
  std::unique_ptr<Element> linearised(Stiffness which) const override;
  void add_stiffness(const StiffnessSink& sink) const override;
  void add_masses(std::span<double> masses) const override;

 private:
  struct State {
    double stiffness = 0;  // along the normal, N/mm
    double squeeze = 0;    // mm
    double crushed = 0;    // of the pad, mm
    double force = 0;
    std::array<double, 2> smoothed{};  // the force, once and twice
    StickingSpring sticking;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(stiffness, squeeze, crushed, force, smoothed, sticking);
    }
  };

  // A packed platen advances on every point by `gain` times the mean squeeze, so only differences of squeeze are soft.
  struct Packing {
    Pattern mean_squeeze;  // empty if it is not packed
    double gain = 0;
    double stiffness = 0;  // of the mean, beside that of the points, N/mm
  };

  void move(const Bearing& bearing, const BearingPoint& point, double advance, std::span<const double> displacements,
            State& state, std::span<double> forces);

  std::span<const Bearing> bearings_;
  std::vector<Packing> packings_;  // of each bearing
  std::vector<State> states_;      // of each bearing's points in turn
  double normal_work_ = 0;
  double friction_work_ = 0;
  bool is_linear_ = false;
};

}  // namespace ldpm
