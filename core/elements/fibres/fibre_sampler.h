#pragma once

#include <functional>
#include <vector>

#include "core/base/random.h"
#include "core/elements/fibres/fibre_law.h"
#include "core/geometry/cells/voronoi_domain.h"

namespace ldpm {

// What the concrete was cast in, and the notches that were then sawn into it.
struct Mould {
  Bounds bounds;
  std::function<bool(const Vec3&)> contains;
  std::vector<Slit> slits;
};

// One kind of fibre in a mix.
struct FibreDose {
  enum class Orientation { kRandom, kPlanar, kPreferred };

  FibreKind kind;
  double volume_fraction;
  Orientation orientation = Orientation::kRandom;
  Vec3 direction = {0, 0, 1};               // the preferred one, or the normal of their plane
  double spread = 0;                        // rad
  bool is_sawn = false;                     // The mould's faces cut the fibres.
  std::function<bool(const Vec3&)> region;  // holds their middles, unless it is empty

  double per_volume() const { return volume_fraction / (kind.area() * kind.length); }
};

// Draws fibres. One that would pass through a cast face is drawn again, so they turn along the walls. Its arguments
// must outlive it.
class FibreSampler {
 public:
  FibreSampler(const FibreDose& dose, const Mould& mould);

  // Of the fibres whose middle is in the mould, the share that fits into it.
  double fitting_share() const { return fitting_share_; }
  // How many must be drawn in a unit of volume for the dose to be met by those that are kept.
  double draws_per_volume() const { return dose_.per_volume() / fitting_share_; }

  Vec3 direction(Random& random) const;
  bool keeps(const Vec3& middle, const Vec3& direction) const;
  // How much of `length` is left, from a point of a fibre along `direction`, once the saw has been there.
  double uncut_length(const Vec3& point, const Vec3& direction, double length) const;

 private:
  bool fits(const Vec3& middle, const Vec3& direction) const;

  const FibreDose& dose_;
  const Mould& mould_;
  double fitting_share_ = 1;
};

Vec3 point_in(const Bounds& box, Random& random);

}  // namespace ldpm
