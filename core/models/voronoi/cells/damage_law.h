#pragma once

#include "core/laws/confinement_shear/confinement_shear.h"

namespace ldpm {

struct ContactHistory {
  double damage = 0;             // D
  double max_normal = 0;         // εN
  double max_shear_squared = 0;  // α·εT²

  template <class Archive>
  void serialize(Archive& archive) {
    archive(damage, max_normal, max_shear_squared);
  }
};

// The confinement-shear boundary, without confinement, in damage form: σ = (1 − D)·E·ε.
class DamageLaw {
 public:
  explicit DamageLaw(const ConfinementShearParameters& parameters) : parameters_(parameters), surface_(parameters) {}

  // E·ε/σ0, from εN and α·εT². Damage starts at 1.
  double overstrain(double normal, double shear_squared) const;
  ContactHistory after(const ContactHistory& before, double normal, double shear_squared, double length) const;

 private:
  double slope(double angle, double length) const;

  ConfinementShearParameters parameters_;
  StrengthSurface surface_;
};

}  // namespace ldpm
