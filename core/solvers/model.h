#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "core/elements/continuum/elastic_regions.h"
#include "core/solvers/solver.h"

namespace ldpm {

struct SolverSettings {
  std::optional<std::uint64_t> steps;
  double tolerance = 1;                   // of the pace, over that of normal accuracy
  double step_factor = 0.9;               // of the stable limit
  bool dynamic = false;                   // true masses and time
  double damping = 0;                     // the viscous force per momentum, 1/s
  std::optional<double> sample_interval;  // s
};

// Everything about a simulation that does not change while it runs. Each family adds its own lattice.
struct Model {
  Mesostructure mesh;
  ElasticBodies bodies;
  ElasticRegions regions;
  Loading loading;
  SolverSettings settings;
  ElasticConstants constants;  // of the undamaged lattice

  virtual ~Model() = default;

  virtual std::unique_ptr<Solver> make_solver() const = 0;
  // It differs between two lattices of one mesh that could not share a checkpoint.
  virtual std::uint64_t layout_hash() const = 0;
  // Adds its own figures to the summary, and writes its own tables.
  virtual void report(const std::filesystem::path& /*results*/, Summary& /*summary*/) const {}
};

}  // namespace ldpm
