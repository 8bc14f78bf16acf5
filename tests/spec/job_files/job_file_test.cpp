#include "spec/job_files/job_file.h"

#include <gmock/gmock.h>

#include "ldpm/v1/report.pb.h"
#include "spec/job_files/study_plan.h"
#include "spec/problems.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;

const std::string kJob = "[specimen]\nshape = 'box'\nsize = [1, 2, 3]\n[test]\nkind = 'tension'\n";

std::vector<std::string> problems_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  const ScratchFolder folder;
  try {
    const JobFile job(folder.write("job.toml", text), overrides);
    return {};
  } catch (const BadJob& error) {
    return error.lines;
  } catch (const InputError& error) {
    return {error.what()};
  }
}

TEST(JobFile, NamesTheLineTheKeyAndTheRemedy) {
  const std::pair<const char*, const char*> cases[] = {
      {"[material]\ntensile_strenght = 3",
       ":7: material.tensile_strenght is not a key; did you mean tensile_strength?"},
      {"seed = 2", ":6: test.seed is not a key here; it belongs at the top"},
      {"stepz = 20", ":6: test.stepz is not a key; did you mean steps, in [solver]?"},
      {"zzzzzzzz = 1", ":6: test.zzzzzzzz is not a key; use one of kind, ends"},
      {"Kind = 'tension'", ":6: test.kind is also given at "},
      {"ends = 'fixd'", "not \"fixd\"; did you mean fixed?"},
      {"displacement = true", ":6: test.displacement must be a number in mm, not true"},
      {"displacement = '3 MPa'", ":6: test.displacement must be a length"},
      {"displacement = -1", ":6: test.displacement must be above 0 and at most 100000 mm, not -1 mm"},
      {"displacement = nan", ":6: test.displacement must be a finite number"},
      {"displacement = 0,5", "write a number with a decimal point"},
      {"displacement = 3 mm", "numbers with units in quotes"},
      {"ends = “fixed”", ":6: the character “ may stand only inside quotes"},
      {"[solver]\nsteps = 10.5", ":7: solver.steps must be a whole number from 10 to 2000000000, not 10.5"},
      {"[[solver]]", ":6: solver must be a table, not a list"},
      {"[test]", "give each key and table once"},
      {"[=", ":6: `[=` is not valid TOML"}};
  for (const auto& [added, expected] : cases) EXPECT_THAT(problems_of(kJob + added), ElementsAre(HasSubstr(expected)));
}

TEST(JobFile, ReportsEveryProblemOnce) {
  EXPECT_THAT(problems_of("[specimen]\nshap = 'box'\nsize = [1,\n'x', 3]\nmesh = '../none'\n[test]\n"),
              ElementsAre(HasSubstr(":2: specimen.shap "), HasSubstr(":4: specimen.size[1] must be a length"),
                          HasSubstr(":5: specimen.mesh names "), HasSubstr(":6: test.kind is missing; set it to ")));
}

TEST(JobFile, GivesEachFaultItsLineAndCode) {
  const ScratchFolder folder;
  try {
    // The colon and the number in the file's name must not pass for a line.
    const JobFile job(folder.write("job:9", "[test]\ndisplacement = -1\n"));
    FAIL();
  } catch (const BadJob& error) {
    std::vector<std::tuple<std::string, unsigned, int>> found;
    for (const TableReader::Fault& fault : error.faults)
      found.emplace_back(fault.key, fault.place.line, fault.problem().code());
    EXPECT_THAT(found,
                testing::UnorderedElementsAre(testing::FieldsAre("specimen", 0U, v1::Problem::CODE_MISSING),
                                              testing::FieldsAre("test.kind", 1U, v1::Problem::CODE_MISSING),
                                              testing::FieldsAre("test.displacement", 2U, v1::Problem::CODE_INVALID)));
  }
}

TEST(JobFile, PlacesALaterProblemOfASweptKeyAtNoOneValue) {
  const ScratchFolder folder;
  const JobFile job(folder.write("job.toml", kJob), {}, {.sweeps = {"test.displacement=1,2"}});
  EXPECT_EQ(job.locate(problem_at("test.displacement", "is too far")),
            "--sweep test.displacement: test.displacement is too far");
}

TEST(JobFile, EnforcesItsLimits) {
  std::string dotted;
  for (int i = 0; i < 200000; ++i) dotted += "a.";
  for (const std::string& text : {dotted + "a = 1", "[" + dotted + "a]", "a = " + std::string(200000, '['),
                                  "a = {b = '''x'''', " + dotted + "a = 1}"}) {
    EXPECT_THAT(problems_of(text), ElementsAre(HasSubstr(":1: keys or brackets nest deeper")));
  }
  EXPECT_THAT(problems_of(kJob + std::string(1 << 20, '\n')), ElementsAre(HasSubstr("limit of 1 MiB")));
  EXPECT_THAT(problems_of("name = '" + std::string(50, '[') + "' # " + dotted + "\n" + kJob), ElementsAre());
}

TEST(JobFile, AppliesOverridesBeforeItChecks) {
  const ScratchFolder folder;
  const JobFile job(folder.write("job.toml", kJob + "Displacement = 'wrong'"),
                    {"name=2024", "preset=Concrete-Benchmark", "specimen.size[2]=4 in", "test.displacement = 0.5",
                     "TEST.kind=Uniaxial_Strain", "solver.steps=5e3"});
  EXPECT_EQ(job.spec().ShortDebugString(),
            "name: \"2024\" preset: \"concrete-benchmark\" specimen { shape: SHAPE_BOX size: 1 size: 2 size: 101.6 } "
            "test { kind: KIND_UNIAXIAL_STRAIN displacement: 0.5 } solver { steps: 5000 }");
}

TEST(JobFile, BlamesABadOverrideAndNotTheFile) {
  for (const std::string assignment :
       {"seed", "=1", "seed=-1", "sed=1", "specimen.size[9]=1", "test.kind.x=1", "test[0]=1"}) {
    EXPECT_THAT(problems_of(kJob, {assignment}), ElementsAre(testing::StartsWith("--set " + assignment + ": ")));
  }
}

TEST(JobFile, UploadsOnlyWhatTheJobReadsAndMapsProblemsBack) {
  const ScratchFolder folder;
  for (const char* name : {"A-DATA-TETS.DAT", "._a-data-tets.dat", "notes.txt"})
    folder.write(std::string("m/cube/") + name, "");
  const JobFile job(folder.write("jobs/job.toml",
                                 "specimen = {shape = 'imported', mesh = '..\\m\\cube\\'}\n[test]\nkind = 'tension'"));
  EXPECT_EQ(job.spec().specimen().mesh(), "cube");
  EXPECT_THAT(job.uploads().files(), ElementsAre(testing::Key("cube/A-DATA-TETS.DAT")));
  EXPECT_THAT(job.locate(problem_at("test.displacement", "is missing")),
              EndsWith("job.toml:2: test.displacement is missing"));
  EXPECT_THAT(job.locate(to_problem(InputError::in_file("cube/A-DATA-TETS.DAT", 9, "cut"))),
              EndsWith("/m/cube/A-DATA-TETS.DAT:9: cut"));
}

}  // namespace
}  // namespace ldpm
