#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/elements/friction/friction_contact.h"

namespace ldpm {

// How far a node has slipped on its platen.
struct Slip {
  std::array<double, 2> offset{};  // along each tangent, mm
  double travel = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(offset, travel);
  }
};

// Platen friction for the static solver. A node sticks by a spring, which is in the matrix, and slip moves the spring's
// anchor. Vectors are those of the Loading.
class CellFriction {
 public:
  CellFriction(std::span<const FrictionContact> contacts, std::span<const double> stiffnesses)
      : contacts_(contacts), stiffnesses_(stiffnesses) {}

  // The least slip since `before` that keeps each force within the law. `reactions` give the pressures.
  std::vector<Slip> slips_after(std::span<const Slip> before, std::span<const double> displacements,
                                std::span<const double> reactions) const;
  // What the slips change in the forces of the springs, and in their energy.
  Pattern forces_of(std::span<const Slip> slips) const;
  double energy_of(std::span<const Slip> slips, std::span<const double> displacements) const;
  // By the trapezoidal rule.
  double work_between(std::span<const Slip> first, std::span<const double> first_displacements,
                      std::span<const Slip> second, std::span<const double> second_displacements) const;

 private:
  double force(std::size_t contact, int tangent, const Slip& slip, std::span<const double> displacements) const;

  std::span<const FrictionContact> contacts_;
  std::span<const double> stiffnesses_;
};

}  // namespace ldpm
