#include "core/job/foresight.h"

#include "core/drawing/stand_in.h"
#include "core/loading/job_vectors.h"
#include "core/loading/standard_tests/standard_tests.h"
#include "core/loading/test_spec.h"
#include "ldpm/v1/job.pb.h"
#include "ldpm/v1/report.pb.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

// Returns false if a part names its nodes, which only the mesh has.
template <class Parts>
bool add_boxes(const Parts& parts, int own_count, std::vector<Bounds>& boxes) {
  for (int i = 0; i < parts.size(); ++i) {
    if (i < own_count && !parts[i].on().nodes().empty()) return false;
    if (!parts[i].on().box().empty()) boxes.push_back(box_of(parts[i].on().box()));
  }
  return true;
}

void try_test(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  constexpr std::size_t kMostBoxes = 12;
  const v1::Test& own = resolved.test();
  const v1::Test test = with_parts(own, StandIn(resolved, inputs).specimen());
  const bool is_only_pushed = own.stages().empty() && own.has_displacement();
  if (is_only_pushed || resolved.solver().mode() == v1::Solver::MODE_DYNAMIC) return;
  std::vector<Bounds> boxes;
  if (add_boxes(test.platens(), own.platens_size(), boxes) && add_boxes(test.supports(), own.supports_size(), boxes) &&
      add_boxes(test.forces(), own.forces_size(), boxes) && boxes.size() <= kMostBoxes)
    foresee_mechanism(own, StandIn(resolved, inputs, boxes).specimen());
}

}  // namespace

std::optional<std::string> foreseen_failure(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  // An STL file could take long to read again.
  const v1::Specimen::Shape shape = resolved.specimen().shape();
  if (resolved.output().mesh_only() || shape == v1::Specimen::SHAPE_STL || shape == v1::Specimen::SHAPE_IMPORTED)
    return std::nullopt;
  try {
    try_test(resolved, inputs);
    return std::nullopt;
  } catch (const InputError& error) {
    return "the run will probably fail once the specimen is meshed: " + describe(to_problem(error));
  }
}

}  // namespace ldpm
