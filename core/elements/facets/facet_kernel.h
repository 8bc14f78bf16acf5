#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "core/elements/facets/tet_bundle.h"
#include "core/laws/elastic/elastic_range.h"
#include "core/mechanics/energies.h"

namespace ldpm {

// A node's translation and rotation, or its force and moment, each padded to 128 bits.
struct alignas(32) NodeVector {
  std::array<float, 4> linear;
  std::array<float, 4> angular;
};

// The law sees `gain` times the strain of each edge of a bundle, less `shift`, and less the ramp times `drift`.
struct CreepBundle {
  Lanes gain;
  Lanes strength;  // over that at 28 days
  std::array<Lanes, 6> shift;
  std::array<Lanes, 6> drift;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(gain, strength, shift, drift);
  }
};

// How the present step is taken.
struct FacetMode {
  bool is_corotational = false;    // NodeVector::angular is then a quaternion: x, y, z and w.
  float rate_sensitivity = 0;      // c1
  float per_reference_travel = 0;  // 1/(c0·Δt), 1/mm

  bool follows_parting() const { return is_corotational || rate_sensitivity > 0; }
};

// How the cells of a bundle's edges part.
struct PartingBundle {
  Lanes speed;       // over c0
  Lanes is_retired;  // 1 once they are so far apart that only contact can join them again

  template <class Archive>
  void serialize(Archive& archive) {
    archive(speed, is_retired);
  }
};

// What the facets of a layout remember.
struct FacetState {
  std::vector<std::array<Lanes, 6>> edge_strains;  // for each bundle; the facets' last strains follow from them
  std::vector<std::array<Lanes, 3>> stresses;      // for each row: σN, σM and σL
  std::vector<Lanes> history;                      // FacetKernel::history_size() for each row
  std::vector<Lanes> confinements;                 // for each bundle, in MPa; empty unless the law feels them
  std::vector<CreepBundle> creep;                  // for each bundle; empty unless the concrete ages
  float ramp = 1;                                  // as in Step
  std::vector<PartingBundle> partings;             // for each bundle, if the mode follows them
  FacetMode mode;
  StrainEnergy work;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(edge_strains, stresses, history, confinements, creep, ramp, partings, work);
  }
};

// A facet law, compiled for the best instruction set of this machine. The solver knows laws only through this.
class FacetKernel {
 public:
  virtual ~FacetKernel() = default;

  virtual std::size_t history_size() const = 0;
  // Whether each row's history ends with the two numbers of its Wear.
  virtual bool keeps_wear() const = 0;
  virtual bool feels_confinement() const = 0;
  // It has none if the law is not linear at first, or if an edge has only one facet to save.
  virtual std::optional<ElasticRange> elastic_range() const = 0;
  // Moves the facets of `layout`, which are some or all of the chunk's, to the nodes' `motion`, and adds the forces on
  // Chunk::nodes.
  virtual void update(const Chunk& chunk, const FacetLayout& layout, const NodeVector* motion, FacetState& state,
                      NodeVector* forces, ChunkTets& tets) const = 0;
  virtual StrainEnergy stored_energy(const FacetLayout& layout, const FacetState& state) const = 0;
};

std::unique_ptr<FacetKernel> make_kernel(const ElasticParameters& parameters);

// What the facets need to know of a facet law.
struct Material {
  std::shared_ptr<const FacetKernel> kernel;
  ElasticParameters elastic;
  ElasticParameters stiffest;  // the law never responds more stiffly than this, which sets the stable step
  double cracking_strain;      // the normal strains at which a facet leaves its elastic range
  double crushing_strain;
  double density;                      // t/mm³, which goes with N, mm and s
  double aggregate_stiffness = 1;      // of the aggregate along a strut, over `elastic`
  double tensile_strength = HUGE_VAL;  // MPa
};

// A material that never cracks or yields.
Material elastic_material(const ElasticParameters& parameters, double density_kg_m3);

// The name of the instruction set that make_kernel chooses.
const char* instruction_set();

}  // namespace ldpm
