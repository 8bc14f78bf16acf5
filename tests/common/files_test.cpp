#include "common/files.h"

#include <gtest/gtest.h>

#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

TEST(Files, ReplaceLeavesOnlyTheNewContent) {
  const ScratchFolder folder;
  const auto file = folder.write("a", "a longer old text");
  replace_file(file, "new");
  EXPECT_EQ(read_file(file), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Files, ReadEnforcesItsLimit) {
  const ScratchFolder folder;
  const auto file = folder.write("a", "12345");
  EXPECT_EQ(read_file(file, 5), "12345");
  EXPECT_THROW(read_file(file, 4), std::system_error);
}

TEST(Files, ALockHasOneHolderUntilItIsClosed) {
  const ScratchFolder folder;
  std::optional<File> first = try_lock(folder.path() / "lock");
  ASSERT_TRUE(first);
  EXPECT_FALSE(try_lock(folder.path() / "lock"));
  first.reset();
  EXPECT_TRUE(try_lock(folder.path() / "lock"));
}

}  // namespace
}  // namespace ldpm
