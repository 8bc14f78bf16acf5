#include "core/geometry/shapes/outline.h"

#include <algorithm>
#include <bit>

namespace ldpm {
namespace {

Sheet plane(int axis, double level) { return {axis, level * unit_vector(axis)}; }

Vec3 moved(Vec3 point, int axis, double level) {
  point[axis] = level;
  return point;
}

// The planes of a box and its notches cut space into blocks, each wholly solid or wholly empty.
class Blocks {
 public:
  explicit Blocks(const Box& box) {
    for (const Notch& notch : box.notches) slots_.push_back(slot_of(notch, {{}, box.size}));
    for (int axis = 0; axis < 3; ++axis) {
      std::vector<double>& levels = levels_[axis] = {0, box.size[axis]};
      for (const Bounds& slot : slots_) levels.insert(levels.end(), {slot.low[axis], slot.high[axis]});
      std::ranges::sort(levels);
      levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    }
  }

  const std::vector<double>& levels(int axis) const { return levels_[axis]; }

  // A bit for each solid block of the four round the line that leaves `point` along `axis`.
  unsigned around(const Vec3& point, int axis) const {
    unsigned solid = 0;
    for (unsigned block = 0; block < 4; ++block) {
      const auto holds = [&](const Bounds& box) {
        const auto spans = [&](int along, bool up) {
          const double at = point[along % 3];
          return up ? box.low[along % 3] <= at && at < box.high[along % 3]
                    : box.low[along % 3] < at && at <= box.high[along % 3];
        };
        return spans(axis, true) && spans(axis + 1, block & 1) && spans(axis + 2, block & 2);
      };
      const Bounds whole{{}, {levels_[0].back(), levels_[1].back(), levels_[2].back()}};
      if (holds(whole) && std::ranges::none_of(slots_, holds)) solid |= 1U << block;
    }
    return solid;
  }

 private:
  std::vector<Bounds> slots_;
  std::array<std::vector<double>, 3> levels_;
};

// The line through `start` is a sharp edge wherever one or three of the blocks round it are solid.
void add_edges_along(Outline& outline, const Blocks& blocks, Vec3 start, int axis) {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  unsigned solid = 0;
  for (const double level : blocks.levels(axis)) {
    const Vec3 point = moved(start, axis, level);
    const unsigned ahead = blocks.around(point, axis);
    if (ahead == solid) continue;
    if (std::popcount(solid) % 2 == 1) outline.push_back({start, point, {plane(u, point[u]), plane(v, point[v])}});
    start = point;
    solid = ahead;
  }
}

// The ends of the chord of `wall` that lies at `level` along `axis`. The arc from the first to the second is above it.
std::array<Vec3, 2> chord(const Sheet& wall, int axis, double level, double z) {
  const double half = std::sqrt(wall.radius * wall.radius - level * level);
  if (axis == 0) return {{{level, -half, z}, {level, half, z}}};
  return {{{half, level, z}, {-half, level, z}}};
}

// The rim of a face that is upright on a chord, from `low` to `high` in z.
void add_chord_face(Outline& outline, const Sheet& wall, int axis, double level, double low, double high) {
  for (const double z : {low, high}) {
    const auto [from, to] = chord(wall, axis, level, z);
    outline.push_back({from, to, {plane(axis, level), plane(2, z)}});
  }
  for (const Vec3& foot : chord(wall, axis, level, low)) {
    outline.push_back({foot, moved(foot, 2, high), {wall, plane(axis, level)}});
  }
}

// The arcs of the strip of the section at `z` between two levels along `axis`, either of which may be the wall's own.
void add_strip_arcs(Outline& outline, const Sheet& wall, int axis, double low, double high, double z) {
  const auto below = chord(wall, axis, low, z);
  const auto above = chord(wall, axis, high, z);
  const auto add = [&](const Vec3& from, const Vec3& to) { outline.push_back({from, to, {wall, plane(2, z)}}); };
  if (low == -wall.radius) return add(above[1], above[0]);
  if (high == wall.radius) return add(below[0], below[1]);
  add(below[0], above[0]);
  add(above[1], below[1]);
}

void add_notch(Outline& outline, const Sheet& wall, const Notch& notch, const Bounds& slot) {
  const auto [low, high] = slot;
  const int axis = notch.depth_axis();
  if (notch.face == Notch::Face::kAround) {
    for (const Sheet& ring : {wall, Sheet{2, {}, wall.radius - notch.depth}}) {
      for (const double z : {low.z, high.z}) add_strip_arcs(outline, ring, 0, -ring.radius, ring.radius, z);
    }
    return;
  }
  const double tip = notch.in_high_face() ? low[axis] : high[axis];
  if (axis == 2) {
    for (const double x : {low.x, high.x}) add_chord_face(outline, wall, 0, x, low.z, high.z);
    add_strip_arcs(outline, wall, 0, low.x, high.x, tip);
  } else {
    add_chord_face(outline, wall, axis, tip, low.z, high.z);
    for (const double z : {low.z, high.z}) add_strip_arcs(outline, wall, axis, low[axis], high[axis], z);
  }
}

// Each corner of a front face, with the side that leads to the next.
using Profile = std::vector<std::pair<Vec3, Sheet>>;

Outline extruded(const Profile& profile, double thickness) {
  Outline outline;
  for (std::size_t i = 0; i < profile.size(); ++i) {
    const auto& [from, side] = profile[i];
    const auto& [to, next_side] = profile[(i + 1) % profile.size()];
    for (const double y : {0.0, thickness})
      outline.push_back({moved(from, 1, y), moved(to, 1, y), {side, plane(1, y)}});
    outline.push_back({to, moved(to, 1, thickness), {side, next_side}});
  }
  return outline;
}

}  // namespace

Vec3 Sheet::flat(const Vec3& point) const {
  const Vec3 offset = point - origin;
  const double u = offset[(axis + 1) % 3];
  const double v = offset[(axis + 2) % 3];
  return is_plane() ? Vec3{u, v} : Vec3{radius * std::atan2(v, u), offset[axis]};
}

Vec3 Sheet::point_at(const Vec3& flat) const {
  const Vec3 u = unit_vector((axis + 1) % 3);
  const Vec3 v = unit_vector((axis + 2) % 3);
  if (is_plane()) return origin + flat.x * u + flat.y * v;
  const double angle = flat.x / radius;
  return origin + radius * (std::cos(angle) * u + std::sin(angle) * v) + flat.y * unit_vector(axis);
}

Outline outline_of(const Box& box) {
  const Blocks blocks(box);
  Outline outline;
  for (int axis = 0; axis < 3; ++axis) {
    for (const double u : blocks.levels((axis + 1) % 3)) {
      for (const double v : blocks.levels((axis + 2) % 3)) {
        add_edges_along(outline, blocks, plane(axis, 0).point_at({u, v}), axis);
      }
    }
  }
  return outline;
}

Outline outline_of(const Cylinder& cylinder) {
  const Sheet wall{2, {}, cylinder.diameter / 2};
  const Bounds bounds = measures_of(cylinder).bounds;
  Outline outline;
  for (const Notch& notch : cylinder.notches) add_notch(outline, wall, notch, slot_of(notch, bounds));
  for (const auto& [face, z] : {std::pair(Notch::Face::kBottom, 0.0), {Notch::Face::kTop, cylinder.height}}) {
    std::vector<double> breaks = {-wall.radius, wall.radius};
    for (const Notch& notch : cylinder.notches) {
      const Bounds slot = slot_of(notch, bounds);
      if (notch.face == face) breaks.insert(breaks.end(), {slot.low.x, slot.high.x});
    }
    std::ranges::sort(breaks);
    for (std::size_t i = 0; i < breaks.size(); i += 2) add_strip_arcs(outline, wall, 0, breaks[i], breaks[i + 1], z);
  }
  return outline;
}

Outline outline_of(const Dogbone& bone) {
  const auto [width, thickness, height] = bone.size;
  const double low = (height - bone.neck_length) / 2;
  const double high = height - low;
  const double centre = bone.hollow() - bone.radius();
  const Sheet left{1, {centre, 0, height / 2}, bone.radius()};
  const Sheet right{1, {width - centre, 0, height / 2}, bone.radius()};
  return extruded({{{0, 0, 0}, plane(2, 0)},
                   {{width, 0, 0}, plane(0, width)},
                   {{width, 0, low}, right},
                   {{width, 0, high}, plane(0, width)},
                   {{width, 0, height}, plane(2, height)},
                   {{0, 0, height}, plane(0, 0)},
                   {{0, 0, high}, left},
                   {{0, 0, low}, plane(0, 0)}},
                  thickness);
}

Outline outline_of(const HalfDisc& disc) {
  const double radius = disc.diameter / 2;
  const Sheet rim{1, {}, radius};
  Profile profile = {{{-radius, 0, 0}, rim}, {{radius, 0, 0}, plane(2, 0)}};
  std::vector<Notch> notches = disc.notches;
  std::ranges::sort(notches, std::greater(), &Notch::position);
  for (const auto& [face, depth, width, position] : notches) {
    const double left = position - width / 2;
    const double right = position + width / 2;
    profile.insert(profile.end(), {{{right, 0, 0}, plane(0, right)},
                                   {{right, 0, depth}, plane(2, depth)},
                                   {{left, 0, depth}, plane(0, left)},
                                   {{left, 0, 0}, plane(2, 0)}});
  }
  return extruded(profile, disc.thickness);
}

}  // namespace ldpm
