#include "server/calibration/search/parameter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>
#include <vector>

#include "common/input_error.h"
#include "common/text.h"
#include "core/compile/law_keys.h"
#include "spec/conditions.h"
#include "spec/overlay.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

// Where the material has the other key of a pair, by the relations for uniform strain.
std::optional<double> start_in(const v1::JobSpec& job, const std::string& name) {
  if (const auto value = number_at(job, job_key_of(name))) return value;
  v1::JobSpec whole;
  v1::Material& material = *whole.mutable_material() = job.material();
  const double ratio = material.poisson_ratio();
  if (!material.has_alpha()) material.set_alpha((1 - 4 * ratio) / (1 + ratio));
  material.set_poisson_ratio((1 - material.alpha()) / (4 + material.alpha()));
  const double softer = 1 - 2 * material.poisson_ratio();
  if (!material.has_normal_modulus()) material.set_normal_modulus(material.young_modulus() / softer);
  material.set_young_modulus(softer * material.normal_modulus());
  const double energy_per_length = std::pow(material.tensile_strength(), 2) / (2 * material.normal_modulus());
  if (!material.has_fracture_energy())
    material.set_fracture_energy(energy_per_length * material.characteristic_length());
  material.set_characteristic_length(material.fracture_energy() / energy_per_length);
  if (material.has_crushing_ratio()) material.set_compressive_yield_stress(crushing_stress_of(material));
  const bool is_of_material = job_key_of(name).find("material.") != std::string::npos;
  return is_of_material ? number_at(whole, "material." + name.substr(name.rfind('.') + 1)) : std::nullopt;
}

[[noreturn]] void refuse_name(const std::string& name, const std::string& key) {
  std::vector<std::string> names;
  for (const pb::FieldDescriptor* field : fields_of(*v1::Material::descriptor())) names.emplace_back(field->name());
  const std::optional<std::string> nearest = nearest_word(name, names);
  throw InputError::at_key(
      key, fmt::format("is \"{:.60}\", which is no number of this material; {}", name,
                       nearest && nearest != name ? "did you mean " + *nearest + "?" : "name a key that its law has"));
}

v1::Bound bound_of(const v1::Rule& rule, const v1::Bound& given, double start) {
  constexpr double kReach = 20;
  const double least = rule.has_min() ? rule.min() : rule.above() + 1e-9;
  const double most = rule.has_max() ? rule.max() : rule.below() - 1e-9;
  v1::Bound bound;
  bound.set_min(std::max(least, given.has_min() ? given.min() : start > 0 && least >= 0 ? start / kReach : least));
  bound.set_max(std::min(most, given.has_max() ? given.max() : start > 0 ? start * kReach : 1));
  return bound;
}

}  // namespace

double to_five_digits(double value) {
  if (const std::optional<double> rounded = parse_number(fmt::format("{:.5g}", value))) return *rounded;
  throw InputError::at_key("tests",
                           "lead to a number that is not finite; check the units and the range of what was measured");
}

double Parameter::value_at(double coordinate) const {
  if (coordinate == 0) return start_;
  const double value = is_logarithmic() ? start_ * std::exp(coordinate) : start_ + unit() * coordinate;
  return std::clamp(to_five_digits(value), bound_.min(), bound_.max());
}

double Parameter::coordinate_of(double value) const {
  return is_logarithmic() ? std::log(value / start_) : (value - start_) / unit();
}

std::string job_key_of(const std::string& name) {
  if (name.starts_with("fibers")) return job_key_of("fibres" + name.substr(6));
  if (name.find('.') == std::string::npos) {
    const bool is_of_fibres = v1::Material::descriptor()->FindFieldByName(name) == nullptr &&
                              v1::Fibres::descriptor()->FindFieldByName(name) != nullptr;
    return (is_of_fibres ? "fibres[0]." : "material.") + name;
  }
  // "regions.0.material.alpha" is "regions[0].material.alpha".
  const std::size_t dot = name.find('.');
  const std::size_t end = name.find_first_not_of("0123456789", dot + 1);
  if (end == dot + 1 && name.starts_with("fibres.")) return "fibres[0]" + name.substr(dot);
  if (end == dot + 1 || end == std::string::npos) return name;
  return name.substr(0, dot) + "[" + name.substr(dot + 1, end - dot - 1) + "]" + name.substr(end);
}

std::string parameter_name(const std::string& typed) {
  constexpr std::string_view kTable = "material.";
  std::string name = lower_case(trimmed(typed));
  std::ranges::replace(name, '-', '_');
  std::ranges::replace(name, ' ', '_');
  return name.starts_with(kTable) ? name.substr(kTable.size()) : name;
}

void add_parameter(const std::string& name, const v1::Bound& given, const std::string& key, v1::FitPlan& plan) {
  const auto has_it = [&](const v1::FitPlan::Test& test) {
    return number_field(test.given().job(), job_key_of(name)) != nullptr;
  };
  const auto test = std::ranges::find_if(plan.tests(), has_it);
  if (test == plan.tests().end()) refuse_name(name, key);
  v1::JobSpec job = test->given().job();
  const pb::FieldDescriptor& field = *number_field(job, job_key_of(name));
  const std::optional<double> start = start_in(job, name);
  set_number(job, job_key_of(name), start.value_or(0));
  drop_inapplicable_keys(job);
  const bool is_of_set_up = name.starts_with("test.") || name.starts_with("solver.") || name.starts_with("specimen.") ||
                            name.starts_with("output.") || name.starts_with("mix.") || name.starts_with("voronoi.");
  if (!start || is_of_set_up || !number_at(job, job_key_of(name))) refuse_name(name, key);

  v1::Bound& bound = *plan.mutable_spec()->add_bounds() = bound_of(rule_of(field), given, *start);
  bound.set_key(name);
  if (bound.min() >= bound.max()) {
    throw InputError::at_key(
        "bounds", fmt::format("leave {} no room: it would lie from {:g} to {:g}; give both min and max", name,
                              bound.min(), bound.max()));
  }
  v1::Fit::Parameter& shown = *plan.mutable_start()->add_parameters();
  shown.set_name(name);
  shown.set_unit(rule_of(field).unit());
  shown.set_start(std::clamp(to_five_digits(*start), bound.min(), bound.max()));
  shown.set_value(shown.start());
}

}  // namespace ldpm
