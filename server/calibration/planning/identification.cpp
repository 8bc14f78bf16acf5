#include "server/calibration/planning/identification.h"

#include <algorithm>
#include <string_view>

#include "server/calibration/planning/figures.h"
#include "server/calibration/planning/test_kinds.h"
#include "server/calibration/search/parameter.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

bool is_among(const std::string& name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name.substr(name.rfind('.') + 1)) > 0;
}

bool is_modulus(const std::string& name) { return is_among(name, {"normal_modulus", "young_modulus"}); }

bool is_of_compaction(const std::string& name) {
  return is_among(name, {"compressive_yield_stress", "hardening_ratio", "rehardening_onset", "rehardening_coefficient",
                         "hardening_exponent"});
}

std::vector<std::string> parameters_of(const v1::FitPlan::Test& test, bool has_unconfined) {
  const v1::JobSpec& job = test.given().job();
  const v1::Figures& figures = test.given().measured();
  const bool has_peak = figures.has_compressive_strength() || figures.has_tensile_strength() ||
                        figures.has_splitting_strength() || figures.has_flexural_strength() ||
                        figures.has_peak_load() || figures.has_peak_stress() ||
                        figures.has_limit_of_proportionality() || test.ending() >= v1::FitPlan::RISING;
  const bool softens = test.ending() == v1::FitPlan::SOFTENED;
  const bool has_facets = has_facet_law(job);
  std::vector<std::string> names;
  const auto add_if = [&](bool condition, const char* name) {
    if (condition) names.emplace_back(name);
  };
  switch (regime_of(job)) {
    case Regime::kTension:
      add_if(has_peak, "tensile_strength");
      // The fibres' share of the tail hides the matrix's.
      if (!job.fibres().empty()) {
        add_if(has_residual_strengths(figures) || test.ending() >= v1::FitPlan::RISING, "bond_stress");
        break;
      }
      add_if((softens && !kind_of(job.test()).halves_carry_on) || figures.has_fracture_energy(),
             job.material().has_fracture_energy() ? "fracture_energy" : "characteristic_length");
      break;
    case Regime::kCompression:
      add_if(has_peak, "shear_strength_ratio");
      add_if(softens || figures.has_strain_at_peak() || figures.has_displacement_at_peak(),
             has_facets ? "softening_exponent" : "shear_energy_ratio");
      break;
    case Regime::kConfinedShear:
      add_if(has_peak && !has_unconfined, "shear_strength_ratio");
      add_if(has_peak && (has_unconfined || is_confined(job)), has_facets ? "initial_friction" : "asymptote_slope");
      break;
    case Regime::kCompaction:
      add_if(has_peak, "compressive_yield_stress");
      add_if(test.ending() >= v1::FitPlan::RISING, "hardening_ratio");
  }
  return names;
}

}  // namespace

std::vector<std::string> identified_parameters(const v1::FitPlan& plan, bool knows_modulus) {
  const auto any_test = [&](const auto& holds) { return std::ranges::any_of(plan.tests(), holds); };
  const bool has_unconfined =
      any_test([](const auto& test) { return regime_of(test.given().job()) == Regime::kCompression; });
  std::vector<std::string> names;
  if (!knows_modulus && any_test([](const auto& test) {
        return test.ending() != v1::FitPlan::NO_CURVE || test.given().measured().has_young_modulus();
      })) {
    names.emplace_back("normal_modulus");
  }
  for (const v1::FitPlan::Test& test : plan.tests()) {
    for (const std::string& name : parameters_of(test, has_unconfined)) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  return names;
}

std::string test_for(const std::string& name) {
  if (is_modulus(name) || is_among(name, {"alpha", "poisson_ratio", "aggregate_modulus_ratio"}))
    return "a compression test with gauges along and across the specimen";
  if (is_among(name, {"tensile_strength"})) return "a tension test, or beams of two sizes";
  if (is_among(name, {"characteristic_length", "fracture_energy"})) return "a notched beam, followed far past its peak";
  if (is_among(name, {"shear_strength_ratio"})) return "a compression test beside one in tension or bending";
  if (is_among(name, {"softening_exponent", "shear_energy_ratio", "confinement_strain"}))
    return "a compression test, followed far past its peak";
  if (is_among(name, {"initial_friction", "asymptote_slope"}))
    return "a biaxial or triaxial test beside an unconfined one";
  if (is_among(name, {"unloading_factor"})) return "a cyclic test, whose loops you must match by eye";
  if (job_key_of(name).starts_with("fibres")) return "a notched beam to EN 14651, or the pull-out of single fibres";
  if (name.starts_with("bars")) return "a pull-out test, or a tension test of the bar";
  if (is_among(name, {"density"})) return "a weighing";
  if (is_of_compaction(name) || is_among(name, {"densification_ratio", "fissure_closure", "fissure_opening"}))
    return "a hydrostatic test, taken well past the collapse of the pores";
  return "a triaxial test at a high pressure, or one in uniaxial strain";
}

bool can_feel(const v1::FitPlan::Test& test, const std::string& name) {
  const v1::JobSpec& job = test.given().job();
  if (number_field(job, job_key_of(name)) == nullptr) return false;
  if (name == "density") return job.solver().mode() == v1::Solver::MODE_DYNAMIC;
  if (job.solver().elastic() || (test.ending() == v1::FitPlan::ELASTIC && !test.given().has_measured()))
    return is_modulus(name) || is_among(name, {"alpha", "poisson_ratio", "aggregate_modulus_ratio"});
  return !(kind_of(job.test()).has_grips && is_of_compaction(name));
}

Scaling scaling_of(const v1::FitPlan& plan, const v1::FitPlan::Test& test, const std::string& name) {
  const v1::JobSpec& job = test.given().job();
  const auto is_energy = [](const v1::Bound& bound) { return bound.key() == "fracture_energy"; };
  const bool keeps_length =
      !job.material().has_fracture_energy() && std::ranges::none_of(plan.spec().bounds(), is_energy);
  const bool is_one_material = job.elastic().meshes().empty() && !job.elastic().has_young_modulus() &&
                               !job.test().has_plate() && job.regions().empty() && job.interfaces().empty() &&
                               !is_reinforced(job);
  const bool is_of_load = test.given().y() == "load" || test.given().y() == "stress";
  if (law_of(job) != v1::Material::LAW_CONCRETE || !keeps_length || !is_one_material || !is_of_load ||
      !is_plain_ramp(job))
    return Scaling::kNone;
  if (name == "normal_modulus" || name == "young_modulus") return Scaling::kModulus;
  // The pores' collapse does not scale along, but hardly matters without confinement.
  const bool is_loaded_alone = !is_confined(job) && job.test().path() == v1::Test::PATH_UNSPECIFIED;
  return name == "tensile_strength" && is_loaded_alone ? Scaling::kStrength : Scaling::kNone;
}

}  // namespace ldpm
