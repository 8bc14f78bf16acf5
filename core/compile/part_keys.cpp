#include <algorithm>
#include <set>

#include "common/results/columns.h"
#include "common/text.h"
#include "core/compile/tables.h"
#include "core/loading/gauges/bar_gauges.h"

namespace ldpm {
namespace {

constexpr int kMostStrains = 16;

template <class Table>
auto is_named(const std::string& name) {
  return [wanted = lower_case(name)](const Table& table) { return lower_case(table.name()) == wanted; };
}

void add_entry_for(const v1::Action& action, const Keys& keys, v1::JobSpec& job) {
  if (std::ranges::any_of(job.test().strains(), is_named<v1::ImposedStrain>(action.on()))) return;
  if (job.test().strains_size() == kMostStrains) keys.refuse("on", "would be a 17th imposed strain; use at most 16");
  v1::ImposedStrain& strain = *job.mutable_test()->add_strains();
  strain.set_name(action.on());
  if (lower_case(action.on()) == "specimen") return;
  if (lower_case(action.on()) != "rest" && std::ranges::none_of(job.regions(), is_named<v1::Region>(action.on())))
    keys.refuse("on", "must be specimen, rest, or the name of a region or of one of test.strains, to take a strain");
  strain.set_region(action.on());
}

std::vector<int> components_of(const pb::RepeatedField<int>& dofs) {
  std::vector<int> components;
  for (const int dof : dofs) components.push_back(dof - 1);
  return components;
}

Selection selection_of(const v1::Selection& given, const Key& table, std::span<const BarKind> bars) {
  const Key key = table.child("on");
  if (given.ByteSizeLong() == 0) key.refuse("is empty; give a face, x, y, z, box, cylinder, nodes, near or bar");
  return {.face = face_of(given.face()),
          .planes = {given_or_none(given.has_x(), given.x()), given_or_none(given.has_y(), given.y()),
                     given_or_none(given.has_z(), given.z())},
          .box = box_in(given.box()),
          .tolerance = given_or_none(given.has_tolerance(), given.tolerance()),
          .nodes = {given.nodes().begin(), given.nodes().end()},
          .near = point_in(given.near()),
          .bar = given.bar().empty() ? std::nullopt : std::optional(bar_named(key.child("bar"), given.bar(), bars)),
          .cylinder = given.has_cylinder() ? std::optional(tube_of(given.cylinder(), key.child("cylinder").path))
                                           : std::nullopt};
}

std::optional<Vec3> inward_of(const v1::Selection& selection) {
  const int face = selection.face() - 1;
  if (face < 0 || face > static_cast<int>(Face::kTop)) return std::nullopt;
  return (face % 2 == 0 ? 1 : -1) * unit_vector(face / 2);
}

Vec3 travel_of(const v1::Platen& given, const Keys& keys) {
  if (const std::optional<Vec3> inward = inward_of(given.on()); inward && given.direction().empty()) return *inward;
  keys.need({"direction"}, "give the platen's positive travel, such as [0, 0, -1]");
  return unit_of(keys, "direction", given.direction());
}

PlatenSpec platen_of(const v1::Platen& given, const Key& key, std::span<const BarKind> bars) {
  PlatenSpec platen = holding_of(contact_of(given), given.friction(), given.plate(), given.pad(), given.hinged());
  platen.key = key;
  platen.roller = axis_of(given.roller());
  platen.name = given.name();
  platen.on = selection_of(given.on(), key, bars);
  platen.travel = travel_of(given, Keys(given, key.path));
  platen.free = components_of(given.free());
  platen.center = point_in(given.center());
  platen.lever_with = given.lever_with();
  platen.load_ratio = given_or_none(given.has_load_ratio(), given.load_ratio());
  return platen;
}

// A support that does not hold its nodes fast is a platen that no action moves.
PlatenSpec platen_of(const v1::Support& given, const Key& key, std::span<const BarKind> bars) {
  PlatenSpec platen = holding_of(contact_of(given), given.friction(), {}, {}, /*hinged=*/false);
  platen.key = key;
  platen.roller = axis_of(given.roller());
  platen.name = given.name().empty() ? key.path : given.name();
  platen.on = selection_of(given.on(), key, bars);
  const std::optional<Vec3> inward = inward_of(given.on());
  if (!inward) key.refuse("on", "needs a flat face, such as face = \"bottom\", for the specimen to rest on");
  platen.travel = *inward;
  return platen;
}

LoadSpec force_of(const v1::Force& given, const Key& key, std::span<const BarKind> bars) {
  const Keys keys(given, key.path);
  keys.not_both("on", "line");
  LoadSpec force{key, given.name(), {}, unit_of(keys, "direction", given.direction())};
  for (int i = 0; i < given.line_size() / 3; ++i) force.line.push_back(point_of(given.line(), i));
  if (force.line.empty()) {
    keys.need({"on"}, "select the nodes, or give a line");
    force.on = selection_of(given.on(), key, bars);
  } else if (force.line.size() < 2 || std::ranges::adjacent_find(force.line) != force.line.end()) {
    keys.refuse("line", "needs two points or more, each different from the last");
  }
  return force;
}

GaugeSpec gauge_of(const v1::Gauge& given, const Key& key, const v1::Test& test, std::span<const BarKind> bars) {
  Keys(given, key.path).not_both("of", "on");
  GaugeSpec gauge{.key = key,
                  .name = given.name(),
                  .instrument = static_cast<Instrument>(given.kind() - 1),
                  .of = given.of(),
                  .factor = given.has_factor() ? given.factor() : 1,
                  .component = component_of(given.dof()),
                  .from = point_in(given.from()),
                  .to = point_in(given.to()),
                  .direction = point_in(given.direction()),
                  .at = point_in(given.at()),
                  .first_stage = given_or_none<std::size_t>(given.has_from_stage(), given.from_stage() - 1),
                  .plus = given.plus()};
  if (given.has_on()) gauge.on = selection_of(given.on(), key, bars);
  gauge.unit = gauge_unit(given, test);
  gauge.column = column_name(gauge.name, gauge.unit);
  return gauge;
}

std::vector<StrainSpec> strains_of(const v1::JobSpec& resolved) {
  std::set<std::string> taken;
  for (const v1::Gauge& gauge : resolved.test().gauges()) taken.insert(lower_case(gauge.name()));
  std::vector<StrainSpec> strains;
  for (const v1::ImposedStrain& given : resolved.test().strains()) {
    StrainSpec& strain =
        strains.emplace_back(StrainSpec{.key = {entry_key("test.strains", strains.size())},
                                        .name = given.name(),
                                        .column = "imposed_" + given.name(),
                                        .face = face_of(given.face()),
                                        .depth = given.depth(),
                                        .profile = static_cast<StrainSpec::Profile>(std::max(0, given.profile() - 1))});
    if (!given.region().empty())
      strain.region = region_named(resolved, Keys(given, strain.key.path), "region", given.region());
    std::ranges::replace_if(
        strain.column, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    while (!taken.insert(lower_case(strain.column)).second) strain.column += '_';
  }
  return strains;
}

}  // namespace

void resolve_strains(v1::JobSpec& job) {
  std::vector<std::string> used;
  for (int s = 0; s < job.test().stages_size(); ++s) {
    for (int a = 0; a < job.test().stages(s).actions_size(); ++a) {
      const v1::Action& action = job.test().stages(s).actions(a);
      used.push_back(lower_case(action.on()));
      if (action.has_strain())
        add_entry_for(action, Keys(action, entry_key(entry_key("test.stages", s) + ".actions", a)), job);
    }
  }
  for (int i = 0; i < job.test().strains_size(); ++i) {
    const v1::ImposedStrain& strain = job.test().strains(i);
    const Keys keys(strain, entry_key("test.strains", i));
    if (keys.has("face")) keys.need({"depth"}, "give how deep it reaches below that face, in mm");
    if (std::ranges::count(used, lower_case(strain.name())) == 0)
      keys.refuse("name", "is in no action, so nothing would be imposed; add a stage with it as on, and a strain");
  }
}

std::string gauge_unit(const v1::Gauge& gauge, const v1::Test& test) {
  if (!gauge.unit().empty()) return gauge.unit();
  const bool turns = gauge.dof() >= v1::DOF_RX;
  const bool reads_pressure = (kind_of(test).has_cell && lower_case(gauge.of()) == "cell") ||
                              std::ranges::any_of(test.pressures(), is_named<v1::Pressure>(gauge.of()));
  switch (gauge.kind()) {
    case v1::Gauge::KIND_LOAD:
      return reads_pressure ? "MPa" : turns ? "Nmm" : "N";
    case v1::Gauge::KIND_BAR_FORCE:
      return "N";
    case v1::Gauge::KIND_SPEED:
      return turns ? "krad_per_s" : "m_per_s";
    case v1::Gauge::KIND_ACCELERATION:
      return turns ? "krad_per_s2" : "m_per_s2";
    case v1::Gauge::KIND_TEMPERATURE:
      return "C";
    case v1::Gauge::KIND_HUMIDITY:
    case v1::Gauge::KIND_STRAIN:
    case v1::Gauge::KIND_LATERAL_STRAIN:
    case v1::Gauge::KIND_VOLUMETRIC_STRAIN:
    case v1::Gauge::KIND_BAR_STRAIN:
      return "";
    default:
      return turns ? "rad" : "mm";
  }
}

PlatenSpec holding_of(v1::Ends ends, const v1::Friction& friction, const v1::Plate& plate, const v1::Pad& pad,
                      bool hinged) {
  constexpr Pad kPlywood{.young_modulus = 400, .crushing_stress = 10};  // usual values for wood across the grain
  constexpr PlateSpec kSteel{.constants = {200e3, 0.3}, .density = 7850};
  const bool is_clamp = ends == v1::ENDS_CLAMP;
  PlatenSpec platen{.contact = is_clamp ? Contact::kBearing : static_cast<Contact>(std::max(0, ends - 1)),
                    .is_clamp = is_clamp,
                    .hinged = hinged};
  if (friction.has_initial()) platen.friction.initial = friction.initial();
  if (friction.has_residual()) platen.friction.residual = friction.residual();
  if (friction.has_slip()) platen.friction.slip = friction.slip();
  if (pad.has_thickness())
    platen.pad = {pad.thickness(), pad.has_young_modulus() ? pad.young_modulus() : kPlywood.young_modulus,
                  pad.has_crushing_stress() ? pad.crushing_stress() : kPlywood.crushing_stress};
  if (plate.has_thickness())
    platen.plate = {plate.thickness(), given_constants(plate, kSteel.constants),
                    plate.has_density() ? plate.density() : kSteel.density};
  return platen;
}

RigSpec compile_parts(const v1::JobSpec& resolved, std::span<const BarRow> rows) {
  const v1::Test& test = resolved.test();
  std::vector<BarKind> bars;
  for (const BarRow& row : rows) bars.push_back(row.kind);
  RigSpec rig{.strains = strains_of(resolved), .has_gravity = test.gravity(), .ages = resolved.has_ageing()};
  for (const v1::Absorber& given : test.absorbers()) {
    const Key key{entry_key("test.absorbers", rig.absorbers.size())};
    rig.absorbers.push_back({key, selection_of(given.on(), key, bars)});
  }
  for (const v1::Exposure& given : test.exposures()) {
    const Key key{entry_key("test.exposures", rig.exposures.size())};
    rig.exposures.push_back({key, selection_of(given.on(), key, bars)});
  }
  for (const v1::Platen& given : test.platens())
    rig.platens.push_back(platen_of(given, {entry_key("test.platens", rig.platens.size())}, bars));
  for (int i = 0; i < test.supports_size(); ++i) {
    const v1::Support& given = test.supports(i);
    const Key key{entry_key("test.supports", i)};
    if (given.contact() > v1::ENDS_FIXED || given.roller() != v1::AXIS_UNSPECIFIED) {
      rig.platens.push_back(platen_of(given, key, bars));
      continue;
    }
    rig.supports.push_back({key, given.name(), selection_of(given.on(), key, bars), components_of(given.hold())});
  }
  for (const v1::Force& given : test.forces())
    rig.forces.push_back(force_of(given, {entry_key("test.forces", rig.forces.size())}, bars));
  for (const v1::Pressure& given : test.pressures()) {
    const Key key{entry_key("test.pressures", rig.pressures.size())};
    rig.pressures.push_back({key, given.name(), selection_of(given.on(), key, bars)});
  }
  for (const v1::Gauge& given : test.gauges())
    rig.gauges.push_back(gauge_of(given, {entry_key("test.gauges", rig.gauges.size())}, test, bars));
  return rig;
}

}  // namespace ldpm
