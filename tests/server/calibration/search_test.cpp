#include "server/calibration/search/search.h"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <map>
#include <random>

#include "server/calibration/search/parameter.h"

namespace ldpm {
namespace {

using testing::Contains;
using testing::HasSubstr;

// Stands in for the simulation: a strength of σt·ratio^0.6 and a fracture energy of σt²·ℓt, which scatter by 3%.
Outcome simulate(const PlannedRun& run, const v1::FitPlan& plan) {
  const v1::Material& material = run.job.material();
  if (material.characteristic_length() < 40) return {.error = "snaps back"};
  std::mt19937 random(run.job.seed());
  std::normal_distribution scatter(1.0, 0.03);
  Outcome outcome{.curve = {{0, 0}, {1, 1}, {2, 0.5}}};
  for (const v1::Fit::Figure& figure : plan.start().tests(0).figures()) {
    const double strength = material.tensile_strength();
    outcome.figures.push_back(scatter(random) * (figure.name() == "peak_stress"
                                                     ? strength * std::pow(material.shear_strength_ratio(), 0.6)
                                                     : strength * strength * material.characteristic_length()));
  }
  return outcome;
}

v1::FitPlan plan_of(const std::vector<std::string>& names, const std::map<std::string, double>& figures,
                    unsigned first_seed) {
  v1::FitPlan plan;
  plan.mutable_spec()->set_first_seed(first_seed);
  plan.mutable_spec()->set_max_runs(400);
  v1::FitTest& test = *plan.add_tests()->mutable_given();
  test.set_specimens(3);
  v1::Material& material = *test.mutable_job()->mutable_material();
  material.set_law(v1::Material::LAW_CONCRETE);
  material.set_tensile_strength(2);
  material.set_characteristic_length(400);
  material.set_shear_strength_ratio(1);
  material.set_initial_friction(0.2);
  v1::Fit::Test& shown = *plan.mutable_start()->add_tests();
  for (const auto& [name, value] : figures) {
    shown.add_figures()->set_name(name);
    shown.mutable_figures()->rbegin()->set_measured(value);
  }
  for (const std::string& name : names) add_parameter(name, {}, "parameters", plan);
  return plan;
}

using Outcomes = std::map<std::string, Outcome>;  // by serialized job

v1::Fit search(const v1::FitPlan& plan, const std::function<Outcome(const PlannedRun&)>& run_one, Outcomes& outcomes) {
  while (true) {
    const FitProgress progress = advance(plan, [&](const PlannedRun& run) {
      const auto found = outcomes.find(run.job.SerializeAsString());
      return found == outcomes.end() ? nullptr : &found->second;
    });
    if (progress.next.empty()) return progress.report;
    for (const PlannedRun& run : progress.next) outcomes[run.job.SerializeAsString()] = run_one(run);
  }
}

v1::Fit fit(const std::vector<std::string>& names, const std::map<std::string, double>& figures,
            unsigned first_seed = 1) {
  const v1::FitPlan plan = plan_of(names, figures, first_seed);
  Outcomes outcomes;
  return search(
      plan, [&](const PlannedRun& run) { return simulate(run, plan); }, outcomes);
}

TEST(Search, FindsTheTruthFromAfarAndCoversItOnAnySeeds) {
  for (unsigned seed = 1; seed < 2000; seed += 100) {
    const v1::Fit found =
        fit({"tensile_strength", "characteristic_length"}, {{"peak_stress", 5}, {"fracture_energy", 2500}}, seed);
    ASSERT_EQ(found.state(), v1::Fit::SUCCEEDED);
    EXPECT_LE(found.estimated_runs(), 80);
    EXPECT_NEAR(found.parameters(0).value(), 5, 0.05 * 5) << seed;
    EXPECT_NEAR(found.parameters(1).value(), 100, 2 * found.parameters(1).deviation()) << seed;
    EXPECT_LT(found.parameters(0).correlations(1), -0.3) << seed;
  }
}

TEST(Search, SaysWhatTheDataDoesNotDetermine) {
  const v1::Fit found = fit({"tensile_strength", "shear_strength_ratio", "initial_friction"}, {{"peak_stress", 5}});
  for (const v1::Fit::Parameter& parameter : found.parameters()) EXPECT_NE(parameter.advice(), "") << parameter.name();
  EXPECT_EQ(found.parameters(2).value(), 0.2);
  EXPECT_TRUE(found.matches());
}

TEST(Search, OutlivesFailedRunsAndSaysThatItCannotMatch) {
  const v1::Fit found = fit({"characteristic_length"}, {{"fracture_energy", 80}});
  EXPECT_EQ(found.state(), v1::Fit::SUCCEEDED);
  EXPECT_FALSE(found.matches());
  EXPECT_THAT(found.warnings(), Contains(HasSubstr("snaps back")));
  EXPECT_THAT(found.warnings(), Contains(HasSubstr("cannot match")));
  EXPECT_GE(found.parameters(0).value(), 40);
}

TEST(Search, NeverPassesMaxRunsWhicheverRunsFail) {
  const std::vector<std::string> names = {"tensile_strength", "characteristic_length", "shear_strength_ratio"};
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    v1::FitPlan plan =
        plan_of({names.begin(), names.begin() + 1 + trial % 3}, {{"peak_stress", 5}, {"fracture_energy", 2500}}, trial);
    plan.mutable_spec()->set_max_runs(10 + random() % 25);
    if (trial % 4 > 0) plan.mutable_spec()->set_seeds(trial % 4 == 1 ? 100 : 2);
    const unsigned failures_in_ten = random() % 6;
    Outcomes outcomes;
    const auto run_one = [&](const PlannedRun& run) {
      return random() % 10 < failures_in_ten ? Outcome{.error = "unstable"} : simulate(run, plan);
    };
    const v1::Fit found = search(plan, run_one, outcomes);
    EXPECT_LE(outcomes.size(), plan.spec().max_runs()) << trial;
    EXPECT_TRUE(found.state() == v1::Fit::SUCCEEDED || (failures_in_ten > 0 && !found.error().empty())) << trial;
  }
}

TEST(Search, FailsWithAMessageIfRunsCannotBeCompared) {
  const v1::Fit found = fit({"tensile_strength"}, {{"peak_stress", 5e-324}});
  EXPECT_EQ(found.state(), v1::Fit::FAILED);
  EXPECT_THAT(found.error(), HasSubstr("not a finite number"));
}

}  // namespace
}  // namespace ldpm
