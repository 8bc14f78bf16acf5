#include "core/job/draw.h"

#include "core/compile/compile.h"
#include "core/compile/tables.h"
#include "core/drawing/job_parts.h"
#include "core/drawing/picture.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

void add_points(std::span<const Vec3> points, google::protobuf::RepeatedField<float>& numbers) {
  for (const Vec3& point : points) {
    for (int axis = 0; axis < 3; ++axis) numbers.Add(static_cast<float>(point[axis]));
  }
}

void describe(const Part& part, v1::Drawing::Part& message) {
  message.set_kind(static_cast<v1::Drawing::Part::Kind>(part.kind));
  message.set_name(part.name);
  message.set_description(part.description);
  message.set_colour(part.look.colour);
  message.set_opacity(static_cast<float>(part.look.opacity));
  for (const Corners& corners : part.triangles) add_points(corners, *message.mutable_triangles());
  for (const Line& line : part.lines) add_points(line, *message.mutable_lines());
  if (part.anchor) add_points(std::array{*part.anchor}, *message.mutable_anchor());
}

template <class Step>
bool attempt(v1::Drawing& drawing, const Step& step) {
  try {
    step();
    return true;
  } catch (const InputError& error) {
    *drawing.add_problems() = to_problem(error);
    return false;
  }
}

// A picture helps most when something is wrong, so one faulty table does not hold up the others.
void draw_parts(const v1::JobSpec& spec, const std::filesystem::path& inputs, Sketch& sketch, v1::Drawing& drawing) {
  Notices unused;
  v1::JobSpec resolved = with_material_file(spec, inputs, unused);
  if (!attempt(drawing, [&] { resolved = resolve(resolved, inputs); })) {
    resolved.mutable_output()->set_mesh_only(true);
    resolved = resolve(resolved, inputs);
  }
  if (const std::vector<v1::Problem> problems = check_schema(resolved); !problems.empty()) {
    drawing.mutable_problems()->Add(problems.begin(), problems.end());
    return;
  }
  CompiledJob job = compile_mesh(resolved, inputs);
  compile_additions(resolved, inputs, job);
  const StandIn stand_in(job);
  draw_specimen(job, stand_in, sketch);
  if (resolved.has_random_field()) sketch.note("The random field is not drawn.");
  if (!job.is_mesh_only)
    attempt(drawing, [&] { draw_test(compile_test(resolved, job.bars, inputs), stand_in, sketch); });
  draw_bars(job.bars, sketch);
  attempt(drawing,
          [&] { draw_regions(compile_layout(resolved, inputs, job.specimen.imported, unused), stand_in, sketch); });
}

}  // namespace

v1::Drawing draw_job(const v1::JobSpec& spec, const std::filesystem::path& inputs) {
  v1::Drawing drawing;
  Sketch sketch;
  for (const v1::Problem& problem : check_schema(spec)) *drawing.add_problems() = problem;
  if (drawing.problems().empty() && !attempt(drawing, [&] { draw_parts(spec, inputs, sketch, drawing); }))
    drawing.mutable_problems()->DeleteSubrange(1, drawing.problems_size() - 1);
  if (sketch.parts().empty()) return drawing;
  for (const v1::Problem& problem : drawing.problems()) sketch.note("Not all is drawn: " + describe(problem));
  for (const Part& part : sketch.parts()) describe(part, *drawing.add_parts());
  drawing.mutable_notes()->Assign(sketch.notes().begin(), sketch.notes().end());
  drawing.set_svg(to_svg(sketch, spec.name()));
  return drawing;
}

}  // namespace ldpm
