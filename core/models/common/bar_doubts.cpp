#include "core/models/common/bar_doubts.h"

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <numbers>

#include "core/geometry/shapes/shape_surface.h"
#include "core/geometry/surface/indexed_surface.h"
#include "core/models/common/bars.h"

namespace ldpm {
namespace {

// Of a radius. What reaches less far into another bar, or out of a face, only touches it.
constexpr double kCore = 0.9;
// The cosine of 15°. Bars at a wider angle cross, as those of a mesh do, which adds no steel to any section.
constexpr double kAlongside = 0.966;
// A bar that enters at a slant is partly bare for about this many diameters.
constexpr double kEntryDiameters = 2;
constexpr int kSamplesPerLeg = 16;
constexpr int kSamplesAround = 8;

// The specimen and its elastic meshes.
class Concrete {
 public:
  explicit Concrete(const CompiledJob& job) {
    if (job.specimen.shape) solids_.emplace_back(plain_surface_of(*job.specimen.shape));
    if (!job.specimen.shape) add(job.specimen.imported);
    for (const ElasticSpec::Mesh& part : job.elastic.meshes) add(part.mesh);
  }

  bool holds(const Vec3& point) const {
    return std::ranges::any_of(solids_, [&](const IndexedSurface& solid) { return solid.encloses(point); });
  }

 private:
  void add(const Mesostructure& mesh) { solids_.emplace_back(Surface{mesh.positions, boundary_of(mesh)}); }

  std::list<IndexedSurface> solids_;
};

struct Leg {
  int row;
  Vec3 start;
  Vec3 tangent;
  double length;
  double radius;
  Bounds bounds;

  Vec3 at(double distance) const { return start + distance * tangent; }
};

std::vector<Leg> legs_with_radii(std::span<const BarRow> rows, const BarPath& path) {
  const int row = static_cast<int>(path.kind);
  const double radius = rows[row].kind.diameter / 2;
  std::vector<Leg> legs;
  for (const auto& [from, to] : legs_of(path)) {
    const auto [low, high] = bounds_of(std::array{from, to});
    const Vec3 reach{radius, radius, radius};
    legs.push_back({row, from, normalized(to - from), norm(to - from), radius, {low - reach, high + reach}});
  }
  return legs;
}

// A point where the two run through each other for a diameter, or for half of the shorter one.
std::optional<Vec3> shared_point(const Leg& leg, const Leg& other) {
  if (std::abs(dot(leg.tangent, other.tangent)) < kAlongside) return std::nullopt;
  const auto [first, last] =
      std::minmax({dot(other.start - leg.start, leg.tangent), dot(other.at(other.length) - leg.start, leg.tangent)});
  const double begin = std::max(0.0, first);
  const double end = std::min(leg.length, last);
  if (end - begin < std::min({2 * leg.radius, leg.length / 2, other.length / 2})) return std::nullopt;
  const Vec3 point = leg.at((begin + end) / 2);
  const double distance = norm(cross(point - other.start, other.tangent));
  return distance < kCore * (leg.radius + other.radius) ? std::optional(point) : std::nullopt;
}

std::optional<Notice> overlap_doubt(const std::vector<Leg>& legs) {
  std::vector<Vec3> corners;
  for (const Leg& leg : legs) corners.insert(corners.end(), {leg.bounds.low, leg.bounds.high});
  // One cell is about as wide as a mean leg is long, so that few legs are in many cells.
  double length = 0;
  for (const Leg& leg : legs) length += leg.length / static_cast<double>(legs.size());
  BoxGrid grid(bounds_of(corners), length, legs.size());
  for (std::uint32_t i = 0; i < legs.size(); ++i) {
    std::optional<Vec3> point;
    int other = 0;
    grid.any_near(legs[i].bounds, [&](std::uint32_t earlier) {
      other = legs[earlier].row;
      point = shared_point(legs[i], legs[earlier]);
      return point.has_value();
    });
    grid.insert(i, legs[i].bounds);
    if (!point) continue;
    const std::string key = entry_key("bars", legs[i].row);
    return Notice{
        "bars-overlap", key,
        fmt::format("{} overlaps {} near [{:.5g}, {:.5g}, {:.5g}]. Both count in full, with all of their bond, so "
                    "the result may be too strong; remove one, or set them side by side",
                    key, other == legs[i].row ? "itself" : entry_key("bars", other), point->x, point->y, point->z)};
  }
  return std::nullopt;
}

// Whether the surface of the concrete runs along much of the bar.
bool lies_on_face(const std::vector<Leg>& legs, const Concrete& concrete) {
  double embedded = 0;
  double bare = 0;
  for (const Leg& leg : legs) {
    const Vec3 side = kCore * leg.radius * across(leg.tangent);
    const int samples = static_cast<int>(std::min<double>(kSamplesPerLeg, std::ceil(leg.length / leg.radius / 2)));
    for (int i = 0; i < samples; ++i) {
      const Vec3 point = leg.at((i + 0.5) / samples * leg.length);
      int covered = 0;
      for (int k = 0; k < kSamplesAround; ++k) {
        const double angle = 2 * std::numbers::pi * k / kSamplesAround;
        covered += concrete.holds(point + std::cos(angle) * side + std::sin(angle) * cross(leg.tangent, side)) ? 1 : 0;
      }
      if (covered == 0 && !concrete.holds(point)) continue;
      embedded += leg.length / samples;
      if (covered < kSamplesAround) bare += leg.length / samples;
    }
  }
  // One sample stands for a long piece of a long bar, and may fall just where that enters.
  const double entries =
      std::max(2 * kEntryDiameters * 2 * legs.front().radius, 2 * legs.front().length / kSamplesPerLeg);
  return bare > std::min(entries, embedded / 2);
}

// A layout takes no notice of holes and notches.
std::optional<Notice> gap_doubt(const std::vector<Leg>& legs, const BarRow& row, const Concrete& concrete) {
  constexpr double kMostSamples = 200;
  for (const Leg& leg : legs) {
    const double step = std::max(2 * leg.radius, leg.length / kMostSamples);
    for (double along = step / 2; along < leg.length; along += step) {
      if (concrete.holds(leg.at(along))) continue;
      return Notice{
          "bar-in-hole", row.key.path,
          fmt::format("{} runs through a hole or a notch at {}, and carries load across it; if it should not, "
                      "keep it clear with within, or give points",
                      row.key.path, place_words(leg.at(along)))};
    }
  }
  return std::nullopt;
}

bool is_anchored_in_air(const BarPath& path, const std::vector<Leg>& legs, const Concrete& concrete) {
  const double margin = kOnFace * 2 * legs.front().radius;
  const std::array is_held = {path.anchored[0] || path.heads[0] > 0, path.anchored[1] || path.heads[1] > 0};
  const bool holds_first = is_held[0] && concrete.holds(legs.front().at(margin));
  const bool holds_last = is_held[1] && concrete.holds(legs.back().at(legs.back().length - margin));
  return (is_held[0] || is_held[1]) && !holds_first && !holds_last;
}

}  // namespace

Notices bar_doubts(const CompiledJob& job) {
  if (job.bars.empty() || job.bars.front().kind.is_sheet()) return {};  // Sheets come last.
  const Concrete concrete(job);
  std::vector<Leg> all;
  std::optional<Notice> on_face;
  std::optional<Notice> in_air;
  std::optional<Notice> in_hole;
  for (const BarPath& path : bar_paths(job.bars)) {
    if (job.bars[path.kind].kind.is_sheet()) continue;
    const std::vector<Leg> legs = legs_with_radii(job.bars, path);
    all.insert(all.end(), legs.begin(), legs.end());
    const BarRow& row = job.bars[path.kind];
    if (!in_hole && row.has_layout) in_hole = gap_doubt(legs, row, concrete);
    if (!on_face && lies_on_face(legs, concrete)) {
      on_face = Notice{"bar-on-face", row.key.path,
                       row.key.path +
                           " lies on a face of the specimen, or sticks out of it. It counts in full, and is bonded "
                           "all round, so the result may be too strong; give it some cover"};
    }
    if (!in_air && is_anchored_in_air(path, legs, concrete)) {
      const std::string key = row.key.child(row.anchor_key).path;
      in_air =
          Notice{"anchor-in-air", key,
                 key + " holds nothing, since the bar stands out of the concrete there; end it inside, or on a face"};
    }
  }
  Notices doubts;
  for (const std::optional<Notice>& doubt : {overlap_doubt(all), on_face, in_air, in_hole}) {
    if (doubt) doubts.push_back(*doubt);
  }
  return doubts;
}

}  // namespace ldpm
