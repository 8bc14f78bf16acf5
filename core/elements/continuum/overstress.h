#pragma once

#include <span>

#include "common/results/notices.h"
#include "core/elements/continuum/elastic_regions.h"

namespace ldpm {

// The worst that the elastic parts have been stressed, against their tensile strength.
class Overstress {
 public:
  void observe(const ElasticBodies& bodies, const ElasticRegions& regions, std::span<const double> displacements);
  Notices notices(const ElasticBodies& bodies) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(ratio_, part_, place_);
  }

 private:
  double ratio_ = 0;
  std::size_t part_ = 0;
  Vec3 place_;
};

}  // namespace ldpm
