#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/vec3.h"

// Degrees of freedom, and linear relations between them.
namespace ldpm {

// Each node, and after them each rigid platen, has six degrees of freedom: ux, uy, uz, rx, ry and rz.
using Dof = std::uint32_t;
inline constexpr int kDofsPerBody = 6;
inline constexpr Dof dof_of(std::size_t body, int component) { return kDofsPerBody * body + component; }

struct Term {
  std::uint32_t index;
  double weight;
};

// A sparse vector.
using Pattern = std::vector<Term>;

inline double dot(const Pattern& pattern, std::span<const double> values) {
  double sum = 0;
  for (const Term& term : pattern) sum += term.weight * values[term.index];
  return sum;
}

inline void add_scaled(const Pattern& pattern, double factor, Pattern& sum) {
  for (const Term& term : pattern) sum.push_back({term.index, factor * term.weight});
}

inline void add_to(std::span<double> values, const Pattern& pattern, double factor) {
  for (const Term& term : pattern) values[term.index] += factor * term.weight;
}

inline Pattern scaled(const Pattern& pattern, double factor) {
  Pattern result;
  add_scaled(pattern, factor, result);
  return result;
}

// The slave follows `weight` times the master. A slave's links lie together and add up; a master is never a slave.
struct Link {
  Dof slave;
  Dof master;
  double weight;
  bool is_tie = false;  // The slave's mass is shared among its masters, and not carried by a rigid body.
};

void assert_are_sound(std::span<const Link> links);

// Replaces each master that is itself a slave by its own masters. No chain may be closed.
void shorten_chains(std::vector<Link>& links);

// Sets the slaves from their masters.
void follow_masters(std::span<const Link> links, std::span<double> displacements);

// Adds the forces on the slaves to their masters.
void load_masters(std::span<const Link> links, std::span<double> forces);

// Adds `weight` times a node's translation along `direction`.
void add_translation(std::size_t node, const Vec3& direction, double weight, Pattern& pattern);

// Sums the terms of equal index.
Pattern merged(Pattern pattern);

}  // namespace ldpm
