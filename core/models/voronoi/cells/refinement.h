#pragma once

#include "core/models/voronoi/solver/equilibrium.h"

namespace ldpm {

// Where to refine: at the cells that cannot crack yet, and whose Mazars stress has passed γ·σt (Eliáš, Eq. 16).
std::vector<Vec3> refinement_centres(const VoronoiLattice& model, const Nuclei& nuclei, const VoronoiCells& cells,
                                     const ContactMaterials& materials, const CellState& state);

// The history of the new contacts. Those that were settled keep theirs, and the rest have none.
std::vector<ContactHistory> carry_history(const Nuclei& old_nuclei, std::span<const CellContact> old_contacts,
                                          std::span<const ContactHistory> old_history, const Nuclei& nuclei,
                                          std::span<const CellContact> contacts);

}  // namespace ldpm
