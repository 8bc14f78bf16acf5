#include "server/calibration/search/findings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "server/calibration/curves/stored_curves.h"
#include "server/calibration/planning/specimens.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

// A miss counts if it passes this share by more than the scatter explains.
constexpr double kMostMiss = 0.03;
constexpr double kMostMisfit = 0.03;
constexpr std::size_t kShownRuns = 4;
constexpr std::size_t kShownPoints = 70;
constexpr double kShownReach = 1.2;          // of the measured curves, so that a run's end is seen to go on
constexpr double kAtBound = 1e-3;            // in coordinates, five times the precision of the least squares
constexpr double kNotableCompliance = 0.01;  // of the specimen's; less would be printed as 0 or 1%

struct Statistics {
  double mean;
  double deviation;
};

Statistics statistics_of(const std::vector<double>& values) {
  const auto all = Eigen::ArrayXd::Map(values.data(), std::ssize(values));
  return {all.mean(),
          std::sqrt((all - all.mean()).square().sum() / std::max(1.0, static_cast<double>(all.size()) - 1))};
}

double allowance(double error) { return kMostMiss + 2 * error; }

}  // namespace

Findings::Findings(const v1::FitPlan& plan, const std::vector<Parameter>& parameters)
    : plan_(plan), parameters_(parameters), fit_(plan.start()) {}

void Findings::show(const std::vector<Surrogate>& tests) {
  for (int t = 0; t < fit_.tests_size(); ++t) {
    const std::vector<Sample>& samples = tests[t].samples;
    if (samples.empty()) continue;
    const Comparison& comparison = tests[t].comparison();
    v1::Fit::Test& shown = *fit_.mutable_tests(t);
    if (!shown.simulated().empty()) *shown.add_earlier() = shown.simulated(0);
    shown.clear_simulated();
    double reach = shown.measured().empty() ? HUGE_VAL : 0;
    for (const v1::Fit::Curve& curve : shown.measured())
      reach = std::max(reach, kShownReach * std::ranges::max(curve.x()));
    Eigen::VectorXd residuals = Eigen::VectorXd::Zero(comparison.size());
    const std::span<const Sample> latest = std::span(samples).last(std::min(samples.size(), kShownRuns));
    for (const Sample& sample : latest) {
      store(thinned(cut_at(comparison.as_recorded(sample.outcome->curve), reach), kShownPoints),
            *shown.add_simulated());
      residuals += comparison.residuals(*sample.outcome) / static_cast<double>(latest.size());
    }
    if (comparison.curves() > 0) shown.set_misfit(to_five_digits(comparison.curve_misfit(residuals)));
    for (int i = 0; i < shown.figures_size(); ++i) {
      std::vector<double> values;
      for (const Sample& sample : latest) values.push_back(sample.outcome->figures[i]);
      shown.mutable_figures(i)->set_simulated(to_five_digits(statistics_of(values).mean));
      if (values.size() > 1) shown.mutable_figures(i)->set_deviation(to_five_digits(statistics_of(values).deviation));
    }
  }
}

void Findings::note_failed_run(int test, const std::string& error) {
  if (!failing_tests_.insert(test).second) return;
  fit_.add_warnings(
      fmt::format("a run of \"{}\" failed, and the fit went on without it: {:.400}", fit_.tests(test).name(), error));
}

void Findings::note_unsettled() {
  fit_.add_warnings(
      "the parameters were still moving when the fit ended; raise max_runs, or fit again from this material");
}

void Findings::state_uncertainty(const Coordinates& at, const LeastSquares::Uncertainty& uncertainty) {
  const Eigen::VectorXd deviations = uncertainty.covariance.diagonal().cwiseSqrt();
  for (int i = 0; i < at.size(); ++i) {
    const Parameter& parameter = parameters_[i];
    v1::Fit::Parameter& shown = *fit_.mutable_parameters(i);
    shown.set_deviation(to_five_digits(deviations[i] * parameter.slope_at(at[i])));
    shown.set_assumed(uncertainty.is_assumed[i]);
    for (int j = 0; j < at.size(); ++j)
      shown.add_correlations(std::round(1000 * uncertainty.covariance(i, j) / (deviations[i] * deviations[j])) / 1000 +
                             0.0);
    if (!uncertainty.is_determined[i]) {
      shown.set_advice(test_for(parameter.name()));
      fit_.add_warnings(
          fmt::format("the data does not determine {}; it is found from {}", parameter.name(), shown.advice()));
    }
    if (at[i] != 0 || uncertainty.is_determined[i]) {
      if (std::min(at[i] - parameter.lowest(), parameter.highest() - at[i]) > kAtBound) continue;
      fit_.add_warnings(
          fmt::format("{} has come to its bound of {:g}, so the best match may lie beyond it; see [[bounds]]",
                      parameter.name(), parameter.value_at(at[i])));
    }
  }
}

void Findings::set_values(const Coordinates& at) {
  for (int i = 0; i < at.size(); ++i) {
    const double value = parameters_[i].value_at(at[i]);
    fit_.mutable_parameters(i)->set_value(value);
    const std::string key = job_key_of(parameters_[i].name());
    v1::JobSpec job = fit_.material();
    set_number(job, key, value);
    *fit_.mutable_material() = concrete_of(job);
  }
}

void Findings::pause(const Coordinates& at, int expected_runs) {
  set_values(at);
  fit_.set_state(v1::Fit::RUNNING);
  fit_.set_estimated_runs(std::min<unsigned>(expected_runs, plan_.spec().max_runs()));
}

void Findings::fail(const Coordinates& at, const std::string& message) {
  set_values(at);
  fit_.set_state(v1::Fit::FAILED);
  fit_.set_error(message);
}

void Findings::mismatch(const v1::Fit::Test& shown, const std::string& how) {
  fit_.set_matches(false);
  fit_.add_warnings(fmt::format(
      "the model cannot match \"{}\" with these parameters: {}. Check the job and the units, or fit more keys",
      shown.name(), how));
}

void Findings::judge_curves(int test, const Surrogate& fresh, const Coordinates& at, const Eigen::VectorXd& errors) {
  const v1::FitPlan::Test& plan = plan_.tests(test);
  v1::Fit::Test& shown = *fit_.mutable_tests(test);
  const Comparison& comparison = fresh.comparison();
  const Surrogate::Prediction runs = fresh.predict(at);
  std::vector<double> peaks;
  std::vector<double> compliances;
  double scatter = 0;  // of the runs' mean, and of the specimens
  for (Eigen::Index k = 0; k < runs.each.cols(); ++k) {
    peaks.push_back(comparison.peak_error(runs.each.col(k)));
    compliances.push_back(comparison.added_compliance(fresh.samples[k].outcome->curve));
    scatter += comparison.curve_misfit(runs.each.col(k) - runs.mean()) / static_cast<double>(runs.each.cols());
  }
  std::vector<double> specimens;
  for (int i = 0; i < shown.measured_size(); ++i) {
    if (!stops_early(plan, i))
      specimens.push_back(comparison.curve_misfit(comparison.residuals_of_record(shown.measured(i))));
  }
  scatter += statistics_of(specimens).mean;
  if (const double added = statistics_of(compliances).mean; added > kNotableCompliance) {
    const std::string note = fmt::format(
        "the measured curve is {:.0f}% softer than the specimen alone; that is taken as the "
        "machine's compliance, and added to the runs",
        100 * added);
    shown.add_notes(note);
    if (shown.x() != "displacement_mm")
      fit_.add_warnings(fmt::format("{}: {}. A gauge should have none; check the modulus", shown.name(), note));
  }
  const Statistics peak = statistics_of(peaks);
  if (const std::optional<std::string> warning = disagreement_in(plan, shown)) {
    fit_.set_matches(false);
    if (std::ranges::count(fit_.warnings(), *warning) == 0) fit_.add_warnings(*warning);
  } else if (std::abs(peak.mean) > allowance(comparison.peak_error(errors))) {
    mismatch(shown, fmt::format("its peak is off by {:+.0f}%", 100 * std::expm1(peak.mean)));
  } else if (shown.misfit() > kMostMisfit + scatter) {
    mismatch(shown, fmt::format("its curve is off by {:.0f}% of the peak", 100 * shown.misfit()));
  }
}

void Findings::judge_figures(const v1::Fit::Test& shown, const Eigen::VectorXd& errors) {
  Eigen::Index row = errors.size() - shown.figures_size();
  for (const v1::Fit::Figure& figure : shown.figures()) {
    const double scale = figure.name() == "poisson_ratio" ? 1 : figure.measured();
    if (std::abs(figure.simulated() - figure.measured()) <= scale * allowance(Comparison::kUnit * errors[row++]))
      continue;
    mismatch(shown,
             fmt::format("its {} is {:.4g} and not {:.4g}", figure.name(), figure.simulated(), figure.measured()));
  }
}

void Findings::conclude(const Coordinates& at, const std::vector<Surrogate>& all, const std::vector<Surrogate>& fresh,
                        int runs) {
  set_values(at);
  fit_.set_state(v1::Fit::SUCCEEDED);
  fit_.clear_phase();
  fit_.set_estimated_runs(runs);
  fit_.set_matches(true);
  for (int t = 0; t < fit_.tests_size(); ++t) {
    v1::Fit::Test& shown = *fit_.mutable_tests(t);
    const Surrogate::Prediction seeds = all[t].predict(at);
    const double share = 1 / static_cast<double>(fresh[t].samples.size()) + 1.0 / plan_.tests(t).given().specimens();
    const Eigen::VectorXd errors = (seeds.each.colwise() - seeds.mean()).rowwise().norm() *
                                   std::sqrt(share / std::max(1.0, static_cast<double>(seeds.each.cols()) - 1));
    if (!shown.measured().empty()) judge_curves(t, fresh[t], at, errors);
    judge_figures(shown, errors);
    const bool stops_short =
        plan_.tests(t).ending() == v1::FitPlan::ELASTIC || plan_.tests(t).ending() == v1::FitPlan::RISING;
    for (const auto& [code, text] : fresh[t].samples[0].outcome->warnings) {
      // The fit has matched this test whatever its start was, and cuts its runs short on purpose.
      constexpr std::array<NoticeCode, 7> kMatched = {"fibres-confine",  "class-aggregate", "datasheet-overridden",
                                                      "datasheet-range", "datasheet-error", "known-error",
                                                      "fibre-bond"};
      const bool is_moot = std::ranges::count(kMatched, code) > 0 || (stops_short && code == NoticeCode("no-peak")) ||
                           (plan_.tests(t).ending() != v1::FitPlan::SOFTENED && code == NoticeCode("pace-dependent"));
      if (!is_moot && std::ranges::count(fit_.warnings(), text) == 0) fit_.add_warnings(shown.name() + ": " + text);
    }
  }
}

}  // namespace ldpm
