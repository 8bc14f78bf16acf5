#include "server/calibration/planning/figures.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "server/calibration/planning/test_kinds.h"
#include "spec/schema.h"

namespace ldpm {

const FittedFigure& fitted_figure(std::string_view name) {
  static const std::vector<FittedFigure> kKinds = {{"compressive_strength", "compressive_strength_MPa", 1, 0},
                                                   {"tensile_strength", "tensile_strength_MPa", 1, 0},
                                                   {"splitting_strength", "splitting_strength_MPa", 1, 0},
                                                   {"flexural_strength", "flexural_strength_MPa", 1, 0},
                                                   {"young_modulus", "young_modulus_MPa", 0, 1},
                                                   {"poisson_ratio", "poisson_ratio", 0, 0},
                                                   {"fracture_energy", "fracture_energy_J_per_m2", 2, -1, 1e-3},
                                                   {"peak_load", "peak_load_N", 1, 0},
                                                   {"peak_stress", "peak_stress_MPa", 1, 0},
                                                   {"displacement_at_peak", "displacement_at_peak_mm", 1, -1},
                                                   {"strain_at_peak", "strain_at_peak", 1, -1},
                                                   {"limit_of_proportionality", "limit_of_proportionality_MPa", 1, 0},
                                                   {"fr1", "fR1_MPa", 1, 0},
                                                   {"fr2", "fR2_MPa", 1, 0},
                                                   {"fr3", "fR3_MPa", 1, 0},
                                                   {"fr4", "fR4_MPa", 1, 0}};
  return kKinds.at(std::ranges::find(kKinds, name, &FittedFigure::name) - kKinds.begin());
}

void list_figures(const v1::FitTest& test, const std::string& key, v1::Fit::Test& shown) {
  constexpr double kLeastFigure = 1e-9;
  for (const pb::FieldDescriptor* field : fields_of(*v1::Figures::descriptor())) {
    for (const Entry& entry : entries_of(test.measured(), *field)) {
      const Figure wanted = fitted_figure(field->name()).figure;
      const auto source =
          std::ranges::find_if(standard_tests(), [&](const auto& kind) { return kind.reports(wanted); });
      if (source != standard_tests().end() && !kind_of(test.job().test()).reports(wanted)) {
        throw InputError::at_key(
            entry.key(key + ".measured"),
            fmt::format("comes from a job with test.kind = \"{}\"; for this one, give peak_stress or peak_load",
                        source->name));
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
