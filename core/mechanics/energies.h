#pragma once

#include "core/elements/facets/facet_kernel.h"

namespace ldpm {

// In N·mm.
struct Energies {
  double external_work = 0;
  StrainEnergy internal_work;
  StrainEnergy stored;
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
