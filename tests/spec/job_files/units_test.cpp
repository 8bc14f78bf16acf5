#include "spec/job_files/units.h"

#include <gmock/gmock.h>

namespace ldpm {
namespace {

TEST(Units, GiveTheSameDoubleAsTheBareNumber) {
  const std::tuple<const char*, const char*, double> cases[] = {{"30 GPa", "MPa", 30000},
                                                                {"30gpa", "MPa", 30000},
                                                                {"3.44 N/mm²", "MPa", 3.44},
                                                                {"3.44 mpa", "MPa", 3.44},
                                                                {"4 in", "mm", 101.6},
                                                                {"90 \u00B5m", "mm", 0.09},
                                                                {"90\u00A0\u03BCm", "mm", 0.09},
                                                                {" +1e-1 M ", "mm", 100},
                                                                {"2.4 g/cm3", "kg/m3", 2400},
                                                                {"2.4 Mg/m^3", "kg/m3", 2400},
                                                                {"2400 kg·m⁻³", "kg/m3", 2400},
                                                                {"35 J/m2", "N/mm", 0.035},
                                                                {"-2 kN", "N", -2000},
                                                                {"3 / min", "1/s", 0.05},
                                                                {"3.5 %", "", 0.035},
                                                                {"7", "mm", 7}};
  for (const auto& [text, unit, expected] : cases) EXPECT_EQ(read_quantity(text, unit), expected) << text;
}

TEST(Units, ReadFractionsOfAnInch) {
  for (const char* text : {"1 1/2 in", "1-1/2 in.", "1½\"", "1 ½ inch"}) EXPECT_EQ(read_quantity(text, "mm"), 38.1);
  EXPECT_EQ(read_quantity("3/8 in", "mm"), 9.525);
  EXPECT_EQ(read_quantity("-¾ in", "mm"), -19.05);
  for (const char* text : {"3/8", "11/2 in", "1/0 in", "No. 4"}) {
    EXPECT_THROW(read_quantity(text, "mm"), std::invalid_argument) << text;
  }
}

TEST(Units, ReadTheNamesOfSieves) {
  EXPECT_EQ(read_grain_size("No. 4"), 4.75);
  EXPECT_EQ(read_grain_size("1/2 in"), 12.7);
  EXPECT_EQ(read_sieve_opening("1/2 in"), 12.5);
  EXPECT_EQ(read_sieve_opening("#200"), 0.075);
  EXPECT_THROW(read_grain_size("No. 9"), std::invalid_argument);
}

TEST(Units, MatchTheCustomaryFactors) {
  EXPECT_NEAR(read_quantity("1 ksi", "MPa"), 6.894757, 1e-6);
  EXPECT_NEAR(read_quantity("1 lbf", "N"), 4.448222, 1e-6);
  EXPECT_NEAR(read_quantity("1 lb/ft3", "kg/m3"), 16.01846, 1e-5);
}

TEST(Units, SayWhyAQuantityIsRefused) {
  const std::pair<const char*, const char*> cases[] = {{"3 mm", "measures something else"},
                                                       {"3 stone", "unknown"},
                                                       {"3,5 MPa", "decimal point"},
                                                       {"3 mPa", "milli or mega"},
                                                       {"3 mn/m2", "milli or mega"},
                                                       {"nan MPa", "a stress"},
                                                       {"", "a stress"},
                                                       {"10^3 MPa", "unknown"},
                                                       {"30 000 MPa", "unknown"},
                                                       {"3 1 MPa", "unknown"},
                                                       {"3 MPa/", "unknown"}};
  for (const auto& example : cases) {
    EXPECT_THAT([&] { read_quantity(example.first, "MPa"); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(example.second)))
        << example.first;
  }
}

}  // namespace
}  // namespace ldpm
