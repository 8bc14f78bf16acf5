#pragma once

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// An edge of the lattice whose two cells have parted.
struct OpenEdge {
  NodeIndex from;
  NodeIndex to;
  Vec3 middle;
  Vec3 jump;  // mm
  double width;
};

// Lengths are in mm.
struct Crack {
  std::vector<OpenEdge> edges;
  Vec3 middle;
  Vec3 normal;
  double length = 0;                    // as it is seen from the side
  std::optional<double> surface_width;  // the greatest
  std::optional<double> bar_width;      // the usual one where it passes bars
};

struct CrackSurvey {
  int axis;                   // the specimen's longest, along which the cracks are listed
  std::vector<Crack> cracks;  // that a lab would see
  std::optional<double> greatest_width;
  std::optional<double> mean_spacing;  // along the bonded bar that they cross most
};

CrackSurvey survey_cracks(const Specimen& specimen, std::span<const double> displacements);

}  // namespace ldpm
