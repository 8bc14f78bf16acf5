#include "core/elements/contact/touch.h"

#include <algorithm>

namespace ldpm {

// Of the second body past the first.
static Vec3 passing_speed(const Touch& touch, const Step& step) {
  return Joint{touch.arms[0], touch.arms[1]}.jump({step.velocities, touch.bodies[0]},
                                                  {step.velocities, touch.bodies[1]});
}

void ContactLaw::press(const Vec3& normal, double overlap, std::span<const double> masses, const Step& step,
                       Touch& touch) const {
  double lightness = 0;
  double spin = 0;
  for (std::size_t k = 0; k < 2; ++k) {
    const double mass = masses[dof_of(touch.bodies[k], 0)];
    const double inertia = masses[dof_of(touch.bodies[k], 3)];
    if (mass > 0) lightness += 1 / mass;
    if (inertia > 0) spin += dot(touch.arms[k], touch.arms[k]) / inertia;
  }
  const double pressure = stiffness_share / (lightness * step.duration * step.duration) * overlap;
  const Vec3 speed = passing_speed(touch, step);
  const Vec3 slip = speed - dot(speed, normal) * normal;
  const double sticking = stiffness_share / 2 / ((lightness + spin) * step.duration);
  const double drag = norm(slip) > 0 ? std::min(sticking, friction * pressure / norm(slip)) : 0;
  touch.force = pressure * normal - drag * slip;
  touch.stored = pressure * overlap / 2;
}

void Touches::apply(std::span<const std::vector<Touch>> found, const Step& step, std::span<double> forces) {
  const auto add_half_work = [&] {
    for (const Touch& touch : touches_) work_ -= dot(touch.force, passing_speed(touch, step)) * step.duration / 2;
  };
  add_half_work();
  touches_.clear();
  for (const std::vector<Touch>& some : found) touches_.insert(touches_.end(), some.begin(), some.end());
  add_half_work();
  for (const Touch& touch : touches_) {
    for (std::size_t k = 0; k < 2; ++k) {
      const Vec3 force = (k == 0 ? 1 : -1) * touch.force;  // internal, and so against what acts on the body
      const Vec3 moment = cross(touch.arms[k], force);
      for (int axis = 0; axis < 3; ++axis) {
        forces[dof_of(touch.bodies[k], axis)] += force[axis];
        forces[dof_of(touch.bodies[k], 3 + axis)] += moment[axis];
      }
    }
  }
}

void Touches::add_energies(Energies& energies) const {
  double stored = 0;
  for (const Touch& touch : touches_) stored += touch.stored;
  energies.internal_work.normal += stored;
  energies.stored.normal += stored;
  energies.losses += work_ - stored;
}

}  // namespace ldpm
