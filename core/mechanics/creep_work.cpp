#include "core/mechanics/creep_work.h"

#include <algorithm>

#include "core/base/state_archive.h"

namespace ldpm {
namespace {

class Meter : public Element {
 public:
  std::unique_ptr<Element> linearised(Stiffness /*which*/) const final { return nullptr; }
  void add_stiffness(const StiffnessSink& /*sink*/) const final {}
};

struct FirstMeter final : Meter {
  void add_forces(const Step& /*step*/, std::span<double> forces) override {
    before.assign(forces.begin(), forces.end());
  }
  void add_energies(Energies& /*energies*/) override {}

  std::vector<double> before;
};

class LastMeter final : public Meter {
 public:
  LastMeter(const FirstMeter& first, std::size_t dofs) : first_(first), displacements_(dofs), forces_(dofs) {}

  void add_forces(const Step& step, std::span<double> forces) override {
    double twice_work = 0;
    for (std::size_t dof = 0; dof < forces.size(); ++dof) {
      const double force = forces[dof] - first_.before[dof];
      twice_work += (force + std::exchange(forces_[dof], force)) *
                    (step.displacements[dof] - std::exchange(displacements_[dof], step.displacements[dof]));
    }
    work_ += twice_work / 2;
  }
  void add_energies(Energies& energies) override { energies.losses += work_ - energies.internal_work.total(); }
  void transfer(StateArchive& archive) override { archive(displacements_, forces_, work_); }

 private:
  const FirstMeter& first_;
  std::vector<double> displacements_;
  std::vector<double> forces_;
  double work_ = 0;
};

}  // namespace

std::pair<std::unique_ptr<Element>, std::unique_ptr<Element>> make_creep_meters(std::size_t dofs) {
  auto first = std::make_unique<FirstMeter>();
  auto last = std::make_unique<LastMeter>(*first, dofs);
  return {std::move(first), std::move(last)};
}

}  // namespace ldpm
