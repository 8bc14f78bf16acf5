#include "core/job/recipes.h"

#include <fmt/format.h>
#include <google/protobuf/text_format.h>

#include <algorithm>
#include <numbers>

#include "common/input_error.h"
#include "common/text.h"
#include "ldpm/v1/test.pb.h"
#include "spec/messages.h"

namespace ldpm {
namespace {

std::string list(const Vec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }

// Each recipe writes a custom test, in protobuf's text format, whose moving platen is "top".
class Recipe {
 public:
  Recipe(const v1::Test& test, const Specimen& specimen)
      : test_(test), specimen_(specimen), action_(main_action(test)) {}

  v1::Test write() {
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
        bending();
        break;
      default:
        axial();
    }
    if (test_.stages().empty()) add_main_stage();
    return custom_;
  }

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> text, Values&&... values) {
    if (!pb::TextFormat::MergeFromString(fmt::format(text, std::forward<Values>(values)...), &custom_)) {
      throw std::logic_error("a recipe does not fit the schema");
    }
  }

  void add_platen(const char* name, const std::string& on, const Vec3& direction, const std::string& more = "") {
    add("platens {{ name: '{}' on {{ {} }} direction: {} contact: {} {} }}", name, on, list(direction),
        v1::Ends_Name(test_.ends()), more);
    v1::Platen& platen = *custom_.mutable_platens()->rbegin();
    if (test_.has_friction()) *platen.mutable_friction() = test_.friction();
    platen.set_hinged(test_.hinged() && platen.name() == "top");
  }

  void add_main_stage() {
    v1::Stage& stage = *custom_.add_stages();
    *stage.add_actions() = action_;
    if (test_.has_duration()) stage.set_duration(test_.duration());
    if (test_.has_until()) *stage.mutable_until() = test_.until();
  }

  // Gauges that the user has defined keep their names.
  void add_gauge(const char* name, const std::string& rest) {
    const auto same = [&](const v1::Gauge& gauge) { return lower_case(gauge.name()) == name; };
    if (std::ranges::none_of(test_.gauges(), same)) add("gauges {{ name: '{}' {} }}", name, rest);
  }

  void add_main_gauges(double length, double area, const std::string& more = "") {
    add_gauge("displacement", "kind: KIND_MOTION of: 'top' " + more);
    add_gauge("load", "kind: KIND_LOAD of: 'top' " + more);
    add_gauge("strain", fmt::format("kind: KIND_MOTION of: 'top' factor: {} {}", 1 / length, more));
    add_gauge("stress", fmt::format("kind: KIND_LOAD of: 'top' factor: {} {}", 1 / area, more));
  }

  void add_strain_gauges() {
    add_gauge("lateral_strain", "kind: KIND_LATERAL_STRAIN");
    add_gauge("volumetric_strain", "kind: KIND_VOLUMETRIC_STRAIN");
  }

  void need_flat(std::initializer_list<Face> faces, const char* what) const {
    for (const Face face : faces) {
      if (!specimen_.faces({.face = face}).empty()) continue;
      throw InputError::at_key("test.kind",
                               fmt::format("needs a specimen with {}; choose another shape or test", what));
    }
  }

  void add_end_platens(const std::string& gauge_options = "") {
    need_flat({Face::kBottom, Face::kTop}, "flat ends across z");
    const double up = test_.kind() == v1::Test::KIND_TENSION ? 1 : -1;
    add_platen("top", "face: FACE_TOP", {0, 0, up});
    add_platen("bottom", "face: FACE_BOTTOM", {0, 0, -up});
    add_main_gauges(specimen_.size().z, specimen_.nominal_section(2), gauge_options);
    add_strain_gauges();
  }

  void axial() {
    add_end_platens();
    if (test_.kind() == v1::Test::KIND_UNIAXIAL_STRAIN)
      add("supports {{ on {{ face: FACE_SIDES }} hold: [DOF_UX, DOF_UY] }}");
  }

  // The pressure balances itself, so nothing needs to be held.
  void hydrostatic() {
    add("pressures {{ name: 'cell' on {{ face: FACE_ALL }} }}");
    add_gauge("displacement", fmt::format("kind: KIND_STRAIN factor: {}", -specimen_.size().z));
    add_gauge("load", fmt::format("kind: KIND_LOAD of: 'cell' factor: {}", specimen_.volume() / specimen_.size().z));
    add_gauge("strain", "kind: KIND_VOLUMETRIC_STRAIN factor: -1");
    add_gauge("stress", "kind: KIND_LOAD of: 'cell'");
  }

  // The cell presses on the ends too, so the jack carries only the deviatoric load.
  void triaxial() {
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
    add("stages {{ actions {{ on: 'cell' pressure: {} }} }}", test_.pressure());
    if (test_.has_duration()) custom_.mutable_stages(0)->set_duration(test_.duration());
  }

  // A lever keeps the ratio of the stresses past the peak, which two jacks under load control could not.
  void biaxial() {
    need_flat({Face::kLeft, Face::kRight}, "flat faces across x");
    add_end_platens();
    const double area = specimen_.nominal_section(0);
    const double ratio = test_.stress_ratio() * area / specimen_.nominal_section(2);
    add_platen("right", "face: FACE_RIGHT", {-1, 0, 0}, fmt::format("lever_with: 'top' load_ratio: {}", ratio));
    add_platen("left", "face: FACE_LEFT", {1, 0, 0});
    add_gauge("x_strain", fmt::format("kind: KIND_MOTION of: 'right' factor: {}", 1 / specimen_.size().x));
    if (action_.has_displacement()) action_.set_displacement(action_.displacement() * (1 + ratio * ratio));
  }

  // Narrower strips would touch too few nodes.
  double strip_width(double usual) const {
    const double least = 1.5 * specimen_.node_spacing();
    if (!test_.has_strip_width()) return std::max(usual, least);
    if (test_.strip_width() >= least / 2) return test_.strip_width();
    throw InputError::at_key("test.strip_width", fmt::format("is too narrow for this mesh; use at least {:.3g} mm, or "
                                                             "finer aggregate",
                                                             0.505 * least));
  }

  // A strip on the surface, centred on `middle`, that reaches `reach` from there along each axis.
  void add_strip(const char* name, const Vec3& middle, const Vec3& reach, const Vec3& direction,
                 const char* more = "") {
    const Vec3 low = middle - reach;
    const Vec3 high = middle + reach;
    if (specimen_.nodes({.face = Face::kAll, .box = Bounds{low, high}}).size() < 2) {
      throw InputError::at_key("test", fmt::format("finds no surface for its {} strip at {}; check test.span, or widen "
                                                   "test.strip_width",
                                                   name, list(middle)));
    }
    add_platen(name,
               fmt::format("face: FACE_ALL box: [{}, {}, {}, {}, {}, {}]", low.x, low.y, low.z, high.x, high.y, high.z),
               direction, fmt::format("center: {} {}", list(middle), more));
  }

  void splitting() {
    const int across = is_round(specimen_) ? 0 : 2;
    const int along = across == 0 ? 2 : 1;
    const Vec3 size = specimen_.size();
    const double diameter = across == 0 ? 2 * std::sqrt(specimen_.volume() / size.z / std::numbers::pi) : size.z;
    const double width = strip_width(diameter / 10);
    if (width > diameter / 2)
      throw InputError::at_key("test", "needs strips of over half the specimen; use finer aggregate");
    Vec3 reach = width / 2 * Vec3{1, 1, 1};
    reach[along] = size[along];
    reach[across] = across == 0 ? (size.x - std::sqrt(diameter * diameter - width * width)) / 2 + 0.01 * width : 0;
    const Vec3 radius = size[across] / 2 * unit_vector(across);
    add_strip("top", specimen_.middle() + radius, reach, -1 * unit_vector(across));
    add_strip("bottom", specimen_.middle() - radius, reach, unit_vector(across));
    add_main_gauges(diameter, std::numbers::pi * diameter * size[along] / 2);
  }

  void bending() {
    need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
    const Vec3 size = specimen_.size();
    const double span = span_of(test_, specimen_);
    if (span > size.x * (1 + 1e-6)) {
      throw InputError::at_key("test.span", fmt::format("is longer than the beam, which is {:g} mm along x", size.x));
    }
    const Vec3 reach{strip_width(size.z / 5) / 2, size.y, 0};
    if (span < 4 * reach.x) throw InputError::at_key("test.span", "is too short for the strips; a beam spans x");
    const Vec3 soffit = specimen_.middle() - Vec3{0, 0, size.z / 2};
    add_strip("top", soffit + Vec3{0, 0, size.z}, reach, {0, 0, -1});
    add_strip("left", soffit - Vec3{span / 2, 0, 0}, reach, {0, 0, 1}, "free: [DOF_UX, DOF_RY]");
    add_strip("right", soffit + Vec3{span / 2, 0, 0}, reach, {0, 0, 1}, "free: [DOF_UX, DOF_RY]");
    // The strain and stress at the soffit of a slender, elastic beam with no notch.
    add_main_gauges(span * span / (6 * size.z), 2 * size.y * size.z * size.z / (3 * span));
    add_mouth_gauge(soffit);
  }

  void add_mouth_gauge(const Vec3& soffit) {
    if (specimen_.section_at(0, soffit.x) > 0.99 * specimen_.size().y * specimen_.size().z) return;
    Vec3 from = soffit - Vec3{specimen_.size().x / 2, 0, 0};
    Vec3 to = soffit + Vec3{specimen_.size().x / 2, 0, 0};
    for (const NodeIndex node : specimen_.nodes({.face = Face::kBottom})) {
      const double x = specimen_.positions()[node].x;
      if (x < soffit.x) from.x = std::max(from.x, x);
      if (x > soffit.x) to.x = std::min(to.x, x);
    }
    add_gauge("cmod", fmt::format("kind: KIND_EXTENSION from: {} to: {}", list(from), list(to)));
  }

  const v1::Test& test_;
  const Specimen& specimen_;
  v1::Action action_;
  v1::Test custom_;
};

}  // namespace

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
  if (test.has_cycles()) action.set_cycles(test.cycles());
  return action;
}

double span_of(const v1::Test& test, const Specimen& specimen) {
  return test.has_span() ? test.span() : 0.9 * specimen.size().x;
}

bool is_round(const Specimen& specimen) {
  const Vec3 size = specimen.size();
  const double fill = specimen.volume() / (size.x * size.y * size.z);
  return std::abs(fill - std::numbers::pi / 4) < 0.06 && std::abs(size.x - size.y) < 0.05 * size.x &&
         specimen.faces({.face = Face::kLeft}).empty();
}

}  // namespace ldpm
