#include "server/calibration/search/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "common/input_error.h"
#include "common/invariant.h"
#include "server/calibration/planning/job_resolver.h"
#include "server/calibration/search/findings.h"
#include "server/calibration/search/least_squares.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

// Lengths are in coordinates, which are mostly logarithms: 0.1 is about 10%.
constexpr double kDifference = 0.25;       // A smaller step would drown in the chance of where cracks run.
constexpr double kLeastRoom = 0.49;        // of that step, which a bound must leave; the other way then has more
constexpr double kFirstTrust = 0.7;        // A round may at first double or halve a parameter.
constexpr double kLeastTrust = 0.08;       // One seed cannot tell shorter steps apart,
constexpr double kSettledStep = 0.1;       // so one as short as this ends the search, and the averaging takes over.
constexpr double kAllowedRise = 1.1;       // of the cost, which chance alone may cause
constexpr double kStaleSlopes = 0.3;       // Farther from where they were taken, the differences are taken again.
constexpr double kStaleSample = 0.25;      // A sample that is farther away is beyond what the slopes can correct.
constexpr double kAveragingStep = 0.2;     // the longest; a fit that still takes it has not settled
constexpr double kUntriedStep = 0.15;      // After a longer one, there must be runs at the new point.
constexpr double kAimedDeviation = 0.012;  // of a parameter, from the seeds: less than specimens scatter by
constexpr int kMostRounds = 8;
constexpr int kFirstSeeds = 4;
constexpr int kMostSeeds = 20;
constexpr int kCheckSeeds = 3;
constexpr int kUsualRuns = 80;  // Seeds beyond the first are added only within this.
// How often a test is usually still run, as each phase begins and for how many surveys. They only feed the estimates.
constexpr int kRunsFromStart = 7;
constexpr int kRunsFromRound = 5;
constexpr int kRunsFromAveraging = 4;
constexpr int kUsualSurveys = 3;

// Ends the search for now, or for good.
struct Pause {};
struct Failure {
  std::string message;
};

const Outcome kIncomparable{
    .error = "its difference from the measurements is not a finite number; check their units and range"};

std::vector<Parameter> parameters_of(const v1::FitPlan& plan) {
  if (plan.tests().empty() || plan.tests_size() != plan.start().tests_size() ||
      plan.spec().bounds_size() > plan.start().parameters_size())
    throw std::runtime_error("its stored plan is damaged; submit the fit again");
  std::vector<Parameter> parameters;
  for (int i = 0; i < plan.spec().bounds_size(); ++i)
    parameters.emplace_back(plan.spec().bounds(i), plan.start().parameters(i).start());
  return parameters;
}

// The keys outside the material, which the jobs of the report hold.
void show_fitted_keys(const std::vector<Parameter>& parameters, v1::Fit& report) {
  for (int i = 0; i < std::ssize(parameters); ++i) {
    const std::string key = job_key_of(parameters[i].name());
    for (v1::Fit::Test& test : *report.mutable_tests()) {
      if (test.has_job() && !key.starts_with("material."))
        set_number(*test.mutable_job(), key, report.parameters(i).value());
    }
  }
}

class Search {
 public:
  Search(const v1::FitPlan& plan, const OutcomeLookup& outcome_of)
      : plan_(plan),
        outcome_of_(outcome_of),
        parameters_(parameters_of(plan)),
        at_(Coordinates::Zero(std::ssize(parameters_))),
        next_seed_(plan.spec().first_seed()),
        findings_(plan, parameters_) {
    for (int t = 0; t < plan.tests_size(); ++t) {
      if (tests_.emplace_back(plan, t, parameters_).comparison().needs_runs()) active_.push_back(t);
    }
    if (!active_.empty() || parameters_.empty()) return;
    throw InputError::at_key("parameters",
                             "cannot be fitted, since no measurement depends on them: a measured young_modulus or "
                             "poisson_ratio goes straight into the material. Add a strength or a curve, or remove "
                             "parameters");
  }

  FitProgress run() && {
    try {
      if (!parameters_.empty()) {
        search();
        average();
      }
      check();
    } catch (const Pause&) {
      findings_.pause(at_, static_cast<int>(made_.size()) + runs_ahead_);
    } catch (const Failure& failure) {
      findings_.fail(at_, failure.message);
    }
    v1::Fit report = std::move(findings_).report();
    show_fitted_keys(parameters_, report);
    if (lacks_seeds_) report.add_warnings("max_runs left too few runs to average over all the seeds; raise it");
    return {std::move(report), std::move(pending_)};
  }

  int differences_of(int test) const {
    int count = 0;
    for (Eigen::Index i = 0; i < at_.size(); ++i) count += tests_[test].needs_differences(i) ? 1 : 0;
    return count;
  }

  // A datasheet's own concrete is nearer to its figures than one seed can tell, so there is nothing to search for.
  bool starts_near() const { return plan_.spec().has_datasheet(); }

  int first_seeds() const { return plan_.spec().has_seeds() ? static_cast<int>(plan_.spec().seeds()) : kFirstSeeds; }

 private:
  enum class Accuracy { kDraft, kOwn };

  // A run beside `base`, on its seed, in which one parameter has taken a step.
  struct Probe {
    int test;
    Eigen::Index parameter;
    Sample base;
    unsigned seed;
    Accuracy accuracy;
    double direction;
    Sample other{};
  };

  int active_count() const { return static_cast<int>(active_.size()); }
  int survey_runs() const {
    return std::accumulate(active_.begin(), active_.end(), 0, [&](int sum, int t) { return sum + differences_of(t); });
  }
  int check_runs() const { return kCheckSeeds * plan_.tests_size(); }
  // What is left of `limit` once the check is paid for.
  int runs_left(unsigned limit) const {
    return static_cast<int>(limit) - static_cast<int>(made_.size()) - check_runs();
  }
  // How often each test that needs runs can still be run, if `kept` runs are left over.
  int rounds_left(int kept = 0) const {
    return std::max(0, runs_left(plan_.spec().max_runs()) - kept) / active_count();
  }

  // Its outcome is null until `wait` has returned for it.
  Sample request(int test, const Coordinates& at, unsigned seed, Accuracy accuracy) {
    PlannedRun run{test, job_to_run(plan_, test)};
    run.job.set_seed(seed);
    for (Eigen::Index i = 0; i < at.size(); ++i)
      set_number(run.job, job_key_of(parameters_[i].name()), parameters_[i].value_at(at[i]));
    if (accuracy == Accuracy::kDraft && run.job.solver().mode() != v1::Solver::MODE_DYNAMIC)
      run.job.mutable_solver()->set_accuracy(v1::Solver::ACCURACY_DRAFT);
    const Outcome* outcome = outcome_of_(run);
    if (outcome != nullptr && outcome->error.empty() && !tests_[test].comparison().residuals(*outcome).allFinite())
      outcome = &kIncomparable;
    const bool is_new = made_.insert({test, run.job.SerializeAsString()}).second;
    LDPM_ASSERT(made_.size() <= plan_.spec().max_runs());
    if (is_new && outcome == nullptr) pending_.push_back(std::move(run));
    if (is_new && outcome != nullptr && !outcome->error.empty()) findings_.note_failed_run(test, outcome->error);
    return {at, outcome};
  }

  void wait() const {
    if (!pending_.empty()) throw Pause();
  }

  static bool has_succeeded(const Sample& sample) { return sample.outcome != nullptr && sample.outcome->error.empty(); }

  // False if the bounds leave no room for its step, or max_runs none for it beside `kept` runs.
  bool request(Probe& probe, int kept) {
    const Parameter& parameter = parameters_[probe.parameter];
    const double from = probe.base.at[probe.parameter];
    Coordinates to = probe.base.at;
    to[probe.parameter] = std::clamp(from + probe.direction * kDifference, parameter.lowest(), parameter.highest());
    const double room = std::min(kDifference, parameter.highest() - parameter.lowest());
    if (std::abs(to[probe.parameter] - from) < kLeastRoom * room || runs_left(plan_.spec().max_runs()) <= kept)
      return false;
    probe.other = request(probe.test, to, probe.seed, probe.accuracy);
    return true;
  }

  // From each test's base, in the `direction` that the bounds allow. One that fails is tried the other way, but only
  // once all have ended: an outcome must not take the place of a run that has been made already.
  void add_differences(std::vector<Surrogate>& tests, const std::vector<Sample>& bases, unsigned seed,
                       Accuracy accuracy, double direction, int kept) {
    std::vector<Probe> probes;
    for (const int t : active_) {
      for (Eigen::Index i = 0; i < at_.size(); ++i) {
        if (!tests[t].needs_differences(i)) continue;
        Probe& probe = probes.emplace_back(Probe{t, i, bases[t], seed, accuracy, direction});
        if (request(probe, kept)) continue;
        probe.direction = -direction;
        request(probe, kept);
      }
    }
    wait();
    for (Probe& probe : probes) {
      if (!has_succeeded(probe.base)) continue;
      if (!has_succeeded(probe.other) && std::exchange(probe.direction, -direction) == direction) request(probe, kept);
      if (has_succeeded(probe.other))
        tests[probe.test].differences.push_back({probe.parameter, probe.base, probe.other});
    }
    wait();
  }

  // Gives each test its one sample at the start, on the first seed that runs.
  void begin() {
    constexpr int kTries = 3;
    for (int tries = 1;; ++tries) {
      search_seed_ = next_seed_++;
      for (const int t : active_) tests_[t].samples = {request(t, at_, search_seed_, Accuracy::kDraft)};
      if (tries == 1 && !starts_near()) survey();
      wait();
      const auto failed = std::ranges::find_if(active_, [&](int t) { return !has_succeeded(tests_[t].samples[0]); });
      if (failed == active_.end()) {
        if (tries > 1 && !starts_near()) survey();
        return;
      }
      if (tries == kTries || rounds_left() == 0) fail(*failed, "at the start", *tests_[*failed].samples[0].outcome);
    }
  }

  [[noreturn]] void fail(int test, const char* where, const Outcome& outcome) const {
    throw Failure{
        fmt::format("every run of \"{}\" failed {}: {}", plan_.start().tests(test).name(), where, outcome.error)};
  }

  // It leaves a run of each test for the averaging.
  void survey() {
    std::vector<Sample> bases(tests_.size());
    for (const int t : active_) {
      bases[t] = tests_[t].samples[0];
      tests_[t].differences.clear();
    }
    surveyed_at_ = at_;
    add_differences(tests_, bases, search_seed_, Accuracy::kDraft, 1, active_count());
  }

  // Farther for a parameter whose effect is known without differences.
  Coordinates reach(double of_differences) const {
    Coordinates reach(at_.size());
    for (Eigen::Index i = 0; i < at_.size(); ++i) reach[i] = is_differenced(i) ? of_differences : 2 * of_differences;
    return reach;
  }

  bool is_differenced(Eigen::Index i) const {
    return std::ranges::any_of(active_, [&](int t) { return tests_[t].needs_differences(i); });
  }

  // As a share of what reach(1) allows.
  double distance(const Coordinates& from, const Coordinates& to) const {
    return (to - from).cwiseQuotient(reach(1)).lpNorm<Eigen::Infinity>();
  }

  // Moves there, unless a run fails or the match is worse.
  bool try_step(const Coordinates& to) {
    std::vector<Surrogate> there = tests_;
    for (const int t : active_) there[t].samples = {request(t, to, search_seed_, Accuracy::kDraft)};
    wait();
    if (!std::ranges::all_of(active_, [&](int t) { return has_succeeded(there[t].samples[0]); })) return false;
    if (LeastSquares(there, parameters_).cost(to) > kAllowedRise * problem_.cost(at_)) return false;
    for (const int t : active_) tests_[t].samples = there[t].samples;
    at_ = sound_ = to;
    return true;
  }

  // One seed, and draft accuracy.
  void search() {
    const int later = (first_seeds() + 1) * active_count() + survey_runs();
    findings_.begin_phase("searching");
    runs_ahead_ = later + kRunsFromStart * active_count() + survey_runs() + check_runs();
    begin();
    sound_ = at_;
    double trust = kFirstTrust;
    for (int round = 0; round < kMostRounds && !starts_near() && trust > kLeastTrust; ++round) {
      findings_.show(tests_);
      runs_ahead_ = later + kRunsFromRound * active_count() + check_runs();
      const Coordinates next = problem_.minimum(at_, reach(trust));
      const double step = distance(at_, next);
      if (step < kSettledStep || runs_left(plan_.spec().max_runs()) < later + survey_runs()) {
        at_ = next;
        return;
      }
      if (!try_step(next)) trust = step / 2;
      if (distance(surveyed_at_, at_) > kStaleSlopes) survey();
    }
  }

  // Runs test t on counts[t] new seeds at the present point, and forgets its samples that are far from there.
  bool add_seeds(const std::vector<int>& counts, bool with_differences) {
    std::vector<Surrogate> more = tests_;
    std::vector<Sample> firsts(tests_.size());
    for (const int t : active_) {
      if (counts[t] == 0) continue;
      std::erase_if(more[t].samples,
                    [&](const Sample& sample) { return with_differences || distance(sample.at, at_) > kStaleSample; });
      for (int k = 0; k < counts[t]; ++k) {
        const Sample sample = request(t, at_, next_seed_ + k, Accuracy::kOwn);
        if (has_succeeded(sample)) more[t].samples.push_back(sample);
        if (k == 0) firsts[t] = sample;
      }
    }
    if (with_differences) add_differences(more, firsts, next_seed_, Accuracy::kOwn, -1, 0);
    wait();
    next_seed_ += std::ranges::max(counts);
    if (std::ranges::any_of(active_, [&](int t) { return more[t].samples.empty(); })) return false;
    for (const int t : active_) {
      tests_[t].samples = more[t].samples;
      tests_[t].differences = more[t].differences;
    }
    sound_ = at_;
    findings_.show(tests_);
    return true;
  }

  // Where a test's seeds scatter much, or the last step was too long to trust.
  std::vector<int> further_seeds(double last_step) const {
    const std::vector<double> variances = problem_.uncertainty(at_, plan_).seed_variances;
    std::vector<int> counts(tests_.size());
    for (const int t : active_) {
      const int wanted = static_cast<int>(
          std::min<double>(starts_near() || is_all_assumed(plan_.start().tests(t)) ? 2 * kFirstSeeds : kMostSeeds,
                           std::ceil(variances[t] / std::pow(kAimedDeviation, 2))));
      const int spare = plan_.spec().has_seeds() ? 0 : wanted - static_cast<int>(tests_[t].samples.size());
      const int share = std::min(2 * first_seeds(), runs_left(kUsualRuns) / active_count());
      counts[t] = std::max(std::min(spare, share), last_step > kUntriedStep ? std::clamp(share, 1, first_seeds()) : 0);
      counts[t] = std::max(0, std::min(counts[t], rounds_left()));
    }
    return counts;
  }

  // Several seeds, and the jobs' own accuracy.
  void average() {
    constexpr int kMostAverages = 4;
    findings_.begin_phase("averaging");
    runs_ahead_ = kRunsFromAveraging * active_count() + check_runs();
    // Two seeds, which show the scatter, come before the differences.
    const int seeds = std::min(first_seeds(), std::max(rounds_left(survey_runs()), std::min(2, rounds_left())));
    lacks_seeds_ = plan_.spec().has_seeds() && seeds < first_seeds();
    if (seeds > 0 && !add_seeds(std::vector<int>(tests_.size(), seeds), true)) {
      at_ = sound_;
      add_seeds(std::vector<int>(tests_.size(), std::min(seeds, rounds_left())), false);
    }
    runs_ahead_ = check_runs();
    for (int round = 1;; ++round) {
      for (int pass = 0; pass < 2; ++pass) {
        for (const int t : active_) tests_[t].weigh_at(at_);
        at_ = problem_.minimum(at_, reach(kAveragingStep));
      }
      const double step = distance(sound_, at_);
      const std::vector<int> counts = further_seeds(step);
      if (round == kMostAverages || std::ranges::max(counts) == 0) {
        if (step > kAveragingStep) findings_.note_unsettled();
        return;
      }
      if (add_seeds(counts, false)) continue;
      at_ = sound_;
      return;
    }
  }

  // On seeds that the fit has not seen. They do not move it.
  void check() {
    findings_.begin_phase("checking");
    runs_ahead_ = 0;
    std::vector<Surrogate> fresh = tests_;
    for (int t = 0; t < plan_.tests_size(); ++t) {
      fresh[t].samples.clear();
      for (int k = 0; k < kCheckSeeds; ++k) fresh[t].samples.push_back(request(t, at_, next_seed_ + k, Accuracy::kOwn));
    }
    wait();
    for (int t = 0; t < plan_.tests_size(); ++t) {
      const Outcome& first = *fresh[t].samples[0].outcome;
      std::erase_if(fresh[t].samples, [](const Sample& sample) { return !has_succeeded(sample); });
      if (fresh[t].samples.empty()) fail(t, "with the fitted material", first);
      tests_[t].samples.insert(tests_[t].samples.end(), fresh[t].samples.begin(), fresh[t].samples.end());
    }
    findings_.show(fresh);
    if (!parameters_.empty()) findings_.state_uncertainty(at_, problem_.uncertainty(at_, plan_));
    findings_.conclude(at_, tests_, fresh, static_cast<int>(made_.size()));
  }

  const v1::FitPlan& plan_;
  const OutcomeLookup& outcome_of_;
  const std::vector<Parameter> parameters_;
  std::vector<Surrogate> tests_;
  std::vector<int> active_;  // the tests that need runs
  const LeastSquares problem_{tests_, parameters_};

  Coordinates at_;
  Coordinates sound_;  // the last point at which runs succeeded
  Coordinates surveyed_at_;
  unsigned next_seed_;
  unsigned search_seed_ = 0;
  bool lacks_seeds_ = false;
  int runs_ahead_ = 0;  // a guess
  std::set<std::pair<int, std::string>> made_;
  std::vector<PlannedRun> pending_;
  Findings findings_;
};

}  // namespace

FitProgress advance(const v1::FitPlan& plan, const OutcomeLookup& outcome_of) { return Search(plan, outcome_of).run(); }

void estimate_runs(v1::FitPlan& plan) {
  constexpr double kShareOfWholeRun = 0.6;  // Most stop early, or are drafts.
  const OutcomeLookup none = [](const PlannedRun&) { return nullptr; };
  const Search search(plan, none);
  unsigned least = 0;
  unsigned usual = 0;
  double seconds = 0;
  for (int t = 0; t < plan.tests_size(); ++t) {
    const int to_fit = search.starts_near()
                           ? 1 + search.differences_of(t) + 2 * search.first_seeds()
                           : kUsualSurveys * search.differences_of(t) + kRunsFromStart + search.first_seeds();
    const int runs = kCheckSeeds + (plan.spec().bounds().empty() ? 0 : to_fit);
    least += kCheckSeeds + 2 + search.differences_of(t);
    usual += runs;
    seconds += kShareOfWholeRun * runs * plan.tests(t).estimate().cpu_seconds();
  }
  if (least > plan.spec().max_runs())
    throw InputError::at_key("max_runs", fmt::format("must be at least {} for these tests and parameters", least));
  plan.mutable_start()->set_estimated_runs(std::min(usual, plan.spec().max_runs()));
  plan.mutable_start()->set_estimated_cpu_seconds(seconds * plan.start().estimated_runs() / usual);
}

}  // namespace ldpm
