#include "core/geometry/sieves/sieve_sheet.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "common/input_error.h"

namespace ldpm {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

const std::vector<Sieve> kCurve = {{2, 0.3}, {4.75, 0.573}, {8, 0.8}, {16, 1}};

void expect_curve(std::initializer_list<const char*> sheets, const SieveColumns& named = {}) {
  for (const char* text : sheets) {
    try {
      EXPECT_EQ(read_sieve_sheet(text, "a.csv", named).sieves, kCurve) << text;
    } catch (const InputError& error) {
      ADD_FAILURE() << text << "\n" << error.what();
    }
  }
}

TEST(SieveSheet, EveryWayOfSavingItGivesTheSameCurve) {
  expect_curve({
      "2,30\n4.75,57.3\n8,80\n16,100",
      "1 16\n0.8  8\n0.573 4.75\n0.3 2\n",
      "Sample 7, river gravel\n\nSieb (mm);Durchgang (%)\r\n16;100\r\n8;80,0\r\n4,75;57,3\r\n2;30\r\nPan;0\r\n",
      "\"PASSING\",\"SIZE\"\n\"30 %\",\"2 mm\"\n\"57,3 %\",\"4,75 mm\"\n80%,8\n100%,16\n",
      "Opening (µm)\tFiner\n2000\t.3\n4750\t.573\n8000\t.8\n16000\t1\n",
      "Size (um);Passing\n2,000;30\n4,750;57.3\n8,000;80\n16,000;100\n",
      "size,passing\n16 mm,100\n# 10,90\n0.8 cm,80\n4750 microns,57.3\n2000um,30",
      "Sieve size    Percent passing\n16 mm    100\n8 mm     80\n4.75 mm  57.3\n2 mm     30\n",
      ("Sample mass (g),2000\nSieve,Retained,,\"Passing\n(%)\"\nmm,g,%,\n63,,,\n16,0,0,100\n12,-,-,-\n8,400,20,80\n"
       "4.75,454,22.7,57.3\n2,546,27.3,30\nPan,600,30,\nTotal,2000,100,\nFM,4.9\nD50,3.9,,50\nTested by,Kim\n"),
      ("IS Sieve,Weight,Cumulative,Percent,Limits\nsize,retained,% retained,passing,\n(mm),(g),,,\n16,0,0,100,100\n"
       "8,400,20,80,70-90\n4.75,454,42.7,57.3,40-60\n2,546,70,30,20-40\n"),
      "mm,Passing min,Passing max,Passing\n16,100,100,100\n8,70,90,80\n4.75,40,60,57.3\n2,20,40,30",
  });
}

TEST(SieveSheet, SievesMayRunAlongARow) {
  expect_curve({
      "Sieve (mm),2,4.75,8,16\nPassing (%),30,57.3,80,100\n",
      "Probe 7;2024\nSieb [mm];16;8;4,75;2\nRückstand [g];0;400;454;546\nDurchgang [%];100;80;57,3;30\nPrüfer;Kh\n",
      "Sieve\t5/8 in\t5/16 in\tNo. 4\tNo. 10\tPan\nRetained (g)\t0\t400\t454\t546\t600\n",
      ",2 mm,4.75 mm,8 mm,16 mm\n% passing,30,57.3,80,100\n",
      "Sample,2 mm,4.75 mm,8 mm,16 mm\nPassing,30,57.3,80,100\n",
  });
  const char* two = "Sieve (mm),2,4.75,8,16\nA passing,20,40,70,100\nB passing,30,57.3,80,100\n";
  EXPECT_THROW(read_sieve_sheet(two, "a.csv"), InputError);
  expect_curve({two}, {.amounts = "B passing"});
}

TEST(SieveSheet, UsNamesStandForTheirOpenings) {
  expect_curve({
      "Sieve,Percent passing\n5/8 in,100\n5/16 in.,80\nNo. 4,57.3\nno10,30",
      "Sieve\tPassing\n⅝\"\t100\n5/16\"\t80\n#4\t57.3\n# 10\t30",
      "Sieve,Passing\n\"5/8\"\"\",100\n5/16,80\n4,57.3\n10,30",
      "Sieve;Passing\n5/8-in.;100\n8-mm (5/16-in.);80\nNo.4;57.3\n2000-µm;30\n-#10;0",
      "5/8 in 100\n5/16 in 80\nNo. 4 57.3\nNo. 10 30",
      "Sieve,Passing\n16 mm (5/8 in),100\n5/16\" (8 mm),80\nNo. 4 (4.75 mm),57.3\n2.00 mm (No. 10),30",
      "Sieve,mm,Retained (g),% passing\n5/8,16,0,100\n5/16,8,4,80\nNo. 4,4.75,5,57.3\nNo. 10,2,5,30\nPan,,6,",
  });
  const std::vector<Sieve> sand = {{0.15, 0.1}, {0.6, 0.5}, {4.75, 1}};
  EXPECT_EQ(read_sieve_sheet("Sieve No.,Retained (g)\n4,0\n30,50\n100,40\nPan,10", "a").sieves, sand);
  const std::vector<Sieve> gravel = {{12.5, 0.1}, {25, 0.5}, {37.5, 1}};
  EXPECT_EQ(read_sieve_sheet("1-1/2 in,100\n1 in,50\n1/2 in,10", "a").sieves, gravel);
}

TEST(SieveSheet, WhatIsRetainedBecomesWhatPasses) {
  expect_curve({
      "size,% retained\n16,0\n8,20\n4.75,22.7\n2,27.3\n",
      "size,% retained\n16,0\n8,20\n4.75,42.7\n2,70\n",
      "size,cumulative retained\n16,0\n8,20\n4.75,42.7\n2,70\npan,100\n",
      "size,Cum. wt. retained (oz)\n16,0\n8,4\n4.75,8.54\n2,14\npan,20\n",
      "size,mass retained (g)\n32,\n16,\n8,400\n4.75,454\n2,546\npan,600\ntotal,2000\n",
      "size,Retained (lb)\n16,0\n8,4\n4.75,4.54\n2,5.46\npan,6\n",
      "size,retained\n16,0 g\n8,0.4 kg\n4.75,454 g\n2,546 g\npan,600 g\n",
      "size,Retained (g)\n16,0\n8,800\n4.75,908\n2,\"1,092\"\npan,\"1,200\"\n",
      "Sieb;Rückstand [g]\n16;0\n8;800\n4,75;908\n2;1.092\nSchale;1 200\n",
      ("mm,Empty sieve (g),Sieve + retained (g),Retained (g),Retained (%)\n16,500,500,0,0\n8,490,890,400,20\n"
       "4.75,480,934,454,22.7\n2,470,1016,546,27.3\nPan,300,900,600,30"),
  });
}

TEST(SieveSheet, KeysChooseTheColumns) {
  const char* samples =
      "Old (mm),New (mm),A passing (%),B passing (%)\n20,16,100,100\n9,8,70,80\n5,4.75,50,57.3\n3,2,9,30";
  expect_curve({samples}, {"new", "B passing (%)"});
  expect_curve({samples}, {"2", "4"});
  expect_curve({"a,b,c\n16,1,0\n8,2,20\n4.75,3,42.7\n2,4,70"}, {"a", "c", SieveAmounts::kCumulativeRetained});
  EXPECT_THROW(read_sieve_sheet(samples, "a.csv", {"new", "C"}), InputError);
}

TEST(SieveSheet, SaysWhatItPassedOver) {
  const SieveReading reading = read_sieve_sheet("mm,Tare,Passing\n63,1,\n16,2,100\n8,3,80\nFM,,4.9\n", "a.csv");
  for (const char* words : {"blank: 63 mm", "line 5 (FM)", "\"Tare\" (column 2)"}) {
    EXPECT_THAT(reading.notes, Contains(HasSubstr(words)));
  }
  EXPECT_THAT(reading.warnings, IsEmpty());
  EXPECT_THAT(read_sieve_sheet("mm,retained\n16,0\n8,4\n4,3", "a").warnings, Contains(HasSubstr("taken as percent")));
}

TEST(SieveSheet, FaultsNameTheirLine) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "a.csv: needs 2 to"},
      {"2,30\n4,20\n8,100", "a.csv:2: less passes"},
      {"2,30\n2,40\n8,100", "a.csv:2: the 2 mm sieve is listed twice"},
      {"2,30\n4,5O\n8,100", "a.csv:2: column 2 needs a number"},
      {"2,3O\n4,50\n8,100", "a.csv:1: column 2 needs a number"},
      {"size,passing\n8,100\n4,50\nO.5,5", "a.csv:4: column 1 needs a number"},
      {"size,passing\n4-Mar,100\n8,90\n4,50", "a.csv:2: column 1 needs a number"},
      {"2,30\n4,50\n8,130", "a.csv:3: the share passing"},
      {"2,30\n4,50", "a.csv:2: only 50% passes"},
      {"2,30,5\n4,75,57,3\n8,100,0", "a.csv:2: has more cells"},
      {"2,30,5\n4,75,57\n8,100,0", "a.csv:1: it is not clear"},
      {"mm,Passing,\n,Pit A,Pit B\n8,100,100\n4,50,51", "a.csv:1: several columns"},
      {"mm,Passing,\n8,100,100\n4,50,55", "a.csv:1: several columns"},
      {"size,passing\n2,30\n4,75,57,3\n8,100", "a.csv:3: has more cells"},
      {"size,passing\n3/8 in,100\nNo. 9,50", "a.csv:3: \"No. 9\" is no sieve"},
      {"size,retained (lb)\n8,0\n4,5\n2,3", "a.csv:4: masses retained need a row for the pan"},
      {"size;retained (g)\n8;0\n4;1,600\n2;900\npan;5", "a.csv:3: \"1,600\" has two readings"},
      {"mm,% retained\n4.75,0\n1.18,40\n600,30\n300,20", "a.csv:4: a sieve of 600 mm"},
      {"mm,A passing,B passing\n8,100,100\n4,50,51", "a.csv:1: several columns could hold the amounts: \"A passing\""},
      {"mm,% retained,% passing\n8,0,100\n4,20,50", "a.csv:1: several columns could hold the amounts"},
      {"mm,passing\n8,100\n4,50\nSand,passing\n2,100\n1,50", "a.csv:4: a second table"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { read_sieve_sheet(bad.first, "a.csv"); },
                testing::ThrowsMessage<InputError>(testing::StartsWith(bad.second)))
        << bad.first;
  }
}

TEST(SieveSheet, RandomMassesGiveTheirShares) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    std::string text = "Sieve (mm),Individual mass retained (g)\n31.5,0\n";
    std::vector<double> masses;
    double total = 0;
    for (const char* sieve : {"16", "8", "4", "Pan"}) {
      const unsigned mass = 1 + random() % 3000;
      text += mass < 1000 ? fmt::format("{},{}\n", sieve, mass)
                          : fmt::format("{},\"{},{:03}\"\n", sieve, mass / 1000, mass % 1000);
      total += masses.emplace_back(mass);
    }
    const std::vector<Sieve> sieves = read_sieve_sheet(text, "a.csv").sieves;
    EXPECT_NEAR(sieves[0].passing, masses[3] / total, 1e-9) << text;
    EXPECT_NEAR(sieves[2].passing, 1 - masses[0] / total, 1e-9) << text;
  }
}

}  // namespace
}  // namespace ldpm
