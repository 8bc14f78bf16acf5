#include <gmock/gmock.h>

#include <cmath>

#include "client/cli/display/plot.h"
#include "client/cli/display/terminal.h"
#include "client/cli/display/wording.h"

namespace ldpm {
namespace {

TEST(Terminal, KeepsTextAndDropsControls) {
  EXPECT_EQ(printable("béton σt 混凝土 🧱"), "béton σt 混凝土 🧱");
  EXPECT_EQ(printable("a\x1B[2J\r\n\x7F"), "a?[2J? ?");
  EXPECT_EQ(printable("\xC2\x9B"
                      "1m \xC0\x9B \xE2\x80"),
            "?"
            "?1m ?? ??");
}

TEST(Plot, PutsTheCurveOnItsAxes) {
  const CurvePoint curve[] = {{0, 0}, {0, 2000}, {NAN, 1}, {0.5, 2000}};
  EXPECT_THAT(plot_curve(curve, 36, 5),
              testing::ElementsAre("      2 kN ┤⡏⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉", "      load │⡇", "       0 N ┤⡇",
                                   "           └────────────────────────", "            0  displacement   0.5 mm"));
}

TEST(Plot, TakesAnyCurveAndSize) {
  const CurvePoint wild[] = {{-1.7e308, 5e-324}, {1.7e308, 0}, {INFINITY, 0}};
  EXPECT_EQ(plot_curve(wild, 40, 10).size(), 10U);
  EXPECT_EQ(plot_curve({}, 40, 10).size(), 10U);
  EXPECT_TRUE(plot_curve(wild, 10, 2).empty());
}

TEST(Wording, ChoosesAReadableUnit) {
  EXPECT_EQ(duration_text(59.7), "1 min 0 s");
  EXPECT_EQ(duration_text(7380), "2 h 3 min");
  EXPECT_EQ(force_text(-412345), "-412.3 kN");
  EXPECT_EQ(memory_text(2.5e9), "2.5 GB");
  EXPECT_EQ(count_text(1002003), "1,002,003");
}

}  // namespace
}  // namespace ldpm
