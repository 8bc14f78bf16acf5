#include "common/tables/measured_table.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "common/files.h"
#include "common/input_error.h"
#include "tests/support/reference_data.h"

namespace ldpm {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointwise;

void expect_curve(const std::string& text, const MeasuredOptions& options = {}) {
  const MeasuredTable table = read_measured_table(text, "a.csv", options);
  EXPECT_THAT(table.series("displacement_mm"), Pointwise(DoubleNear(1e-9), {0.0, 0.254, 0.127})) << text;
  EXPECT_THAT(table.series("load_N"), Pointwise(DoubleNear(1e-3), {0.0, 1500.5, -20.0})) << text;
}

TEST(MeasuredTable, EveryWayOfSavingItGivesTheSameCurve) {
  for (const char* text : {
           "displacement_mm,load_N\n0,0\n0.254,1500.5\n0.127,-20\n",
           "\xEF\xBB\xBFtravel,load,,\r\r0,0,,\r\r0.254,1500.5,,\r\r0.127,(20),,",
           "Weg (\xB5m);Kraft (N)\n0;0\n254;1500,5\n127;-20\n",
           "Probe 7, 2024\nHöhe;100\n\nWeg;Kraft\n0;0\n0,254;1.500,5\n0,127;-20\nEnde;\n",
           "displacement,load\n\"0\",\"0\"\n\"0,254\",\"1500,5\"\n\"0,127\",\"-20\"\n",
           "displacement,\"load\n(N)\"\n0,0\n0.254,\"1,500.5\"\n0.127,-20\nMax,1500.5,0.254\n",
           "Day,Travel （mm）,Load\n2024-03-01,0,0\n2024-03-01,0.254,1500.5\n2024-03-02,0.127,-20\nTotal,0.381,1480.5",
           "Travel (mm),Load (k N)\n０,0\n０．２５４,1.5005\n0.127,－0.02\n",
           " 0  0\n 2.54e-1  1500.5\n 0.127  -20\n",
           "0,0 0,0\n0,254 1500,5\n0,127 -20,0\n",
           "# Load (kN) Travel (mm)\n0 0\n1.5005 0.254\n-0.02 0.127\n",
           "Extension (in),Load (lbf)\n0,0\n0.01,337.3258\n0.005,-4.4962\n",
           "Results Table 1\n,Maximum "
           "load,Modulus\n,(kN),(MPa)\n1,1.5,300\n\n,Time,Displacement,Force\n,(s),(mm),(kN)\n"
           ",\"0\",\"0\",\"0\"\n,\"1\",\"-0.254\",\"-1.5005\"\n,\"2\",\"-0.127\",\"0.02\"\n",
           "\"Prüfzeit\";\"Dehnung\";\"Standardkraft\"\n\"Probe 1\";\"Probe 1\";\"Probe 1\"\n\"s\";\"mm\";\"N\"\n"
           "0;0;0\n1;0,254;1500,5\n2;0,127;-20\n",
           "Data;Ora;Velocità [kN/s];Carico [kN];Spostamento [µm]\n01/02/2024;10:00:00;1;0;0\n"
           "01/02/2024;10:00:01;1;1,5005;254\n01/02/2024;10:00:02;1;-0,02;127\n",
           "Time\tForce Command\tForce\tStroke\ns\tkN\tkN\tmm\n0\t0\t0\t0\n1\t-2\t-1.5005\t-0.254\n\nData Acquisition\n"
           "Time\tForce Command\tForce\tStroke\ns\tkN\tkN\tmm\n2\t-3\t0.02\t-0.127\n",
       }) {
    expect_curve(text);
  }
}

constexpr const char* kBlocks =
    "Weg\tKraft\nmm\tkN\n0\t0\n-7\t-30\n\nDatum\tKraft Sollwert\tKraft\tWeg\t2157\t2158\nd\tkN\tkN\tmm\tmm\tmm\n"
    "42000\t-1\t0\t0\t0\t0\n42000\t-2\t-1,5005\t-0,254\t-1\t-1\n42000\t-3\t0,02\t-0,127\t-2\t-2\n";

TEST(MeasuredTable, SaysWhatItChose) {
  expect_curve(kBlocks);
  const MeasuredTable table = read_measured_table(kBlocks, "a.dat");
  for (const char* words : {"block 2 of 2", "\"Kraft (kN)\" (column 3), turned round", "as a set point", "as a date"}) {
    EXPECT_THAT(table.notes, Contains(HasSubstr(words)));
  }
}

TEST(MeasuredTable, ATravelThatIsZeroedOnTheWayIsStillTurnedRound) {
  const char* text = "Weg (mm),Kraft (kN)\n-5,-1\n0,-2\n-1,-50\n-2,-100\n9,0\n";
  EXPECT_EQ(read_measured_table(text, "a").series("displacement_mm")[3], 2);
}

TEST(MeasuredTable, TheUserMayNameTheBlockAndTheColumns) {
  EXPECT_EQ(read_measured_table(kBlocks, "a", {.block = 1}).series("load_N").back(), 30000);
  EXPECT_EQ(read_measured_table(kBlocks, "a", {.columns = {{"cmod_mm", "2157"}}}).series("cmod_mm").back(), 2);
  EXPECT_THROW(read_measured_table(kBlocks, "a", {.block = 3}), InputError);
  EXPECT_THROW(read_measured_table(kBlocks, "a", {.columns = {{"load_N", "Weg"}}}), InputError);
}

TEST(MeasuredTable, WarnsOfWhatIsInDoubt) {
  const std::pair<const char*, const char*> cases[] = {
      {"LVDT 1 (mm),LVDT 2 (mm),Load (N)\n0,0,0\n1,2,3\n", "could be any of"},
      {"Travel (mm),Load (stone)\n0,0\n1,2\n", "no known unit"},
      {"Travel (mm),Load set point (N)\n0,0\n1,2\n", "no heading names a measured load"},
      {"Travel (mm);Load (N)\n0;0\n1;1,200\n", "read as a decimal"},
      {"\xCF\xF3\xF2\xFC;\xD1\xE8\xEB\xE0\n0;0\n1;2\n", "garbled"},
      {"Travel (mm),Load (N)\n0,0\n1,2\nTravel (mm),Load (N)\n0,0\n1,3\n", "several long blocks"}};
  for (const auto& [text, words] : cases) {
    EXPECT_THAT(read_measured_table(text, "a.csv").warnings, Contains(HasSubstr(words))) << text;
  }
  for (const char* text : {"", "load\n1\n2\n", "a,b\nc,d\n"}) EXPECT_THROW(read_measured_table(text, "a"), InputError);
}

TEST(MeasuredTable, ListsRivalsUntilTheUserChooses) {
  const char* text = "LVDT 1 (mm),Hoop strain,LVDT 2 (µm),Load (N)\n0,0,0,0\n1,0.001,2,3\n";
  const MeasuredTable table = read_measured_table(text, "a");
  EXPECT_EQ(table.rivals, (std::map<std::string, std::vector<std::size_t>>{{"displacement_mm", {0, 2}}}));
  EXPECT_EQ(table.columns[2].factor, 1e-3);
  EXPECT_FALSE(table.chosen.contains("strain"));
  EXPECT_THAT(read_measured_table(text, "a", {.columns = {{"displacement_mm", "3"}}}).rivals, IsEmpty());
}

TEST(MeasuredTable, TheUsersUnitReplacesTheHeadings) {
  const char* text = "Travel,Load (V)\n0,0\n25.4,1.5005\n12.7,-0.02\n";
  const MeasuredOptions options{.units = {{"displacement_mm", "0.01 mm"}, {"load_N", "kN"}}};
  expect_curve(text, options);
  EXPECT_THAT(read_measured_table(text, "a", options).warnings, IsEmpty());
  EXPECT_THROW(read_measured_table(text, "a", {.units = {{"load_N", "mm"}}}), InputError);
}

TEST(MeasuredTable, RandomRecordsComeBackWhole) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const char delimiter = ";\t|,"[trial % 4];
    const double sign = random() % 2 == 0 ? 1 : -1;
    std::string text = fmt::format("Travel [mm]{}Force [N]\n", delimiter);
    std::vector<double> loads;
    for (int row = 0; row < 20; ++row) {
      loads.push_back(static_cast<double>(random() % 8'000'000) / 8);
      text += fmt::format("{}{}{}\n", sign * row / 8, delimiter, sign * loads.back());
    }
    if (delimiter != ',' && random() % 2 == 0) std::ranges::replace(text, '.', ',');
    EXPECT_EQ(read_measured_table(text, "a").series("load_N"), loads) << text;
  }
}

class RealExports : public ReferenceTest {};

TEST_F(RealExports, GiveTheReportedPeaks) {
  const std::filesystem::path folder = reference() / ".." / "measured" / "bam";
  if (!std::filesystem::is_directory(folder)) GTEST_SKIP() << "no measurements in " << folder;
  const std::pair<const char*, double> peaks[] = {
      {"compression_2.dat", 354e3}, {"compression_3.dat", 360e3}, {"modulus_4.dat", 119.5e3}};
  for (const auto& [name, peak] : peaks) {
    const MeasuredTable table = read_measured_table(read_file(folder / name), name);
    EXPECT_NEAR(std::ranges::max(table.series("load_N")), peak, 0.005 * peak);
    EXPECT_EQ(table.columns[table.chosen.at("displacement_mm")].heading, "Ch 1 Weg (mm)");
    EXPECT_EQ(table.columns[table.chosen.at("displacement_mm")].factor, -1);
    EXPECT_THAT(table.warnings, IsEmpty());
  }
}

}  // namespace
}  // namespace ldpm
