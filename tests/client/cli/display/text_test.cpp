#include <gmock/gmock.h>

#include "client/cli/display/log_tail.h"
#include "report/files/study_files.h"

namespace ldpm {
namespace {

using testing::ElementsAre;

TEST(CsvCell, IsNeverAFormula) {
  EXPECT_EQ(csv_cell("-1.5"), "-1.5");
  EXPECT_EQ(csv_cell("[1, \"2\"]"), "\"[1, \"\"2\"\"]\"");
  EXPECT_EQ(csv_cell("\t=1+1"), "\"'=1+1\"");
  EXPECT_EQ(csv_cell("a-b;@c"), "\"a-b;'@c\"");
}

TEST(LogTail, ShowsEachLineOnceAsTheWindowMoves) {
  LogTail tail;
  EXPECT_THAT(tail.new_lines("one\ntwo\nthr", false), ElementsAre("one", "two"));
  EXPECT_THAT(tail.new_lines("wo\nthree\n\nfo", false), ElementsAre("three", ""));
  EXPECT_THAT(tail.new_lines("three\n\nfour", true), ElementsAre("four"));
}

}  // namespace
}  // namespace ldpm
