#include "core/standard_tests/test_builder.h"

namespace ldpm {

// Each half is glued into a frame that cannot turn. It holds both sides, as the end would otherwise peel off from the
// free corner.
static PlatenSpec& add_frame(TestBuilder& builder, const char* name, Face end, double up) {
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
static GaugeSpec& add_half_opening(TestBuilder& builder, Column column, double side) {
  const Vec3 size = builder.specimen.size();
  const Vec3 from = builder.specimen.middle() + Vec3{0.35 * side * size.x, 0, -0.1625 * size.z};
  GaugeSpec& gauge = builder.add_extensometer(column, from, from + Vec3{0, 0, 0.325 * size.z});
  gauge.factor = 0.5;
  return gauge;
}

// Cusatis et al. 2006, section 7.
static void build_tension_shear(TestBuilder& builder) {
  const TestSpec& test = builder.test;
  const auto paths_after = [&](ShearPath first) { return static_cast<int>(test.path) - static_cast<int>(first); };
  builder.need_flat({Face::kLeft, Face::kRight, Face::kBottom, Face::kTop}, "flat faces across x and z");
  const bool is_sheared = test.path == ShearPath::kShear;
  PlatenSpec& top = add_frame(builder, "top", Face::kTop, 1);
  if (is_sheared && !test.own.has_own_stages) top.free.push_back(kUz);
  add_frame(builder, "bottom", Face::kBottom, -1);
  builder.add_main_gauges(builder.specimen.size().z, builder.specimen.nominal_section(2),
                          is_sheared ? std::optional(kUx) : std::nullopt);
  builder.add_gauge("shear_displacement_mm", Instrument::kMotion, "top").component = kUx;
  builder.add_gauge("shear_load_N", Instrument::kLoad, "top").component = kUx;
  add_half_opening(builder, "half_left_opening_mm", -1);
  add_half_opening(builder, "opening_mm", 1).plus = "half_left_opening";
  if (test.own.has_own_stages) return;

  if (is_sheared) {
    builder.jack().component = kUx;
  } else if (test.has_preload()) {
    constexpr std::array kShearLoads = {5e3, 10e3, 27.38e3};  // N
    const double load = test.shear_load.value_or(kShearLoads.at(paths_after(ShearPath::k4a)));
    builder.add_preload("top", ActionSpec::Quantity::kLoad, load).component = kUx;
  } else if (test.path >= ShearPath::k6a) {
    ActionSpec& shear = builder.main.actions.emplace_back(test.main.actions[0]);
    shear.component = kUx;
    shear.control.clear();
    shear.target /= 1 + paths_after(ShearPath::k6a);
  }
}

StandardTest tension_shear_test() {
  return {.name = "tension-shear",
          .build = build_tension_shear,
          .needs = {"path", "give tension, shear, 4a, 4b, 4c, 6a, 6b or 6c"},
          .figures = {{"nominal_strength_MPa", peak_stress}}};
}

}  // namespace ldpm
