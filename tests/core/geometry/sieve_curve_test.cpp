#include "core/geometry/sieve_curve.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "core/geometry/random.h"

namespace ldpm {
namespace {

using testing::StartsWith;

const std::vector<Sieve> kCurve = {{2, 0.3}, {4.75, 0.573}, {8, 0.8}, {16, 1}};

TEST(SieveCurve, EveryWayOfSavingItGivesTheSameCurve) {
  for (const char* text : {
           "2,30\n4.75,57.3\n8,80\n16,100",
           "1 16\n0.8  8\n0.573 4.75\n0.3 2\n",
           "Sample 7, river gravel\n\nSieb (mm);Durchgang (%)\r\n16;100\r\n8;80,0\r\n4,75;57,3\r\n2;30\r\nPan;0\r\n",
           "\"PASSING\",\"SIZE\"\n\"30 %\",\"2 mm\"\n\"57,3 %\",\"4,75 mm\"\n80%,8\n100%,16\n",
           "Opening (µm)\tFiner\n2000\t.3\n4750\t.573\n8000\t.8\n16000\t1\n",
           "size,% retained\n16,0\n8,20\n4.75,22.7\n2,27.3\n",
           "size,cumulative retained\n16,0\n8,20\n4.75,42.7\n2,70\npan,100\n",
           "size,mass retained (g)\n16,0\n8,400\n4.75,454\n2,546\npan,600\ntotal,2000\n",
           "Sieve,mm,Retained (g),% passing\n5/8,16,0,100\n5/16,8,4,80\nNo. 4,4.75,5,57.3\nNo. 10,2,5,30\nPan,,6,",
       }) {
    EXPECT_EQ(parse_sieve_csv(text, "a.csv"), kCurve) << text;
  }
}

TEST(SieveCurve, FaultsNameTheirLine) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "a.csv: needs 2 to"},
      {"2,30\n4,20\n8,100", "a.csv:2: less passes"},
      {"2,30\n2,40\n8,100", "a.csv:2: the 2 mm sieve is listed twice"},
      {"2,30\n4,5O\n8,100", "a.csv:2: column 2 needs a number"},
      {"2,3O\n4,50\n8,100", "a.csv:1: column 2 needs a number"},
      {"2,30\n4,50\n8,130", "a.csv:3: the share passing"},
      {"2,30\n4,50", "a.csv:2: only 50% passes"},
      {"2,30,5\n4,75,57,3\n8,100,0", "a.csv:1: it is not clear"},
      {"size,passing\n2,30\n4,75,57,3\n8,100", "a.csv:3: has more cells"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { parse_sieve_csv(bad.first, "a.csv"); },
                testing::ThrowsMessage<InputError>(StartsWith(bad.second)));
  }
}

TEST(SieveCurve, ParticlesFollowAGapGradedCurve) {
  const Grading grading{3, 16, 0, 0.7, {{2, 0.3}, {4, 0.5}, {8, 0.5}, {16, 1}}};
  EXPECT_DOUBLE_EQ(target_passing(grading, std::sqrt(8.0 * 16)), 0.75);
  Random random(1);
  const std::vector<double> diameters = sample_diameters(grading, 1e8, random);
  double passing = 1;
  for (const double diameter : diameters) {
    ASSERT_FALSE(diameter > 4 && diameter < 8);
    ASSERT_NEAR(passing, target_passing(grading, diameter), 0.005);
    passing -= std::numbers::pi / 6 * std::pow(diameter, 3) / 0.7e8;
  }
  const double mean_volume = std::numbers::pi / 6 * diameter_moment(grading, 3);
  EXPECT_NEAR(diameters.size() * mean_volume / (1e8 * simulated_fraction(grading)), 1, 0.01);
}

}  // namespace
}  // namespace ldpm
