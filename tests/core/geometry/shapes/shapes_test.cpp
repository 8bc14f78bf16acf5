#include <gmock/gmock.h>

#include <algorithm>

#include "common/input_error.h"
#include "core/geometry/cells/tessellation.h"
#include "core/geometry/import/stl.h"
#include "core/geometry/packing/generate.h"
#include "tests/core/geometry/bracket.h"

namespace ldpm {
namespace {

using enum Notch::Face;

constexpr double kPi = std::numbers::pi;
const Grading kMix{6, 12, 0.5, 0.6};

struct Case {
  const char* name;
  Shape (*shape)();
  double volume;  // worked out by hand
};

void PrintTo(const Case& tested, std::ostream* out) { *out << tested.name; }

const Case kCases[] = {
    {"Box",
     [] {
       return Shape(Box{{50, 50, 50}});
     },
     125000},
    {"Cylinder",
     [] {
       return Shape(Cylinder{50, 100});
     },
     kPi * 62500},
    {"Dogbone",
     [] {
       return Shape(Dogbone{{80, 40, 80}, 40, 40});
     },
     40 * (6400 - kPi * 400)},
    {"ThinNotch",
     [] {
       return Shape(Box{{120, 40, 50}, {{kBottom, 25, 0.5, 60}}});
     },
     240000 - 500},
    {"OppositeNotches",
     [] {
       return Shape(Box{{60, 40, 70}, {{kLeft, 15, 3, 35}, {kRight, 15, 3, 35}}});
     },
     164400},
    {"MixedNotches",
     [] {
       return Shape(Box{{60, 50, 80}, {{kTop, 15, 2, 30}, {kBack, 10, 4, 40}, {kLeft, 12, 5, 20}}});
     },
     240000 - 1500 - 2400 - 3000},
    {"RingNotch",
     [] {
       return Shape(Cylinder{60, 70, {{kAround, 10, 2, 35}}});
     },
     kPi*(63000 - 1000)},
    {"SideNotch",
     [] {
       return Shape(Cylinder{60, 70, {{kFront, 30, 2, 35}}});
     },
     kPi*(63000 - 900)},
    {"EndNotch",
     [] {
       return Shape(Cylinder{60, 60, {{kTop, 20, 2, 0}}});
     },
     kPi * 54000 - 2399.56},
    {"Bracket", [] { return Shape(Polyhedron{solid_surface(bracket_corners(24), 1.3, "")}); },
     1.3 * 1.3 * 1.3 * 30 * (4275 - 310.583)},
};

class EveryShape : public testing::TestWithParam<Case> {};

TEST_P(EveryShape, MeshesWithTheRightVolumeForFiftySeeds) {
  const Shape shape = GetParam().shape();
  const Bounds nominal = measures_of(shape).bounds;
  for (int seed = 1; seed <= 50; ++seed) {
    SCOPED_TRACE(seed);
    const Mesostructure mesh = generate_mesostructure(shape, kMix, seed);
    ASSERT_NEAR(volume_of(mesh) / GetParam().volume, 1, 1e-6);
    // Cells that overlap add up to more. The bound is the one that an imported mesh must meet.
    double cells = 0;
    for (const Cell& cell : cells_of(mesh)) cells += cell.volume;
    ASSERT_NEAR(cells / GetParam().volume, 1, 1e-3);
    for (const Vec3& node : mesh.positions) {
      const double depth = std::min(node.z - nominal.low.z, nominal.high.z - node.z);
      ASSERT_TRUE(depth == 0 || depth > 1e-3) << "an end is not flat: " << depth;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Shapes, EveryShape, testing::ValuesIn(kCases), testing::PrintToStringParamName());

TEST(Shapes, NothingBridgesAThinNotch) {
  const Mesostructure mesh = generate_mesostructure(Box{{400, 50, 100}, {{kBottom, 50, 0.5, 200}}}, kMix, 1);
  for (std::size_t node = 0; node < mesh.positions.size(); ++node) {
    const auto [x, y, z] = mesh.positions[node];
    ASSERT_GE(std::hypot(std::max(std::abs(x - 200) - 0.25, 0.0), std::max(z - 50, 0.0)),
              mesh.diameters[node] / 2 - 1e-9);
  }
  for (const Tet& tet : mesh.tets) {
    for (const auto [from, to] : kTetEdges) {
      const Vec3& a = mesh.positions[tet[from]];
      const Vec3& b = mesh.positions[tet[to]];
      if ((a.x < 200) != (b.x < 200)) {
        ASSERT_GE(std::lerp(a.z, b.z, (200 - a.x) / (b.x - a.x)), 50 - 1e-9);
      }
    }
  }
}

TEST(Shapes, ImpossibleOnesNameTheirKey) {
  const auto key = [](const Shape& shape) -> std::string {
    try {
      measures_of(shape);
    } catch (const InputError& error) {
      return error.key;
    }
    return "accepted";
  };
  const Vec3 size{100, 50, 50};
  EXPECT_EQ(key(Dogbone{size, 100, 30}), "specimen.neck_width");
  EXPECT_EQ(key(Dogbone{size, 60, 30}), "specimen.neck_length");
}

}  // namespace
}  // namespace ldpm
