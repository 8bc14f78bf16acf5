#include "core/models/voronoi/cells/cell_friction.h"

#include <cmath>

namespace ldpm {

double CellFriction::force(std::size_t contact, int tangent, const Slip& slip,
                           std::span<const double> displacements) const {
  return stiffnesses_[contact] * (dot(contacts_[contact].slide[tangent], displacements) - slip.offset[tangent]);
}

std::vector<Slip> CellFriction::slips_after(std::span<const Slip> before, std::span<const double> displacements,
                                            std::span<const double> reactions) const {
  std::vector<Slip> slips(before.begin(), before.end());
  for (std::size_t i = 0; i < slips.size(); ++i) {
    Slip& slip = slips[i];
    const std::array trial = {force(i, 0, slip, displacements), force(i, 1, slip, displacements)};
    const double size = std::hypot(trial[0], trial[1]);
    // A step may be long, so the limit is that of its end.
    double travel = 0;
    for (int pass = 0; pass < 3 && travel >= 0; ++pass)
      travel = (size - contacts_[i].limit(slip.travel + travel, reactions)) / stiffnesses_[i];
    if (travel <= 0) continue;
    slip.travel += travel;
    for (int k = 0; k < 2; ++k) slip.offset[k] += travel * trial[k] / size;
  }
  return slips;
}

Pattern CellFriction::forces_of(std::span<const Slip> slips) const {
  Pattern forces;
  for (std::size_t i = 0; i < slips.size(); ++i) {
    for (int k = 0; k < 2; ++k) add_scaled(contacts_[i].slide[k], -stiffnesses_[i] * slips[i].offset[k], forces);
  }
  return forces;
}

double CellFriction::energy_of(std::span<const Slip> slips, std::span<const double> displacements) const {
  double energy = 0;
  for (std::size_t i = 0; i < slips.size(); ++i) {
    for (int k = 0; k < 2; ++k)
      energy -= slips[i].offset[k] * (force(i, k, {}, displacements) + force(i, k, slips[i], displacements)) / 2;
  }
  return energy;
}

double CellFriction::work_between(std::span<const Slip> first, std::span<const double> first_displacements,
                                  std::span<const Slip> second, std::span<const double> second_displacements) const {
  double work = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (int k = 0; k < 2; ++k) {
      work += (second[i].offset[k] - first[i].offset[k]) *
              (force(i, k, first[i], first_displacements) + force(i, k, second[i], second_displacements)) / 2;
    }
  }
  return work;
}

}  // namespace ldpm
