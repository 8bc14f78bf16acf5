#include "core/geometry/cells/nuclei.h"

#include "core/base/random.h"
#include "core/geometry/box_grid.h"

namespace ldpm {
namespace {

constexpr int kHalvings = 5;
constexpr std::size_t kDartsPerCube = 2;
constexpr double kMirrorReach = 1.5;  // over ℓmin: no cell reaches further from its nucleus
constexpr double kPastTip = 0.5;      // over ℓmin
constexpr double kTwinJitter = 1e-4;  // over ℓmin; exact mirror images would share degenerate vertices

double distance_to_nearest(std::span<const Vec3> centres, const Vec3& point) {
  double least = HUGE_VAL;
  for (const Vec3& centre : centres) least = std::min(least, dot(point - centre, point - centre));
  return std::sqrt(least);
}

// Throws darts at cubes, and halves those that may still hold a free spot (Ebeida et al. 2012). That gives the
// distribution of plain trial and error, without its endless last rejections.
class Saturator {
 public:
  // The new centres are not among those of `nuclei` yet. With none, it fills the whole domain.
  Saturator(const VoronoiDomain& domain, const NucleusSpacing& spacing, std::span<const Vec3> centres,
            std::uint64_t seed, Nuclei& nuclei)
      : domain_(domain),
        spacing_(spacing),
        new_centres_(centres),
        all_centres_(nuclei.centres),
        nuclei_(nuclei),
        random_(seed + (std::uint64_t{nuclei.refinements} << 32)),
        least_(spacing.adaptive && centres.empty() ? spacing.coarse : spacing.fine),
        grid_(domain.bounds, 1.5 * least_, std::size_t{1} << 20) {
    all_centres_.insert(all_centres_.end(), centres.begin(), centres.end());
    for (std::uint32_t i = 0; i < nuclei.points.size(); ++i)
      grid_.insert(i, bounds_of(Sphere{nuclei.points[i].position}));
  }

  void fill() {
    double side = least_ / 2;
    std::vector<Vec3> cubes = first_cubes(side);
    for (int halving = 0; halving <= kHalvings && !cubes.empty(); ++halving) {
      for (std::size_t dart = 0; dart < kDartsPerCube * cubes.size(); ++dart) {
        const Vec3& cube = cubes[static_cast<std::size_t>(random_.uniform() * static_cast<double>(cubes.size()))];
        try_to_add(cube + side * jitter());
      }
      if (halving < kHalvings) cubes = halved(cubes, side);
      side /= 2;
    }
  }

 private:
  Vec3 jitter() { return {random_.uniform() - 0.5, random_.uniform() - 0.5, random_.uniform() - 0.5}; }

  std::vector<Vec3> first_cubes(double side) const {
    const auto& [low, high] = domain_.bounds;
    std::vector<Vec3> cubes;
    for (Vec3 at{0, 0, low.z + side / 2}; at.z < high.z + side / 2; at.z += side) {
      for (at.y = low.y + side / 2; at.y < high.y + side / 2; at.y += side) {
        for (at.x = low.x + side / 2; at.x < high.x + side / 2; at.x += side) {
          if (may_hold(at, side)) cubes.push_back(at);
        }
      }
    }
    return cubes;
  }

  std::vector<Vec3> halved(const std::vector<Vec3>& cubes, double side) const {
    std::vector<Vec3> smaller;
    for (const Vec3& cube : cubes) {
      if (!may_hold(cube, side)) continue;
      for (int k = 0; k < 8; ++k) {
        const Vec3 child = cube + side / 2 * Vec3{(k & 1) - 0.5, (k >> 1 & 1) - 0.5, (k >> 2) - 0.5};
        if (may_hold(child, side / 2)) smaller.push_back(child);
      }
    }
    return smaller;
  }

  bool may_hold(const Vec3& cube, double side) const { return spot_near(cube, side * std::sqrt(0.75)).has_value(); }

  double distance_at(const Vec3& point) const {
    if (new_centres_.empty()) return least_;
    const double share = (distance_to_nearest(all_centres_, point) - spacing_.fine_radius) /
                         (spacing_.coarse_radius - spacing_.fine_radius);
    return std::lerp(spacing_.fine, spacing_.coarse, std::clamp(share, 0.0, 1.0));
  }

  Vec3 twin_of(const Vec3& point, double distance) const {
    for (const Slit& slit : domain_.slits) {
      if (std::abs(point[slit.axis] - slit.position) > slit.width / 2 + kMirrorReach * distance) continue;
      Vec3 foot = point;
      foot[slit.axis] = slit.position;
      const auto is_beside = [&](const ConvexSet& hole) { return hole.height_of(foot) < kPastTip * distance; };
      if (std::ranges::any_of(slit.voids, is_beside) && domain_.contains(2 * foot - point, distance / 100))
        return 2 * foot - point;
    }
    return point;
  }

  bool is_free(const Vec3& point, double distance, double slack) const {
    const auto crowds = [&](std::uint32_t i) { return norm(nuclei_.points[i].position - point) < distance - slack; };
    return !grid_.any_near(bounds_of(Sphere{point, distance - slack}), crowds) &&
           distance_to_nearest(nuclei_.centres, point) > spacing_.fine_radius - slack;
  }

  // The nucleus that would fit at a point, if all rules were relaxed by `slack`.
  std::optional<Nucleus> spot_near(const Vec3& point, double slack) const {
    if (!new_centres_.empty() && distance_to_nearest(new_centres_, point) > spacing_.coarse_radius + slack) return {};
    Nucleus nucleus{.position = point, .distance = distance_at(point)};
    nucleus.twin = twin_of(point, nucleus.distance);
    const bool is_paired = nucleus.twin != point;
    if (is_paired) nucleus.distance = std::min(nucleus.distance, distance_at(nucleus.twin));
    if (!is_free(point, nucleus.distance, slack) || !domain_.contains(point, slack)) return {};
    if (is_paired &&
        (norm(nucleus.twin - point) < nucleus.distance - 2 * slack || !is_free(nucleus.twin, nucleus.distance, slack)))
      return {};
    return nucleus;
  }

  void try_to_add(const Vec3& point) {
    std::optional<Nucleus> nucleus = spot_near(point, 0);
    if (!nucleus) return;
    if (nucleus->twin != point) {
      nucleus->twin += kTwinJitter * nucleus->distance * jitter();
      if (!domain_.contains(nucleus->twin)) return;
      add({nucleus->twin, point, nucleus->distance});
    }
    add(*nucleus);
  }

  void add(Nucleus nucleus) {
    nucleus.id = nuclei_.next_id++;
    grid_.insert(nuclei_.points.size(), bounds_of(Sphere{nucleus.position}));
    nuclei_.points.push_back(nucleus);
  }

  const VoronoiDomain& domain_;
  const NucleusSpacing& spacing_;
  std::span<const Vec3> new_centres_;
  std::vector<Vec3> all_centres_;
  Nuclei& nuclei_;
  Random random_;
  double least_;
  BoxGrid grid_;
};

}  // namespace

Nuclei scatter_nuclei(const VoronoiDomain& domain, const NucleusSpacing& spacing, std::uint64_t seed) {
  Nuclei nuclei;
  Saturator(domain, spacing, {}, seed, nuclei).fill();
  return nuclei;
}

void refine_nuclei(const VoronoiDomain& domain, const NucleusSpacing& spacing, std::uint64_t seed,
                   std::span<const Vec3> centres, Nuclei& nuclei) {
  // Twins stay or go together.
  std::erase_if(nuclei.points, [&](const Nucleus& nucleus) {
    const auto distance_from = [&](std::span<const Vec3> these) {
      return std::min(distance_to_nearest(these, nucleus.position), distance_to_nearest(these, nucleus.twin));
    };
    return distance_from(centres) < spacing.coarse_radius && distance_from(nuclei.centres) > spacing.fine_radius;
  });
  ++nuclei.refinements;
  Saturator(domain, spacing, centres, seed, nuclei).fill();
  nuclei.centres.insert(nuclei.centres.end(), centres.begin(), centres.end());
}

bool is_settled(const Nuclei& nuclei, const NucleusSpacing& spacing, const Sphere& sphere) {
  return !spacing.adaptive || distance_to_nearest(nuclei.centres, sphere.centre) + sphere.radius < spacing.fine_radius;
}

}  // namespace ldpm
