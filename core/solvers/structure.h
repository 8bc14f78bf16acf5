#pragma once

#include <memory>
#include <optional>

#include "core/geometry/cells/nuclei.h"
#include "core/loading/loading.h"
#include "core/laws/confinement_shear/confinement_shear.h"
#include "core/elements/continuum/elastic_regions.h"
#include "core/elements/facets/facet_kernel.h"

namespace ldpm {

// What the solver needs to know of a facet law.
struct Material {
  std::shared_ptr<const FacetKernel> kernel;
  ElasticParameters elastic;
  ElasticParameters stiffest;  // the law never responds more stiffly than this, which sets the stable step
  double cracking_strain;      // the normal strains at which a facet leaves its elastic range
  double crushing_strain;
  double density;                  // t/mm³, which goes with N, mm and s
  double aggregate_stiffness = 1;  // of the aggregate along a strut, over `elastic`
};

inline constexpr double kTonnesPerCubicMillimetre = 1e-12;  // in 1 kg/m³

// A material that never cracks or yields.
Material elastic_material(const ElasticParameters& parameters, double density_kg_m3);

struct SolverSettings {
  std::optional<std::uint64_t> steps;
  double step_factor = 0.9;               // of the stable limit
  bool dynamic = false;                   // true masses and time
  double damping = 0;                     // the viscous force per momentum, 1/s
  std::optional<double> sample_interval;  // s
};

// The static model, which has no Lattice and no Material. Its cells change as it runs, so they are the solver's state.
struct VoronoiModel {
  VoronoiDomain domain;
  NucleusSpacing spacing;
  double threshold;  // γ
  std::uint64_t seed;
  ConfinementShearParameters law;
  bool elastic;
  Nuclei first_nuclei;
};

// Everything about a simulation that does not change while it runs.
struct Model {
  Mesostructure mesh;
  Lattice lattice;
  Material material;
  Loading loading;
  SolverSettings settings;
  ElasticConstants constants;  // of the undamaged lattice
  ElasticBodies bodies;
  ElasticRegions regions;
  std::optional<VoronoiModel> voronoi;
};

}  // namespace ldpm
