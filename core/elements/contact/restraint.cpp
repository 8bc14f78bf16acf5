#include "core/elements/contact/restraint.h"

#include <algorithm>

namespace ldpm {
namespace {

class Ring final : public Element {
 public:
  Ring(const Restraint& restraint, bool is_linear) : restraint_(restraint), is_linear_(is_linear) {}

  void add_forces(const Step& step, std::span<double> forces) override {
    const double motion = dot(restraint_.squeeze, step.displacements);
    const double squeeze = is_linear_ ? motion : std::max(0.0, motion);
    add_to(forces, restraint_.squeeze, restraint_.stiffness * squeeze);
    energy_ = restraint_.stiffness * squeeze * squeeze / 2;
  }
  void add_energies(Energies& energies) override {
    energies.internal_work.normal += energy_;
    energies.stored.normal += energy_;
  }
  std::unique_ptr<Element> linearised(Stiffness /*which*/) const override {
    return std::make_unique<Ring>(restraint_, true);
  }
  // It joins every node of the wall to every other, and stiffens only one of their motions.
  void add_stiffness(const StiffnessSink& /*sink*/) const override {}

 private:
  const Restraint& restraint_;
  bool is_linear_;
  double energy_ = 0;
};

}  // namespace

std::unique_ptr<Element> make_restraint(const Restraint& restraint) { return std::make_unique<Ring>(restraint, false); }

}  // namespace ldpm
