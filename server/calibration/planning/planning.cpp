#include "server/calibration/planning/planning.h"
#include "core/compile/tables.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <string>
#include <vector>

#include "common/input_error.h"
#include "server/calibration/planning/datasheet.h"
#include "server/calibration/planning/figures.h"
#include "server/calibration/planning/identification.h"
#include "server/calibration/planning/job_resolver.h"
#include "server/calibration/planning/measurement.h"
#include "server/calibration/planning/run_limits.h"
#include "server/calibration/planning/specimens.h"
#include "server/calibration/planning/test_kinds.h"
#include "server/calibration/search/least_squares.h"
#include "server/calibration/search/parameter.h"
#include "server/calibration/search/search.h"
#include "spec/keys.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

class Planner {
 public:
  Planner(const v1::FitSpec& fit, const std::filesystem::path& inputs, const JobCheck& check)
      : fit_(fit), files_(inputs), report_(*plan_.mutable_start()), resolver_(fit, check, report_) {
    for (const std::string& typed : fit.parameters()) names_.push_back(parameter_name(typed));
  }

  v1::FitPlan plan() && {
    if (!fit_.has_datasheet()) Keys(fit_, "").need({"tests"}, "add [[tests]], a [datasheet], or both");
    for (int i = 0; i < fit_.tests_size(); ++i) add_test(fit_.tests(i), entry_key("tests", i));
    if (fit_.has_datasheet()) sheet_ = completed_datasheet(fit_, plan_);
    take_elastic_constants();
    for (int i = 0; i < fit_.tests_size(); ++i)
      resolver_.resolve(*plan_.mutable_tests(i), known_, entry_key("tests", i));
    if (fit_.has_datasheet()) add_datasheet_tests();
    choose_parameters();
    settle_compliance();
    report_direct_constants();
    note_gaps();

    constexpr unsigned kUsualFirstSeed = 1001;  // apart from those that users give their own jobs
    constexpr unsigned kUsualMaxRuns = 400;
    v1::FitSpec& spec = *plan_.mutable_spec();
    if (fit_.has_seeds()) spec.set_seeds(fit_.seeds());
    spec.set_first_seed(fit_.has_first_seed() ? fit_.first_seed() : kUsualFirstSeed);
    spec.set_max_runs(fit_.has_max_runs() ? fit_.max_runs() : kUsualMaxRuns);
    const bool has_own_start = !fit_.preset().empty() || fit_.has_material() || !fit_.parameters().empty();
    if (fit_.tests().empty() && !has_own_start && cylinder_strength_of(fit_.datasheet()) > 0)
      *spec.mutable_datasheet() = fit_.datasheet();  // See starts_near.
    report_.set_name(fit_.name());
    estimate_runs(plan_);
    return std::move(plan_);
  }

 private:
  void add_test(const v1::FitTest& given, const std::string& key) {
    const Keys keys(given, key);
    if (given.measured().ByteSizeLong() == 0)
      keys.need({"curve"}, "name the file of the measured curve, or give figures as `measured`");
    for (const char* name :
         {"x", "y", "x_column", "y_column", "x_unit", "y_unit", "block", "range", "machine_stiffness", "keep_toe"}) {
      if (keys.has(name)) keys.need({"curve"}, fmt::format("{} is of a curve", name));
    }
    Keys(given.job(), key + ".job").need({"test"}, "the job needs a [test] table");
    v1::FitPlan::Test& test = *plan_.add_tests();
    v1::Fit::Test& shown = *report_.add_tests();
    *test.mutable_given() = given;
    *shown.mutable_job() = given.job();
    if (!test.given().has_keep_toe() && is_rock(resolver_.with_start(given.job())))
      test.mutable_given()->set_keep_toe(true);
    read_measurements(files_, key, test, shown, report_);
    list_figures(given, key, shown);
    shown.set_name(given.job().name().empty() ? fmt::format("Test {}", report_.tests_size()) : given.job().name());
    if (const auto warning = disagreement_in(test, shown)) report_.add_warnings(*warning);
    if (given.has_machine_stiffness() && !(shown.x().ends_with("_mm") && shown.y().ends_with("_N")))
      keys.refuse("machine_stiffness", "needs a curve of load against a length; remove it");
    limit_run(test, shown);
  }

  bool is_listed(std::initializer_list<const char*> names) const {
    return std::ranges::any_of(names, [&](const char* name) { return std::ranges::count(names_, name) > 0; });
  }

  v1::JobSpec first_job() const {
    return resolver_.with_start(fit_.tests().empty() ? v1::JobSpec() : fit_.tests(0).job());
  }

  // A measured E or ν goes straight into the material, if the law has such a key.
  void take_elastic_constants() {
    std::vector<double> moduli;
    std::vector<double> ratios;
    const auto take = [&](const auto& figures) {
      if (figures.has_young_modulus()) moduli.push_back(figures.young_modulus());
      if (figures.has_poisson_ratio()) ratios.push_back(figures.poisson_ratio());
    };
    take(sheet_.figures);
    for (const v1::FitTest& test : fit_.tests()) take(test.measured());
    const auto mean = [](const std::vector<double>& values) {
      return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    };
    is_modulus_direct_ =
        !moduli.empty() && has_facet_law(first_job()) && !is_listed({"normal_modulus", "young_modulus"});
    is_ratio_direct_ = !ratios.empty() && !is_listed({"alpha", "poisson_ratio"});
    is_modulus_measured_ = !moduli.empty();
    v1::Material measured;
    if (is_modulus_direct_) measured.set_young_modulus(mean(moduli));
    if (is_ratio_direct_) measured.set_poisson_ratio(mean(ratios));
    overlay(known_, measured);
  }

  void add_datasheet_tests() {
    if (is_rock(first_job()))
      throw InputError::at_key("datasheet", "is for concrete; give a rock's own tests as [[tests]]");
    const v1::Datasheet& sheet = sheet_.figures;
    // The first specimen settles the mix, which the size of the others follows.
    for (std::size_t i = 0; i < datasheet_tests(sheet, resolver_.largest_aggregate()).size(); ++i) {
      add_test(datasheet_tests(sheet, resolver_.largest_aggregate())[i], "datasheet");
      resolver_.resolve(*plan_.mutable_tests()->rbegin(), known_, "datasheet");
    }
    // Any specimen has the elastic constants.
    const int index = std::min(fit_.tests_size(), plan_.tests_size() - 1);
    v1::FitTest& carrier = *plan_.mutable_tests(index)->mutable_given();
    if (sheet.has_young_modulus()) carrier.mutable_measured()->set_young_modulus(sheet.young_modulus());
    if (sheet.has_poisson_ratio()) carrier.mutable_measured()->set_poisson_ratio(sheet.poisson_ratio());
    report_.mutable_tests(index)->clear_figures();
    list_figures(carrier, "datasheet", *report_.mutable_tests(index));
    for (int i = index; i < report_.tests_size(); ++i) {
      for (v1::Fit::Figure& figure : *report_.mutable_tests(i)->mutable_figures()) {
        figure.set_assumed(sheet_.assumed.contains(figure.name()));
        if (!figure.assumed()) continue;
        report_.add_notes(fmt::format("{} is assumed to be {:.4g} {}, from the strength by the fib Model Code 2010",
                                      figure.name(), figure.measured(), figure.unit()));
      }
    }
  }

  void choose_parameters() {
    if (names_.empty()) names_ = identified_parameters(plan_, is_modulus_direct_);
    std::map<std::string, v1::Bound> bounds;
    for (int i = 0; i < fit_.bounds_size(); ++i) {
      const std::string name = parameter_name(fit_.bounds(i).key());
      if (std::ranges::count(names_, name) == 0 || !bounds.emplace(name, fit_.bounds(i)).second) {
        throw InputError::at_key(entry_key("bounds", i) + ".key",
                                 fmt::format("must name, once, one of the fitted keys: {}", fmt::join(names_, ", ")));
      }
    }
    v1::JobSpec fitted = plan_.tests(0).given().job();
    for (int i = 0; i < std::ssize(names_); ++i) {
      add_parameter(names_[i], bounds[names_[i]], entry_key("parameters", i), plan_);
      set_number(fitted, job_key_of(names_[i]), i + 1);
    }
    for (int i = 0; i < std::ssize(names_); ++i) {
      if (number_field(fitted, job_key_of(names_[i])) == nullptr || number_at(fitted, job_key_of(names_[i])) == i + 1)
        continue;
      throw InputError::at_key(entry_key("parameters", i),
                               "is given twice, or beside a key that takes its place; keep one");
    }
  }

  // A travel includes the machine's own, so it tells the stiffness only if nothing else does.
  void settle_compliance() {
    const auto is_gauged = [](const v1::FitPlan::Test& test) {
      const v1::FitTest& given = test.given();
      return !given.curve().empty() && (given.x() != "displacement" || given.has_machine_stiffness());
    };
    const bool is_fitted = is_listed({"normal_modulus", "young_modulus"});
    const bool has_gauge = std::ranges::any_of(plan_.tests(), is_gauged);
    bool rests_on_travel = false;
    for (v1::FitPlan::Test& test : *plan_.mutable_tests()) {
      if (test.given().curve().empty() || (test.given().y() != "load" && test.given().y() != "stress")) continue;
      test.set_finds_compliance(!is_fitted || is_modulus_measured_ || (has_gauge && !is_gauged(test)));
      rests_on_travel |= !test.finds_compliance() && !is_gauged(test);
    }
    if (!rests_on_travel) return;
    report_.add_warnings(
        "the modulus is fitted to a displacement. If that is the machine's travel, the modulus comes out too low; give "
        "the measured young_modulus, or the test's machine_stiffness");
  }

  void report_direct_constants() {
    const auto add = [&](const char* name, const char* unit, double value, double deviation) {
      v1::Fit::Parameter& shown = *report_.add_parameters();
      shown.set_name(name);
      shown.set_unit(unit);
      shown.set_start(value);
      shown.set_value(value);
      shown.set_assumed(sheet_.assumed.contains(name));
      shown.set_deviation(to_five_digits(shown.assumed() ? kAssumedError * value : deviation));
      for (v1::Fit::Test& test : *report_.mutable_tests()) {
        for (v1::Fit::Figure& figure : *test.mutable_figures())
          figure.set_direct(figure.direct() || figure.name() == name);
      }
    };
    if (is_modulus_direct_) add("young_modulus", "MPa", known_.young_modulus(), kFigureError * known_.young_modulus());
    if (is_ratio_direct_) add("poisson_ratio", "", known_.poisson_ratio(), kFigureError);
  }

  void note_gaps() {
    const auto note = [&](std::initializer_list<const char*> names) {
      const std::string name = *names.begin();
      if (!is_listed(names))
        report_.add_notes(fmt::format("{} keeps its start; it is found from {}", name, test_for(name)));
    };
    note({"tensile_strength"});
    if (has_facet_law(report_.material())) note({"characteristic_length", "fracture_energy"});
    note({"shear_strength_ratio"});
  }

  const v1::FitSpec& fit_;
  CurveFiles files_;
  v1::FitPlan plan_;
  v1::Fit& report_;
  JobResolver resolver_;
  FullDatasheet sheet_;
  std::vector<std::string> names_;
  v1::Material known_;
  bool is_modulus_measured_ = false;
  bool is_modulus_direct_ = false;
  bool is_ratio_direct_ = false;
};

}  // namespace

v1::FitPlan plan_fit(const v1::FitSpec& fit, const std::filesystem::path& inputs, const JobCheck& check) {
  return Planner(fit, inputs, check).plan();
}

}  // namespace ldpm
