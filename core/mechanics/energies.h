#pragma once

namespace ldpm {

struct StrainEnergy {
  double normal = 0;  // N·mm
  double shear = 0;

  double total() const { return normal + shear; }
  void operator+=(const StrainEnergy& other) { *this = {normal + other.normal, shear + other.shear}; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(normal, shear);
  }
};

// In N·mm.
struct Energies {
  double external_work = 0;
  StrainEnergy internal_work;
  StrainEnergy stored;
  double kinetic = 0;
  double losses = 0;  // to platen friction and damping

  Energies times(double factor) const {
    const auto scaled = [&](const StrainEnergy& energy) {
      return StrainEnergy{factor * energy.normal, factor * energy.shear};
    };
    return {factor * external_work, scaled(internal_work), scaled(stored), factor * kinetic, factor * losses};
  }
  double dissipated() const { return internal_work.total() - stored.total(); }
  double imbalance() const { return internal_work.total() + kinetic + losses - external_work; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(external_work, internal_work, stored, kinetic, losses);
  }
};

}  // namespace ldpm
