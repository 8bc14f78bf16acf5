#include "core/solvers/ageing/diffusion.h"

#include <algorithm>

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/tet_faces.h"
#include "core/geometry/tet_strain.h"
#include "core/solvers/linear/krylov.h"

namespace ldpm {

Diffusion::Diffusion(std::span<const Vec3> positions, std::span<const Tet> tets) : volumes_(positions.size()) {
  const auto edge_of = [](const Tet& tet, std::size_t k) {
    return std::array{std::min(tet[kTetEdges[k][0]], tet[kTetEdges[k][1]]),
                      std::max(tet[kTetEdges[k][0]], tet[kTetEdges[k][1]])};
  };
  for (const Tet& tet : tets) {
    for (std::size_t k = 0; k < std::size(kTetEdges); ++k) edges_.push_back(edge_of(tet, k));
  }
  std::ranges::sort(edges_);
  edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
  edges_.shrink_to_fit();
  for (const Tet& tet : tets) {
    const double volume = std::abs(signed_volume(positions, tet));
    const std::array<Vec3, 4> gradients = shape_gradients(positions, tet);
    Cell& cell = cells_.emplace_back(Cell{tet});
    for (const NodeIndex node : tet) volumes_[node] += volume / 4;
    for (std::size_t k = 0; k < cell.edges.size(); ++k) {
      cell.edges[k] = std::ranges::lower_bound(edges_, edge_of(tet, k)) - edges_.begin();
      cell.couplings[k] = static_cast<float>(-volume * dot(gradients[kTetEdges[k][0]], gradients[kTetEdges[k][1]]));
    }
  }
}

void Diffusion::step(const std::function<double(const Tet&)>& spread, const Outside& outside,
                     std::span<const double> before, std::span<double> values) const {
  constexpr double kTolerance = 1e-7;
  std::vector<double> conductances(edges_.size());
  for (const Cell& cell : cells_) {
    const double own = spread(cell.tet);
    for (std::size_t k = 0; k < cell.edges.size(); ++k) conductances[cell.edges[k]] += own * cell.couplings[k];
  }
  std::vector<double> diagonal(values.size());
  for (std::size_t node = 0; node < values.size(); ++node) diagonal[node] = volumes_[node] + outside.contact[node];
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    for (const NodeIndex node : edges_[i]) diagonal[node] += conductances[i];
  }
  const auto outflow = [&](std::span<const double> field, std::span<double> product) {
    for (std::size_t node = 0; node < field.size(); ++node)
      product[node] = (volumes_[node] + outside.contact[node]) * field[node];
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const double flow = conductances[i] * (field[edges_[i][0]] - field[edges_[i][1]]);
      product[edges_[i][0]] += flow;
      product[edges_[i][1]] -= flow;
    }
  };
  const auto scale = [&](std::span<const double> vector, std::span<double> product) {
    for (std::size_t node = 0; node < vector.size(); ++node)
      product[node] = diagonal[node] > 0 ? vector[node] / diagonal[node] : 0;
  };
  std::vector<double> residual(values.size());
  outflow(values, residual);
  for (std::size_t node = 0; node < values.size(); ++node)
    residual[node] = volumes_[node] * before[node] + outside.supply[node] - residual[node];
  solve_iteratively(outflow, scale, std::move(residual), values, kTolerance);
}

}  // namespace ldpm
