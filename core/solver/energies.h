#pragma once

#include "core/solver/facet_kernel.h"

namespace ldpm {

// In N·mm.
struct Energies {
  double external_work = 0;
  FacetEnergy internal_work;
  FacetEnergy stored;
  double kinetic = 0;
  double losses = 0;  // to platen friction and damping

  double dissipated() const { return internal_work.total() - stored.total(); }
  double imbalance() const { return internal_work.total() + kinetic + losses - external_work; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(external_work, internal_work, stored, kinetic, losses);
  }
};

}  // namespace ldpm
