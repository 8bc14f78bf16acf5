#pragma once

#include <functional>
#include <memory>
#include <variant>

#include "core/elements/continuum/elastic_regions.h"
#include "core/elements/fibres/fibre_sampler.h"
#include "core/geometry/cells/nuclei.h"
#include "core/geometry/packing/generate.h"
#include "core/geometry/symmetry.h"
#include "core/laws/concrete/concrete.h"
#include "core/laws/confinement_shear/confinement_shear.h"
#include "core/laws/rock/rock.h"
#include "core/output/snapshots.h"
#include "core/standard_tests/test_record.h"

namespace ldpm {

class ModelFamily;

struct SpecimenSpec {
  std::optional<Shape> shape;  // none if it is imported
  std::optional<Shape> blank;  // without its notches and holes; none if it is from a file
  Symmetry symmetry;
  std::optional<Shape> part;  // what is left of it on the low side of the planes of symmetry, if there are any
  Mesostructure imported;
  Grading grading{};
  std::vector<std::string> sieve_notes;  // on how the grading was read
  MeshOptions options;
  double file_bytes = 0;  // of its STL file
  double file_triangles = 0;

  const Shape& meshed_shape() const { return part ? *part : shape.value(); }
};

using LawParameters = std::variant<ConcreteParameters, RockParameters, ConfinementShearParameters>;

// The job's own, or that of a region or an interface with all that it inherits.
struct MaterialSpec {
  Key key;
  LawParameters law;
  ElasticParameters elastic;
  double tensile_strength;     // σt, MPa
  double crushing_stress;      // σc0, MPa
  double densification_ratio;  // 0 if the law has none
  double density;              // kg/m³
  double aggregate_stiffness;  // over the mortar's, for struts; otherwise 0
  bool has_own_modulus;        // It then outranks the constants of [elastic].
  bool has_own_poisson_ratio;
};

// The part of the specimen that meets every criterion that it has.
struct RegionSpec {
  struct Layers {
    Vec3 normal;
    double start, spacing, thickness;
  };

  Key key;
  std::string name;
  bool has_material;
  std::optional<Bounds> box;
  std::optional<Tube> cylinder;
  std::optional<Layers> layers;
  std::optional<Surface> solid;
  std::optional<std::uint32_t> flag;
};

struct InterfaceSpec {
  Key key;
  Interface joint;
  std::vector<std::string> between;  // the regions, as the job names them
};

// Where the materials lie.
struct LayoutSpec {
  std::vector<RegionSpec> regions;
  std::vector<InterfaceSpec> interfaces;
  std::shared_ptr<const FacetFlags> flags;
  std::optional<RandomField> random_field;
};

// A constant that the job leaves to the lattice is NaN.
struct ElasticSpec {
  struct Mesh {
    Key key;
    std::string file;
    Mesostructure mesh;  // in mm, where the job puts it
    ElasticConstants constants;
    double tensile_strength;
  };

  ElasticConstants constants = {NAN, NAN};  // of the specimen outside the lattice's box
  Condensation condensation = Condensation::kNever;
  std::vector<Mesh> meshes;
};

struct BarRow {
  Key key;
  BarKind kind;
  std::vector<BarPath> paths;
  Vec3 spacing;  // from each repetition of the paths to the next
  unsigned repetitions;
  const char* anchor_key;   // whichever of anchored and anchored_end it has
  bool needs_anchors;       // Nothing else keeps its prestress in it.
  bool has_layout = false;  // It has no points of its own.

  std::size_t count() const { return paths.size() * repetitions; }
};

struct FibreSpec {
  Key key;
  FibreDose dose;
  std::optional<int> region;
};

struct VoronoiSpec {
  NucleusSpacing spacing{};
  double threshold = 0;  // γ
};

// A job in plain structs, with every default filled in and every file read. Nothing changes it once it is compiled.
// Lengths are in mm.
struct CompiledJob {
  std::string name;
  std::uint32_t seed = 1;
  const ModelFamily* family = nullptr;
  bool is_mesh_only = false;  // It then has no use for the members after `voronoi`.
  bool is_elastic = false;
  SpecimenSpec specimen;
  std::vector<MaterialSpec> materials;  // in the order of MaterialIndex
  // Young's modulus gives E0 only once the mesh's stiffness has been measured. This has the materials for an E0 that is
  // `stiffening` times that of uniform strain. It is empty if the job gives every E0 itself.
  std::function<std::vector<MaterialSpec>(double stiffening)> stiffened_materials;
  std::optional<double> young_modulus;  // of the first material, if the job gives it
  SnapshotSettings snapshots;
  VoronoiSpec voronoi;

  ElasticSpec elastic;
  LayoutSpec layout;
  std::vector<BarRow> bars;
  std::vector<FibreSpec> fibres;
  std::optional<DatasheetFacts> datasheet;
  TestSpec test;
  SolverSettings solver;
  std::optional<AgeingSettings> ageing;

  Notices notices;  // of its keys and files
};

}  // namespace ldpm
