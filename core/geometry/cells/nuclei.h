#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/cells/voronoi_domain.h"

namespace ldpm {

// In mm. Without adaptivity, all is fine from the start.
struct NucleusSpacing {
  double fine;  // ℓf
  bool adaptive = false;
  double coarse = 0;         // ℓc
  double fine_radius = 0;    // rf
  double coarse_radius = 0;  // rc
};

struct Nucleus {
  Vec3 position;
  Vec3 twin;         // its mirror image across a notch, which keeps cells from bridging it; or else its own position
  double distance;   // ℓmin, that it was placed with
  std::uint32_t id;  // lasts through refinements

  template <class Archive>
  void serialize(Archive& archive) {
    archive(position, twin, distance, id);
  }
};

// Random points that saturate a domain: no other would fit. Within rf of the centre of a refinement, none is ever added
// or removed again.
struct Nuclei {
  std::vector<Nucleus> points;  // by ascending id
  std::vector<Vec3> centres;
  std::uint32_t next_id = 0;
  std::uint32_t refinements = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(points, centres, next_id, refinements);
  }
};

Nuclei scatter_nuclei(const VoronoiDomain& domain, const NucleusSpacing& spacing, std::uint64_t seed);

// Replaces the nuclei within rc of the centres by finer ones (Eliáš, Eq. 14).
void refine_nuclei(const VoronoiDomain& domain, const NucleusSpacing& spacing, std::uint64_t seed,
                   std::span<const Vec3> centres, Nuclei& nuclei);

// Whether no later refinement can touch the sphere.
bool is_settled(const Nuclei& nuclei, const NucleusSpacing& spacing, const Sphere& sphere);

}  // namespace ldpm
