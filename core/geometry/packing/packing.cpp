#include "core/geometry/packing/packing.h"

#include <algorithm>
#include <cfloat>
#include <functional>
#include <tuple>
#include <utility>

#include "core/base/random.h"
#include "core/geometry/box_grid.h"
#include "core/geometry/packing/relaxation.h"
#include "core/geometry/packing/taken_space.h"
#include "core/geometry/surface/solid.h"

namespace ldpm {
namespace {

constexpr std::size_t kTriesForFreeSpot = 1000;
constexpr std::size_t kTriesWhenCrowded = 8;
constexpr std::size_t kTriesToLandInside = 100'000;
constexpr std::size_t kPasses = 8;
constexpr std::size_t kFewWedged = 30;
constexpr int kSpotsAhead = 16;
constexpr double kTakenCube = 0.3;  // over d0

// Drops particles at random among the spheres that are there already.
class Placer {
 public:
  // No particle will be smaller than `least_radius`.
  Placer(const Solid& solid, double min_size, double least_radius, double gap, std::size_t surface_nodes,
         std::size_t total, Random& random)
      : solid_(solid),
        least_radius_(least_radius),
        gap_(gap),
        surface_nodes_(surface_nodes),
        random_(random),
        ahead_(random),
        grid_(solid.bounds(), 2 * min_size, total),
        taken_(solid.bounds(), kTakenCube * min_size, total) {
    for (int spot = 0; spot < kSpotsAhead; ++spot) spot_from(ahead_, 0);
  }

  void add(const Sphere& sphere) {
    grid_.insert(spheres_.size(), bounds_of(sphere));
    if (!crowded_) taken_.add({sphere.centre, sphere.radius + gap_ + least_radius_});
    spheres_.push_back(sphere);
  }

  // Takes the first free spot, or else the one of least overlap. False if the particle does not fit in the solid.
  bool place(double radius) {
    spots_.clear();
    std::optional<Sphere> spot = crowded_ ? std::nullopt : free_spot(radius);
    if (!spot) spot = best_spot(radius);
    if (spot) add(*spot);
    return spot.has_value();
  }

  bool crowded() const { return crowded_; }
  std::vector<Sphere> take_spheres() { return std::move(spheres_); }

 private:
  // Most spots are taken, which is much quicker to see than how deeply.
  std::optional<Sphere> free_spot(double radius) {
    while (spots_.size() < kTriesForFreeSpot) {
      const Sphere& sphere = spots_.emplace_back(random_spot(radius));
      if (!taken_.surely_holds(sphere.centre) && deepest_overlap(sphere, DBL_MIN) == 0 && solid_.contains(sphere))
        return sphere;
    }
    return std::nullopt;
  }

  std::optional<Sphere> best_spot(double radius) {
    const std::size_t tries = crowded_ ? kTriesWhenCrowded : kTriesForFreeSpot;
    std::optional<Sphere> best;
    double least = HUGE_VAL;
    for (std::size_t tried = 0; least > 0 && tried < (best ? tries : kTriesToLandInside); ++tried) {
      const Sphere sphere = tried < spots_.size() ? spots_[tried] : random_spot(radius);
      const double overlap = deepest_overlap(sphere, least);
      if (overlap >= least || !solid_.contains(sphere)) continue;
      least = overlap;
      best = sphere;
    }
    crowded_ = crowded_ || least > 0;
    return best;
  }

  // Waiting for memory would be most of the cost of a try.
  Sphere random_spot(double radius) {
    taken_.prefetch(spot_from(ahead_, radius).centre);
    return spot_from(random_, radius);
  }

  Sphere spot_from(Random& random, double radius) const {
    const Bounds& box = solid_.bounds();
    const auto along = [&](int axis) { return random.between(box.low[axis] + radius, box.high[axis] - radius); };
    return {{along(0), along(1), along(2)}, radius};
  }

  // The search stops once it has found `enough`.
  double deepest_overlap(const Sphere& sphere, double enough) const {
    double deepest = 0;
    grid_.any_near(bounds_of(Sphere{sphere.centre, sphere.radius + gap_}), [&](std::uint32_t index) {
      const Sphere& other = spheres_[index];
      const double overlap = sphere.radius + other.radius + gap_ - norm(sphere.centre - other.centre);
      // Surface nodes never give way.
      deepest = overlap > 0 && index < surface_nodes_ ? HUGE_VAL : std::max(deepest, overlap);
      return deepest >= enough;
    });
    return deepest;
  }

  const Solid& solid_;
  double least_radius_;
  double gap_;
  std::size_t surface_nodes_;  // the first spheres
  Random& random_;
  Random ahead_;  // the same numbers, earlier
  BoxGrid grid_;
  TakenSpace taken_;  // where no particle can have its centre
  std::vector<Sphere> spheres_;
  std::vector<Sphere> spots_;  // that the present particle has tried
  bool crowded_ = false;
};

// Neighbours in space become neighbours in memory, which speeds up all that follows.
void sort_by_place(std::span<Sphere> spheres, double row_width) {
  std::ranges::stable_sort(spheres, {}, [&](const Sphere& sphere) {
    return std::tuple(std::floor(sphere.centre.z / row_width), std::floor(sphere.centre.y / row_width),
                      sphere.centre.x);
  });
}

// Returns their diameters, largest first.
std::vector<double> take_out(std::vector<Sphere>& spheres, const std::vector<std::size_t>& indices) {
  std::vector<double> diameters;
  for (const std::size_t index : indices) diameters.push_back(2 * std::exchange(spheres[index].radius, 0));
  std::erase_if(spheres, [](const Sphere& sphere) { return sphere.radius == 0; });
  std::ranges::sort(diameters, std::greater());
  return diameters;
}

}  // namespace

std::optional<Mesostructure> pack(const Surface& surface, std::span<const double> diameters, double min_size,
                                  Random& random, double clearance, const PackingRules& rules) {
  const double gap = clearance * rules.particle_gap * min_size;
  const std::size_t surface_nodes = surface.vertices.size();
  Mesostructure mesh{.surface_node_diameter = rules.surface_node_size * min_size};
  const Solid solid(surface, 2 * min_size);
  std::vector<Sphere> spheres;
  for (const Vec3& vertex : surface.vertices) spheres.push_back({vertex, clearance * mesh.surface_node_diameter / 2});

  std::vector<double> waiting(diameters.begin(), diameters.end());
  for (std::size_t pass = 0; !waiting.empty(); ++pass) {
    // A few particles may be wedged, as in a corner behind surface nodes. If many are, the mix has jammed.
    if (pass == kPasses || (pass > 0 && waiting.size() > kFewWedged + diameters.size() / 200)) return std::nullopt;
    Placer placer(solid, min_size, std::ranges::min(waiting) / 2, gap, surface_nodes, spheres.size() + waiting.size(),
                  random);
    for (const Sphere& sphere : spheres) placer.add(sphere);
    for (const double diameter : waiting) {
      if (!placer.place(diameter / 2)) return std::nullopt;
    }
    spheres = placer.take_spheres();
    sort_by_place(std::span(spheres).subspan(surface_nodes), 4 * min_size);
    if (pass == 0 && !placer.crowded()) break;
    waiting = take_out(spheres, push_apart(spheres, surface_nodes, solid, min_size, gap));
  }

  for (const Sphere& sphere : spheres) {
    mesh.diameters.push_back(mesh.positions.size() < surface_nodes ? 0 : 2 * sphere.radius);
    mesh.positions.push_back(sphere.centre);
  }
  return mesh;
}

}  // namespace ldpm
