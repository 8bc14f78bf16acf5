#include "client/cli/display/reports.h"

#include <gtest/gtest.h>

namespace ldpm {
namespace {

std::string printed_summary(const std::string& json) {
  testing::internal::CaptureStdout();
  print_summary(json);
  return testing::internal::GetCapturedStdout();
}

TEST(SummaryReport, GivesEachFigureItsLabelAndUnit) {
  EXPECT_EQ(printed_summary(R"({"flexural_strength_MPa": 5.25, "fracture_energy_J_per_m2": 88, "span_mm": 500,
      "limit_of_proportionality_MPa": 4.5, "fR1_MPa": 3, "secant_modulus_MPa": 31000, "peak_load_N": 12500,
      "peak_stress_MPa": 3.5, "peak_reached": true, "final_load_ratio": 0.4, "young_modulus_MPa": 32500,
      "poisson_ratio": 0.18, "broken_bars": 2, "yielded_bar_length_mm": 0, "particles": 1200, "mesh_seconds": 1,
      "solve_seconds": 2, "of_a_later_release_MPa": 1})"),
            "  Peak load             12.5 kN\n"
            "  Peak stress           3.5 MPa\n"
            "  Broken bars           2 bars broke\n"
            "  fR1                   3 MPa\n"
            "  Flexural strength     5.25 MPa\n"
            "  Fracture energy       88 J/m² so far; the load ends at 40% of its peak\n"
            "  LOP                   4.5 MPa\n"
            "  Secant modulus        31 GPa\n"
            "  Young's modulus       32.5 GPa\n"
            "  Poisson's ratio       0.180\n"
            "  Time                  3.0 s\n");
}

TEST(SummaryReport, LeavesOutWhatNeedsAPeakOnlyIfTheSummarySaysThatItLacksOne) {
  const std::string figures = R"("tensile_strength_MPa": 3, "fracture_energy_J_per_m2": 9, "peak_load_N": 800})";
  EXPECT_EQ(printed_summary(R"({"peak_reached": false, )" + figures), "  Peak load             800 N so far\n");
  EXPECT_EQ(printed_summary("{" + figures),
            "  Peak load             800 N\n  Fracture energy       9 J/m²\n  Tensile strength      3 MPa\n");
}

TEST(SummaryReport, ShowsTheMomentOfATurnAndTheSizeOfAMesh) {
  EXPECT_EQ(printed_summary(R"({"peak_moment_Nmm": 45000, "peak_load_N": 45000})"), "  Peak moment           45 N m\n");
  EXPECT_EQ(printed_summary(R"({"particles": 1200, "nodes": 1500, "tets": 7, "volume_mm3": 3375000})"),
            "  Particles             1,200\n  Nodes                 1,500\n  Volume                3375000 mm³\n");
  EXPECT_EQ(printed_summary("not JSON"), "");
}

}  // namespace
}  // namespace ldpm
