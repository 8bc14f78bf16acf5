#pragma once

#include <span>
#include <vector>

#include "core/elements/facets/facet_kernel.h"
#include "core/elements/fibres/fibre_sampler.h"

namespace ldpm {

// A fibre through one facet, or a bundle of like ones.
struct Crossing {
  Embedment embedment;
  std::array<float, 3> arm;  // as in FacetRow
  std::uint32_t facet;       // of its edge
  float weight;              // how many fibres it stands for
  std::uint32_t kind;
  std::uint32_t fibre;  // Crossings of one fibre share it.
  std::array<float, 3> point;
};

inline constexpr std::uint32_t kBundled = ~0U;  // as Crossing::fibre

struct BridgedEdge {
  NodeIndex from;
  NodeIndex to;
  std::uint32_t bundle;
  std::uint32_t lane;
  std::uint32_t first_crossing;
  std::uint32_t end_crossing;
  float length;
  float normal_compliance;  // of its facets, 1/MPa
  float shear_compliance;
};

// Where the fibres cross the facets of a lattice. It never changes once built.
struct FibreNet {
  struct Chunk {
    std::vector<BridgedEdge> edges;
    std::vector<Crossing> crossings;
  };

  std::vector<FibreKind> kinds;
  std::vector<Chunk> chunks;    // as the lattice's
  std::size_t fibre_count = 0;  // of those that are placed one by one
  double facet_area = 0;        // mm²
};

// How many crossings an edge keeps of this dose, where the nodes are `spacing` apart.
double crossings_per_edge(const FibreDose& dose, double spacing);

FibreNet build_fibre_net(const Mesostructure& mesh, const Lattice& lattice, std::span<const Material> materials,
                         std::span<const FibreDose> doses, const Mould& mould, std::uint64_t seed);

}  // namespace ldpm
