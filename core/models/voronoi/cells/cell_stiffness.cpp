#include "core/models/voronoi/cells/cell_stiffness.h"

#include <Eigen/Cholesky>
#include <Eigen/SparseCore>
#include <utility>

#include "core/elements/continuum/tet_stiffness.h"
#include "core/models/voronoi/cells/contact_mechanics.h"
#include "core/solvers/linear/sparse_cholesky.h"
#include "core/solvers/solver.h"

namespace ldpm {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Triplets = std::vector<Eigen::Triplet<double>>;
using Vector = Eigen::VectorXd;
using Block = Eigen::Matrix<double, 6, 6>;

// These keep loose pieces and rigid-body motions from making the matrix singular. They change no result, since it only
// steers the iteration.
constexpr double kLeastIntegrity = 1e-5;
constexpr double kGrounding = 1e-11;

Eigen::Map<const Vector> view(std::span<const double> values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}
Eigen::Map<Vector> edit(std::span<double> values) { return {values.data(), static_cast<Eigen::Index>(values.size())}; }
Eigen::Vector3d vector_of(const Vec3& v) { return {v.x, v.y, v.z}; }

Sparse from(const Triplets& entries, std::size_t rows, std::size_t columns) {
  Sparse matrix(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

// Eliáš, Eq. 2.
Eigen::Matrix<double, 3, 6> motion_at(const Vec3& arm) {
  return Eigen::Matrix<double, 3, 6>{
      {1, 0, 0, 0, arm.z, -arm.y}, {0, 1, 0, -arm.z, 0, arm.x}, {0, 0, 1, arm.y, -arm.x, 0}};
}

// The upper triangle.
Sparse contact_matrix(const VoronoiCells& cells, const ContactMaterials& materials,
                      std::span<const ContactTangent> tangents, std::size_t size) {
  Triplets entries;
  entries.reserve(36 * (cells.contacts.size() + cells.volumes.size()));
  const auto add = [&](NodeIndex row, NodeIndex column, const Block& block) {
    for (int j = 0; j < 6; ++j) {
      for (int i = 0; i < (row == column ? j + 1 : 6); ++i)
        entries.emplace_back(dof_of(row, i), dof_of(column, j), block(i, j));
    }
  };
  std::vector<Block> diagonal(cells.volumes.size(), Block::Zero());
  for (std::size_t i = 0; i < cells.contacts.size(); ++i) {
    const CellContact& contact = cells.contacts[i];
    const ElasticParameters& elastic = materials.elastic(i);
    const Eigen::Vector3d n = vector_of(contact.normal);
    const Eigen::Vector3d yielding = vector_of(tangents[i].yielding);
    const Eigen::Matrix3d spring = std::max(tangents[i].integrity, kLeastIntegrity) * elastic.normal_modulus *
                                   contact.area / contact.length *
                                   (elastic.alpha * Eigen::Matrix3d::Identity() +
                                    (1 - elastic.alpha) * n * n.transpose() - yielding * yielding.transpose());
    const auto first = motion_at(contact.from_arm);
    const auto second = motion_at(contact.to_arm());
    diagonal[contact.from] += first.transpose() * spring * first;
    diagonal[contact.to] += second.transpose() * spring * second;
    add(contact.from, contact.to, -first.transpose() * spring * second);
  }
  for (NodeIndex cell = 0; cell < diagonal.size(); ++cell) add(cell, cell, diagonal[cell]);
  return from(entries, size, size);
}

}  // namespace

struct CellStiffness::Matrices {
  Sparse outer;
  Sparse reactions;
  SparseCholesky factor;
};

CellStiffness::CellStiffness(const CellModel& model, const VoronoiCells& cells, const CellCoupling& coupling,
                             const ContactMaterials& materials)
    : cells_(cells), materials_(materials), matrices_(std::make_unique<Matrices>()) {
  // In these matrices the unknowns follow the degrees of freedom of the Loading.
  const std::size_t dofs = coupling.motions.size();
  const std::size_t both = dofs + coupling.unknowns;
  Triplets motions;
  for (std::size_t dof = 0; dof < dofs; ++dof) {
    for (const Term& term : coupling.motions[dof]) motions.emplace_back(dof, term.index, term.weight);
  }
  for (std::size_t i = 0; i < coupling.unknowns; ++i) motions.emplace_back(dofs + i, i, 1);
  Triplets stiffness;
  for (const ElasticPart& part : dofs > 0 ? std::span(model.bodies.parts) : std::span<const ElasticPart>()) {
    for_each_stiffness_entry(model.bodies.positions, part,
                             [&](Dof row, Dof column, double value) { stiffness.emplace_back(row, column, value); });
  }
  const auto add_spring = [&](const Pattern& stretch, double rate) {
    for (const Term& a : stretch) {
      for (const Term& b : stretch) stiffness.emplace_back(a.index, b.index, rate * a.weight * b.weight);
    }
  };
  for (const BoundarySpring& spring : coupling.springs) {
    Pattern stretch = {{spring.held, 1}};
    for (const Term& term : spring.cell) stretch.push_back({static_cast<Dof>(dofs + term.index), -term.weight});
    add_spring(stretch, spring.stiffness);
  }
  for (std::size_t i = 0; i < coupling.sticking.size(); ++i) {
    for (const Pattern& slide : model.loading.contacts[i].slide) add_spring(slide, coupling.sticking[i]);
  }
  const Sparse expansion = from(motions, both, coupling.unknowns);
  const Sparse forces = from(stiffness, both, both) * expansion;
  matrices_->outer = Sparse(expansion.transpose()) * forces;
  matrices_->reactions = forces.topRows(static_cast<Eigen::Index>(dofs));
}

CellStiffness::~CellStiffness() = default;

void CellStiffness::add_outer_forces(std::span<const double> motion, std::span<double> forces) const {
  edit(forces) += matrices_->outer * view(motion);
}

void CellStiffness::write_reactions(std::span<const double> motion, std::span<double> forces) const {
  edit(forces) = matrices_->reactions * view(motion);
}

void CellStiffness::factorise(std::span<const ContactTangent> tangents, std::span<const Dof> held) {
  held_.assign(held.begin(), held.end());
  const Sparse& outer = matrices_->outer;
  Sparse identity(outer.rows(), outer.rows());
  identity.setIdentity();
  Sparse matrix = contact_matrix(cells_, materials_, tangents, outer.rows()) +
                  Sparse(outer.triangularView<Eigen::Upper>()) + 0 * identity;
  const auto is_held = [&](Eigen::Index i) { return std::ranges::count(held, i) > 0; };
  for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
    for (Sparse::InnerIterator entry(matrix, column); entry; ++entry) {
      if (entry.row() == column) {
        entry.valueRef() = entry.value() > 0 ? (1 + kGrounding) * entry.value() : 1;
      } else if (is_held(entry.row()) || is_held(column)) {
        entry.valueRef() = 0;
      }
    }
  }
  matrix.makeCompressed();
  const auto entries = static_cast<std::size_t>(matrix.nonZeros());
  matrices_->factor.factorise({{matrix.outerIndexPtr(), static_cast<std::size_t>(matrix.cols()) + 1},
                               {matrix.innerIndexPtr(), entries},
                               {matrix.valuePtr(), entries}});
}

std::vector<double> CellStiffness::solve(std::span<const double> forces) const {
  std::vector<double> loads(forces.begin(), forces.end());
  for (const Dof dof : held_) loads[dof] = 0;
  return matrices_->factor.solve(std::move(loads));
}

// Only springs and elastic parts act on what can be held.
std::vector<double> CellStiffness::response_to(Dof held) const {
  const Vector pull = -matrices_->outer.col(held);
  std::vector<double> motion = solve({pull.data(), static_cast<std::size_t>(pull.size())});
  motion[held] = 1;
  return motion;
}

// The tractions of a uniform stress on a cell's outer faces are what balances that stress on its contacts.
ElasticConstants fit_elastic_constants(const CellModel& model) {
  const VoronoiLattice& voronoi = model.voronoi;
  const Nuclei& nuclei = voronoi.first_nuclei;
  const VoronoiCells cells = tessellate(voronoi.domain, nuclei, voronoi.spacing);
  const CellCoupling coupling = couple_cells(model, nuclei);
  const ContactMaterials materials(model, nuclei, cells, coupling);
  CellStiffness stiffness(model, cells, coupling, materials);
  stiffness.factorise(std::vector<ContactTangent>(cells.contacts.size()), {});
  std::vector<double> forces(coupling.unknowns);
  for (const CellContact& contact : cells.contacts) add_contact_forces(contact, {0, 0, contact.normal.z}, forces);
  const std::vector<double> motion = stiffness.solve(forces);

  Eigen::Matrix4d gram = Eigen::Matrix4d::Zero();
  Eigen::Matrix<double, 4, 3> moments = Eigen::Matrix<double, 4, 3>::Zero();
  for (NodeIndex cell = 0; cell < nuclei.points.size(); ++cell) {
    const Vec3 at = nuclei.points[cell].position - voronoi.domain.bounds.low;
    const Eigen::Vector4d basis(at.x, at.y, at.z, 1);
    gram += basis * basis.transpose();
    moments += basis * Eigen::RowVector3d(&motion[dof_of(cell, 0)]);
  }
  const Eigen::LDLT<Eigen::Matrix4d> fit(gram);
  const Eigen::Matrix<double, 4, 3> slopes = fit.solve(moments);
  if (fit.info() != Eigen::Success || !slopes.allFinite() || slopes(2, 2) <= 0)
    throw SolverFailure("the cells are too few to measure their modulus; lower voronoi.min_distance");
  return {1 / slopes(2, 2), -(slopes(0, 0) + slopes(1, 1)) / (2 * slopes(2, 2))};
}

}  // namespace ldpm
