#include "core/models/voronoi/cells/refinement.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

std::vector<Vec3> refinement_centres(const VoronoiLattice& model, const Nuclei& nuclei, const VoronoiCells& cells,
                                     const ContactMaterials& materials, const CellState& state) {
  if (!model.spacing.adaptive) return {};
  // Of the weakest contact of each cell that cannot crack yet.
  std::vector<double> strengths(nuclei.points.size(), HUGE_VAL);
  for (std::size_t i = 0; i < cells.contacts.size(); ++i) {
    if (cells.contacts[i].settled) continue;
    for (const NodeIndex cell : {cells.contacts[i].from, cells.contacts[i].to})
      strengths[cell] = std::min(strengths[cell], materials.tensile_strength(i));
  }
  const std::vector<SymmetricTensor> stresses = materials.cell_stresses(state.motion, state.history);
  std::vector<std::pair<double, NodeIndex>> overstressed;
  for (NodeIndex cell = 0; cell < stresses.size(); ++cell) {
    if (std::isinf(strengths[cell])) continue;
    const auto [first, second, third] = principal_values(stresses[cell]);
    const double equivalent = norm({std::max(first, 0.0), std::max(second, 0.0), std::max(third, 0.0)});
    if (equivalent > model.threshold * strengths[cell]) overstressed.emplace_back(equivalent, cell);
  }
  std::ranges::sort(overstressed, std::greater());

  // A cell this near to a centre is settled by that refinement, so it needs none of its own.
  const double reach = model.spacing.fine_radius - 2.5 * model.spacing.fine;
  std::vector<Vec3> centres;
  for (const auto& [stress, cell] : overstressed) {
    const Vec3& point = nuclei.points[cell].position;
    const auto covers = [&](const Vec3& centre) { return norm(centre - point) < reach; };
    if (std::ranges::none_of(centres, covers) && std::ranges::none_of(nuclei.centres, covers)) centres.push_back(point);
  }
  return centres;
}

std::vector<ContactHistory> carry_history(const Nuclei& old_nuclei, std::span<const CellContact> old_contacts,
                                          std::span<const ContactHistory> old_history, const Nuclei& nuclei,
                                          std::span<const CellContact> contacts) {
  const auto ids = [&](const CellContact& contact) {
    return std::pair(nuclei.points[contact.from].id, nuclei.points[contact.to].id);
  };
  std::vector<ContactHistory> history(contacts.size());
  for (std::size_t i = 0; i < old_contacts.size(); ++i) {
    if (!old_contacts[i].settled) continue;
    const std::pair wanted(old_nuclei.points[old_contacts[i].from].id, old_nuclei.points[old_contacts[i].to].id);
    const auto found = std::ranges::lower_bound(contacts, wanted, {}, ids);
    if (found != contacts.end() && ids(*found) == wanted) history[found - contacts.begin()] = old_history[i];
  }
  return history;
}

}  // namespace ldpm
