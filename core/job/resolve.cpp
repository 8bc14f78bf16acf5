#include "core/job/resolve.h"

#include "core/models/common/elastic_spec.h"
#include "core/models/particles/ldpm_material.h"
#include "core/job/output_spec.h"
#include "core/models/families.h"
#include "core/models/common/specimen_spec.h"
#include "core/loading/test_spec.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

v1::JobSpec resolve(const v1::JobSpec& spec) {
  v1::JobSpec job = spec;
  const v1::JobSpec preset = spec.preset().empty() ? v1::JobSpec() : preset_named(spec.preset());
  job.set_preset(preset.preset());
  if (!job.has_seed()) job.set_seed(1);
  if (job.material().law() == v1::Material::LAW_UNSPECIFIED) job.mutable_material()->set_law(preset.material().law());
  resolve_output(job);
  resolve_voronoi(job, preset.voronoi());
  resolve_specimen(job, preset.mix());
  resolve_material(job, preset.material());
  resolve_elastic(job);
  if (!job.output().mesh_only()) resolve_test(job);
  return job;
}

}  // namespace ldpm
