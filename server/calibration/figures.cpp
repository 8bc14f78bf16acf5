#include "server/calibration/figures.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "spec/schema.h"

namespace ldpm {

const FittedFigure& fitted_figure(const std::string& name) {
  using Test = v1::Test;
  static const std::vector<Test::Kind> kBeams = {Test::KIND_THREE_POINT_BENDING, Test::KIND_FOUR_POINT_BENDING,
                                                 Test::KIND_SEMI_CIRCULAR_BEND};
  static const std::vector<Test::Kind> kNotchedBeams = {Test::KIND_EN_14651, Test::KIND_THREE_POINT_BENDING};
  static const std::vector<FittedFigure> kKinds = {
      {"compressive_strength", "compressive_strength_MPa", 1, 0, {Test::KIND_COMPRESSION}},
      {"tensile_strength", "tensile_strength_MPa", 1, 0, {Test::KIND_TENSION}},
      {"splitting_strength", "splitting_strength_MPa", 1, 0, {Test::KIND_SPLITTING}},
      {"flexural_strength", "flexural_strength_MPa", 1, 0, kBeams},
      {"young_modulus", "young_modulus_MPa", 0, 1},
      {"poisson_ratio", "poisson_ratio", 0, 0},
      {"fracture_energy",
       "fracture_energy_J_per_m2",
       2,
       -1,
       {Test::KIND_TENSION, kBeams[0], kBeams[1], kBeams[2]},
       1e-3},
      {"peak_load", "peak_load_N", 1, 0},
      {"peak_stress", "peak_stress_MPa", 1, 0},
      {"displacement_at_peak", "displacement_at_peak_mm", 1, -1},
      {"strain_at_peak", "strain_at_peak", 1, -1},
      {"limit_of_proportionality", "limit_of_proportionality_MPa", 1, 0, kNotchedBeams},
      {"fr1", "fR1_MPa", 1, 0, kNotchedBeams},
      {"fr2", "fR2_MPa", 1, 0, kNotchedBeams},
      {"fr3", "fR3_MPa", 1, 0, kNotchedBeams},
      {"fr4", "fR4_MPa", 1, 0, kNotchedBeams}};
  return kKinds.at(std::ranges::find(kKinds, name, &FittedFigure::name) - kKinds.begin());
}

void list_figures(const v1::FitTest& test, const std::string& key, v1::Fit::Test& shown) {
  constexpr double kLeastFigure = 1e-9;
  for (const pb::FieldDescriptor* field : fields_of(*v1::Figures::descriptor())) {
    for (const Entry& entry : entries_of(test.measured(), *field)) {
      const std::vector<v1::Test::Kind>& tests = fitted_figure(field->name()).tests;
      if (!tests.empty() && std::ranges::count(tests, test.job().test().kind()) == 0) {
        throw InputError::at_key(
            entry.key(key + ".measured"),
            fmt::format("comes from a job with test.kind = \"{}\"; for this one, give peak_stress or peak_load",
                        enum_word(*v1::Test::Kind_descriptor()->FindValueByNumber(tests[0]))));
      }
      if (entry.number() < kLeastFigure && field->name() != "poisson_ratio")
        throw InputError::at_key(entry.key(key + ".measured"), "is too small for any test; check its unit");
      v1::Fit::Figure& figure = *shown.add_figures();
      figure.set_name(field->name());
      figure.set_unit(rule_of(*field).unit());
      figure.set_measured(entry.number());
    }
  }
}

}  // namespace ldpm
