#include "core/geometry/packing/packing.h"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

#include "core/base/random.h"
#include "core/geometry/box_grid.h"
#include "core/geometry/packing/relaxation.h"
#include "core/geometry/surface/solid.h"

namespace ldpm {
namespace {

constexpr int kTriesForFreeSpot = 1000;
constexpr int kTriesWhenCrowded = 8;
constexpr int kTriesToLandInside = 100'000;
constexpr std::size_t kPasses = 8;
constexpr std::size_t kFewWedged = 30;

// Drops particles at random among the spheres that are there already.
class Placer {
 public:
  Placer(const Solid& solid, double min_size, double gap, std::size_t surface_nodes, std::size_t total, Random& random)
      : solid_(solid),
        gap_(gap),
        surface_nodes_(surface_nodes),
        random_(random),
        grid_(solid.bounds(), 2 * min_size, total) {}

  void add(const Sphere& sphere) {
    grid_.insert(spheres_.size(), bounds_of(sphere));
    spheres_.push_back(sphere);
  }

  // Takes the first free spot, or else the one of least overlap. False if the particle does not fit in the solid.
  bool place(double radius) {
    const int tries = crowded_ ? kTriesWhenCrowded : kTriesForFreeSpot;
    std::optional<Sphere> best;
    double least = HUGE_VAL;
    for (int tried = 0; least > 0 && tried < (best ? tries : kTriesToLandInside); ++tried) {
      const Sphere sphere = random_spot(radius);
      const double overlap = deepest_overlap(sphere, least);
      if (overlap >= least || !solid_.contains(sphere)) continue;
      least = overlap;
      best = sphere;
    }
    if (!best) return false;
    crowded_ = crowded_ || least > 0;
    add(*best);
    return true;
  }

  bool crowded() const { return crowded_; }
  std::vector<Sphere> take_spheres() { return std::move(spheres_); }

 private:
  Sphere random_spot(double radius) {
    const auto& [low, high] = solid_.bounds();
    Sphere sphere{.radius = radius};
    for (int axis = 0; axis < 3; ++axis) sphere.centre[axis] = random_.between(low[axis] + radius, high[axis] - radius);
    return sphere;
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
  double gap_;
  std::size_t surface_nodes_;  // the first spheres
  Random& random_;
  BoxGrid grid_;
  std::vector<Sphere> spheres_;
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
                                  Random& random, double clearance) {
  const double gap = clearance * kParticleGap * min_size;
  const std::size_t surface_nodes = surface.vertices.size();
  Mesostructure mesh{.surface_node_diameter = kSurfaceNodeSize * min_size};
  const Solid solid(surface, 2 * min_size);
  std::vector<Sphere> spheres;
  for (const Vec3& vertex : surface.vertices) spheres.push_back({vertex, clearance * mesh.surface_node_diameter / 2});

  std::vector<double> waiting(diameters.begin(), diameters.end());
  for (std::size_t pass = 0; !waiting.empty(); ++pass) {
    // A few particles may be wedged, as in a corner behind surface nodes. If many are, the mix has jammed.
    if (pass == kPasses || (pass > 0 && waiting.size() > kFewWedged + diameters.size() / 200)) return std::nullopt;
    Placer placer(solid, min_size, gap, surface_nodes, spheres.size() + waiting.size(), random);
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
