#include "core/loading/gauges/gauges.h"

#include <algorithm>
#include <set>

#include "common/results/columns.h"
#include "common/text.h"
#include "core/geometry/tet_faces.h"
#include "core/loading/gauges/bar_gauges.h"
#include "core/loading/gauges/crack_spans.h"

namespace ldpm {
namespace {

std::size_t main_index(const std::string& name) {
  const auto gauge_of = [](const Column& column) { return column->gauge; };
  return std::ranges::find(kMainColumns, lower_case(name), gauge_of) - kMainColumns.begin();
}

Gauge motion_gauge(Pattern pattern) { return {"", kDisplacementChannel, std::move(pattern)}; }

Gauge times(Gauge gauge, double factor) {
  gauge.pattern = scaled(gauge.pattern, factor);
  for (Pattern& span : gauge.spans) span = scaled(span, factor);
  return gauge;
}

Vec3 direction_of(const GaugeSpec& given, const Vec3& usual) {
  if (given.direction == Vec3{}) given.key.refuse("direction", "must not be zero");
  return normalized(given.direction.value_or(usual));
}

Gauge extensometer(const GaugeSpec& given, const Specimen& specimen) {
  const Key& key = given.key;
  key.need(given.from && given.to, given.from ? "to" : "from", "an extensometer needs its two points");
  if (given.from == given.to) key.refuse("to", "must differ from the first point");
  const Vec3 line = *given.to - *given.from;
  const std::optional<Pattern> first = specimen.motion_at(*given.from, direction_of(given, line));
  std::optional<Pattern> second = specimen.motion_at(*given.to, direction_of(given, line));
  if (!first || !second) key.refuse(first ? "to" : "from", "is outside the specimen; move it onto the surface");
  add_scaled(*first, -1, *second);
  return motion_gauge(given.instrument == Instrument::kExtension ? *second : scaled(*second, 1 / norm(line)));
}

LoadPoint point_read_by(const GaugeSpec& given, const Rig& rig, const char* remedy) {
  given.key.need(!given.of.empty(), "of", remedy);
  LoadPoint point = rig.point(given.key, "of", given.of, given.component);
  if (point.kind == LoadPoint::Kind::kStrain && given.instrument != Instrument::kJackTravel)
    given.key.refuse("of", "names an imposed strain, which has its own column");
  return point;
}

Gauge motion(const GaugeSpec& given, const Rig& rig) {
  const Key& key = given.key;
  if (!given.on) {
    const LoadPoint point = point_read_by(given, rig, "name a platen or force, or select nodes with on");
    if (point.kind == LoadPoint::Kind::kSupport) key.refuse("of", "names a support, which does not move");
    return motion_gauge(point.motion);
  }
  key.need(given.component.has_value(), "dof", "give the component to read, such as \"uz\"");
  const std::vector<NodeIndex> nodes = rig.nodes(*given.on, key);
  Pattern mean;
  for (const NodeIndex node : nodes)
    mean.push_back({dof_of(node, *given.component), 1 / static_cast<double>(nodes.size())});
  return motion_gauge(mean);
}

Gauge mean_strain(const Specimen& specimen, int axes, double weight) {
  Pattern sum;
  for (int axis = 0; axis < axes; ++axis) add_scaled(specimen.mean_strain(unit_vector(axis)), weight, sum);
  return motion_gauge(sum);
}

Gauge crack_width(const GaugeSpec& given, const Specimen& specimen) {
  const Key& key = given.key;
  if (specimen.mesh().tessellation == Tessellation::kCarrier)
    key.refuse("kind", "cannot be crack-width in the Voronoi model; use an extension");
  if (given.factor <= 0) key.refuse("factor", "must be positive for a crack's width");
  if (!given.plus.empty()) key.refuse("plus", "does not apply to a crack's width; remove it");
  if (given.on) specimen.check(*given.on, key.child("on"));
  Gauge gauge{"", kCrackWidthChannel};
  for (CrackSpan& span : crack_spans(specimen, given.on.value_or(Selection())))
    gauge.spans.push_back(std::move(span.stretch));
  if (gauge.spans.empty()) key.refuse("on", "selects no part of the surface that can crack");
  return gauge;
}

Gauge web_opening(const GaugeSpec& given, const Specimen& specimen) {
  Gauge gauge{"", kCrackWidthChannel};
  for (const auto& [from, to] : given.shear_spans)
    std::ranges::move(depth_stretches(specimen, from, to), std::back_inserter(gauge.spans));
  return gauge;
}

// At a point, or the mean over the volume.
Gauge field_gauge(const GaugeSpec& given, const Specimen& specimen) {
  Gauge gauge{"", given.instrument == Instrument::kTemperature ? kTemperatureChannel : kHumidityChannel};
  if (given.at) {
    const std::optional<Pattern> motion = specimen.motion_at(*given.at, {1, 0, 0});
    if (!motion) given.key.refuse("at", "is outside the specimen; move it inside");
    for (const Term& term : *motion) gauge.pattern.push_back({term.index / kDofsPerBody, term.weight});
    return gauge;
  }
  for (const Tet& tet : specimen.tets()) {
    const double share = std::abs(signed_volume(specimen.positions(), tet)) / (4 * specimen.volume());
    for (const NodeIndex node : tet) gauge.pattern.push_back({node, share});
  }
  gauge.pattern = merged(std::move(gauge.pattern));
  return gauge;
}

Gauge instrument(const GaugeSpec& given, const Rig& rig) {
  constexpr double kMetresPerMillimetre = 1e-3;
  switch (given.instrument) {
    case Instrument::kMotion:
      return motion(given, rig);
    case Instrument::kSpeed:
      return {"", kVelocityChannel, scaled(motion(given, rig).pattern, kMetresPerMillimetre)};
    case Instrument::kAcceleration:
      return {"", kAccelerationChannel, scaled(motion(given, rig).pattern, kMetresPerMillimetre)};
    case Instrument::kLoad: {
      const LoadPoint point = point_read_by(given, rig, "name a platen, force, pressure or support");
      if (point.kind == LoadPoint::Kind::kSupport)
        given.key.need(given.component.has_value(), "dof", "give the component of the reaction, such as \"uz\"");
      return point.load;
    }
    case Instrument::kJackTravel: {
      const LoadPoint point = point_read_by(given, rig, "name a platen");
      if (point.kind != LoadPoint::Kind::kPlaten) given.key.refuse("of", "must name a platen");
      return motion_gauge(point.jack_travel);
    }
    case Instrument::kBarForce:
    case Instrument::kBarStrain:
    case Instrument::kBarSlip:
      return bar_gauge(given, rig.specimen().bars());
    case Instrument::kCrackWidth:
      return crack_width(given, rig.specimen());
    case Instrument::kTemperature:
    case Instrument::kHumidity:
      return field_gauge(given, rig.specimen());
    case Instrument::kSqueeze:
      return motion_gauge(rig.loading().restraint.value().squeeze);
    case Instrument::kWebOpening:
      return web_opening(given, rig.specimen());
    case Instrument::kLateralStrain:
      return mean_strain(rig.specimen(), 2, 0.5);
    case Instrument::kVolumetricStrain:
      return mean_strain(rig.specimen(), 3, 1);
    default:
      if (given.instrument == Instrument::kExtension || given.from || given.to)
        return extensometer(given, rig.specimen());
      return motion_gauge(rig.specimen().mean_strain(direction_of(given, unit_vector(2))));
  }
}

std::vector<Gauge> default_main_gauges(const RigSpec& spec, const Rig& rig) {
  const auto [point, sign] = lead_of(spec, rig);
  const Specimen& specimen = rig.specimen();
  const Gauge travel = motion_gauge(scaled(point.motion, sign));
  const Gauge force = times(point.load, sign);
  if (point.kind == LoadPoint::Kind::kPressure) {
    return {travel, times(force, point.area), times(travel, point.area / specimen.volume()), force};
  }
  if (point.kind == LoadPoint::Kind::kStrain) {
    const double height = specimen.size().z;
    return {times(travel, height), times(force, 1 / height), travel, times(force, 1 / specimen.volume())};
  }
  const int axis = main_axis(point.direction);
  return {travel, force, times(travel, 1 / specimen.size()[axis]), times(force, 1 / specimen.nominal_section(axis))};
}

// Names become column headings, which spreadsheets and scripts must be able to take as they are.
bool is_plain(const std::string& name) {
  const auto is_word = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
  return std::isalpha(static_cast<unsigned char>(name.front())) != 0 && std::ranges::all_of(name, is_word);
}

void check_names(const RigSpec& spec) {
  std::set<std::string> taken = {"time",
                                 "stage",
                                 "external_work",
                                 "elastic_energy",
                                 "dissipated_energy",
                                 "kinetic_energy",
                                 "dissipated_normal",
                                 "dissipated_shear",
                                 "friction_and_damping",
                                 "displacement_mm",
                                 "load_n",
                                 "stress_mpa",
                                 "time_s",
                                 "degrees_of_freedom",
                                 "refinements"};
  if (spec.ages) taken.insert({"age", "age_d", "free_strain"});
  for (const GaugeSpec& given : spec.gauges) {
    const Key& key = given.key;
    if (!is_plain(given.name)) key.refuse("name", "must start with a letter, and hold only letters, digits and _");
    if (!taken.insert(lower_case(given.name)).second) key.refuse("name", "is taken by another column; choose another");
    if (!given.unit.empty() && !is_plain(given.unit)) key.refuse("unit", "must hold only letters, digits and _");
  }
}

}  // namespace

Lead lead_of(const RigSpec& spec, const Rig& rig) {
  constexpr auto kStrain = ActionSpec::Quantity::kStrain;
  const ActionSpec* lead = nullptr;
  for (auto stage = spec.stages.rbegin(); stage != spec.stages.rend(); ++stage) {
    for (const ActionSpec& action : stage->actions) {
      if (lead == nullptr || (lead->sets(kStrain) && !action.sets(kStrain))) lead = &action;
    }
  }
  if (lead == nullptr) return {(rig.idle_lead() ? rig.idle_lead() : rig.gravity()).value(), 1};
  double first = 0;
  for (const StageSpec& stage : spec.stages) {
    for (const ActionSpec& action : stage.actions) {
      if (first == 0 && lower_case(action.on) == lower_case(lead->on) && action.component == lead->component)
        first = action.target;
    }
  }
  return {rig.point(lead->key, "on", lead->on, lead->component), first < 0 ? -1.0 : 1.0};
}

std::vector<Gauge> build_gauges(const RigSpec& spec, const Rig& rig, std::size_t first_given_stage) {
  check_names(spec);
  std::vector<Gauge> gauges = default_main_gauges(spec, rig);
  for (const GaugeSpec& given : spec.gauges) {
    if (given.first_stage >= spec.stages.size()) given.key.refuse("from_stage", "is past the last stage");
    Gauge gauge = times(instrument(given, rig), given.factor);
    gauge.column = given.column;
    if (!given.plus.empty()) {
      const std::size_t other = gauge_index(spec, given.plus).value_or(gauges.size());
      if (other >= gauges.size() || gauges[other].channel != gauge.channel)
        given.key.refuse("plus",
                         "must name an earlier gauge that likewise reads a motion, a driven load or a reaction");
      add_scaled(gauges[other].pattern, 1, gauge.pattern);
    }
    gauge.first_stage = given.first_stage ? first_given_stage + *given.first_stage : 0;
    const std::size_t main = main_index(given.name);
    (main < kMainGauges ? gauges[main] : gauges.emplace_back()) = std::move(gauge);
  }
  // The test's displacement counts from when the bars have been released, and the weight has been applied.
  for (const MainGauge main : {kDisplacement, kStrain})
    gauges[main].first_stage = std::max(gauges[main].first_stage, first_given_stage);
  for (const StrainSpec& strain : spec.strains)
    gauges.push_back({strain.column, kDisplacementChannel, rig.point(strain.key, "name", strain.name).motion});
  if (spec.ages) {
    gauges.push_back({std::string(Column("age_d")->name), kAgeChannel, {{kAgeInDays, 1}}});
    gauges.push_back({std::string(Column("free_strain")->name), kAgeChannel, {{kFreeStrain, 1}}});
  }
  for (std::size_t main = 0; main < kMainGauges; ++main) gauges[main].column = kMainColumns[main]->name;
  return gauges;
}

std::optional<std::size_t> gauge_index(const RigSpec& spec, const std::string& name) {
  if (main_index(name) < kMainGauges) return main_index(name);
  std::size_t index = kMainGauges;
  for (const GaugeSpec& gauge : spec.gauges) {
    if (lower_case(gauge.name) == lower_case(name)) return index;
    if (main_index(gauge.name) == kMainGauges) ++index;
  }
  return std::nullopt;
}

}  // namespace ldpm
