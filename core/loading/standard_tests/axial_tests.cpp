// The standard tests that load whole faces.
#include <algorithm>

#include "core/loading/specimen/section.h"
#include "core/loading/standard_tests/test_builder.h"

namespace ldpm {

// The nodes of an end face lie in a plane, along which a crack runs more easily than through the material. Grips that
// reach past the first layer of aggregate close that path.
static double grip_length(const v1::Test& test, const Specimen& specimen) {
  const double height = specimen.size().z;
  if (const double most = 0.4 * height; test.grip_length() > most) {
    throw InputError::at_key("test.grip_length",
                             fmt::format("must be at most {:g} mm, or too little is left between the grips", most));
  }
  const std::vector<NodeIndex> end = specimen.nodes({.face = Face::kTop});
  const bool ends_may_crack = std::ranges::all_of(end, [&](NodeIndex node) { return specimen.is_in_lattice(node); });
  if (test.has_grip_length() || test.kind() != v1::Test::KIND_TENSION || test.ends() != v1::ENDS_FIXED ||
      test.has_plate() || !ends_may_crack || has_waist(specimen)) {
    return test.grip_length();
  }
  return std::min(2 * specimen.node_spacing(), height / 4);
}

double axial_section(const v1::Test& test, const Specimen& specimen) {
  constexpr double kClearlyMore = 1.03;  // than the section of a faceted cylinder wavers
  const double least = specimen.nominal_section(2);
  const double grip = grip_length(test, specimen);
  if (grip == 0) return least;
  const double between = least_section_area(specimen.positions(), specimen.boundary(), 2, grip);
  return between > kClearlyMore * least ? between : least;
}

static void add_end_platens(TestBuilder& builder, const v1::Gauge& main_gauge_options) {
  const Specimen& specimen = builder.specimen;
  builder.need_flat({Face::kBottom, Face::kTop}, "flat ends across z");
  const double up = builder.test.kind() == v1::Test::KIND_TENSION ? 1 : -1;
  const double grip = grip_length(builder.test, specimen);
  const auto end = [&](Face face, double z) {
    return grip > 0 ? Selection{.planes = {std::nullopt, std::nullopt, z}, .tolerance = grip} : Selection{.face = face};
  };
  builder.add_platen("top", end(Face::kTop, specimen.bounds().high.z), {0, 0, up});
  builder.add_platen("bottom", end(Face::kBottom, specimen.bounds().low.z), {0, 0, -up});
  const double length = grip > 0 ? free_length(specimen, grip) : specimen.size().z;
  builder.add_main_gauges(length, axial_section(builder.test, specimen), main_gauge_options);
  builder.add_gauge("lateral_strain", v1::Gauge::KIND_LATERAL_STRAIN, "", specimen.size().z / length);
  builder.add_gauge("volumetric_strain", v1::Gauge::KIND_VOLUMETRIC_STRAIN, "", specimen.size().z / length);
}

void build_axial(TestBuilder& builder) { add_end_platens(builder, {}); }

void build_uniaxial_strain(TestBuilder& builder) {
  build_axial(builder);
  builder.add_support(Face::kSides, {v1::DOF_UX, v1::DOF_UY});
}

// The pressure balances itself, so nothing needs to be held.
void build_hydrostatic(TestBuilder& builder) {
  const double height = builder.specimen.size().z;
  builder.add_cell();
  builder.add_gauge("displacement", v1::Gauge::KIND_STRAIN, "", -height);
  builder.add_gauge("load", v1::Gauge::KIND_LOAD, "cell", builder.specimen.volume() / height);
  builder.add_gauge("strain", v1::Gauge::KIND_VOLUMETRIC_STRAIN, "", -1);
  builder.add_gauge("stress", v1::Gauge::KIND_LOAD, "cell");
}

// The cell presses on the ends too, so the jack carries only the deviatoric load.
void build_triaxial(TestBuilder& builder) {
  const bool own_stages = !builder.test.stages().empty();
  v1::Gauge after_preload;
  if (!own_stages) after_preload.set_from_stage(2);
  builder.add_cell();
  add_end_platens(builder, after_preload);
  builder.add_gauge("pressure", v1::Gauge::KIND_LOAD, "cell");
  if (own_stages) return;
  // Rock mechanics' terms, with compression positive.
  const double area = builder.specimen.nominal_section(2);
  v1::Gauge& mean_stress = builder.add_gauge("p", v1::Gauge::KIND_LOAD, "top", 1 / (3 * area));
  mean_stress.set_plus("pressure");
  mean_stress.set_unit("MPa");
  builder.add_gauge("q", v1::Gauge::KIND_LOAD, "top", 1 / area).set_unit("MPa");
  builder.add_gauge("eps_v", v1::Gauge::KIND_VOLUMETRIC_STRAIN, "", -1);
  builder.add_gauge("eps_a", v1::Gauge::KIND_STRAIN, "", -1);
  builder.add_preload("cell").set_pressure(builder.test.pressure());
}

// A lever keeps the ratio of the stresses past the peak, which two jacks under load control could not.
void build_biaxial(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  builder.need_flat({Face::kLeft, Face::kRight}, "flat faces across x");
  build_axial(builder);
  const double ratio = builder.test.stress_ratio() * specimen.nominal_section(0) / specimen.nominal_section(2);
  v1::Platen& right = builder.add_platen("right", {.face = Face::kRight}, {-1, 0, 0});
  right.set_lever_with("top");
  right.set_load_ratio(ratio);
  builder.add_platen("left", {.face = Face::kLeft}, {1, 0, 0});
  builder.add_gauge("x_strain", v1::Gauge::KIND_MOTION, "right", 1 / specimen.size().x);
  v1::Action& jack = builder.jack();
  if (jack.has_displacement() && jack.control().empty())
    jack.set_displacement(jack.displacement() * (1 + ratio * ratio));
}

}  // namespace ldpm
