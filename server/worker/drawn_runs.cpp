#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "common/input_error.h"
#include "core/compile/compile.h"
#include "core/job/provenance.h"
#include "core/job/validate.h"
#include "server/calibration/doubt/material_doubt.h"
#include "server/calibration/search/parameter.h"
#include "server/worker/answers.h"
#include "spec/job_files/sampling.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

class RunDrawer {
 public:
  RunDrawer(const v1::StudyPlan& plan, const std::filesystem::path& inputs) : plan_(plan), inputs_(inputs) {}

  v1::DrawnRuns draw() && {
    if (!check_given_jobs()) return std::move(runs_);
    v1::PredictionDesign& design = *runs_.mutable_design();
    const v1::JobSpec& resolved = given_verdicts_[0].resolved();
    design.add_assumptions("The material is " + material_origin(resolved) + ".");
    for (const std::string& feature : untested_features(resolved)) design.add_untested(feature);
    *design.mutable_notices() = given_verdicts_[0].notices();
    std::vector<std::string> own_keys;
    for (const v1::Setting& setting : plan_.points(0).settings()) {
      own_keys.push_back(job_key_of(setting.key()));
      design.add_inputs()->set_key(setting.key());
    }
    const MaterialDoubt doubt(whole_job(0), resolved, own_keys, design);
    choose_scores(doubt.size());
    for (int run = 0; run < plan_.points_size(); ++run) {
      runs_.add_points();
      runs_.add_verdicts();
      draw_run(run, doubt);
    }
    keep_runs_possible(doubt);
    return std::move(runs_);
  }

 private:
  // Runs that differ only in their seeds share one check.
  bool check_given_jobs() {
    for (const v1::StudyPlan::Point& point : plan_.points()) {
      const bool is_new = given_verdicts_.empty() || !point.settings().empty();
      const v1::Validation verdict = is_new ? validate(point.spec(), inputs_) : given_verdicts_[0];
      given_verdicts_.push_back(verdict);
      if (verdict.problems().empty()) continue;
      *runs_.add_points() = point;
      *runs_.add_verdicts() = verdict;
      return false;
    }
    return true;
  }

  v1::JobSpec whole_job(int run) const {
    Notices known;
    return with_material_file(plan_.points(run).spec(), inputs_, known);
  }

  void choose_scores(std::size_t material_keys) {
    constexpr std::size_t kSpareRuns = 4;  // for the mean, and to tell the seeds' scatter from the rest
    constexpr std::size_t kMostRuns = 200;
    const std::size_t inputs = plan_.points(0).scores_size() + material_keys;
    const std::size_t count = plan_.points_size();
    if (count < inputs + kSpareRuns || count > kMostRuns) {
      throw InputError::at_key("--runs", fmt::format("must be from {} to {}, since {} keys are in doubt",
                                                     inputs + kSpareRuns, kMostRuns, inputs));
    }
    scores_.resize(plan_.points(0).scores_size());
    for (const v1::StudyPlan::Point& point : plan_.points()) {
      for (int i = 0; i < point.scores_size(); ++i) scores_[i].push_back(point.scores(i));
    }
    while (scores_.size() < inputs) scores_.push_back(next_scores(scores_, count));
  }

  void draw_run(int run, const MaterialDoubt& doubt) {
    v1::StudyPlan::Point& point = *runs_.mutable_points(run) = plan_.points(run);
    const int first = point.scores_size();
    for (std::size_t i = first; i < scores_.size(); ++i) point.add_scores(scores_[i][run]);
    v1::JobSpec& job = *point.mutable_spec() = whole_job(run);
    const std::span scores(point.scores().data() + first, doubt.size());
    for (const double value : doubt.draw(scores, given_verdicts_[run].resolved(), job)) {
      v1::Setting& setting = *point.add_settings();
      setting.set_key(runs_.design().inputs(point.settings_size() - 1).key());
      setting.set_value(fmt::format("{}", value));
    }
    v1::Validation& verdict = *runs_.mutable_verdicts(run) = given_verdicts_[run];
    try {
      *verdict.mutable_resolved() = resolve(job, inputs_);
    } catch (const InputError& error) {
      *verdict.add_problems() = to_problem(error);
    }
  }

  // A material can be drawn too brittle for the mesh. The most brittle are checked in turn, until one passes.
  void keep_runs_possible(const MaterialDoubt& doubt) {
    constexpr int kMostRetreats = 6;
    constexpr double kRetreat = 0.7;
    std::vector<int> order(plan_.points_size());
    std::iota(order.begin(), order.end(), 0);
    const auto toughness = [&](int run) {
      const v1::Material& material = runs_.verdicts(run).resolved().material();
      if (!runs_.verdicts(run).problems().empty()) return 0.0;
      return material.has_characteristic_length()
                 ? material.characteristic_length()
                 : material.fracture_energy() / std::pow(material.tensile_strength(), 2);
    };
    std::ranges::stable_sort(order, {}, toughness);
    int moved = 0;
    for (const int run : order) {
      int retreats = 0;
      for (; retreats < kMostRetreats && !validate(runs_.points(run).spec(), inputs_).problems().empty(); ++retreats) {
        for (std::size_t i = plan_.points(0).scores_size(); i < scores_.size(); ++i) scores_[i][run] *= kRetreat;
        draw_run(run, doubt);
      }
      if (retreats == 0) break;
      ++moved;
    }
    if (moved == 0) return;
    const std::string text = fmt::format(
        "{} of the drawn materials could not be run on so coarse a mesh, and were moved towards the mean, so "
        "the lower end of the interval may be too high; use finer particles",
        moved);
    *runs_.mutable_design()->add_notices() = to_message({"assumed-doubt", "mix", text});
  }

  const v1::StudyPlan& plan_;
  const std::filesystem::path& inputs_;
  std::vector<v1::Validation> given_verdicts_;
  std::vector<std::vector<double>> scores_;  // of each input
  v1::DrawnRuns runs_;
};

}  // namespace

v1::DrawnRuns draw_runs(const v1::StudyPlan& plan, const std::filesystem::path& inputs) {
  return RunDrawer(plan, inputs).draw();
}

}  // namespace ldpm
