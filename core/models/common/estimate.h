#pragma once

#include "core/models/common/specimen_spec.h"
#include "ldpm/v1/report.pb.h"

// What a resolved job will need. The constants are measured; see docs/performance.md.
namespace ldpm {

// Of the lattice alone.
struct Needs {
  double particles;
  double nodes;
  double facets;
  double steps;
  double rows;
  double bytes;
  double seconds;
  double lines = 0;  // the fibres, and the beams of the bars
};

v1::Estimate estimate_from(const Needs& needs, const SpecimenPreview& specimen, const v1::JobSpec& job,
                           const std::filesystem::path& inputs);

}  // namespace ldpm
