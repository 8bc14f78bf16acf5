#pragma once

#include <span>
#include <vector>

#include "core/mechanics/element.h"
#include "core/mechanics/motion.h"

namespace ldpm {

// Two bodies that overlap.
struct Touch {
  std::array<NodeIndex, 2> bodies;
  std::array<Vec3, 2> arms;  // from their centres to where they touch
  Vec3 force;                // on the second, N
  double stored = 0;         // N·mm

  template <class Archive>
  void serialize(Archive& archive) {
    archive(bodies, arms, force, stored);
  }
};

// The contact law: a spring that only pushes, and Coulomb friction. Both go by the bodies' masses and the time step, so
// that they are as stiff as the step allows. Friction needs no memory, as it takes a share of the slip's speed.
struct ContactLaw {
  double stiffness_share;  // of the reduced mass over the square of the step
  double friction;

  // `normal` leads from the first body to the second.
  void press(const Vec3& normal, double overlap, std::span<const double> masses, const Step& step, Touch& touch) const;
};

// Adds the forces of contacts that come and go, and counts their work.
class Touches {
 public:
  // `found` holds those of this step, in an order that does not depend on the threads.
  void apply(std::span<const std::vector<Touch>> found, const Step& step, std::span<double> forces);
  void add_energies(Energies& energies) const;
  std::span<const Touch> present() const { return touches_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(touches_, work_);
  }

 private:
  std::vector<Touch> touches_;
  double work_ = 0;
};

}  // namespace ldpm
