#pragma once

namespace ldpm {

// x, y, z and nothing, in one register. Eigen would build such a vector in memory, and then wait for it.
using Float4 = float __attribute__((vector_size(16)));

// A body's translation and turn, or its force and moment.
struct BodyLanes {
  Float4 linear;
  Float4 angular;

  static BodyLanes of(const double* six) {
    const auto at = [&](int k) { return static_cast<float>(six[k]); };
    return {Float4{at(0), at(1), at(2), 0}, Float4{at(3), at(4), at(5), 0}};
  }

  float operator[](int k) const { return k < 3 ? linear[k] : angular[k - 3]; }
};

}  // namespace ldpm
