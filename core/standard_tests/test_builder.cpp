#include "core/standard_tests/test_builder.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {

PlatenSpec& TestBuilder::add_platen(const char* name, const Selection& on, const Vec3& travel) {
  const Key key{entry_key("test.platens", rig_.platens.size())};
  PlatenSpec& platen = rig_.platens.emplace_back(test.platen);
  platen.key = key;
  platen.name = name;
  platen.on = on;
  platen.travel = travel;
  platen.is_standard = true;
  platen.hinged = platen.hinged && platen.name == "top";
  if (platen.name != "top") return platen;
  platen.is_idle = jack_use(test) == JackUse::kIdle;
  if (platen.is_idle) platen.free.push_back(main_axis(travel));
  if (test.kind->has_cell) platen.pressed_by = "cell";
  return platen;
}

void TestBuilder::add_support(Face on, std::vector<int> held) {
  rig_.supports.push_back({{entry_key("test.supports", rig_.supports.size())}, "", {.face = on}, std::move(held)});
}

void TestBuilder::add_cell() {
  rig_.pressures.push_back({{entry_key("test.pressures", rig_.pressures.size())}, "cell", {.face = Face::kAll}});
}

GaugeSpec& TestBuilder::add_gauge(Column column, Instrument instrument, const std::string& of, double factor) {
  const GaugeSpec gauge{.key = {entry_key("test.gauges", rig_.gauges.size())},
                        .name = std::string(column->gauge),
                        .column = std::string(column->name),
                        .instrument = instrument,
                        .of = of,
                        .factor = factor};
  const auto is_same = [&](const GaugeSpec& own) { return lower_case(own.name) == gauge.name; };
  return std::ranges::any_of(test.own.gauges, is_same) ? overridden_ : rig_.gauges.emplace_back(gauge);
}

GaugeSpec& TestBuilder::add_extensometer(Column column, const Vec3& from, const Vec3& to) {
  GaugeSpec& gauge = add_gauge(column, Instrument::kExtension);
  gauge.from = from;
  gauge.to = to;
  return gauge;
}

void TestBuilder::add_main_gauges(double length, double area, std::optional<int> component,
                                  std::optional<std::size_t> first_stage) {
  const std::array<double, kMainGauges> factors = {1, 1, 1 / length, 1 / area};
  for (const MainGauge main : {kDisplacement, kLoad, kStrain, kStress}) {
    const Instrument instrument = main == kLoad || main == kStress ? Instrument::kLoad : Instrument::kMotion;
    GaugeSpec& gauge = add_gauge(kMainColumns[main], instrument, "top", factors[main]);
    gauge.component = component;
    gauge.first_stage = first_stage;
  }
}

ActionSpec& TestBuilder::add_preload(const char* on, ActionSpec::Quantity quantity, double target) {
  const ActionSpec action{.key = jack().key, .on = on, .quantity = quantity, .target = target};
  rig_.stages.push_back({.actions = {action}, .duration = test.preload_duration, .role = Stage::Role::kPreload});
  return rig_.stages.back().actions[0];
}

void TestBuilder::need_flat(std::initializer_list<Face> faces, const char* what) const {
  if (std::ranges::all_of(faces, [&](Face face) { return is_flat(specimen, face); })) return;
  throw InputError::at_key("test.kind", fmt::format("needs a specimen with {}; choose another shape or test", what));
}

void TestBuilder::gear_jack(double factor) {
  if (jack().sets(ActionSpec::Quantity::kDisplacement) && jack().control.empty()) jack().target *= factor;
}

void TestBuilder::drop_gauges(MainGauge first, MainGauge second) {
  const auto is_dropped = [&](const GaugeSpec& gauge) {
    return gauge.name == kMainColumns[first]->gauge || gauge.name == kMainColumns[second]->gauge;
  };
  const auto standard = rig_.gauges.begin() + std::ssize(test.own.gauges);
  rig_.gauges.erase(std::remove_if(standard, rig_.gauges.end(), is_dropped), rig_.gauges.end());
}

RigSpec TestBuilder::finish() && {
  if (jack_use(test) != JackUse::kDriven) drop_gauges(kDisplacement, kStrain);
  if (jack_use(test) == JackUse::kIdle) drop_gauges(kLoad, kStress);
  if (rig_.has_own_stages) return std::move(rig_);
  if (test.kind->holds && test.kind->has_jack) rig_.stages.push_back({.actions = main.actions});
  if (test.kind->holds) main.actions.clear();
  rig_.stages.push_back(main);
  return std::move(rig_);
}

}  // namespace ldpm
