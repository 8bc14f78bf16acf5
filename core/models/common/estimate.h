#pragma once

#include "core/models/common/specimen_mesh.h"

// What a job will need. The constants are measured; see docs/performance.md.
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
  double lines = 0;                // the fibres, and the beams of the bars
  double triangles_per_facet = 1;  // in a snapshot
  double duration = 0;             // as the curve's time counts it
};

struct Estimate {
  Needs whole;  // with the elastic parts, the files and the worker itself
  double result_bytes;
  bool has_tried_test;  // on a mesh
};

Estimate estimate_from(const Needs& needs, const SpecimenPreview& specimen, const CompiledJob& job);

// Of the result files of a job, without its inputs. See "The size of results" in docs/performance.md.
double estimated_result_bytes(const Needs& needs, const SpecimenPreview& specimen, const CompiledJob& job);

}  // namespace ldpm
