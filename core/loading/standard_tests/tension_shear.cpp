#include "core/loading/standard_tests/test_builder.h"

namespace ldpm {

// Each half is glued into a frame that cannot turn. It holds both sides, as the end would otherwise peel off from the
// free corner.
static v1::Platen& add_frame(TestBuilder& builder, const char* name, Face end, double up) {
  const Specimen& specimen = builder.specimen;
  std::vector<NodeIndex> nodes = specimen.nodes({.face = end});
  for (const Face side : {Face::kLeft, Face::kRight}) {
    for (const NodeIndex node : specimen.nodes({.face = side})) {
      if (up * (specimen.positions()[node].z - specimen.middle().z) > 0) nodes.push_back(node);
    }
  }
  return builder.add_platen(name, {.nodes = nodes}, {0, 0, up});
}

// On the specimen of 200 mm, it is 65 mm long and 30 mm in from the side.
static v1::Gauge& add_half_opening(TestBuilder& builder, const char* name, double side) {
  const Vec3 size = builder.specimen.size();
  const Vec3 from = builder.specimen.middle() + Vec3{0.35 * side * size.x, 0, -0.1625 * size.z};
  v1::Gauge& gauge = builder.add_extensometer(name, from, from + Vec3{0, 0, 0.325 * size.z});
  gauge.set_factor(0.5);
  return gauge;
}

// Cusatis et al. 2006, section 7.
void build_tension_shear(TestBuilder& builder) {
  const v1::Test& test = builder.test;
  const v1::Test::Path path = test.path();
  builder.need_flat({Face::kLeft, Face::kRight, Face::kBottom, Face::kTop}, "flat faces across x and z");
  v1::Platen& top = add_frame(builder, "top", Face::kTop, 1);
  add_frame(builder, "bottom", Face::kBottom, -1);
  v1::Gauge along_path;
  if (path == v1::Test::PATH_SHEAR) along_path.set_dof(v1::DOF_UX);
  builder.add_main_gauges(builder.specimen.size().z, builder.specimen.nominal_section(2), along_path);
  builder.add_gauge("shear_displacement", v1::Gauge::KIND_MOTION, "top").set_dof(v1::DOF_UX);
  builder.add_gauge("shear_load", v1::Gauge::KIND_LOAD, "top").set_dof(v1::DOF_UX);
  add_half_opening(builder, "half_left_opening", -1);
  add_half_opening(builder, "opening", 1).set_plus("half_left_opening");
  if (!test.stages().empty()) return;

  if (path == v1::Test::PATH_SHEAR) {
    builder.jack().set_dof(v1::DOF_UX);
    top.add_free(v1::DOF_UZ);
  } else if (has_preload(test)) {
    constexpr std::array kShearLoads = {5e3, 10e3, 27.38e3};
    v1::Action& shear = builder.add_preload("top");
    shear.set_dof(v1::DOF_UX);
    shear.set_load(test.has_shear_load() ? test.shear_load() : kShearLoads.at(path - v1::Test::PATH_4A));
  } else if (path >= v1::Test::PATH_6A) {
    v1::Action& shear = *builder.main_stage.add_actions() = main_action(test);
    shear.set_dof(v1::DOF_UX);
    shear.clear_control();
    shear.set_displacement(test.displacement() / (1 + path - v1::Test::PATH_6A));
  }
}

}  // namespace ldpm
