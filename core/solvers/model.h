#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "core/elements/bars/bar_mesh.h"
#include "core/elements/continuum/elastic_regions.h"
#include "core/geometry/regions/material_map.h"
#include "core/geometry/regions/random_field.h"
#include "core/loading/symmetry/whole.h"
#include "core/mechanics/imposed_strain.h"
#include "core/solvers/ageing/ageing_law.h"
#include "core/solvers/solver.h"

namespace ldpm {

struct SolverSettings {
  std::optional<std::uint64_t> steps;
  double tolerance = 1;                   // of the pace, over that of normal accuracy
  double speed_share = 1;                 // of the fastest pace that the tolerance allows
  bool is_reinforced = false;             // It outlasts its cracks, so the pace need not follow each of them.
  double step_factor = 0.9;               // of the stable limit
  bool dynamic = false;                   // true masses and time
  double damping = 0;                     // the viscous force per momentum, 1/s
  std::optional<double> sample_interval;  // s
  bool has_finite_rotations = false;
  RateEffect rate;
  double jack_speed = 0;  // of a quasi-static run with a rate effect, mm/s
  double density = 0;     // of the job's own material, kg/m³
  // A strain that nothing restrains takes no work, so errors are judged against at least these.
  double least_energy = 0;  // N·mm
  double least_load = 0;    // N
};

// Everything about a simulation that does not change while it runs. Each family adds its own lattice.
struct Model {
  Mesostructure mesh;
  ElasticBodies bodies;
  ElasticRegions regions;
  BarMesh bars;
  Loading loading;
  std::shared_ptr<const Whole> whole;  // if those are of a part of a symmetric specimen
  SolverSettings settings;
  std::optional<AgeingSettings> ageing;
  ElasticConstants constants;  // of the undamaged lattice
  double stiffening = 1;       // of each E0 that follows from a Young's modulus, over that of uniform strain

  MaterialMap material_map;
  std::optional<RandomField> random_field;
  std::vector<ImposedStrain> strains;
  std::vector<Vec3> inner_points;  // at which the nodes read those three; empty if there are none

  virtual ~Model() = default;

  // All of it, however much is simulated.
  Specimen whole_specimen() const {
    return whole ? Specimen(whole->mesh, whole->bodies, &whole->bars) : Specimen(mesh, bodies, &bars);
  }
  Symmetry symmetry() const { return whole ? whole->symmetry : Symmetry(); }

  // For the Driver, which owns `test`.
  virtual std::unique_ptr<Solver> make_solver(TestState& test) const = 0;
  // It differs between two lattices of one mesh that could not share a checkpoint.
  virtual std::uint64_t layout_hash() const = 0;
  // Adds its own figures to the summary, and writes its own tables.
  virtual void report(const std::filesystem::path& /*results*/, Summary& /*summary*/) const {}
};

}  // namespace ldpm
