#include "core/compile/compile.h"

#include "common/garbled_text.h"
#include "core/compile/law_keys.h"
#include "core/compile/tables.h"

namespace ldpm {

CompiledJob compile_mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Notices notices) {
  const LawKeys& law = keys_of(resolved.material().law());
  CompiledJob job{.name = resolved.name(),
                  .seed = resolved.seed(),
                  .family = &law.family,
                  .is_mesh_only = resolved.output().mesh_only(),
                  .is_elastic = resolved.solver().elastic(),
                  .snapshots = snapshot_settings(resolved),
                  .voronoi = compile_voronoi(resolved.voronoi()),
                  .notices = std::move(notices)};
  append(job.notices, unlikely_values(resolved));
  if (const auto text = garbled_name_warning(job.name)) job.notices.push_back({"garbled-name", "name", *text});
  job.specimen = compile_specimen(resolved, inputs, law.tessellation, job.notices);
  if (!law.has_mix()) job.specimen.grading = carrier_grading(resolved);
  if (law.has_mix() && job.specimen.shape)
    job.specimen.grading = compile_mix(resolved.mix(), inputs, job.specimen.sieve_notes, job.notices);
  compile_materials(resolved, job);
  return job;
}

void compile_additions(const v1::JobSpec& resolved, const std::filesystem::path& inputs, CompiledJob& job) {
  job.elastic = compile_elastic(resolved, inputs, job.specimen, job.notices);
  job.bars = compile_bars(resolved, job.specimen);
  compile_sheets(resolved, job.specimen, job.bars);
  job.fibres = compile_fibres(resolved);
}

CompiledJob compile(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Notices notices) {
  CompiledJob job = compile_mesh(resolved, inputs, std::move(notices));
  if (job.is_mesh_only) return job;
  compile_additions(resolved, inputs, job);
  job.layout = compile_layout(resolved, inputs, job.specimen.imported, job.notices);
  if (resolved.has_datasheet()) {
    const v1::Datasheet& sheet = resolved.datasheet();
    job.datasheet = {cylinder_strength_of(sheet), sheet.has_cube_strength(),
                     sheet.has_tensile_strength() || sheet.has_splitting_strength()};
  }
  job.test = compile_test(resolved, job.bars, inputs);
  compile_ageing(resolved, job);
  check_symmetry(resolved, job);
  job.solver = solver_settings(resolved);
  job.solver.is_reinforced = !job.bars.empty() || std::ranges::any_of(job.fibres, [](const FibreSpec& fibres) {
    return fibres.dose.volume_fraction > 0;
  });
  // A pad takes most of the travel, and hides from the pace that the specimen is failing.
  constexpr double kSpeedOnPads = 1.0 / 16;
  if (job.test.has_platen([](const PlatenSpec& platen) { return platen.pad.has_value(); }))
    job.solver.speed_share = kSpeedOnPads;
  append(job.notices, idle_keys(resolved, job.test.own));
  append(job.notices, old_class_doubts(resolved, job.specimen));
  return job;
}

}  // namespace ldpm
