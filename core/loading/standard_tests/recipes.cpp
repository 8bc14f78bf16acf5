#include "core/loading/standard_tests/recipes.h"

#include <fmt/format.h>
#include <google/protobuf/text_format.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/text.h"
#include "core/loading/specimen/specimen_form.h"
#include "core/loading/standard_tests/recipe.h"
#include "spec/messages.h"

namespace ldpm {

Recipe::Recipe(const v1::Test& test, const Specimen& specimen)
    : test_(test), specimen_(specimen), actions_{main_action(test)} {}

v1::Test Recipe::write() {
  switch (test_.kind()) {
    case v1::Test::KIND_HYDROSTATIC:
      hydrostatic();
      break;
    case v1::Test::KIND_TRIAXIAL:
      triaxial();
      break;
    case v1::Test::KIND_BIAXIAL:
      biaxial();
      break;
    case v1::Test::KIND_SPLITTING:
      splitting();
      break;
    case v1::Test::KIND_THREE_POINT_BENDING:
    case v1::Test::KIND_SEMI_CIRCULAR_BEND:
      bending();
      break;
    case v1::Test::KIND_FOUR_POINT_BENDING:
      four_point_bending();
      break;
    case v1::Test::KIND_FOUR_POINT_SHEAR:
      four_point_shear();
      break;
    case v1::Test::KIND_TENSION_SHEAR:
      tension_shear();
      break;
    default:
      axial();
  }
  if (test_.stages().empty()) add_main_stage();
  return custom_;
}

void Recipe::merge(const std::string& text) {
  if (!pb::TextFormat::MergeFromString(text, &custom_)) throw std::logic_error("a recipe does not fit the schema");
}

void Recipe::add_platen(const char* name, const std::string& on, const Vec3& direction, const std::string& more) {
  add("platens {{ name: '{}' on {{ {} }} direction: {} contact: {} {} }}", name, on, list(direction),
      v1::Ends_Name(test_.ends()), more);
  v1::Platen& platen = *custom_.mutable_platens()->rbegin();
  if (test_.has_friction()) *platen.mutable_friction() = test_.friction();
  if (test_.has_plate()) *platen.mutable_plate() = test_.plate();
  platen.set_hinged(test_.hinged() && platen.name() == "top");
}

void Recipe::add_preload(const std::string& action) {
  add("stages {{ actions {{ {} }} }}", action);
  if (test_.has_duration()) custom_.mutable_stages(0)->set_duration(test_.duration());
}

void Recipe::add_main_stage() {
  v1::Stage& stage = *custom_.add_stages();
  stage.mutable_actions()->Add(actions_.begin(), actions_.end());
  if (test_.has_duration()) stage.set_duration(test_.duration());
  if (test_.has_until()) *stage.mutable_until() = test_.until();
}

// Gauges that the user has defined keep their names.
void Recipe::add_gauge(const char* name, const std::string& rest) {
  const auto same = [&](const v1::Gauge& gauge) { return lower_case(gauge.name()) == name; };
  if (std::ranges::none_of(test_.gauges(), same)) add("gauges {{ name: '{}' {} }}", name, rest);
}

void Recipe::add_main_gauges(double length, double area, const std::string& more) {
  add_gauge("displacement", "kind: KIND_MOTION of: 'top' " + more);
  add_gauge("load", "kind: KIND_LOAD of: 'top' " + more);
  add_gauge("strain", fmt::format("kind: KIND_MOTION of: 'top' factor: {} {}", 1 / length, more));
  add_gauge("stress", fmt::format("kind: KIND_LOAD of: 'top' factor: {} {}", 1 / area, more));
}

void Recipe::need_flat(std::initializer_list<Face> faces, const char* what) const {
  for (const Face face : faces) {
    if (is_flat(specimen_, face)) continue;
    throw InputError::at_key("test.kind", fmt::format("needs a specimen with {}; choose another shape or test", what));
  }
}

// The nodes of an end face lie in a plane, along which a crack runs more easily than through the material. Grips that
// reach past the first layer of aggregate close that path.
double Recipe::grip_length() const {
  const double height = specimen_.size().z;
  if (test_.grip_length() > 0.4 * height) {
    throw InputError::at_key("test.grip_length", fmt::format("must be at most {:g} mm, or too little is left between "
                                                             "the grips",
                                                             0.4 * height));
  }
  const std::vector<NodeIndex> end = specimen_.nodes({.face = Face::kTop});
  const bool ends_may_crack = std::ranges::all_of(end, [&](NodeIndex node) { return specimen_.is_in_lattice(node); });
  if (test_.has_grip_length() || test_.kind() != v1::Test::KIND_TENSION || test_.ends() != v1::ENDS_FIXED ||
      test_.has_plate() || !ends_may_crack || has_waist(specimen_)) {
    return test_.grip_length();
  }
  return std::min(2 * specimen_.node_spacing(), height / 4);
}

void Recipe::add_end_platens(const std::string& gauge_options) {
  need_flat({Face::kBottom, Face::kTop}, "flat ends across z");
  const double up = test_.kind() == v1::Test::KIND_TENSION ? 1 : -1;
  const double grip = grip_length();
  const auto within_grip = [&](const Vec3& end) { return fmt::format("z: {} tolerance: {}", end.z, grip); };
  add_platen("top", grip > 0 ? within_grip(specimen_.bounds().high) : "face: FACE_TOP", {0, 0, up});
  add_platen("bottom", grip > 0 ? within_grip(specimen_.bounds().low) : "face: FACE_BOTTOM", {0, 0, -up});
  const double length = grip > 0 ? free_length(specimen_, grip) : specimen_.size().z;
  add_main_gauges(length, specimen_.nominal_section(2), gauge_options);
  add_gauge("lateral_strain", fmt::format("kind: KIND_LATERAL_STRAIN factor: {}", specimen_.size().z / length));
  add_gauge("volumetric_strain", fmt::format("kind: KIND_VOLUMETRIC_STRAIN factor: {}", specimen_.size().z / length));
}

void Recipe::axial() {
  add_end_platens();
  if (test_.kind() == v1::Test::KIND_UNIAXIAL_STRAIN)
    add("supports {{ on {{ face: FACE_SIDES }} hold: [DOF_UX, DOF_UY] }}");
}

// The pressure balances itself, so nothing needs to be held.
void Recipe::hydrostatic() {
  add("pressures {{ name: 'cell' on {{ face: FACE_ALL }} }}");
  add_gauge("displacement", fmt::format("kind: KIND_STRAIN factor: {}", -specimen_.size().z));
  add_gauge("load", fmt::format("kind: KIND_LOAD of: 'cell' factor: {}", specimen_.volume() / specimen_.size().z));
  add_gauge("strain", "kind: KIND_VOLUMETRIC_STRAIN factor: -1");
  add_gauge("stress", "kind: KIND_LOAD of: 'cell'");
}

// The cell presses on the ends too, so the jack carries only the deviatoric load.
void Recipe::triaxial() {
  add("pressures {{ name: 'cell' on {{ face: FACE_ALL }} }}");
  const bool own_stages = !test_.stages().empty();
  add_end_platens(own_stages ? "" : "from_stage: 2");
  add_gauge("pressure", "kind: KIND_LOAD of: 'cell'");
  if (own_stages) return;
  // Rock mechanics' terms, with compression positive.
  const double area = specimen_.nominal_section(2);
  add_gauge("p", fmt::format("kind: KIND_LOAD of: 'top' factor: {} plus: 'pressure' unit: 'MPa'", 1 / (3 * area)));
  add_gauge("q", fmt::format("kind: KIND_LOAD of: 'top' factor: {} unit: 'MPa'", 1 / area));
  add_gauge("eps_v", "kind: KIND_VOLUMETRIC_STRAIN factor: -1");
  add_gauge("eps_a", "kind: KIND_STRAIN factor: -1");
  add_preload(fmt::format("on: 'cell' pressure: {}", test_.pressure()));
}

// A lever keeps the ratio of the stresses past the peak, which two jacks under load control could not.
void Recipe::biaxial() {
  need_flat({Face::kLeft, Face::kRight}, "flat faces across x");
  add_end_platens();
  const double area = specimen_.nominal_section(0);
  const double ratio = test_.stress_ratio() * area / specimen_.nominal_section(2);
  add_platen("right", "face: FACE_RIGHT", {-1, 0, 0}, fmt::format("lever_with: 'top' load_ratio: {}", ratio));
  add_platen("left", "face: FACE_LEFT", {1, 0, 0});
  add_gauge("x_strain", fmt::format("kind: KIND_MOTION of: 'right' factor: {}", 1 / specimen_.size().x));
  v1::Action& jack = actions_.front();
  if (jack.has_displacement() && jack.control().empty())
    jack.set_displacement(jack.displacement() * (1 + ratio * ratio));
}

// Cusatis et al. 2006, section 7. Each half is glued into a frame that cannot turn. It holds both sides, as the
// end would otherwise peel off from the free corner.
void Recipe::tension_shear() {
  need_flat({Face::kLeft, Face::kRight, Face::kBottom, Face::kTop}, "flat faces across x and z");
  const Vec3 size = specimen_.size();
  const Vec3 middle = specimen_.middle();
  for (const auto& [name, end, up] : {std::tuple("top", Face::kTop, 1.0), std::tuple("bottom", Face::kBottom, -1.0)}) {
    std::vector<NodeIndex> nodes = specimen_.nodes({.face = end});
    for (const Face side : {Face::kLeft, Face::kRight}) {
      std::ranges::copy_if(specimen_.nodes({.face = side}), std::back_inserter(nodes), [&, up = up](NodeIndex node) {
        return up * (specimen_.positions()[node].z - middle.z) > 0;
      });
    }
    add_platen(name, fmt::format("nodes: [{}]", fmt::join(nodes, ", ")), {0, 0, up});
  }
  const v1::Test::Path path = test_.path();
  add_main_gauges(size.z, specimen_.nominal_section(2), path == v1::Test::PATH_SHEAR ? "dof: DOF_UX" : "");
  add_gauge("shear_displacement", "kind: KIND_MOTION of: 'top' dof: DOF_UX");
  add_gauge("shear_load", "kind: KIND_LOAD of: 'top' dof: DOF_UX");
  // On the specimen of 200 mm, two extensometers of 65 mm, 30 mm in from the sides.
  const auto half_of = [&](double side) {
    const Vec3 from = middle + Vec3{0.35 * side * size.x, 0, -0.1625 * size.z};
    return fmt::format("kind: KIND_EXTENSION from: {} to: {} factor: 0.5", list(from),
                       list(from + Vec3{0, 0, 0.325 * size.z}));
  };
  add_gauge("half_left_opening", half_of(-1));
  add_gauge("opening", half_of(1) + " plus: 'half_left_opening'");
  if (!test_.stages().empty()) return;

  if (path == v1::Test::PATH_SHEAR) {
    actions_.front().set_dof(v1::DOF_UX);
    custom_.mutable_platens(0)->add_free(v1::DOF_UZ);
  } else if (has_preload(test_)) {
    constexpr std::array kShearLoads = {5e3, 10e3, 27.38e3};
    add_preload(fmt::format("on: 'top' dof: DOF_UX load: {}",
                            test_.has_shear_load() ? test_.shear_load() : kShearLoads.at(path - v1::Test::PATH_4A)));
  } else if (path >= v1::Test::PATH_6A) {
    v1::Action& shear = actions_.emplace_back(main_action(test_));
    shear.set_dof(v1::DOF_UX);
    shear.clear_control();
    shear.set_displacement(test_.displacement() / (1 + path - v1::Test::PATH_6A));
  }
}

v1::Test as_custom_test(const v1::Test& test, const Specimen& specimen) {
  if (test.kind() == v1::Test::KIND_CUSTOM) return test;
  v1::Test custom;
  custom.set_kind(v1::Test::KIND_CUSTOM);
  *custom.mutable_supports() = test.supports();
  *custom.mutable_platens() = test.platens();
  *custom.mutable_forces() = test.forces();
  *custom.mutable_pressures() = test.pressures();
  *custom.mutable_stages() = test.stages();
  *custom.mutable_gauges() = test.gauges();
  custom.MergeFrom(Recipe(test, specimen).write());
  return custom;
}

v1::Action main_action(const v1::Test& test) {
  v1::Action action;
  const bool hydrostatic = test.kind() == v1::Test::KIND_HYDROSTATIC;
  action.set_on(hydrostatic ? "cell" : "top");
  if (hydrostatic) action.set_pressure(test.pressure());
  if (test.has_displacement()) action.set_displacement(test.displacement());
  if (test.has_load()) action.set_load(test.load());
  *action.mutable_history() = test.history();
  *action.mutable_times() = test.times();
  action.set_control(test.control());
  if (test.has_cycles()) action.set_cycles(test.cycles());
  return action;
}

bool has_preload(const v1::Test& test) {
  return test.kind() == v1::Test::KIND_TRIAXIAL ||
         (test.path() >= v1::Test::PATH_4A && test.path() <= v1::Test::PATH_4C);
}

double span_of(const v1::Test& test, const Specimen& specimen) {
  return test.has_span() ? test.span() : (is_half_disc(specimen) ? 0.8 : 0.9) * specimen.size().x;
}

double inner_span_of(const v1::Test& test, const Specimen& specimen) {
  if (test.has_inner_span() || test.kind() != v1::Test::KIND_FOUR_POINT_BENDING) return test.inner_span();
  return span_of(test, specimen) / 3;
}

bool is_beam(const v1::Test& test) {
  return test.kind() == v1::Test::KIND_THREE_POINT_BENDING || test.kind() == v1::Test::KIND_FOUR_POINT_BENDING ||
         test.kind() == v1::Test::KIND_SEMI_CIRCULAR_BEND || test.kind() == v1::Test::KIND_FOUR_POINT_SHEAR;
}

}  // namespace ldpm
