#include "core/compile/compile.h"

#include "core/compile/law_keys.h"
#include "core/compile/tables.h"
#include "spec/conditions.h"
#include "spec/job_files/presets.h"

namespace ldpm {

v1::JobSpec resolve(const v1::JobSpec& given, const std::filesystem::path& inputs, Notices* notices) {
  Notices unread;
  Notices& doubts = notices != nullptr ? *notices : unread;
  v1::JobSpec job = given;
  v1::JobSpec preset = given.preset().empty() ? v1::JobSpec() : preset_named(given.preset());
  job.set_preset(preset.preset());
  if (!job.has_seed()) job.set_seed(1);
  const bool has_law = job.material().law() != v1::Material::LAW_UNSPECIFIED;
  const LawKeys& law = keys_of((has_law ? job : preset).material().law());
  job.mutable_material()->set_law(law.law);
  refuse_inapplicable_keys(job);
  // A class once had the keys of the paper's law, which a job may still borrow for another law.
  const v1::JobSpec* former = find_preset(preset.preset() + "-v1");
  if (former != nullptr && law.law != v1::Material::LAW_CONCRETE) preset = *former;
  preset.mutable_material()->set_law(law.law);
  drop_inapplicable_keys(preset);
  resolve_datasheet(job, preset);
  resolve_output(job);
  resolve_specimen(job);
  resolve_regions(job);
  if (!law.has_mix()) resolve_voronoi(job, preset);
  // An imported mesh brings its own aggregate, which a preset's mix would misdescribe.
  if (law.has_mix() && !is_imported(job)) *job.mutable_mix() = resolved_mix(job.mix(), preset.mix(), law.tessellation);
  if (job.has_datasheet()) {
    const v1::Material material = datasheet_material(job, inputs, doubts);
    if (!is_whole_concrete(job.material())) *preset.mutable_material() = material;
  }
  resolve_materials(job, preset);
  resolve_fibres(job, doubts);
  resolve_bars(job);
  resolve_sheets(job);
  check_elastic(job);
  if (job.output().mesh_only()) return job;
  resolve_impact(job);
  if (law.has_mix()) resolve_solver(*job.mutable_solver());
  resolve_ageing(job);
  resolve_test(job);
  resolve_strains(job);
  return job;
}

}  // namespace ldpm
