#include "server/service/studies/prediction.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "common/results/columns.h"
#include "common/results/figures.h"
#include "server/service/studies/doubt.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

constexpr std::string_view kModelSource = "model";
constexpr std::string_view kSeedSource = "seeds";

// The logarithm of measured over computed.
struct ModelError {
  double centre = 0;
  Variance variance;
};

ModelError error_of(const MemberStatistics& tests) {
  const double variance = std::log1p(tests.variation * tests.variation);
  return {std::log(tests.mean) - variance / 2, {variance, static_cast<double>(tests.count)}};
}

// Where a kind's bias may not hold, it is not applied, and counts as scatter.
ModelError without_bias(const ModelError& error) {
  return {0, {error.variance.value + error.centre * error.centre, error.variance.samples}};
}

// For a job that is like none of the tests.
ModelError error_of_all_members() {
  using namespace member_statistics;
  Variance pooled;
  for (const MemberStatistics& tests :
       {kSlenderBeams, kDeepBeams, kPunchedSlabs, kBending, kShearPanels, kFibreBeams}) {
    pooled.value += tests.count * without_bias(error_of(tests)).variance.value;
    pooled.samples += tests.count;
  }
  return {0, {pooled.value / pooled.samples, pooled.samples}};
}

class Predictor {
 public:
  Predictor(const v1::Study& study, std::span<const DrawnRun> runs)
      : study_(study), design_(study.design()), runs_(runs) {}

  v1::Prediction predict(const v1::StudyReport::Point& overall) && {
    prediction_.set_runs(runs_.size());
    *prediction_.mutable_assumptions() = design_.assumptions();
    *prediction_.mutable_notices() = design_.notices();
    note_missing_runs();
    if (std::ssize(runs_) < design_.inputs_size() + 2 || runs_.size() < kFewestRuns) return std::move(prediction_);
    for (const FigureKind& kind : kFigures) add_figure(kind);
    lead_with_main_figure();
    add_band(overall);
    judge_validity();
    gather_notices();
    advise();
    return std::move(prediction_);
  }

 private:
  static constexpr std::size_t kFewestRuns = 4;

  double count() const { return static_cast<double>(runs_.size()); }
  bool has_any_peak() const { return std::ranges::any_of(runs_, &DrawnRun::has_peaked); }

  void notify(NoticeCode code, const std::string& key, const std::string& text) {
    *prediction_.add_notices() = to_message({code, key, text});
  }

  void note_missing_runs() {
    if (std::cmp_greater_equal(runs_.size(), study_.points_size())) return;
    notify(
        "missing-runs", "",
        fmt::format("only {} of the {} runs have succeeded, and those that are missing may be the extreme ones, so the "
                    "interval may be too narrow or lie too high",
                    runs_.size(), study_.points_size()));
  }

  // Each run has the error of the way in which it failed.
  ModelError error_in(const DrawnRun& run) const {
    if (!run.kind) return error_of_all_members();
    const ModelError error = error_of((*run.kind)->statistics);
    return design_.is_from_datasheet() ? error : without_bias(error);
  }

  // What a slender beam carries after its diagonal crack is not to be trusted.
  static double trusted_share(const DrawnRun& run, const FigureKind& kind) {
    const auto crack = run.figures.find(Figure("diagonal_crack_shear_N")->name);
    const auto peak = run.figures.find(Figure("shear_force_N")->name);
    const bool is_arch = run.kind && (*run.kind)->fails_at_diagonal_crack && !kind.is_in(FigureKind::kCapacity);
    return is_arch && crack != run.figures.end() && peak != run.figures.end() ? crack->second / peak->second : 1;
  }

  void add_figure(const FigureKind& kind) {
    const bool is_own_error =
        kind.name == Figure("tested_over_computed")->name || kind.name == Figure("tested_scatter")->name;
    const bool is_reported = kind.is_in(FigureKind::kHeadline) || kind.role == FigureKind::kPeak;
    if (!is_reported || is_own_error) return;
    if (kind.needs_peak() && !has_any_peak()) return;
    std::vector<double> values;
    for (const DrawnRun& run : runs_) {
      const auto found = run.figures.find(kind.name);
      if (found == run.figures.end()) return;
      values.push_back(found->second);
    }
    v1::Prediction::Figure& figure = *prediction_.add_figures();
    figure.set_key(std::string(kind.name));
    figure.set_computed(std::reduce(values.begin(), values.end()) / count());
    const bool is_logarithm = std::ranges::all_of(values, [](double value) { return value > 0; });
    figure.set_has_model_error(is_logarithm && kind.is_capacity() &&
                               (has_any_peak() || kind.is_in(FigureKind::kCapacity)));
    Variance model{0, figure.has_model_error() ? 0 : count()};
    for (std::size_t i = 0; i < runs_.size() && is_logarithm; ++i) {
      values[i] = std::log(values[i]);
      if (!figure.has_model_error()) continue;
      const ModelError error = error_in(runs_[i]);
      values[i] += std::log(trusted_share(runs_[i], kind)) + error.centre;
      model.value += error.variance.value / count();
      model.samples += error.variance.samples / count();
    }
    const double centre = std::reduce(values.begin(), values.end()) / count();
    Variance own{0, count()};
    for (const double value : values) own.value += std::pow(value - centre, 2) / (count() - 1);
    const Interval interval = interval_of(centre, std::array{own, model}, is_logarithm);
    figure.set_mean(interval.mean);
    figure.set_deviation(interval.deviation);
    figure.set_low(interval.low);
    figure.set_high(interval.high);
    figure.set_characteristic(interval.characteristic);
    rank_sources(values, own.value, model.value, figure);
    if (kind.name == Figure("peak_load_N")->name) load_error_ = model;
  }

  void rank_sources(const std::vector<double>& values, double own, double model, v1::Prediction::Figure& figure) const {
    if (own + model <= 0) return;
    std::vector<std::vector<double>> scores;
    for (const DrawnRun& run : runs_) scores.push_back(run.scores);
    const std::vector<double> shares = variance_shares(scores, values);
    const auto add = [&](std::string_view name, double variance, const std::string& test) {
      v1::Prediction::Source& source = *figure.add_sources();
      source.set_name(std::string(name));
      source.set_share(variance / (own + model));
      source.set_test(test);
    };
    if (figure.has_model_error()) add(kModelSource, model, "a test to failure of a specimen like this one");
    for (int i = 0; i < design_.inputs_size(); ++i)
      add(design_.inputs(i).key(), own * shares[i], design_.inputs(i).test());
    add(kSeedSource, own * shares.back(), "");
    std::ranges::stable_sort(*figure.mutable_sources(), std::greater(), &v1::Prediction::Source::share);
  }

  // The peak load, or the displacement under a load that nothing fails at.
  void lead_with_main_figure() {
    const Figure main = has_any_peak() ? Figure("peak_load_N") : Figure("displacement_at_peak_mm");
    std::ranges::stable_sort(*prediction_.mutable_figures(), {},
                             [&](const v1::Prediction::Figure& figure) { return figure.key() != main->name; });
  }

  // Both axes are scaled as the peak load is, which keeps the stiffness.
  void add_band(const v1::StudyReport::Point& overall) {
    const auto band_of = [&](Column column) {
      return std::ranges::find(overall.bands(), column->name, &v1::StudyReport::Band::column);
    };
    const auto travel = band_of("displacement_mm");
    const auto load = band_of("load_N");
    const auto peak =
        std::ranges::find(prediction_.figures(), Figure("peak_load_N")->name, &v1::Prediction::Figure::key);
    if (travel == overall.bands().end() || load == overall.bands().end() || peak == prediction_.figures().end()) return;
    const double scale = peak->has_model_error() ? peak->mean() / peak->computed() : 1;
    v1::Prediction::Band& band = *prediction_.mutable_band();
    for (int i = 0; i < load->mean_size(); ++i) {
      const double mean = scale * load->mean(i);
      // Under a prescribed load, the scatter lies in the displacement.
      const auto relative_variance = [&](const v1::StudyReport::Band& of) {
        return of.mean(i) != 0 ? std::log1p(std::pow(of.deviation(i) / of.mean(i), 2)) : 0;
      };
      const Variance own{relative_variance(*load) + relative_variance(*travel), count()};
      const Interval share = interval_of(-(own.value + load_error_.value) / 2, std::array{own, load_error_}, true);
      // Where the mean passes zero, a relative scatter means nothing.
      const double reach = std::max(std::abs(load->least(i)), std::abs(load->greatest(i))) * scale;
      const double farthest = std::copysign(std::min(std::abs(mean) * share.high, kWidestBand * reach), mean);
      band.add_displacement_mm(scale * travel->mean(i));
      band.add_mean(mean);
      band.add_low(std::min(mean * share.low, farthest));
      band.add_high(std::max(mean * share.low, farthest));
    }
  }

  void judge_validity() {
    std::map<std::string_view, int> kinds;
    std::set<std::string> untested(design_.untested().begin(), design_.untested().end());
    std::map<std::string, std::size_t> traits;
    for (const DrawnRun& run : runs_) {
      ++kinds[run.kind ? (*run.kind)->name : ""];
      for (const std::string& trait : run.untested) {
        if (2 * ++traits[trait] > runs_.size()) untested.insert(trait);
      }
    }
    if (!has_any_peak()) {
      return notify("outside-validation", "",
                    "no run has passed a peak, and the model's error has been measured for strengths alone, so these "
                    "intervals leave it out, and the peak load is only the greatest so far");
    }
    const auto usual = std::ranges::max_element(kinds, {}, [](const auto& entry) { return entry.second; });
    const std::optional<Tested> kind = Tested::find(usual->first);
    if (kinds.size() > 1) {
      prediction_.add_assumptions(
          fmt::format("Only {} of the {} runs failed in the usual way. Each has the model's error for its own way.",
                      usual->second, runs_.size()));
    }
    if (!kind) {
      return notify(
          "outside-validation", "",
          fmt::format("no validated test is like this job, so the model's error is not known. The interval assumes "
                      "the {:.0f}% of all tested members together, and may be too narrow",
                      100 * std::sqrt(error_of_all_members().variance.value)));
    }
    describe_error(*kind);
    prediction_.set_tested_kind(std::string((*kind)->name));
    prediction_.set_is_validated(untested.empty());
    if (untested.empty()) return;
    notify("outside-validation", "",
           fmt::format(
               "the job lies outside the tests that the model's error comes from, since it has {}; the interval may "
               "be too narrow",
               fmt::join(untested, ", and ")));
  }

  void describe_error(Tested kind) {
    const MemberStatistics& tests = kind->statistics;
    prediction_.add_assumptions(fmt::format(
        "The model's error is that on {} {}: the reference over ldpm was {:.2f} in the mean, and scattered by {:.0f}%. "
        "{}",
        tests.count, kind->evidence, tests.mean, 100 * tests.variation,
        design_.is_from_datasheet()
            ? "Strengths are multiplied by that mean."
            : "Those were computed from datasheets, so here that mean is not applied, but widens the interval."));
    if (kind->fails_at_diagonal_crack)
      prediction_.add_assumptions(
          "The strength goes by the diagonal crack, and not by what the beam carries after it.");
  }

  // What a check finds in a drawn material is not the job's fault.
  void gather_notices() {
    std::map<std::string_view, std::pair<const Notice*, int>> by_code;
    for (const DrawnRun& run : runs_) {
      std::set<std::string_view> seen;
      for (const Notice& notice : run.notices) {
        if (seen.insert(notice.code->name).second)
          ++by_code.try_emplace(notice.code->name, &notice, 0).first->second.second;
      }
    }
    for (const auto& [code, found] : by_code) {
      const Notice& notice = *found.first;
      if (notice.code == NoticeCode("datasheet-range")) {
        prediction_.add_assumptions(
            fmt::format("In {} of the runs, the drawn concrete was matched only roughly.", found.second));
      } else if (notice.code == NoticeCode("pace-dependent")) {
        prediction_.add_assumptions(fmt::format(
            "In {} of the runs, the specimen collapsed after its peak, so the falling part of the band is rough.",
            found.second));
      } else if (!notice.code->is_checked) {
        notify(notice.code, notice.key, fmt::format("in {} of {} runs: {}", found.second, runs_.size(), notice.text));
      }
    }
  }

  void advise() {
    if (prediction_.figures().empty()) return;
    const auto& sources = prediction_.figures(0).sources();
    const auto best = std::ranges::find_if(sources, [](const v1::Prediction::Source& source) {
      return !source.test().empty() && source.name() != kModelSource && source.share() > 0;
    });
    std::string advice;
    if (!sources.empty() && sources[0].name() == kModelSource)
      advice = fmt::format("The greatest doubt ({:.0f}%) is the model's own, which only {} would narrow. ",
                           100 * sources[0].share(), sources[0].test());
    if (!sources.empty() && sources[0].name() == kSeedSource)
      advice = fmt::format("The greatest doubt ({:.0f}%) is the scatter between specimens, which no test narrows. ",
                           100 * sources[0].share());
    prediction_.set_advice(
        advice +
        (best == sources.end()
             ? "No test of the material would narrow the interval."
             : fmt::format(
                   "Of the material's tests, {} would narrow the interval most: {} causes {:.0f}% of the doubt.",
                   best->test(), best->name(), 100 * best->share())));
  }

  static constexpr double kWidestBand = 3;  // times the greatest load of any run at that point

  const v1::Study& study_;
  const v1::PredictionDesign& design_;
  std::span<const DrawnRun> runs_;
  v1::Prediction prediction_;
  Variance load_error_{0, 2};
};

}  // namespace

v1::Prediction predict(const v1::Study& study, std::span<const DrawnRun> runs, const v1::StudyReport::Point& overall) {
  return Predictor(study, runs).predict(overall);
}

}  // namespace ldpm
