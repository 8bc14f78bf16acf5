#include "core/job/output_spec.h"

#include "core/job/keys.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

void resolve_output(v1::JobSpec& job) {
  v1::Output& output = *job.mutable_output();
  if (output.mesh_only()) return;
  Keys(job, "").need({"test"}, "add a [test] table, or use `ldpm mesh` for the mesostructure alone");
}

}  // namespace ldpm
