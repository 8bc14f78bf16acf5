#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/solvers/structure.h"

namespace ldpm {

// The worst that the elastic parts have been stressed, against their tensile strength.
class Overstress {
 public:
  void observe(const Model& model, std::span<const double> displacements);
  std::vector<std::string> warnings(const Model& model) const;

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
