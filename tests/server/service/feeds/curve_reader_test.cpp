#include "server/service/feeds/curve_reader.h"

#include <gtest/gtest.h>

#include <random>

#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using Rows = std::vector<std::vector<double>>;

TEST(CurveReader, HasNothingBeforeTheHeaderIsWhole) {
  const ScratchFolder folder;
  CurveReader reader(folder.path() / "curve.csv", 0);
  EXPECT_TRUE(reader.read().empty());
  folder.write("curve.csv", "time_s,lo");
  EXPECT_TRUE(reader.read().empty());
  folder.write("curve.csv", "time_s,load_N\n");
  EXPECT_EQ(reader.read().columns, (std::vector<std::string>{"time_s", "load_N"}));
}

// The file is cut at random bytes, shorter ones too, as when a rerun starts it again.
TEST(CurveReader, GivesEachRowOnceWhereverTheFileIsCut) {
  Rows curve;
  std::string text = "step,half\n";
  for (int row = 0; text.size() < 3 * CurveReader::kBatchBytes; ++row) {
    curve.push_back({1.0 * row, 0.5 * row});
    text += std::to_string(row) + "," + std::to_string(0.5 * row) + "\n";
  }
  const ScratchFolder folder;
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    Rows rows(curve.begin(), curve.begin() + random() % curve.size());
    CurveReader reader(folder.path() / "curve.csv", rows.size());
    for (int cuts_left = 5; cuts_left >= 0; --cuts_left) {
      folder.write("curve.csv", cuts_left > 0 ? text.substr(0, random() % text.size()) : text);
      for (auto batch = reader.read(); !batch.empty(); batch = reader.read()) {
        ASSERT_EQ(batch.first_row, rows.size());
        rows.insert(rows.end(), batch.rows.begin(), batch.rows.end());
      }
    }
    ASSERT_EQ(rows, curve);
  }
}

}  // namespace
}  // namespace ldpm
