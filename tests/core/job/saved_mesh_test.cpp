#include "core/models/common/saved_mesh.h"

#include <gtest/gtest.h>

#include "common/files.h"
#include "core/compile/compile.h"
#include "core/job/validate.h"
#include "core/models/model_family.h"
#include "ldpm/v1/report.pb.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

v1::JobSpec cube(const std::string& keys) {
  return job_from("specimen { shape: SHAPE_BOX size: [50, 50, 50] } test { kind: KIND_TENSION displacement: 0.1 }" +
                  keys);
}

auto members_of(const Mesostructure& mesh) {
  return std::tuple(mesh.positions, mesh.diameters, mesh.tets, mesh.surface_node_diameter, mesh.tessellation);
}

auto built(const v1::JobSpec& resolved, const SavedMesh& saved) {
  const CompiledJob job = compile(resolved, "");
  return members_of(job.family->build(job, saved)->mesh);
}

TEST(SavedMesh, TheCheckLeavesTheMeshThatTheRunWouldGenerate) {
  for (const std::string preset : {"concrete-benchmark", "csl-ballatore", "voronoi-concrete"}) {
    SCOPED_TRACE(preset);
    const ScratchFolder folder;
    const v1::Validation verdict = validate(cube("preset: '" + preset + "'"), "", folder.path() / "mesh");
    const v1::JobSpec job = resolve(verdict.resolved());
    const std::optional<Mesostructure> mesh = SavedMesh(folder.path() / "mesh", job.SerializeAsString()).load();
    ASSERT_TRUE(mesh);
    EXPECT_TRUE(members_of(*mesh) == built(job, {}));
  }
}

TEST(SavedMesh, TheRunTakesItOnlyIfItIsWholeAndOfTheSameJob) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder.path() / "mesh";
  const v1::JobSpec job = resolve(cube("preset: 'concrete-benchmark' seed: 1"));
  const v1::JobSpec other = validate(cube("preset: 'concrete-benchmark' seed: 2"), "", file).resolved();
  const SavedMesh saved(file, job.SerializeAsString());
  EXPECT_FALSE(saved.load());

  saved.save(SavedMesh(file, other.SerializeAsString()).load().value());
  EXPECT_TRUE(built(job, saved) == built(other, {}));

  const std::string whole = read_file(file);
  for (const std::string& damaged : {std::string(), whole.substr(0, whole.size() / 2), whole + "x"}) {
    folder.write("mesh", damaged);
    EXPECT_TRUE(built(job, saved) == built(job, {}));
  }
}

TEST(SavedMesh, ACheckPassesWhereItCannotBeWritten) {
  const ScratchFolder folder;
  EXPECT_TRUE(validate(cube("preset: 'concrete-benchmark'"), "", folder.path() / "none/mesh").problems().empty());
}

}  // namespace
}  // namespace ldpm
