#include "core/geometry/packing/relaxation.h"

#include <algorithm>
#include <utility>

#include "core/geometry/packing/grading.h"

namespace ldpm {
namespace {

// Lengths are over d0.
constexpr double kOvershoot = 0.01;   // pushing a little too far ends the overlaps in a finite number of steps
constexpr double kSkin = 0.4;         // how far beyond contact neighbours are listed
constexpr double kLongestMove = 0.1;  // in one step
constexpr double kMomentum = 0.9;
constexpr double kFreeMomentum = 0.5;  // of a sphere that touches nothing, lest it fly into the next
constexpr int kStepsPerRound = 30;     // at most, between searches for neighbours
constexpr int kPatience = 150;         // steps in which the overlaps must halve

// Overlapping spheres repel each other like damped springs.
class Relaxation {
 public:
  Relaxation(std::span<Sphere> spheres, std::size_t fixed, const Solid& solid, double min_size, double gap)
      : spheres_(spheres), fixed_(fixed), solid_(solid), min_size_(min_size), gap_(gap), motions_(spheres.size()) {}

  void find_neighbours() {
    pairs_.clear();
    walls_.clear();
    BoxGrid grid(solid_.bounds(), 3 * min_size_, spheres_.size());
    for (std::uint32_t index = 0; index < spheres_.size(); ++index) {
      if (index >= fixed_) list_neighbours(index, grid);
      grid.insert(index, bounds_of(spheres_[index]));
    }
  }

  // Returns the sum of the squared overlaps.
  double find_pushes() {
    overlaps_ = 0;
    for (Motion& motion : motions_) motion = {.velocity = motion.velocity};
    for (const auto& [a, b] : pairs_) {
      const double distance = spheres_[a].radius + spheres_[b].radius + gap_;
      const Vec3 push = repulsion(spheres_[a].centre - spheres_[b].centre, distance);
      if (push == Vec3{}) continue;
      motions_[a].add(push);
      motions_[b].add(-1 * push);
    }
    for (const auto& [index, triangle] : walls_) {
      const auto& [centre, radius] = spheres_[index];
      const Vec3 push = repulsion(centre - solid_.nearest_point(triangle, centre), radius);
      if (push != Vec3{}) motions_[index].add(push);
    }
    return overlaps_;
  }

  // False once a sphere is so far from where it was `before` that its list of neighbours may be stale.
  bool move(std::span<const Sphere> before) {
    double farthest = 0;
    const double longest = kLongestMove * min_size_;
    for (std::size_t index = fixed_; index < spheres_.size(); ++index) {
      auto& [velocity, push, strain, contacts] = motions_[index];
      velocity = (contacts > 0 ? kMomentum : kFreeMomentum) * velocity + push / (contacts + 2);
      if (const double speed = norm(velocity); speed > longest) velocity = longest / speed * velocity;
      spheres_[index].centre += velocity;
      farthest = std::max(farthest, norm(spheres_[index].centre - before[index].centre));
    }
    return farthest < kSkin * min_size_;
  }

  // A centre that was squeezed through the surface would be pushed further out, so it goes back to where it was.
  void recall_escaped(std::span<const Sphere> before) {
    for (std::size_t index = fixed_; index < spheres_.size(); ++index) {
      if (solid_.contains(spheres_[index].centre)) continue;
      spheres_[index] = before[index];
      motions_[index] = {};
    }
  }

  std::vector<std::size_t> most_overlapping() const {
    if (overlaps_ == 0) return {};
    const double worst = std::ranges::max(std::span(motions_).subspan(fixed_), {}, &Motion::strain).strain;
    std::vector<std::size_t> found;
    for (std::size_t index = fixed_; index < spheres_.size(); ++index) {
      if (motions_[index].strain >= worst / 2) found.push_back(index);
    }
    return found;
  }

 private:
  struct Motion {
    Vec3 velocity;
    Vec3 push;
    double strain = 0;  // the sum of the squared pushes
    int contacts = 0;

    void add(const Vec3& more) {
      push += more;
      strain += dot(more, more);
      ++contacts;
    }
  };

  void list_neighbours(std::uint32_t index, const BoxGrid& earlier) {
    const Vec3& centre = spheres_[index].centre;
    constexpr double kUsualGap = PackingRules().particle_gap;
    const double reach =
        spheres_[index].radius + (kUsualGap + kSkin) * min_size_ + std::max(0.0, gap_ - kUsualGap * min_size_);
    const Bounds box = bounds_of(Sphere{centre, reach});
    earlier.for_each_near(box, [&](std::uint32_t other) {
      if (norm(spheres_[other].centre - centre) < reach + spheres_[other].radius) pairs_.emplace_back(index, other);
    });
    solid_.triangles().for_each_near(box, [&](std::uint32_t triangle) {
      if (norm(solid_.nearest_point(triangle, centre) - centre) < reach) walls_.emplace_back(index, triangle);
    });
  }

  Vec3 repulsion(const Vec3& offset, double least_distance) {
    const double target = least_distance + kOvershoot * min_size_;
    if (dot(offset, offset) >= target * target) return {};
    const double distance = norm(offset);
    if (distance < least_distance) overlaps_ += (least_distance - distance) * (least_distance - distance);
    return distance > 0 ? (target / distance - 1) * offset : Vec3{target, 0, 0};
  }

  std::span<Sphere> spheres_;
  std::size_t fixed_;
  const Solid& solid_;
  double min_size_;
  double gap_;
  std::vector<Motion> motions_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> walls_;  // a sphere and a triangle
  double overlaps_ = 0;
};

}  // namespace

std::vector<std::size_t> push_apart(std::span<Sphere> spheres, std::size_t fixed, const Solid& solid, double min_size,
                                    double gap) {
  Relaxation relaxation(spheres, fixed, solid, min_size, gap);
  double to_beat = HUGE_VAL;
  for (int idle_steps = 0; idle_steps < kPatience;) {
    relaxation.find_neighbours();
    const double overlaps = relaxation.find_pushes();
    if (overlaps == 0) return {};
    if (overlaps < to_beat) {
      to_beat = overlaps / 2;
      idle_steps = 0;
    }
    const std::vector<Sphere> before(spheres.begin(), spheres.end());
    for (int step = 0; step < kStepsPerRound; ++step) {
      ++idle_steps;
      if (!relaxation.move(before) || relaxation.find_pushes() == 0) break;
    }
    relaxation.recall_escaped(before);
  }
  relaxation.find_neighbours();
  relaxation.find_pushes();
  return relaxation.most_overlapping();
}

}  // namespace ldpm
