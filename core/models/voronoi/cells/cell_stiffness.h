#pragma once

#include <memory>
#include <span>

#include "core/geometry/cells/voronoi_cells.h"
#include "core/models/voronoi/cells/cell_coupling.h"
#include "core/models/voronoi/cells/contact_materials.h"

namespace ldpm {

// How stiff a contact is taken to be when the matrix is factorised.
struct ContactTangent {
  double integrity = 1;  // 1 − D
  Vec3 yielding = {};    // Its square is taken off the stiffness over E, along the way that the contact is failing.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(integrity, yielding);
  }
};

// The matrices of one tessellation, and a sparse Cholesky factorisation. Its arguments must outlive it.
class CellStiffness {
 public:
  CellStiffness(const CellModel& model, const VoronoiCells& cells, const CellCoupling& coupling,
                const ContactMaterials& materials);
  ~CellStiffness();

  // The forces of the springs and the elastic parts, on the unknowns.
  void add_outer_forces(std::span<const double> motion, std::span<double> forces) const;
  // The same, on the degrees of freedom of the Loading.
  void write_reactions(std::span<const double> motion, std::span<double> forces) const;

  // The unknowns in `held` are kept out of it.
  void factorise(std::span<const ContactTangent> tangents, std::span<const Dof> held);
  // The motion under these forces. What is held stays.
  std::vector<double> solve(std::span<const double> forces) const;
  // The motion when one of the held unknowns is moved by 1.
  std::vector<double> response_to(Dof held) const;

 private:
  struct Matrices;

  const VoronoiCells& cells_;
  const ContactMaterials& materials_;
  std::vector<Dof> held_;
  std::unique_ptr<Matrices> matrices_;
};

// From a test in uniaxial stress along z, as the least-squares fit of a uniform strain to the nuclei (Eliáš, section
// 3.2). The model has no loading yet.
ElasticConstants fit_elastic_constants(const CellModel& model);

}  // namespace ldpm
