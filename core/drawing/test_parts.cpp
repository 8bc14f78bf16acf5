#include "core/drawing/job_parts.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "common/text.h"
#include "core/drawing/place.h"
#include "core/drawing/solids.h"
#include "core/loading/specimen/surface_patch.h"

namespace ldpm {
namespace {

constexpr Look kPlaten{"#78848f"};
constexpr Look kSupport{"#2f9e8f"};
constexpr Look kLoad{"#e2483d"};
constexpr Look kGauge{"#2f7fe0"};
constexpr std::size_t kMostMarks = 40;

std::string words_for(const std::vector<int>& dofs) {
  constexpr std::array kWords = {"ux", "uy", "uz", "rx", "ry", "rz"};
  std::string words;
  for (const int dof : dofs) words += (words.empty() ? "" : " ") + std::string(kWords.at(dof));
  return words;
}

// The way in which it first goes.
double sign_of(const ActionSpec& action) {
  const auto first = std::ranges::find_if(action.history, [](double multiple) { return multiple != 0; });
  return (action.target < 0) != (first != action.history.end() && *first < 0) ? -1 : 1;
}

class TestDrawer {
 public:
  TestDrawer(const TestSpec& test, const StandIn& stand_in, Sketch& sketch)
      : rig_(rig_for(test, stand_in.specimen())),
        is_imported_(!stand_in.mesh().tets.empty()),
        stand_in_(stand_in),
        scale_(stand_in.scale()),
        sketch_(sketch) {}

  void draw() {
    for (const PlatenSpec& platen : rig_.platens) draw_platen(platen);
    for (const SupportSpec& support : rig_.supports) draw_support(support);
    for (const LoadSpec& force : rig_.forces) draw_force(force);
    for (const LoadSpec& pressure : rig_.pressures) draw_pressure(pressure);
    for (const StrikerSpec& own : rig_.strikers) {
      constexpr int kSides = 24;
      const Striker& body = own.striker;
      sketch_.add({PartKind::kPlaten, own.name, fmt::format("rigid, at {:g} m/s", body.speed / 1000), kPlaten,
                   body.surface ? cuboid(body.surface->bounds())
                                : rod(body.tip, body.tip - body.length * body.direction, body.diameter / 2, kSides)});
      if (body.speed > 0)
        draw_arrow(own.name, "its flight", body.centre() - body.length / 2 * body.direction, body.direction);
    }
    for (const AbsorberSpec& absorber : rig_.absorbers)
      sketch_.add({PartKind::kSupport,
                   "absorber",
                   "lets waves out",
                   {kSupport.colour, 0.3},
                   find(absorber.on, absorber.key, true, true).patch});
    for (const ExposureSpec& exposure : rig_.exposures) {
      const Place place = find(exposure.on, exposure.key, /*is_users=*/true, /*is_area=*/true);
      sketch_.add({PartKind::kLoad,
                   "air",
                   exposure.climate.humidity.empty() ? "loses heat" : "dries",
                   {kGauge.colour, 0.15},
                   place.patch});
    }
    for (const GaugeSpec& gauge : rig_.gauges) draw_gauge(gauge);
    for (const StrainSpec& strain : rig_.strains)
      sketch_.add({PartKind::kLoad, strain.name, "imposed strain", {kLoad.colour, 0}});
    if (rig_.has_gravity)
      sketch_.add({PartKind::kLoad, "gravity", "the specimen's weight, along -z", {kLoad.colour, 0}});
  }

 private:
  // A standard test lists nodes of the stand-in, and a user those of the mesh.
  Place find(const Selection& on, const Key& key, bool is_users = true, bool is_area = false) {
    if (sketch_.is_full()) return {};
    if (is_users && !on.nodes.empty() && !is_imported_) {
      sketch_.note(key.path + " is not drawn: its nodes have their numbers only once there is a mesh.");
      return {};
    }
    stand_in_.specimen().check(on, key.child("on"));
    Place place = place_of(is_area ? as_area(on, stand_in_.specimen()) : on, stand_in_);
    if (place.is_empty()) sketch_.note(key.path + " is not drawn: it seems to select nothing.");
    place.points.resize(std::min(place.points.size(), kMostMarks));
    return place;
  }

  // The first with a target, for each way in which the thing is driven.
  std::vector<const ActionSpec*> actions_on(const std::string& name) const {
    std::vector<const ActionSpec*> actions;
    std::set<std::optional<int>> dofs;
    for (const StageSpec& stage : rig_.stages) {
      for (const ActionSpec& action : stage.actions) {
        if (lower_case(action.on) == lower_case(name) && action.target != 0 && dofs.insert(action.component).second)
          actions.push_back(&action);
      }
    }
    return actions;
  }

  Triangles marks_at(const Place& place, double radius) const {
    Triangles triangles;
    for (const Vec3& point : place.points) add(ball(point, radius), triangles);
    return triangles;
  }

  // An arrow stands outside the specimen: it ends on what it pushes, and starts on what it pulls.
  void draw_arrow(const std::string& name, std::string description, const Vec3& at, const Vec3& direction) {
    const double length = scale_ / 3.5;
    const bool pulls = dot(direction, at - stand_in_.specimen().middle()) > 0;
    sketch_.add({PartKind::kLoad, name, std::move(description), kLoad,
                 arrow(pulls ? at + length * direction : at, direction, length)});
  }

  // Where a line through the middle of the solid leaves its box, on the side away from the specimen.
  Vec3 outer_end(const Triangles& solid, int axis) const {
    const auto [low, high] = bounds_of(surface_from(solid).vertices);
    Vec3 end = (low + high) / 2;
    end[axis] = end[axis] > stand_in_.specimen().middle()[axis] + 1e-3 * scale_ ? high[axis] : low[axis];
    return end;
  }

  void draw_drive(const PlatenSpec& platen, const Triangles& solid, const Vec3& travel, const ActionSpec& action,
                  double sign) {
    const int dof = action.component.value_or(-1);
    const Vec3 direction = sign * sign_of(action) * (dof < 0 ? travel : unit_vector(dof % 3));
    const int axis = main_axis(direction);
    const Vec3 end = outer_end(solid, axis);
    const std::string how = !platen.lever_with.empty()                 ? "by a lever with " + platen.lever_with
                            : !action.control.empty()                  ? "under control of " + action.control
                            : action.sets(ActionSpec::Quantity::kLoad) ? "under load control"
                                                                       : "under displacement control";
    if (dof < 3) {
      draw_arrow(platen.name, "driven " + how, end, direction);
      return;
    }
    const double side = end[axis] > stand_in_.specimen().middle()[axis] ? 1 : -1;
    sketch_.add({PartKind::kLoad, platen.name, "turned " + how, kLoad,
                 turning_arrow(end + side * scale_ / 12 * unit_vector(axis), direction, scale_ / 6)});
  }

  void draw_platen(const PlatenSpec& platen) {
    const Place place = find(platen.on, platen.key, !platen.is_standard);
    if (place.is_empty()) return;
    const Vec3 travel = platen.travel;
    const double thickness = platen.plate ? platen.plate->thickness : scale_ / 18;
    Part part{PartKind::kPlaten, platen.name,
              platen.contact == Contact::kSliding    ? "sliding platen"
              : platen.contact == Contact::kFriction ? "platen with friction"
              : platen.contact == Contact::kBearing  ? "bearing platen"
                                                     : "glued platen",
              kPlaten, place.patch.empty() ? marks_at(place, thickness) : pad(place.patch, thickness)};
    if (platen.is_clamp) part.description = "clamp";
    if (platen.plate) part.description += ", deformable";
    if (platen.pad) part.description += ", on a pad";
    if (platen.hinged) part.description += ", hinged";
    if (!platen.free.empty()) part.description += ", free in " + words_for(platen.free);
    const Triangles solid = part.triangles;
    const Bounds box = bounds_of(surface_from(solid).vertices);
    part.anchor = (box.low + box.high) / 2;
    if (travel.y == 0) part.anchor->y = box.low.y - scale_ / 6;
    sketch_.add(std::move(part));
    const bool follows = !platen.lever_with.empty();
    const double ratio = follows ? platen.load_ratio.value_or(0) : 1;
    for (const ActionSpec* action : actions_on(follows ? platen.lever_with : platen.name)) {
      if (ratio != 0) draw_drive(platen, solid, travel, *action, ratio < 0 ? -1 : 1);
    }
  }

  void draw_support(const SupportSpec& support) {
    const Place place = find(support.on, support.key);
    if (place.is_empty()) return;
    Part part{PartKind::kSupport, support.name.empty() ? "support" : support.name,
              support.held.empty() ? "holds everything" : "holds " + words_for(support.held), kSupport,
              marks_at(place, scale_ / 30)};
    for (const auto& [point, normal] : spread_over(place.patch, scale_ / 5, kMostMarks))
      add(cone(point, -1 * normal, scale_ / 12), part.triangles);
    if (!support.name.empty()) part.anchor = place.centre();
    sketch_.add(std::move(part));
    sketch_.add({PartKind::kSupport, "", "", {kSupport.colour, 0.3}, place.patch});
  }

  void draw_line_load(const LoadSpec& force) {
    const std::vector<const ActionSpec*> actions = actions_on(force.name);
    const Vec3 direction = (actions.empty() ? 1 : sign_of(*actions[0])) * force.direction;
    Part part{PartKind::kLoad, force.name, "line load", kLoad};
    for (std::size_t i = 1; i < force.line.size(); ++i) {
      const Vec3 leg = force.line[i] - force.line[i - 1];
      const double gaps = std::ceil(std::min<double>(kMostMarks, 4 * norm(leg) / scale_));
      add(rod(force.line[i - 1], force.line[i], scale_ / 100), part.triangles);
      for (double k = 0; k <= gaps; ++k)
        add(arrow(force.line[i - 1] + k / gaps * leg, direction, scale_ / 7), part.triangles);
    }
    sketch_.add(std::move(part));
  }

  void draw_force(const LoadSpec& force) {
    if (!force.line.empty()) return draw_line_load(force);
    const Place place = find(force.on, force.key);
    if (place.is_empty()) return;
    const std::vector<const ActionSpec*> actions = actions_on(force.name);
    const Vec3 direction = force.direction;
    draw_arrow(force.name, "force", place.centre(), (actions.empty() ? 1 : sign_of(*actions[0])) * direction);
    sketch_.add({PartKind::kLoad, force.name, "", {kLoad.colour, 0.3}, place.patch, {}, place.centre()});
  }

  void draw_pressure(const LoadSpec& pressure) {
    const Place place = find(pressure.on, pressure.key, /*is_users=*/true, /*is_area=*/true);
    if (place.patch.empty()) return;
    const std::vector<const ActionSpec*> actions = actions_on(pressure.name);
    const bool pulls = !actions.empty() && sign_of(*actions[0]) < 0;
    const double length = scale_ / 7;
    Part part{PartKind::kLoad, pressure.name, "pressure", kLoad};
    for (const auto& [point, normal] : spread_over(place.patch, scale_ / 4, kMostMarks))
      add(pulls ? arrow(point + length * normal, normal, length) : arrow(point, -1 * normal, length), part.triangles);
    sketch_.add(std::move(part));
    sketch_.add({PartKind::kLoad, "", "", {kLoad.colour, 0.12}, place.patch});
  }

  // Those that read a platen or the whole specimen have no place of their own.
  void draw_gauge(const GaugeSpec& gauge) {
    const double radius = scale_ / 55;
    Part part{PartKind::kGauge, gauge.name, "", kGauge};
    Place ends;
    if (gauge.from && gauge.to) {
      ends.points = {*gauge.from, *gauge.to};
      part.triangles = rod(ends.points[0], ends.points[1], radius / 2.5);
      part.description = fmt::format("extensometer over {:.4g} mm", norm(ends.points[1] - ends.points[0]));
    } else if (gauge.at) {
      ends.points = {*gauge.at};
      const bool is_probe = gauge.instrument == Instrument::kTemperature || gauge.instrument == Instrument::kHumidity;
      part.description = is_probe ? "probe" : "gauge on " + (gauge.of.empty() ? "the first bar" : gauge.of);
    } else if (const Place place = gauge.on ? find(*gauge.on, gauge.key) : Place(); !place.is_empty()) {
      ends.points = {place.centre()};
      part.description = gauge.instrument == Instrument::kCrackWidth ? "gauge of crack width" : "gauge of motion";
    }
    if (ends.is_empty()) return;
    add(marks_at(ends, radius), part.triangles);
    part.anchor = ends.centre();
    sketch_.add(std::move(part));
  }

  RigSpec rig_;
  bool is_imported_;
  const StandIn& stand_in_;
  double scale_;
  Sketch& sketch_;
};

}  // namespace

void draw_test(const TestSpec& test, const StandIn& stand_in, Sketch& sketch) {
  TestDrawer(test, stand_in, sketch).draw();
}

}  // namespace ldpm
