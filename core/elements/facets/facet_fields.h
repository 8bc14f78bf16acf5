#pragma once

#include "core/base/tensor.h"
#include "core/elements/facets/chunk_state.h"
#include "core/elements/facets/edge_view.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// The share of its strength that a facet has lost, and the energy per volume that it has dissipated, in MPa.
using WearRow = std::array<Lanes, 2>;

// What a snapshot needs of a ChunkState.
struct AwakeFacets {
  std::span<const EdgePlace> places;
  std::span<const std::array<Lanes, 3>> stresses;
  std::span<const WearRow> wear;
  std::span<const CreepBundle> creep;  // at the end of its step
};

// A state of the facets, under any law.
struct FacetSnapshot {
  const Mesostructure& mesh;
  const Lattice& lattice;
  std::span<const Material> materials;
  std::span<const double> displacements;
  bool has_finite_rotations;
  std::vector<AwakeFacets> chunks;

  bool has_wear() const { return materials.front().kernel->keeps_wear(); }
};

std::vector<SymmetricTensor> cell_stresses(const FacetSnapshot& state, std::span<const Cell> cells);

// Adds the mean damage of the facets around each cell, and half of the energy that they have dissipated.
void add_wear(const FacetSnapshot& state, Patch& particles);

// The facets as triangles, with their crack opening, compaction and displacement.
void stream_cracks(const FacetSnapshot& state, const CrackThresholds& thresholds, const PatchSink& sink);

}  // namespace ldpm
