#include "server/service/studies/prediction.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include <random>

#include "common/input_error.h"
#include "server/service/studies/doubt.h"
#include "spec/job_files/sampling.h"

namespace ldpm {
namespace {

using ::testing::HasSubstr;

TEST(Scores, HaveNoMeanNoCorrelationAndAVarianceOfOne) {
  for (const std::size_t count : {8, 20, 101}) {
    std::vector<std::vector<double>> scores;
    while (scores.size() < 6) scores.push_back(next_scores(scores, count));
    for (const std::vector<double>& first : scores) {
      EXPECT_NEAR(std::reduce(first.begin(), first.end()), 0, 1e-9);
      for (const std::vector<double>& second : scores)
        EXPECT_NEAR(std::inner_product(first.begin(), first.end(), second.begin(), 0.0),
                    &first == &second ? count - 1.0 : 0, 1e-9);
    }
  }
}

TEST(Distributions, GiveTheirQuantilesWithTheirUnits) {
  const auto at = [](const char* text, double score) { return Distribution::parse(text, "x").value().value_at(score); };
  EXPECT_EQ(at("normal(38, 4)", -1.5), "32");
  EXPECT_EQ(at(" Normal (30 GPa, 10%)", 1), "33 GPa");
  EXPECT_EQ(at("uniform(2 mm, 4 mm)", 0), "3 mm");
  EXPECT_EQ(at("lognormal(1, 0.75)", 0), "0.8");  // The median is the mean over √(1 + CoV²).
  EXPECT_FALSE(Distribution::parse("1,2,3", "x"));
  for (const char* wrong : {"normal(", "normal(3)", "normal(3,5, 1)", "normal(3 GPa, 1)", "uniform(2, 1)",
                            "lognormal(-1, 1)", "normal(1, 0)"})
    EXPECT_THROW(Distribution::parse(wrong, "x"), InputError) << wrong;
}

TEST(Interval, IsTheTextbooksForOneSample) {
  // Student's 97.5% and 95% points for 19 degrees of freedom are 2.093 and 1.729.
  const Interval interval = interval_of(10, std::array{Variance{4, 20}}, false);
  EXPECT_NEAR(interval.high, 10 + 2.093 * 2 * std::sqrt(1.05), 1e-3);
  EXPECT_NEAR(interval.characteristic, 10 - 1.729 * 2 * std::sqrt(1.05), 1e-3);
}

struct Campaign {
  v1::Study study;
  std::vector<DrawnRun> runs;

  // The logarithm of the peak is 0.1 times the first score, plus noise. The second key has no effect.
  Campaign(std::size_t count, double noise, std::optional<Tested> kind, std::mt19937& engine) {
    study.mutable_design()->set_is_from_datasheet(true);
    std::vector<std::vector<double>> scores;
    for (const char* key : {"strong", "idle"}) {
      v1::PredictionDesign::Input& input = *study.mutable_design()->add_inputs();
      input.set_key(key);
      input.set_test(std::string("a test of ") + key);
      scores.push_back(next_scores(scores, count));
    }
    for (std::size_t i = 0; i < count; ++i) {
      study.add_points();
      const double peak = 1000 * std::exp(0.1 * scores[0][i] + noise * std::normal_distribution()(engine));
      runs.push_back({{scores[0][i], scores[1][i]},
                      true,
                      kind,
                      {},
                      {{"peak_load_N", peak}, {"shear_force_N", peak / 2}, {"diagonal_crack_shear_N", peak / 4}}});
    }
  }
  v1::Prediction prediction() const { return predict(study, runs, {}); }
};

TEST(Prediction, HoldsNineteenOfTwentyMadeUpSpecimens) {
  constexpr int kTrials = 2000;  // so that a share of 95% is known to 0.5%
  const MemberStatistics& slabs = member_statistics::kPunchedSlabs;
  std::mt19937 engine(1);
  const v1::Prediction::Figure peak = Campaign(20, 0.05, Tested("punched-slab"), engine).prediction().figures(0);
  const double error = std::sqrt(std::log1p(slabs.variation * slabs.variation));
  std::lognormal_distribution real(std::log(1000 * slabs.mean) - error * error / 2, std::hypot(0.1, 0.05, error));
  int inside = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const double load = real(engine);
    inside += load > peak.low() && load < peak.high();
  }
  EXPECT_NEAR(peak.mean(), 1000 * slabs.mean, 40);
  EXPECT_GT(inside, 0.94 * kTrials);
  EXPECT_LT(inside, 0.985 * kTrials);
  EXPECT_EQ(peak.sources(0).name(), "model");
}

TEST(Prediction, RanksTheKeyThatMattersAndNamesItsTest) {
  std::mt19937 engine(1);
  const v1::Prediction prediction = Campaign(40, 0.02, Tested("compression"), engine).prediction();
  const double total = 0.1 * 0.1 + 0.02 * 0.02 + 0.033 * 0.033;
  EXPECT_EQ(prediction.figures(0).sources(0).name(), "strong");
  EXPECT_NEAR(prediction.figures(0).sources(0).share(), 0.1 * 0.1 / total, 0.05);
  EXPECT_THAT(prediction.advice(), HasSubstr("a test of strong"));
  EXPECT_TRUE(prediction.is_validated());
  EXPECT_TRUE(prediction.notices().empty());
}

TEST(Prediction, OfASlenderBeamGoesByItsCrackAndNotByItsArch) {
  std::mt19937 engine(1);
  const v1::Prediction::Figure peak = Campaign(20, 0, Tested("slender-beam"), engine).prediction().figures(0);
  EXPECT_NEAR(peak.mean() / peak.computed(), member_statistics::kSlenderBeams.mean / 2, 0.01);
}

TEST(Prediction, SaysWhatItDoesNotKnow) {
  std::mt19937 engine(1);
  Campaign campaign(20, 0.02, std::nullopt, engine);
  campaign.runs.pop_back();
  const v1::Prediction prediction = campaign.prediction();
  EXPECT_FALSE(prediction.is_validated());
  EXPECT_EQ(prediction.notices(0).code(), "missing-runs");
  EXPECT_EQ(prediction.notices(1).code(), "outside-validation");
  campaign.runs.resize(3);
  EXPECT_TRUE(campaign.prediction().figures().empty());
}

}  // namespace
}  // namespace ldpm
