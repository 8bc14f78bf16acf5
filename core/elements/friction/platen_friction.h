#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/elements/friction/friction_contact.h"
#include "core/mechanics/element.h"

namespace ldpm {

// Coulomb friction between nodes and platens. A node sticks by a spring, and slips when the spring's force would pass
// μ times the pressure on it.
class PlatenFriction final : public Element {
 public:
  // `diagonal` is that of the other elements' stiffness.
  PlatenFriction(std::span<const FrictionContact> contacts, std::span<const double> diagonal);

  void add_forces(const Step& step, std::span<double> forces) override;
  bool reads_forces() const override { return true; }
  void add_energies(Energies& energies) override { energies.losses += work_; }
  void transfer(StateArchive& archive) override;
  std::unique_ptr<Element> linearised(Stiffness which) const override;
  void add_stiffness(const StiffnessSink& sink) const override;

 private:
  std::span<const FrictionContact> contacts_;
  std::vector<StickingSpring> states_;
  double work_ = 0;
  bool is_linear_ = false;  // It never slips.
};

}  // namespace ldpm
