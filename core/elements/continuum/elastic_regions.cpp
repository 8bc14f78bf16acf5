#include "core/elements/continuum/elastic_regions.h"

#include <fmt/core.h>

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <map>

#include "common/input_error.h"
#include "core/base/parallel.h"
#include "core/elements/continuum/tet_stiffness.h"

namespace ldpm {
namespace {

using Vector = Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double>;
using Eigen::Index;

constexpr Index kBlockRows = 256;
constexpr Index kMostKeptDofs = 6000;  // Their matrix takes 290 MB.
// A dense entry costs a third of a sparse one, and the nodes inside then cost the mass nothing.
constexpr Index kDenseAdvantage = 5;

constexpr Index kColumns = 16;
using Columns = Eigen::Matrix<double, Eigen::Dynamic, kColumns, Eigen::RowMajor>;

// Solves L·Lᵀ·X = B. Eigen would read L once for each column of B, which takes four times as long.
void solve_in_place(const Sparse& lower, Columns& values) {
  for (Index j = 0; j < lower.cols(); ++j) {
    if (values.row(j).isZero(0)) continue;
    Sparse::InnerIterator entry(lower, j);
    const Eigen::RowVector<double, kColumns> known = values.row(j) /= entry.value();
    while (++entry) values.row(entry.row()) -= entry.value() * known;
  }
  for (Index j = lower.cols(); j-- > 0;) {
    Sparse::InnerIterator entry(lower, j);
    const double diagonal = entry.value();
    Eigen::RowVector<double, kColumns> sum = values.row(j);
    while (++entry) sum -= entry.value() * values.row(entry.row());
    values.row(j) = sum / diagonal;
  }
}

// A plate may share the nodes of another part.
void keep_shared_nodes(const ElasticBodies& bodies, std::vector<bool>& kept) {
  std::vector<const ElasticPart*> owners(bodies.positions.size());
  for (const ElasticPart& part : bodies.parts) {
    for (const Tet& tet : part.tets) {
      for (const NodeIndex node : tet) {
        if (owners[node] != nullptr && owners[node] != &part) std::fill_n(kept.begin() + dof_of(node, 0), 3, true);
        owners[node] = &part;
      }
    }
  }
}

}  // namespace

class ElasticRegions::Region {
 public:
  Region(std::span<const Vec3> positions, const ElasticPart& part, const std::vector<bool>& kept,
         Condensation condensation)
      : is_concrete(part.is_concrete()) {
    for (const Tet& tet : part.tets) {
      for (const NodeIndex node : tet) dofs_.insert(dofs_.end(), {dof_of(node, 0), dof_of(node, 1), dof_of(node, 2)});
    }
    for (const ElasticPart::Strain& strain : part.strains) dofs_.push_back(strain.dof);
    std::ranges::sort(dofs_);
    dofs_.erase(std::unique(dofs_.begin(), dofs_.end()), dofs_.end());
    const Index outer =
        std::stable_partition(dofs_.begin(), dofs_.end(), [&](Dof dof) { return kept[dof]; }) - dofs_.begin();
    active_ = static_cast<Index>(dofs_.size());
    std::vector<int> places(kept.size());
    for (int i = 0; i < active_; ++i) places[dofs_[i]] = i;
    std::vector<Eigen::Triplet<double>> entries;
    for_each_stiffness_entry(positions, part, [&](Dof row, Dof column, double value) {
      entries.emplace_back(places[row], places[column], value);
    });
    sparse_.resize(active_, active_);
    sparse_.setFromTriplets(entries.begin(), entries.end());

    if (condensation == Condensation::kAlways && outer > kMostKeptDofs) {
      throw InputError::at_key(
          "elastic.condense",
          fmt::format("would keep {} degrees of freedom of one part, over the limit of {}; remove it", outer,
                      kMostKeptDofs));
    }
    const bool pays = outer <= kMostKeptDofs && outer * outer < kDenseAdvantage * sparse_.nonZeros();
    if (outer < active_ && (condensation == Condensation::kWhereFaster ? pays : condensation == Condensation::kAlways))
      condense(outer);
  }

  const bool is_concrete;
  bool is_condensed() const { return dense_.size() > 0; }

  double add_forces(std::span<const double> displacements, std::span<double> forces,
                    std::vector<double>& scratch) const {
    scratch.resize(std::max<std::size_t>(scratch.size(), 2 * active_));
    Eigen::Map<Vector> motion(scratch.data(), active_);
    Eigen::Map<Vector> response(scratch.data() + active_, active_);
    for (Index i = 0; i < active_; ++i) motion[i] = displacements[dofs_[i]];
    // The matrix is symmetric, so its columns serve as rows.
    parallel_for((active_ + kBlockRows - 1) / kBlockRows, 1, [&](Index block) {
      for (Index i = block * kBlockRows; i < std::min(active_, (block + 1) * kBlockRows); ++i) {
        response[i] = is_condensed() ? dense_.col(i).dot(motion) : sparse_.col(i).dot(motion);
        forces[dofs_[i]] += response[i];
      }
    });
    return motion.dot(response) / 2;
  }

  void add_stiffness(const StiffnessSink& sink) const {
    std::map<std::size_t, StiffnessBlock> blocks;  // of one body's columns
    for (Index column = 0; column < active_; ++column) {
      const std::size_t body = dofs_[column] / kDofsPerBody;
      const auto add = [&](Index row, double value) {
        const std::size_t other = dofs_[row] / kDofsPerBody;
        if (other > body) return;
        blocks.try_emplace(other, StiffnessBlock{other, body}).first->second.at(dofs_[row], dofs_[column]) = value;
      };
      if (is_condensed()) {
        for (Index row = 0; row < active_; ++row) add(row, dense_(row, column));
      } else {
        for (Sparse::InnerIterator entry(sparse_, column); entry; ++entry) add(entry.row(), entry.value());
      }
      if (column + 1 < active_ && dofs_[column + 1] / kDofsPerBody == body) continue;
      for (const auto& entry : blocks) sink(entry.second);
      blocks.clear();
    }
  }

  // Eq. 25.
  void recover(std::span<double> displacements) const {
    if (!is_condensed()) return;
    Vector outer(active_);
    for (Index i = 0; i < active_; ++i) outer[i] = displacements[dofs_[i]];
    const Vector inner = inner_.solve(sparse_ * outer);
    for (Index i = 0; i < inner.size(); ++i) displacements[dofs_[active_ + i]] = -inner[i];
  }

  // Eq. 25, transposed. The terms on the inside may stay, as the solver leaves those entries at zero.
  void read_from_outside(Pattern& pattern) const {
    if (!is_condensed()) return;
    const std::span<const Dof> inside = std::span(dofs_).subspan(active_);
    Vector weights = Vector::Zero(sparse_.rows());
    for (const Term& term : pattern) {
      const auto found = std::ranges::lower_bound(inside, term.index);
      if (found != inside.end() && *found == term.index) weights[found - inside.begin()] += term.weight;
    }
    if (weights.isZero(0)) return;
    const Vector outer = sparse_.transpose() * inner_.solve(weights);
    for (Index i = 0; i < active_; ++i) pattern.push_back({dofs_[i], -outer[i]});
  }

 private:
  void condense(Index outer) {
    const Index inner = active_ - outer;
    inner_.compute(sparse_.bottomRightCorner(inner, inner));
    if (inner_.info() != Eigen::Success) return;  // It can move on its own, and needs its mass.
    dense_ = sparse_.topLeftCorner(outer, outer);
    sparse_ = Sparse(sparse_.bottomLeftCorner(inner, outer));
    active_ = outer;
    const Sparse coupling = inner_.permutationP() * sparse_;
    parallel_for((outer + kColumns - 1) / kColumns, 1, [&](Index block) {
      const Index count = std::min(kColumns, outer - block * kColumns);
      Columns relaxed = Columns::Zero(inner, kColumns);
      relaxed.leftCols(count) = coupling.middleCols(block * kColumns, count);
      solve_in_place(inner_.matrixL().nestedExpression(), relaxed);
      dense_.middleCols(block * kColumns, count) -= coupling.transpose() * relaxed.leftCols(count);
    });
  }

  std::vector<Dof> dofs_;  // those that are acted on come first
  Index active_;           // how many of them the solver moves
  Sparse sparse_;          // once condensed, only the block that joins the inside to the outside
  Eigen::MatrixXd dense_;
  Eigen::SimplicialLLT<Sparse> inner_;
};

ElasticRegions::ElasticRegions(const ElasticBodies& bodies, std::vector<bool> kept, Condensation condensation) {
  keep_shared_nodes(bodies, kept);
  regions_.resize(bodies.parts.size());
  parallel_for(regions_.size(), 1, [&](std::size_t i) {
    regions_[i] = std::make_shared<Region>(bodies.positions, bodies.parts[i], kept, condensation);
  });
}

void ElasticRegions::read_from_outside(Pattern& pattern) const {
  for (const auto& region : regions_) region->read_from_outside(pattern);
}

std::size_t ElasticRegions::condensed_parts() const {
  return std::ranges::count_if(regions_, [](const auto& region) { return region->is_condensed(); });
}

double ElasticRegions::add_forces(std::span<const double> displacements, std::span<double> forces,
                                  std::vector<double>& scratch, std::span<const double> stressing) const {
  double energy = 0;
  for (const auto& region : regions_)
    energy +=
        region->add_forces(region->is_concrete && !stressing.empty() ? stressing : displacements, forces, scratch);
  return energy;
}

void ElasticRegions::add_stiffness(const StiffnessSink& sink) const {
  for (const auto& region : regions_) region->add_stiffness(sink);
}

std::vector<double> ElasticRegions::recovered(std::span<const double> displacements) const {
  std::vector<double> whole(displacements.begin(), displacements.end());
  parallel_for(regions_.size(), 1, [&](std::size_t i) { regions_[i]->recover(whole); });
  return whole;
}

}  // namespace ldpm
