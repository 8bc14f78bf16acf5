#include "core/solvers/multilevel/multilevel_inverse.h"

#include <gtest/gtest.h>

#include <numeric>

#include "core/base/random.h"
#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

double inner(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Only such a mass leaves the slow limit as it is.
TEST(MultilevelInverse, IsSymmetricAndPositiveAndMovesNothingThatIsHeld) {
  for (
      const std::string job :
      {R"(specimen { shape: SHAPE_BOX size: [40, 40, 70] } test { kind: KIND_COMPRESSION hinged: true displacement: 1 })",
       R"(specimen { shape: SHAPE_CYLINDER diameter: 50 height: 60 }
              test { kind: KIND_COMPRESSION ends: ENDS_FRICTION displacement: 1 })",
       R"(specimen { shape: SHAPE_BOX size: [40, 40, 40] }
              test { kind: KIND_COMPRESSION plate { thickness: 30 } displacement: 1 })",
       R"(specimen { shape: SHAPE_BOX size: [500, 25, 70] notches { face: FACE_BOTTOM depth: 20 } }
              test { kind: KIND_THREE_POINT_BENDING displacement: 1 })"}) {
    const ParticleModel model = model_from(R"(preset: "concrete-benchmark" )" + job);
    MultilevelInverse inverse(model.elements(), model.loading,
                              model.bodies.parts.empty() ? model.mesh.positions : model.bodies.positions, 5);
    const std::size_t size = model.loading.dof_count;
    Random random(1);
    for (int trial = 0; trial < 5; ++trial) {
      std::array<std::vector<double>, 2> forces;
      std::array<std::vector<double>, 2> motions;
      for (int i = 0; i < 2; ++i) {
        for (std::size_t dof = 0; dof < size; ++dof) forces[i].push_back(random.uniform() - 0.1 * trial);
        motions[i].resize(size);
        inverse.apply(forces[i], motions[i]);
        ASSERT_GT(inner(forces[i], motions[i]), 0) << job;
      }
      const double scale = std::sqrt(inner(forces[0], motions[0]) * inner(forces[1], motions[1]));
      EXPECT_NEAR(inner(forces[0], motions[1]), inner(forces[1], motions[0]), 1e-5 * scale) << job;
      for (std::size_t dof = 0; dof < size; ++dof)
        ASSERT_TRUE(inverse.inverse_diagonal()[dof] > 0 || motions[0][dof] == 0) << job << dof;
    }
  }
}

}  // namespace
}  // namespace ldpm
