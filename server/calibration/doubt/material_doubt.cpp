#include "server/calibration/doubt/material_doubt.h"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "common/input_error.h"
#include "common/results/notices.h"
#include "core/compile/tables.h"
#include "core/models/concrete/model_code.h"
#include "server/calibration/planning/identification.h"
#include "server/calibration/search/parameter.h"
#include "spec/overlay.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

// The Model Code's characteristic values lie 8 MPa, and 30%, below its means.
constexpr double kFivePercentScore = 1.645;
constexpr double kStrengthDeviation = 8 / kFivePercentScore;  // MPa
constexpr double kTensileVariation = 0.3 / kFivePercentScore;
constexpr double kMostStrengthVariation = 0.2;  // The 8 MPa are not meant for weak concrete.
// Its four kinds of aggregate give 0.7 to 1.2 times the usual modulus, which is taken as a 95% interval.
constexpr double kModulusVariation = 0.13;
constexpr double kSpecimensOfAFigure = 3;

// The job's own form of a key comes first, since resolving turns some keys into others.
std::optional<double> value_of_key(const v1::JobSpec& given, const v1::JobSpec& resolved, const std::string& key) {
  const std::optional<double> own = number_at(given, key);
  return own ? own : number_at(resolved, key);
}

void add_doubt_notice(const std::string& text, v1::PredictionDesign& design) {
  *design.add_notices() = to_message({"assumed-doubt", "material", text});
}

}  // namespace

MaterialDoubt::MaterialDoubt(const v1::JobSpec& given, const v1::JobSpec& resolved,
                             const std::vector<std::string>& drawn, v1::PredictionDesign& design)
    : drawn_(drawn), design_(design) {
  design.set_is_from_datasheet(resolved.has_datasheet() && !given.material().has_tensile_strength());
  if (!given.provenance().keys().empty()) {
    take_covariance(given, resolved);
    return;
  }
  design.is_from_datasheet() ? take_code_scatter(given, resolved.datasheet()) : assume_scatter(resolved);
  mixing_.setIdentity(std::ssize(keys_), std::ssize(keys_));
}

bool MaterialDoubt::add(const Key& key, const std::string& test) {
  if (std::ranges::count(drawn_, key.name) > 0) return false;
  keys_.push_back(key);
  v1::PredictionDesign::Input& input = *design_.add_inputs();
  input.set_key(key.name);
  input.set_test(test);
  return true;
}

void MaterialDoubt::take_covariance(const v1::JobSpec& given, const v1::JobSpec& resolved) {
  constexpr double kMostVariation = 0.7;  // Two deviations are then a factor of four, beyond which a fit says nothing.
  const v1::Provenance& fit = given.provenance();
  const int count = fit.keys_size();
  if (fit.deviations_size() != count)
    throw InputError::at_key("provenance.deviations",
                             fmt::format("needs {} entries, one for each of provenance.keys", count));
  if (!fit.correlations().empty() && fit.correlations_size() != count * count)
    throw InputError::at_key("provenance.correlations",
                             fmt::format("needs {} entries, a row for each key", count * count));
  std::vector<int> kept;
  for (int i = 0; i < count; ++i) {
    const std::string key = job_key_of(fit.keys(i));
    const std::optional<double> value = value_of_key(given, resolved, key);
    if (!value) {
      design_.add_assumptions(fmt::format("The job has no {}, so the doubt in that is left out.", key));
      continue;
    }
    const v1::Rule& rule = rule_of(*number_field(resolved, key));
    const bool is_positive = *value > 0 && (rule.has_above() || rule.min() > 0);
    const double variation = is_positive ? std::min(kMostVariation, fit.deviations(i) / *value) : 0;
    if (add({key, variation, fit.deviations(i)}, test_for(fit.keys(i)))) kept.push_back(i);
  }
  mixing_.setIdentity(std::ssize(kept), std::ssize(kept));
  if (!fit.correlations().empty() && !kept.empty()) {
    // The symmetric root keeps each score nearest to its own key, so that the sources can be told apart.
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
        Eigen::MatrixXd::Map(fit.correlations().data(), count, count)(kept, kept));
    const Eigen::MatrixXd& axes = solver.eigenvectors();
    mixing_ = axes * solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal() * axes.transpose();
  }
  design_.add_assumptions(
      "The doubt in the material is the covariance of its fit. The member is taken to be of the very concrete that was "
      "tested.");
  if (fit.has_matches() && !fit.matches())
    add_doubt_notice("the fit of this material did not match all of its tests, so its covariance understates the doubt",
                     design_);
}

void MaterialDoubt::take_code_scatter(const v1::JobSpec& given, const v1::Datasheet& sheet) {
  const double strength = std::min(kMostStrengthVariation, kStrengthDeviation / cylinder_strength_of(sheet));
  // The compressive strength explains a part of the scatter in tension.
  const double tension = std::sqrt(std::pow(kTensileVariation, 2) - std::pow(2 * strength / 3, 2));
  const auto narrowed = [](double variation, bool is_measured) {
    return is_measured ? variation / std::sqrt(kSpecimensOfAFigure) : variation;
  };
  add({sheet.has_cube_strength() ? "datasheet.cube_strength" : "datasheet.compressive_strength", strength},
      "compression tests of the very batch");
  add({sheet.has_splitting_strength() ? "datasheet.splitting_strength" : "datasheet.tensile_strength",
       narrowed(tension, sheet.has_tensile_strength() || sheet.has_splitting_strength()), 0, code_tensile_strength},
      "splitting or direct tension tests");
  add({"datasheet.fracture_energy", narrowed(kTensileVariation, sheet.has_fracture_energy()), 0, code_fracture_energy},
      test_for("fracture_energy"));
  if (!given.material().has_young_modulus() && !given.material().has_normal_modulus())
    add({"datasheet.young_modulus", narrowed(kModulusVariation, sheet.has_young_modulus()), 0, code_modulus},
        test_for("young_modulus"));
  std::string list;
  for (const Key& key : keys_)
    list += fmt::format("{}{} by {:.0f}%", list.empty() ? "" : ", ", key.name, 100 * key.variation);
  if (!list.empty()) design_.add_assumptions("The concrete scatters as the fib Model Code expects: " + list + ".");
}

void MaterialDoubt::assume_scatter(const v1::JobSpec& resolved) {
  constexpr double kUsualStrength = 38;  // MPa
  constexpr double kStrengthVariation = kStrengthDeviation / kUsualStrength;
  const char* toughness = resolved.material().has_characteristic_length() ? "characteristic_length" : "fracture_energy";
  add({"material.tensile_strength", kStrengthVariation}, test_for("tensile_strength"));
  if (const std::string key = job_key_of(toughness); number_at(resolved, key))
    add({key, kTensileVariation}, test_for(toughness));
  add_doubt_notice(
      fmt::format("nothing tells how well this material is known, so its strength is assumed to scatter by {:.0f}% and "
                  "its toughness by {:.0f}%; give a [datasheet], or the material file of a fit",
                  100 * kStrengthVariation, 100 * kTensileVariation),
      design_);
}

std::vector<double> MaterialDoubt::draw(std::span<const double> scores, const v1::JobSpec& resolved,
                                        v1::JobSpec& given) const {
  const Eigen::VectorXd correlated = mixing_ * Eigen::VectorXd::Map(scores.data(), std::ssize(scores));
  const double mean_strength = cylinder_strength_of(resolved.datasheet());
  std::vector<double> values;
  for (const Key& key : keys_) {
    const double score = correlated[std::ssize(values)];
    std::optional<double> centre = value_of_key(given, resolved, key.name);
    if (key.code != nullptr) {
      const double drawn = cylinder_strength_of(given.datasheet());
      centre = key.code(drawn > 0 ? drawn : mean_strength) * (centre ? *centre / key.code(mean_strength) : 1);
    }
    // A datasheet gives means, and a fit the likeliest values.
    const double shift = design_.is_from_datasheet() ? -key.variation * key.variation / 2 : 0;
    const double value = key.variation > 0 ? centre.value_or(0) * std::exp(key.variation * score + shift)
                                           : centre.value_or(0) + key.deviation * score;
    const v1::Rule& rule = rule_of(*number_field(resolved, key.name));
    values.push_back(
        std::clamp(to_five_digits(value), rule.has_min() ? rule.min() : 0, rule.has_max() ? rule.max() : HUGE_VAL));
    set_number(given, key.name, values.back());
  }
  return values;
}

}  // namespace ldpm
