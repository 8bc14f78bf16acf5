#include "core/models/common/bar_layouts.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace ldpm {
namespace {

constexpr double kMostInRow = 5000;
constexpr double kPitchRounding = 1e-6;

Vec3 placed(Vec3 point, int axis, double level) {
  point[axis] = level;
  return point;
}

int normal_of(Face face) { return static_cast<int>(face) / 2; }
double inward_from(Face face) { return static_cast<int>(face) % 2 == 0 ? 1 : -1; }

// Finds room for the bars of one layout.
class Fixer {
 public:
  Fixer(const BarLayout& layout, const Formwork& formwork) : layout_(layout), formwork_(formwork) {}

  // Of the specimen, or of the part of it that the layout is kept within.
  Vec3 middle() const {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = whole(axis, 0).middle();
    return point;
  }

  Vec3 below_face(double depth) const {
    const int normal = normal_of(layout_.face);
    const double inward = inward_from(layout_.face);
    return placed(middle(), normal,
                  (inward > 0 ? formwork_.bounds().low : formwork_.bounds().high)[normal] + inward * depth);
  }

  Extent whole(int axis, double margin) const {
    const Extent range = kept({formwork_.bounds().low[axis], formwork_.bounds().high[axis]}, axis, margin);
    if (range.length() < 0) refuse_room();
    return range;
  }

  std::vector<Extent> ranges(const Vec3& point, int axis, double margin) const {
    std::vector<Extent> found;
    for (const Extent& range : formwork_.inside(point, axis)) {
      if (const Extent left = kept(range, axis, margin); left.length() >= 0) found.push_back(left);
    }
    return found;
  }

  Extent only_range(const Vec3& point, int axis, double margin) const {
    const std::vector<Extent> found = ranges(point, axis, margin);
    if (found.empty()) refuse_room();
    layout_.key.need(found.size() == 1, "within",
                     "the section has several parts there, so give a box around one of them");
    return found.front();
  }

  // By the count from end to end, or by the pitch about the middle.
  std::vector<double> places(const Extent& range) const {
    const double count =
        layout_.count ? *layout_.count : 1 + std::floor(range.length() / layout_.pitch.value() + kPitchRounding);
    check_count(count);
    const double step = layout_.pitch.value_or(count > 1 ? range.length() / (count - 1) : 0);
    if (count > 1 && (step < layout_.diameter || step * (count - 1) > range.length() * (1 + kPitchRounding))) {
      layout_.key.refuse(
          layout_.count ? "count" : "pitch",
          fmt::format("leaves no room: the axes of the bars must lie within {:.4g} mm, and a diameter apart",
                      range.length()));
    }
    std::vector<double> all;
    for (double i = 0; i < count; ++i) all.push_back(range.middle() + (i - (count - 1) / 2) * step);
    return all;
  }

  void check_count(double count) const {
    if (count > kMostInRow)
      layout_.key.refuse(fmt::format("has over {:.0f} bars or turns, the limit; set them further apart", kMostInRow));
  }

  void add_straight(const Vec3& point, int axis, std::vector<BarPath>& paths) const {
    for (const auto [low, high] : ranges(point, axis, layout_.end_cover)) {
      if (high - low > layout_.diameter)
        paths.push_back({.points = {placed(point, axis, low), placed(point, axis, high)}});
    }
  }

  std::vector<Vec3> circle(int corners) const {
    const std::optional<double> outside = formwork_.radius_about(layout_.along);
    if (!outside) layout_.key.refuse("needs a cylinder, and its axis as along; in another shape, give points");
    if (*outside - layout_.depth < layout_.diameter) refuse_room();
    std::vector<Vec3> points;
    for (int i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * i / corners;
      points.push_back((*outside - layout_.depth) * Vec3{std::cos(angle), std::sin(angle)});
    }
    return points;
  }

  // A circle, or the widest rectangle of the full height, which in a T is that of the web.
  std::vector<Vec3> loop() const {
    constexpr int kLevels = 16;
    if (formwork_.radius_about(layout_.along)) return circle(layout_.round_corners);
    const int up = layout_.along == 2 ? 1 : 2;
    const int sideways = 3 - up - layout_.along;
    const Extent height = whole(up, layout_.depth);
    Extent width = whole(sideways, layout_.depth);
    for (double level = 0; level <= kLevels; ++level) {
      const Extent here = only_range(placed(middle(), up, std::lerp(height.low, height.high, level / kLevels)),
                                     sideways, layout_.depth);
      width = {std::max(width.low, here.low), std::min(width.high, here.high)};
    }
    if (std::min(width.length(), height.length()) < layout_.diameter) refuse_room();
    const auto corner = [&](double across, double level) { return placed(placed({}, sideways, across), up, level); };
    return {corner(width.low, height.low), corner(width.high, height.low), corner(width.high, height.high),
            corner(width.low, height.high)};
  }

  std::vector<BarPath> loops_at(const std::vector<double>& levels) const {
    const std::vector<Vec3> corners = loop();
    std::vector<BarPath> paths;
    for (const double level : levels) {
      paths.push_back({.points = corners, .closed = true});
      for (Vec3& point : paths.back().points) point[layout_.along] = level;
    }
    return paths;
  }

  std::vector<BarPath> checked(std::vector<BarPath> paths) const {
    if (paths.empty()) refuse_room();
    return paths;
  }

 private:
  Extent kept(Extent range, int axis, double margin) const {
    range = {range.low + margin, range.high - margin};
    if (!layout_.within) return range;
    return {std::max(range.low, layout_.within->low[axis]), std::min(range.high, layout_.within->high[axis])};
  }

  [[noreturn]] void refuse_room() const {
    layout_.key.refuse(layout_.within ? "finds no room in the specimen; check within, the cover and the diameter"
                                      : "finds no room in the specimen; check the cover and the diameter");
  }

  const BarLayout& layout_;
  const Formwork& formwork_;
};

}  // namespace

std::vector<BarPath> layer_of(const BarLayout& layout, const Formwork& formwork) {
  const Fixer fixer(layout, formwork);
  std::vector<BarPath> paths;
  if (layout.face == Face::kSides) {
    layout.key.need(layout.count && !layout.pitch, "count", "a ring of bars takes a count, and no pitch");
    for (const Vec3& point : fixer.circle(static_cast<int>(layout.count.value())))
      fixer.add_straight(point, layout.along, paths);
    return fixer.checked(paths);
  }
  const int sideways = 3 - layout.along - normal_of(layout.face);
  const Vec3 middle = fixer.below_face(layout.depth);
  for (const double place : fixer.places(fixer.only_range(middle, sideways, layout.side_depth)))
    fixer.add_straight(placed(middle, sideways, place), layout.along, paths);
  return fixer.checked(paths);
}

std::vector<BarPath> stirrups_of(const BarLayout& layout, const Formwork& formwork) {
  const Fixer fixer(layout, formwork);
  return fixer.loops_at(fixer.places(fixer.whole(layout.along, layout.depth)));
}

std::vector<BarPath> mesh_of(const BarLayout& layout, const Formwork& formwork) {
  const Fixer fixer(layout, formwork);
  const int crosswise = 3 - layout.along - normal_of(layout.face);
  std::vector<BarPath> paths;
  for (const int axis : {layout.along, crosswise}) {
    const Vec3 middle = fixer.below_face(layout.depth + (axis == crosswise ? layout.diameter : 0));
    const int sideways = layout.along + crosswise - axis;
    for (const double place : fixer.places(fixer.whole(sideways, layout.side_depth)))
      fixer.add_straight(placed(middle, sideways, place), axis, paths);
  }
  return fixer.checked(paths);
}

std::vector<BarPath> helix_of(const BarLayout& layout, const Formwork& formwork) {
  const Fixer fixer(layout, formwork);
  const std::vector<Vec3> turn = fixer.circle(layout.round_corners);
  const Extent height = fixer.whole(layout.along, layout.depth);
  const double pitch = layout.pitch.value();
  if (pitch < layout.diameter || pitch > height.length())
    layout.key.refuse("pitch", "must lie between the diameter and the length of the helix");
  fixer.check_count(height.length() / pitch);
  const double rise = pitch / layout.round_corners;
  const auto legs = static_cast<std::size_t>(height.length() / rise + kPitchRounding);
  BarPath path{.anchored = {true, true}};
  for (std::size_t i = 0; i <= legs; ++i)
    path.points.push_back(placed(turn[i % turn.size()], layout.along,
                                 height.middle() + rise * (static_cast<double>(i) - static_cast<double>(legs) / 2)));
  return {path};
}

Strips strips_of(const BarLayout& layout, const Formwork& formwork) {
  const Fixer fixer(layout, formwork);
  const bool is_jacket = layout.face == Face::kSides;
  const int sideways = is_jacket ? layout.along : 3 - layout.along - normal_of(layout.face);
  const Extent range =
      is_jacket ? fixer.whole(sideways, 0) : fixer.only_range(fixer.below_face(layout.depth), sideways, 0);
  const double count = std::max(1.0, std::ceil(range.length() / layout.pitch.value()));
  fixer.check_count(count);
  Strips strips{.width = range.length() / count};
  std::vector<double> places;
  for (double i = 0.5; i < count && strips.width > 0; ++i) places.push_back(range.low + i * strips.width);
  if (!is_jacket) {
    for (const double place : places)
      fixer.add_straight(placed(fixer.below_face(layout.depth), sideways, place), layout.along, strips.paths);
    return {fixer.checked(strips.paths), strips.width};
  }
  strips.paths = fixer.checked(fixer.loops_at(places));
  const auto [low, high] = bounds_of(strips.paths.front().points);
  const Vec3 gaps = placed(formwork.bounds().high - formwork.bounds().low - (high - low), layout.along, 0);
  if (std::max({gaps.x, gaps.y, gaps.z}) > 2 * layout.depth + kPitchRounding * norm(high - low))
    layout.key.refuse("face", "can be sides only around the whole of a round or rectangular section");
  return strips;
}

void add_hook(int end, std::optional<Face> face, double diameter, const Key& key, const Formwork& formwork,
              BarPath& path) {
  constexpr double kLength = 10;  // in diameters, as are the next two
  constexpr double kShortest = 3;
  constexpr double kClearance = 1.5;
  const Vec3 corner = end == 0 ? path.points.front() : path.points.back();
  const int along = main_axis(corner - path.points[end == 0 ? 1 : path.points.size() - 2]);
  const Vec3 inward = placed((formwork.bounds().low + formwork.bounds().high) / 2 - corner, along, 0);
  const bool has_face = face && face != Face::kSides;
  const int axis = has_face ? normal_of(*face) : norm(inward) > diameter ? main_axis(inward) : along == 2 ? 0 : 2;
  const double way = has_face ? inward_from(*face) : std::copysign(1.0, inward[axis]);
  double length = 0;
  for (const auto [low, high] : formwork.inside(corner, axis)) {
    if (low <= corner[axis] && corner[axis] <= high)
      length =
          std::min(kLength * diameter, (way > 0 ? high - corner[axis] : corner[axis] - low) - kClearance * diameter);
  }
  if (length < kShortest * diameter)
    key.refuse("hooks", "finds no room in the concrete for a hook; hook only an end that is inside, or give heads");
  path.points.insert(end == 0 ? path.points.begin() : path.points.end(), corner + way * length * unit_vector(axis));
}

}  // namespace ldpm
