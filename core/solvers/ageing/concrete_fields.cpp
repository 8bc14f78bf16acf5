#include "core/solvers/ageing/concrete_fields.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/parallel.h"

namespace ldpm {
namespace {

constexpr int kSubsteps = 4;  // of the fields in each step, since backward Euler is of the first order

// Of its final value, after Freiesleben Hansen and Pedersen, with the constants that OOFEM's manual gives.
double hydration_at(double maturity) {
  constexpr double kTime = 26.0 / 24;  // days
  constexpr double kShape = 0.75;
  return maturity > 0 ? std::exp(-std::pow(kTime / maturity, kShape)) : 0;
}

// Bažant and Najjar 1972, over that of wet concrete.
double diffusivity_at(double humidity, double dry_ratio) {
  constexpr double kHalfWay = 0.8;
  const double cube = std::pow(std::max(0.0, 1 - humidity) / (1 - kHalfWay), 3);
  return dry_ratio + (1 - dry_ratio) / (1 + cube * cube);
}

// From that humidity up to 1.
double mean_diffusivity(double humidity, double dry_ratio) {
  constexpr int kSamples = 16;
  double sum = 0;
  for (int i = 0; i < kSamples; ++i) sum += diffusivity_at(std::lerp(humidity, 1.0, (i + 0.5) / kSamples), dry_ratio);
  return sum / kSamples;
}

// Of a node on the surface, in mm for the step between those days of drying. The surface follows the air at once, but
// the node stands for a whole layer of this `depth`. That must dry no sooner than a half-space would, or it cracks.
double moisture_transfer(double diffusivity, double depth, double from, double to) {
  constexpr double kOpenSurface = 1000;  // mm/day
  const auto dried = [&](double days) { return 2 * std::sqrt(diffusivity * std::max(0.0, days) / std::numbers::pi); };
  const double most = kOpenSurface * (to - from);
  const double wet_share = 1 - dried(to) / depth;
  return wet_share > 0 ? std::min(most, (dried(to) - dried(from)) / wet_share) : most;
}

Diffusion diffusion_in(const Specimen& specimen) { return {specimen.positions(), specimen.tets()}; }

}  // namespace

ConcreteFields::ConcreteFields(const Model& model)
    : settings_(model.ageing.value()),
      loading_(model.loading),
      diffusion_(diffusion_in(Specimen(model.mesh, model.bodies))),
      temperatures_(diffusion_.volumes().size(), settings_.temperature),
      humidities_(temperatures_.size(), 1),
      readings_{settings_.age, 0},
      hottest_(settings_.temperature) {
  for (std::size_t node = 0; node < temperatures_.size(); ++node) {
    NodeCast& cast = casts_.emplace_back(NodeCast{settings_.age, diffusion_.volumes()[node]});
    for (std::size_t i = 0; i < settings_.regions.size(); ++i) {
      if (!model.material_map.regions[i].contains(model.inner_points[node])) continue;
      cast.age = settings_.regions[i].age.value_or(cast.age);
      cast.is_inert = cast.is_inert || settings_.regions[i].is_inert;
    }
    maturities_.push_back(std::max(0.0, cast.age));
    volume_ += cast.volume;
  }
  warms_ = settings_.hydration_heat > 0 || std::ranges::any_of(loading_.exposures, [](const Exposure& one) {
             return !one.climate.temperature.empty();
           });
  find_mean_climate();
}

void ConcreteFields::find_mean_climate() {
  constexpr int kSamples = 1000;
  double days = 0;
  for (const Stage& stage : loading_.stages) days += stage.duration / kSecondsPerDay;
  double area_sum = 0;
  double humidity_sum = 0;
  for (const auto& [climate, areas] : loading_.exposures) {
    double area = 0;
    for (const Term& term : areas) area += term.weight / kSamples;
    for (int i = 0; i < kSamples && !climate.humidity.empty(); ++i) {
      const double day = days * (i + 0.5) / kSamples;
      if (day < climate.from || day > climate.until) continue;
      area_sum += area;
      humidity_sum += area * climate.humidity.at(day);
    }
  }
  if (area_sum == 0) return;
  air_humidity_ = humidity_sum / area_sum;
  notional_size_ = 2 * volume_ / area_sum;
}

std::vector<double> ConcreteFields::events() const {
  std::vector<double> days = {-settings_.age};
  for (const AgeingSettings::Region& region : settings_.regions) days.push_back(-region.age.value_or(0));
  for (const Exposure& exposure : loading_.exposures)
    days.insert(days.end(), {exposure.climate.from, exposure.climate.until});
  return days;
}

std::span<const double> ConcreteFields::channel(GaugeChannel wanted) const {
  if (wanted == kTemperatureChannel) return temperatures_;
  if (wanted == kHumidityChannel) return humidities_;
  return wanted == kAgeChannel ? readings_ : std::span<const double>();
}

Diffusion::Outside ConcreteFields::air(Series Climate::*quantity, double from, double to) const {
  const double middle = (from + to) / 2;
  Diffusion::Outside outside{std::vector<double>(casts_.size()), std::vector<double>(casts_.size())};
  for (const auto& [climate, areas] : loading_.exposures) {
    if ((climate.*quantity).empty() || middle < climate.from || middle > climate.until) continue;
    const bool is_moisture = quantity == &Climate::humidity;
    const double value = (climate.*quantity).at(to);
    const double heat_transfer =
        1000 * kSecondsPerDay * (to - from) * climate.heat_transfer / (settings_.density * settings_.specific_heat);
    const double diffusivity =
        is_moisture ? settings_.diffusivity * mean_diffusivity(value, settings_.dry_diffusivity_ratio) : 0;
    for (const auto& [node, area] : areas) {
      const NodeCast& cast = casts_[node];
      if (!is_cast(node, middle) || (is_moisture && cast.is_inert)) continue;
      const double start = std::max(climate.from, -cast.age);
      const double transfer =
          is_moisture ? moisture_transfer(diffusivity, cast.volume / area, from - start, to - start) : heat_transfer;
      outside.contact[node] += transfer * area;
      outside.supply[node] += transfer * area * value;
    }
  }
  return outside;
}

void ConcreteFields::enter(const Diffusion::Outside& outside, std::span<const double> values, Account& account) const {
  for (std::size_t node = 0; node < values.size(); ++node) {
    const double gain = (outside.supply[node] - outside.contact[node] * values[node]) / volume_;
    account.gained += gain;
    account.turnover += std::abs(gain);
  }
}

// The maturity goes by the temperature in the middle of the step, which a second pass finds.
void ConcreteFields::warm(double from, double to) {
  const double middle = (from + to) / 2;
  const double capacity = settings_.density * settings_.specific_heat;  // J/(m³·K)
  const double spread = 1e6 * kSecondsPerDay * (to - from) * settings_.conductivity / capacity;
  const std::vector<double> before = temperatures_;
  const std::vector<double> maturities = maturities_;
  const int passes = warms_ ? 2 : 1;
  for (int pass = 0; pass < passes; ++pass) {
    for (std::size_t node = 0; node < casts_.size(); ++node) {
      if (is_cast(node, middle))
        maturities_[node] = maturities[node] + (to - from) * maturing_rate((before[node] + temperatures_[node]) / 2);
    }
    if (!warms_) return;
    Diffusion::Outside outside = air(&Climate::temperature, from, to);
    for (std::size_t node = 0; node < casts_.size() && settings_.hydration_heat > 0; ++node) {
      if (casts_[node].is_inert) continue;
      outside.supply[node] += casts_[node].volume * settings_.hydration_heat / capacity *
                              (hydration_at(maturities_[node]) - hydration_at(maturities[node]));
    }
    const auto spread_in = [&](const Tet& tet) {
      return std::ranges::all_of(tet, [&](NodeIndex node) { return is_cast(node, middle); }) ? spread : 0;
    };
    diffusion_.step(spread_in, outside, before, temperatures_);
    if (pass + 1 == passes) enter(outside, temperatures_, heat_);
  }
  const auto [coldest, hottest] = std::ranges::minmax(temperatures_);
  hottest_ = std::max(hottest_, hottest);
  widest_difference_ = std::max(widest_difference_, hottest - coldest);
}

void ConcreteFields::dry(double from, double to) {
  constexpr int kPasses = 2;  // of Picard's iteration
  if (std::ranges::all_of(loading_.exposures, [](const Exposure& one) { return one.climate.humidity.empty(); })) return;
  const std::vector<double> before = humidities_;
  const Diffusion::Outside outside = air(&Climate::humidity, from, to);
  std::vector<double> diffusivities(casts_.size());
  const auto spread_in = [&](const Tet& tet) {
    double sum = 0;
    for (const NodeIndex node : tet) {
      if (casts_[node].is_inert || !is_cast(node, (from + to) / 2)) return 0.0;
      sum += diffusivities[node];
    }
    return (to - from) * settings_.diffusivity * sum / 4;
  };
  for (int pass = 0; pass < kPasses; ++pass) {
    for (std::size_t node = 0; node < casts_.size(); ++node)
      diffusivities[node] = diffusivity_at(humidities_[node], settings_.dry_diffusivity_ratio);
    diffusion_.step(spread_in, outside, before, humidities_);
  }
  enter(outside, humidities_, water_);
}

// Flat tets let the humidity overshoot a little.
double ConcreteFields::free_strain(std::size_t node) const {
  const double thermal = settings_.thermal_expansion * temperatures_[node];
  if (casts_[node].is_inert) return thermal;
  return thermal + settings_.law.basic_shrinkage(maturities_[node]) +
         settings_.law.drying_shrinkage(std::clamp(humidities_[node], 0.0, 1.0));
}

AgeStep ConcreteFields::advance(double day) {
  constexpr std::size_t kGrain = 256;
  AgeStep step{.nodes = std::vector<NodeAge>(casts_.size()), .from = day_, .to = day};
  const std::vector<double> temperatures = temperatures_;
  const std::vector<double> maturities = maturities_;
  std::vector<double> strains(casts_.size());
  parallel_for(strains.size(), kGrain, [&](std::size_t node) { strains[node] = free_strain(node); });
  for (int i = 0; i < kSubsteps && step.takes_time(); ++i) {
    const double from = std::lerp(day_, day, static_cast<double>(i) / kSubsteps);
    const double to = std::lerp(day_, day, static_cast<double>(i + 1) / kSubsteps);
    warm(from, to);
    dry(from, to);
  }
  UnitValues lags;  // λ
  for (std::size_t unit = 0; unit < kCreepUnits; ++unit) {
    const double times = (day - day_) / retardation_time(unit);
    step.release[unit] = static_cast<float>(-std::expm1(-times));
    lags[unit] = times > 0 ? static_cast<float>(-std::expm1(-times) / times) : 1;
  }
  const AgeingLaw& law = settings_.law;
  parallel_for(strains.size(), kGrain, [&](std::size_t node) {
    NodeAge& own = step.nodes[node];
    own.swelling = static_cast<float>(free_strain(node) - strains[node]);
    own.warming = static_cast<float>(settings_.thermal_expansion * (temperatures_[node] - temperatures[node]));
    if (casts_[node].is_inert) return;
    const double age = (maturities[node] + maturities_[node]) / 2;
    const UnitValues basic = law.basic_creep(age);
    const UnitValues drying = notional_size_ > 0 ? law.drying_creep(age, air_humidity_, notional_size_) : UnitValues{};
    double compliance = 1 / law.modulus_at(age);
    for (std::size_t unit = 0; unit < kCreepUnits; ++unit) {
      own.uptake[unit] = lags[unit] * (basic[unit] + drying[unit]);
      compliance += basic[unit] + drying[unit] - own.uptake[unit];
    }
    own.gain = static_cast<float>(1 / compliance);
    own.strength = static_cast<float>(law.strength_at(age));
  });
  for (std::size_t node = 0; node < casts_.size(); ++node)
    readings_[kFreeStrain] += casts_[node].volume / volume_ * step.nodes[node].swelling;
  day_ = day;
  readings_[kAgeInDays] = settings_.age + day;
  return step;
}

double ConcreteFields::mean_of(std::span<const double> values) const {
  double sum = 0;
  for (std::size_t node = 0; node < values.size(); ++node) sum += casts_[node].volume * values[node];
  return sum / volume_;
}

Summary ConcreteFields::figures() const {
  Summary figures = {{"final_age_d", readings_[kAgeInDays]}};
  if (heat_.turnover > 0) {
    const double error = std::abs(mean_of(temperatures_) - settings_.temperature - heat_.gained) / heat_.turnover;
    append(figures, {{"peak_temperature_C", hottest_},
                     {"peak_temperature_difference_K", widest_difference_},
                     {"heat_error", error}});
  }
  if (water_.turnover > 0)
    append(figures, {{"water_error", std::abs(mean_of(humidities_) - 1 - water_.gained) / water_.turnover}});
  return figures;
}

}  // namespace ldpm
