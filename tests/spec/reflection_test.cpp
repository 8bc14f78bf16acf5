#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <bit>
#include <cmath>

#include "common/input_error.h"
#include "every_type.pb.h"
#include "ldpm/v1/report.pb.h"
#include "spec/job_files/local_files.h"
#include "spec/job_files/overrides.h"
#include "spec/job_files/table_reader.h"
#include "spec/schema_check.h"
#include "spec/toml_writer.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using test::EveryType;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

constexpr std::string_view kSample = R"(flag = true
small = -3
axes = ["X", "about_z"]
words = ["a", '''b''', """c"""""]
part = {force = "-2 kN", parts = [{force = 1}]}
[[parts]]
file = "a.stl"
[[parts]]
[[parts.parts]]
force = 5.5  # µ
)";

std::vector<std::string> read_into(EveryType& message, std::string_view text,
                                   const std::vector<std::string>& overrides = {}) {
  TomlValue root = parse_toml(text, "f");
  for (const std::string& assignment : overrides) apply_override(assignment, root);
  TableReader reader(root, message);
  for (const v1::Problem& problem : check_schema(message)) reader.report(problem);
  return reader.problems();
}

TEST(Reflection, ReadsEveryKindOfField) {
  EveryType message;
  EXPECT_THAT(read_into(message, kSample, {"parts[1].parts.0.force=2 kN", "parts[2].force=3", "words=[7, b c]"}),
              IsEmpty());
  EXPECT_EQ(message.ShortDebugString(),
            R"(flag: true small: -3 axes: AXIS_X axes: AXIS_ABOUT_Z words: "7" words: "b c" )"
            R"(part { force: -2000 parts { force: 1 } } parts { file: "a.stl" } parts { parts { force: 2000 } } )"
            R"(parts { force: 3 })");
}

TEST(Reflection, PlacesProblemsInListsOfTables) {
  EveryType message;
  EXPECT_THAT(
      read_into(message, "flag = 1\n[[parts]]\n[[parts]]\nforce = -2e6\n[parts.parts]\n"),
      ElementsAre("f:1: flag must be true or false, not 1", StartsWith("f:5: parts[1].parts must be a list of tables"),
                  StartsWith("f:4: parts[1].force must be at least -1000000 N")));
}

TEST(Reflection, KeepsUploadsOfOneNameApart) {
  const ScratchFolder folder;
  folder.write("a/x.stl", "a");
  folder.write("b/x.stl", "b");
  EveryType message;
  for (const char* file : {"a/x.stl", "b/x.stl", "b/../a/x.stl"}) message.add_parts()->set_file(file);
  LocalFiles files;
  rename_uploads(message, [&](const Upload& upload) { return files.add(upload, folder.path()); });
  EXPECT_EQ(message.ShortDebugString(), R"(parts { file: "x.stl" } parts { file: "2-x.stl" } parts { file: "x.stl" })");
  EXPECT_EQ(files.path_of("2-x.stl"), folder.path() / "b/x.stl");
  EXPECT_THAT(to_toml(message, "inputs/"), testing::HasSubstr("file = \"inputs/2-x.stl\""));
}

RC_GTEST_PROP(Reflection, WrittenMessagesReadBackBitForBit, (const std::vector<std::int64_t>& bits, std::string word)) {
  EveryType written;
  read_into(written, kSample);
  for (const std::int64_t pattern : bits) {
    if (std::isfinite(std::bit_cast<double>(pattern))) written.add_numbers(std::bit_cast<double>(pattern));
    written.add_numbers(static_cast<double>(pattern));
    written.set_large(pattern);
    written.set_count(pattern & INT64_MAX);
    written.set_single(static_cast<float>(pattern) / 7);
  }
  for (const double edge : {-0.0, 1e15, 1e16, 5e-324, 1.7976931348623157e308}) written.add_numbers(edge);
  std::erase_if(word, [](char letter) { return letter <= 0; });
  written.set_words(0, word + "é\"\\");
  EveryType read;
  RC_ASSERT(read_into(read, to_toml(written, "")).empty());
  RC_ASSERT(read.SerializeAsString() == written.SerializeAsString());
}

RC_GTEST_PROP(Reflection, DamagedTextIsReadOrRefusedWithItsLine, (const std::vector<unsigned>& edits)) {
  static const std::vector<std::string> pieces = {"[",  "]", "{", "}", "=",           ".",  ",", "\"",     "'", "\\",
                                                  "\n", "#", "é", "",  "1979-05-27T", "0x", "-", "\"\"\"", " ", "[["};
  for (const unsigned edit : edits) {
    std::string text(kSample);
    text.replace(edit % text.find('#'), edit / 7 % 3, pieces[edit / 1000 % pieces.size()]);
    try {
      EveryType message;
      for (const std::string& line : read_into(message, text)) RC_ASSERT(line.starts_with("f:"));
    } catch (const InputError& error) {
      RC_ASSERT(error.line > 0U);
    }
  }
}

}  // namespace
}  // namespace ldpm
