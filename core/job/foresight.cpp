#include "core/job/foresight.h"

#include "core/drawing/stand_in.h"
#include "core/loading/build_loading.h"

namespace ldpm {

static void try_test(const CompiledJob& job) {
  constexpr std::size_t kMostBoxes = 12;  // Each cuts the skin along six planes.
  const RigSpec rig = rig_for(job.test, StandIn(job).specimen());
  if (job.test.jack_sets(ActionSpec::Quantity::kDisplacement) || job.solver.dynamic) return;
  std::vector<Bounds> boxes;
  bool names_nodes = false;  // which only the mesh has
  const auto note = [&](const Selection& on, bool is_users) {
    names_nodes = names_nodes || (is_users && !on.nodes.empty());
    if (on.box) boxes.push_back(*on.box);
  };
  for (const PlatenSpec& platen : rig.platens) note(platen.on, !platen.is_standard);
  for (const SupportSpec& support : rig.supports) note(support.on, true);
  for (const LoadSpec& force : rig.forces) note(force.on, true);
  if (std::ranges::any_of(rig.forces, [](const LoadSpec& force) { return !force.line.empty(); })) return;
  if (names_nodes || boxes.size() > kMostBoxes) return;
  const StandIn stand_in(job, boxes);
  foresee_mechanism([&] { return rig_for(job.test, stand_in.specimen()); }, stand_in.specimen());
}

Notices foreseen_failure(const CompiledJob& job) {
  // The skin of an STL shape could take long to simplify.
  if (job.is_mesh_only || !job.specimen.shape || is_from_file(*job.specimen.shape)) return {};
  try {
    try_test(job);
    return {};
  } catch (const InputError& error) {
    return {{"will-fail", error.key,
             std::string("the run will probably fail once the specimen is meshed: ") + error.what()}};
  }
}

}  // namespace ldpm
