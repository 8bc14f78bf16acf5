#include "client/cli/display/result_folder.h"

#include <gtest/gtest.h>

#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

TEST(ResultFolder, RefusesNamesThatLeaveIt) {
  const ScratchFolder scratch;
  ResultFolder folder(scratch.path() / "out");
  EXPECT_THROW(folder.append("../escaped", "x"), std::runtime_error);
  EXPECT_THROW(folder.append(scratch.path() / "escaped", "x"), std::runtime_error);
  folder.finish();
  EXPECT_FALSE(std::filesystem::exists(scratch.path() / "escaped"));
}

TEST(ResultFolder, KeepsTheOldFileIfADownloadBreaksOff) {
  const ScratchFolder scratch;
  scratch.write("curve.csv", "old");
  {
    ResultFolder folder(scratch.path());
    folder.append("inputs/a", "1");
    folder.append("inputs/a", "2");
    folder.append("curve.csv", "ne");
  }
  EXPECT_EQ(read_file(scratch.path() / "inputs/a"), "12");
  EXPECT_EQ(read_file(scratch.path() / "curve.csv"), "old");
  EXPECT_FALSE(std::filesystem::exists(scratch.path() / "curve.csv.part"));
}

}  // namespace
}  // namespace ldpm
