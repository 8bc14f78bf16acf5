#include "spec/schema_check.h"

#include <gmock/gmock.h>

#include "ldpm/v1/report.pb.h"
#include "spec/problems.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::StartsWith;

std::vector<std::string> problems_of(const v1::JobSpec& spec) {
  std::vector<std::string> lines;
  for (const v1::Problem& problem : check_schema(spec)) lines.push_back(describe(problem));
  return lines;
}

TEST(SchemaCheck, FindsWhatOnlyAnotherClientCanSend) {
  v1::JobSpec spec;
  spec.GetReflection()->MutableUnknownFields(&spec)->AddVarint(999, 1);
  spec.mutable_specimen()->set_shape(static_cast<v1::Specimen::Shape>(77));
  spec.mutable_specimen()->set_mesh("../mesh");
  EXPECT_THAT(problems_of(spec),
              ElementsAre(StartsWith("the job has a field (number 999)"), StartsWith("specimen.shape must be box"),
                          StartsWith("specimen.mesh must be the name of an upload")));
}

TEST(SchemaCheck, StopsAtAHundredProblems) {
  v1::JobSpec spec;
  spec.mutable_specimen()->mutable_size()->Resize(5000, -1);
  EXPECT_EQ(problems_of(spec).size(), 100U);
}

TEST(Problems, ReadAsTheErrorsThatTheyCameFrom) {
  for (const InputError& error : {InputError::at_key("mix.cement", "is low"), InputError::in_file("a.dat", 3, "cut")}) {
    EXPECT_EQ(describe(to_problem(error)), error.what());
  }
}

TEST(FileNames, AreSafeOnlyIfTheyStayInTheirFolder) {
  for (const char* name : {"a", "mesh/a b.dat", "béton/..a", "inputs/mesh/x"})
    EXPECT_TRUE(is_safe_file_name(name)) << name;
  for (const char* name : {"", "/a", "a/", "a//b", ".", "..", "a/../b", "a\\b", "a\nb", "\xFF", "a/a/a/a/a/a/a/a/a"}) {
    EXPECT_FALSE(is_safe_file_name(name)) << name;
  }
  EXPECT_FALSE(is_safe_file_name(std::string("a\0b", 3)));
  EXPECT_FALSE(is_safe_file_name(std::string(300, 'a')));
}

}  // namespace
}  // namespace ldpm
