#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/job_folder.h"
#include "core/job/results.h"
#include "core/output/snapshots.h"

namespace ldpm {

// All of a run that changes. The model is not part of it: a resumed run builds it again from the job.
struct RunState {
  Driver& driver;
  SnapshotState& snapshots;
  std::vector<Row>& rows;
  RunFacts& facts;
};

// The two newest checkpoints of a job. Each is a header, with the format's version, a fingerprint of the model, and the
// length and CRC-32 of the rest, which is the RunState in cereal's portable binary form.
class Checkpoints {
 public:
  // Any change to a `serialize` function, or to the order of a lattice's facets, needs a new version. A job with an
  // older checkpoint starts again.
  static constexpr std::uint32_t kFormatVersion = 8;

  Checkpoints(JobFolder folder, const Model& model);

  void save(const RunState& state) const;
  // Loads the newest one that is whole, and returns whether there was one. `note` is told of any that is passed over.
  // Throws if a checkpoint is from a newer version.
  bool load(const RunState& state, const std::function<void(const std::string&)>& note) const;

 private:
  JobFolder folder_;
  std::uint32_t fingerprint_;
};

}  // namespace ldpm
