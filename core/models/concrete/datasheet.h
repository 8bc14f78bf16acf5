#pragma once

#include <optional>

#include "core/geometry/mesostructure.h"
#include "core/geometry/packing/grading.h"

namespace ldpm {

// Means, in MPa and N/mm. One of the first two is given, and the codes supply what else is left out.
struct Datasheet {
  std::optional<double> cylinder_strength, cube_strength;
  std::optional<double> young_modulus, tensile_strength, splitting_strength, fracture_energy;
  double alpha;
};

// What the strength of a lattice depends on, of its particles. Lengths are in mm.
struct ParticleStatistics {
  double min_size;
  double max_size;
  double spacing;  // the side of a cube with one particle's share of the volume
  double volume_fraction;
};

ParticleStatistics statistics_of(const Grading& grading);
ParticleStatistics statistics_of(const Mesostructure& mesh);

// The parameters that differ from one concrete to the next, in MPa and mm, and what they are expected to give.
struct DatasheetConcrete {
  double young_modulus;
  double crushing_stress;        // σc0
  double shear_strength;         // σs
  double tensile_strength;       // σt
  double characteristic_length;  // ℓt
  double cohesion_length;        // ℓs
  double tail_share;             // c
  double cylinder_strength;
  double energy_share;  // its fracture energy over the one that is wanted
  bool is_in_table;
};

// It runs nothing, but inverts a table of standard tests; see docs/datasheet.md.
DatasheetConcrete concrete_for(const Datasheet& sheet, const ParticleStatistics& particles);

}  // namespace ldpm
