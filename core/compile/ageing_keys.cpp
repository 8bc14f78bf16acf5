#include <fmt/format.h>

#include "core/compile/history_table.h"
#include "core/compile/tables.h"

namespace ldpm {
namespace {

void refuse_keys_of_time(const v1::JobSpec& job) {
  const auto refuse_if = [](bool is_given, const std::string& key) {
    if (is_given) Key{key}.refuse("needs time to pass; add an [ageing] table with the concrete's age");
  };
  refuse_if(!job.test().exposures().empty(), "test.exposures");
  for (int i = 0; i < job.regions_size(); ++i) {
    refuse_if(job.regions(i).has_age(), entry_key("regions", i) + ".age");
    refuse_if(job.regions(i).inert(), entry_key("regions", i) + ".inert");
  }
  for (int i = 0; i < job.bars_size(); ++i)
    refuse_if(job.bars(i).has_relaxation(), entry_key("bars", i) + ".relaxation");
  for (int i = 0; i < job.test().gauges_size(); ++i) {
    const v1::Gauge::Kind kind = job.test().gauges(i).kind();
    refuse_if(kind == v1::Gauge::KIND_TEMPERATURE || kind == v1::Gauge::KIND_HUMIDITY,
              entry_key("test.gauges", i) + ".kind");
  }
}

void check_regions(const v1::JobSpec& job) {
  double youngest = job.ageing().age();
  for (int i = 0; i < job.regions_size(); ++i) {
    const v1::Region& region = job.regions(i);
    const Keys keys(region, entry_key("regions", i));
    keys.not_both("age", "inert");
    if (region.has_age()) youngest = std::min(youngest, region.age());
    if ((region.has_age() || region.inert()) && job.has_elastic())
      keys.refuse(region.inert() ? "inert" : "age",
                  "does not work with [elastic], whose parts all age alike; remove one or the other");
  }
  if (youngest >= kSettingAge) return;
  if (job.test().gravity()) Key{"test.gravity"}.refuse("would act on concrete that has not set; remove it");
  for (int i = 0; i < job.bars_size(); ++i) {
    if (job.bars(i).prestress() > 0)
      Key{entry_key("bars", i)}.refuse("prestress", "would act on concrete that has not set; remove it");
  }
}

void match(const v1::Ageing::Compliance& given, AgeingLaw& law, Notices& notices) {
  constexpr int kFewestReadings = 3;
  constexpr double kMostMisfit = 0.05;
  const Keys keys(given, "ageing.compliance");
  if (given.days_size() < kFewestReadings || given.values_size() != given.days_size())
    keys.refuse("values", fmt::format("needs at least {} readings, and one for each of the days", kFewestReadings));
  MeasuredCompliance measured{given.age(), {given.days().begin(), given.days().end()}};
  for (const double value : given.values()) measured.values.push_back(1e-6 * value);
  const std::optional<double> misfit = match_compliance(measured, law);
  if (!misfit) keys.refuse("values", "must rise with time, and include the strain that the load causes at once");
  if (*misfit <= kMostMisfit) return;
  notices.push_back(
      {"compliance-misfit", "ageing.compliance",
       fmt::format("the Model Code's curve misses the measured compliance by {:.0f}% even when it is fitted, so do not "
                   "trust it beyond the times of that test",
                   100 * *misfit)});
}

// Of the cement in the end, after Mills.
double final_hydration(double water_cement_ratio) {
  return std::min(1.0, 1.031 * water_cement_ratio / (0.194 + water_cement_ratio));
}

Climate climate_of(const v1::Exposure& given, const Keys& keys, const std::filesystem::path& inputs) {
  Climate climate{.from = given.from()};
  if (given.has_until()) climate.until = given.until();
  if (climate.until <= climate.from) keys.refuse("until", "must be later than from");
  if (given.has_heat_transfer()) climate.heat_transfer = given.heat_transfer();
  if (!given.file().empty()) {
    const HistoryTable table(inputs, given.file(), "d");
    climate.humidity = table.column({"humid*", "rh"}, "", 0, 1);
    climate.temperature = table.column({"temp*"}, "°C", -40, 90);
    if (climate.humidity.empty() && climate.temperature.empty())
      keys.refuse("file", "has no column of temperature or of humidity");
  }
  const auto keep_level = [&](const char* key, double value, Series& series) {
    if (!keys.has(key)) return;
    if (!series.empty()) keys.refuse(key, "is in the file too; remove one of them");
    series = {{0}, {value}};
  };
  keep_level("humidity", given.humidity(), climate.humidity);
  keep_level("temperature", given.temperature(), climate.temperature);
  if (climate.humidity.empty() && climate.temperature.empty())
    keys.need({"humidity"}, "give it, a temperature or a file; a surface with no exposure is sealed and insulated");
  if (given.has_heat_transfer() && climate.temperature.empty())
    keys.need({"temperature"}, "heat_transfer needs that of the air");
  return climate;
}

// A duration is in seconds, unless it has a unit.
Notices doubts_about_time(const TestSpec& test) {
  constexpr double kShortest = 3600;  // s
  double duration = test.own.has_own_stages ? 0 : test.main.duration;
  for (const StageSpec& stage : test.own.stages) duration += stage.duration;
  if (duration == 0 && !test.own.exposures.empty())
    return {{"no-effect", "test.exposures", "test.exposures has no effect, since no stage has a duration"}};
  if (duration == 0 || duration >= kShortest) return {};
  return {{"unlikely-value", test.own.has_own_stages ? "test.stages" : "test.duration",
           fmt::format(R"(the whole test lasts {0:g} s; if days were meant, write "{0:g} d")", duration)}};
}

}  // namespace

void resolve_ageing(v1::JobSpec& job) {
  const StandardTest& kind = kind_of(job.test());
  if (!job.has_ageing() && !kind.usual_age) return refuse_keys_of_time(job);
  if (job.material().law() != v1::Material::LAW_CONCRETE)
    Key{"test.kind"}.refuse("needs the law \"concrete\", since no other ages");
  v1::Ageing& ageing = *job.mutable_ageing();
  const Keys keys(ageing, "ageing");
  if (!ageing.has_age()) ageing.set_age(kind.usual_age.value_or(AgeingSettings().age));
  if (job.solver().mode() == v1::Solver::MODE_DYNAMIC)
    Key{"solver.mode"}.refuse("cannot be dynamic in a job that ages; remove it");
  if (job.solver().has_steps())
    Key{"solver.steps"}.refuse("does not apply to a job that ages; give ageing.steps_per_decade");
  if (!job.has_datasheet())
    keys.need({"compressive_strength"}, "creep and shrinkage go by it, and the job has no [datasheet]");
  keys.not_both("compliance", "creep_factor");
  keys.not_both("compliance", "modulus_factor");
  Keys(job.test(), "test").not_both("exposures", "humidity");
  if (ageing.hydration_heat() > 0)
    Keys(job.mix(), "mix").need({"cement", "water_cement_ratio"}, "ageing.hydration_heat needs it");
  check_regions(job);
}

void compile_climates(const v1::Test& given, const std::filesystem::path& inputs, TestSpec& test) {
  for (int i = 0; i < given.exposures_size(); ++i) {
    ExposureSpec& exposure = test.own.exposures[i];
    exposure.climate = climate_of(given.exposures(i), Keys(given.exposures(i), exposure.key.path), inputs);
  }
}

void compile_ageing(const v1::JobSpec& resolved, CompiledJob& job) {
  constexpr double kLowRelaxation = 0.025;
  if (!resolved.has_ageing()) return;
  const v1::Ageing& given = resolved.ageing();
  AgeingSettings& settings =
      job.ageing.emplace(AgeingSettings{.age = given.age(), .density = job.materials[0].density});
  AgeingLaw& law = settings.law;
  law.strength = given.has_compressive_strength() ? given.compressive_strength() : cylinder_strength_of(resolved);
  law.modulus = job.young_modulus.value_or(young_modulus_for(job.materials[0].elastic));
  if (given.cement() != v1::Ageing::CEMENT_UNSPECIFIED) law.cement = static_cast<Cement>(given.cement() - 1);
  if (given.has_creep_factor()) law.creep_factor = given.creep_factor();
  if (given.has_shrinkage_factor()) law.shrinkage_factor = given.shrinkage_factor();
  if (given.has_modulus_factor()) law.modulus_factor = given.modulus_factor();
  if (given.has_compliance()) match(given.compliance(), law, job.notices);
  if (given.has_temperature()) settings.temperature = given.temperature();
  if (given.has_thermal_expansion()) settings.thermal_expansion = given.thermal_expansion();
  if (given.has_conductivity()) settings.conductivity = given.conductivity();
  if (given.has_specific_heat()) settings.specific_heat = given.specific_heat();
  if (given.has_diffusivity()) settings.diffusivity = given.diffusivity();
  if (given.has_dry_diffusivity_ratio()) settings.dry_diffusivity_ratio = given.dry_diffusivity_ratio();
  settings.steps_per_decade = given.has_steps_per_decade()
                                  ? given.steps_per_decade()
                                  : job.test.kind->usual_time_steps.value_or(settings.steps_per_decade);
  settings.hydration_heat =
      1000 * given.hydration_heat() * resolved.mix().cement() * final_hydration(resolved.mix().water_cement_ratio());
  for (const v1::Region& region : resolved.regions())
    settings.regions.push_back({given_or_none(region.has_age(), region.age()), region.inert()});
  for (int i = 0; i < resolved.bars_size(); ++i) {
    BarKind& kind = job.bars[i].kind;
    kind.relaxation = resolved.bars(i).has_relaxation()        ? resolved.bars(i).relaxation()
                      : kind.prestress > 0 && !kind.is_brittle ? kLowRelaxation
                                                               : 0;
  }
  append(job.notices, doubts_about_time(job.test));
}

}  // namespace ldpm
