#pragma once

#include "core/models/voronoi/solver/equilibrium.h"

namespace ldpm {

// The nuclei as vertices, with the least distance that each was placed with as its diameter.
Patch nuclei_patch(const Nuclei& nuclei, const VoronoiCells& cells);

// Each cell as the tets between its nucleus and its faces. `motion` may be empty.
Patch cells_patch(const Nuclei& nuclei, const VoronoiCells& cells, std::span<const double> motion);

void write_cell_fields(const CellModel& model, const Nuclei& nuclei, const CellState& state, FieldSink& sink);

}  // namespace ldpm
