#include "core/loading/standard_tests/test_builder.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {

static void describe(const Selection& selection, v1::Selection& on) {
  if (selection.face) on.set_face(static_cast<v1::Selection::Face>(static_cast<int>(*selection.face) + 1));
  if (selection.planes[0]) on.set_x(*selection.planes[0]);
  if (selection.planes[1]) on.set_y(*selection.planes[1]);
  if (selection.planes[2]) on.set_z(*selection.planes[2]);
  if (selection.box) append(*on.mutable_box(), {selection.box->low, selection.box->high});
  if (selection.tolerance) on.set_tolerance(*selection.tolerance);
  if (selection.near) append(*on.mutable_near(), {*selection.near});
  on.mutable_nodes()->Add(selection.nodes.begin(), selection.nodes.end());
}

TestBuilder::TestBuilder(const v1::Test& test, const Specimen& specimen)
    : test(test), specimen(specimen), custom_(test) {
  *main_stage.add_actions() = main_action(test);
  if (test.has_duration()) main_stage.set_duration(test.duration());
  if (test.has_until()) *main_stage.mutable_until() = test.until();
}

v1::Platen& TestBuilder::add_platen(const char* name, const Selection& on, const Vec3& direction) {
  v1::Platen& platen = *custom_.add_platens();
  platen.set_name(name);
  describe(on, *platen.mutable_on());
  append(*platen.mutable_direction(), {direction});
  platen.set_contact(test.ends());
  if (test.has_friction()) *platen.mutable_friction() = test.friction();
  if (test.has_plate()) *platen.mutable_plate() = test.plate();
  platen.set_hinged(test.hinged() && platen.name() == "top");
  return platen;
}

void TestBuilder::add_support(Face on, std::initializer_list<v1::Dof> held) {
  v1::Support& support = *custom_.add_supports();
  describe({.face = on}, *support.mutable_on());
  support.mutable_hold()->Add(held.begin(), held.end());
}

void TestBuilder::add_cell() {
  v1::Pressure& cell = *custom_.add_pressures();
  cell.set_name("cell");
  cell.mutable_on()->set_face(v1::Selection::FACE_ALL);
}

v1::Gauge& TestBuilder::add_gauge(const char* name, v1::Gauge::Kind kind, const char* of,
                                  std::optional<double> factor) {
  const auto same = [&](const v1::Gauge& gauge) { return lower_case(gauge.name()) == name; };
  v1::Gauge& gauge = std::ranges::any_of(test.gauges(), same) ? overridden_ : *custom_.add_gauges();
  gauge.set_name(name);
  gauge.set_kind(kind);
  gauge.set_of(of);
  if (factor) gauge.set_factor(*factor);
  return gauge;
}

v1::Gauge& TestBuilder::add_extensometer(const char* name, const Vec3& from, const Vec3& to) {
  v1::Gauge& gauge = add_gauge(name, v1::Gauge::KIND_EXTENSION);
  append(*gauge.mutable_from(), {from});
  append(*gauge.mutable_to(), {to});
  return gauge;
}

void TestBuilder::add_main_gauges(double length, double area, const v1::Gauge& common) {
  add_gauge("displacement", v1::Gauge::KIND_MOTION, "top").MergeFrom(common);
  add_gauge("load", v1::Gauge::KIND_LOAD, "top").MergeFrom(common);
  add_gauge("strain", v1::Gauge::KIND_MOTION, "top", 1 / length).MergeFrom(common);
  add_gauge("stress", v1::Gauge::KIND_LOAD, "top", 1 / area).MergeFrom(common);
}

v1::Action& TestBuilder::add_preload(const char* on) {
  v1::Stage& stage = *custom_.add_stages();
  if (test.has_duration()) stage.set_duration(test.duration());
  stage.add_actions()->set_on(on);
  return *stage.mutable_actions(0);
}

void TestBuilder::need_flat(std::initializer_list<Face> faces, const char* what) const {
  if (std::ranges::all_of(faces, [&](Face face) { return is_flat(specimen, face); })) return;
  throw InputError::at_key("test.kind", fmt::format("needs a specimen with {}; choose another shape or test", what));
}

void TestBuilder::drop_gauges(std::initializer_list<std::string_view> names) {
  for (int i = custom_.gauges_size(); i-- > test.gauges_size();) {
    if (std::ranges::count(names, custom_.gauges(i).name()) > 0) custom_.mutable_gauges()->DeleteSubrange(i, 1);
  }
}

void TestBuilder::let_jack_go() {
  for (int i = test.platens_size(); i < custom_.platens_size(); ++i) {
    v1::Platen& platen = *custom_.mutable_platens(i);
    for (int axis = 0; axis < 3 && platen.name() == "top"; ++axis) {
      if (platen.direction(axis) != 0) platen.add_free(static_cast<v1::Dof>(v1::DOF_UX + axis));
    }
  }
  drop_gauges({"load", "stress"});
}

v1::Test TestBuilder::finish() && {
  if (jack_use(test) != JackUse::kDriven) drop_gauges({"displacement", "strain"});
  if (jack_use(test) == JackUse::kIdle) let_jack_go();
  if (test.stages().empty()) *custom_.add_stages() = main_stage;
  return std::move(custom_);
}

}  // namespace ldpm
