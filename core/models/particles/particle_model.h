#pragma once

#include "core/elements/continuum/continuum_element.h"
#include "core/elements/facets/facet_element.h"
#include "core/elements/fibres/fibre_net.h"
#include "core/mechanics/assembly.h"
#include "core/solvers/model.h"

namespace ldpm {

// Particles joined by facets or struts, for the explicit solver.
struct ParticleModel : Model {
  Lattice lattice;
  std::vector<Material> materials;  // in the order of MaterialIndex
  FibreNet fibres;

  Assembly elements() const;

  std::unique_ptr<Solver> make_solver(TestState& test) const override;
  std::uint64_t layout_hash() const override;
  void report(const std::filesystem::path& results, Summary& summary) const override;
};

}  // namespace ldpm
