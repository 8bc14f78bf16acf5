#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/geometry/elastic_bodies.h"
#include "core/mechanics/dofs.h"
#include "core/mechanics/element.h"

namespace ldpm {

enum class Condensation { kWhereFaster, kAlways, kNever };

// The stiffness of the elastic parts. A condensed part keeps only the degrees of freedom that something else acts on,
// and has no mass within (Cusatis et al. 2006, Eqs. 21 to 27).
class ElasticRegions {
 public:
  ElasticRegions() = default;
  // `kept` marks the degrees of freedom that something else acts on.
  ElasticRegions(const ElasticBodies& bodies, std::vector<bool> kept, Condensation condensation);

  // Rewrites a reading of the inside of a condensed part in terms of what it keeps.
  void read_from_outside(Pattern& pattern) const;

  std::size_t condensed_parts() const;

  // Adds the internal forces, and returns the stored energy. Parts of concrete go by `stressing`, unless that is empty.
  // `scratch` is sized at the first call.
  double add_forces(std::span<const double> displacements, std::span<double> forces, std::vector<double>& scratch,
                    std::span<const double> stressing = {}) const;
  void add_stiffness(const StiffnessSink& sink) const;
  // With those inside the condensed parts filled in.
  std::vector<double> recovered(std::span<const double> displacements) const;

 private:
  class Region;
  std::vector<std::shared_ptr<const Region>> regions_;
};

}  // namespace ldpm
