#include "core/geometry/packing/generate.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <numbers>

#include "common/input_error.h"
#include "core/geometry/cells/tessellation.h"

namespace ldpm {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

const Grading kBenchmark{6, 12, 0.5, 1 - 375.0 / 3150 - 0.15 - 0.03};

double depth_in(const Shape& shape, const Vec3& point) {
  if (const auto* box = std::get_if<Box>(&shape)) {
    const Vec3 rest = box->size - point;
    return std::min({point.x, point.y, point.z, rest.x, rest.y, rest.z});
  }
  const auto& [diameter, height, notches] = std::get<Cylinder>(shape);
  return std::min({point.z, height - point.z, diameter / 2 - std::hypot(point.x, point.y)});
}

void expect_sound(const Mesostructure& mesh, const Shape& shape, double min_size) {
  const double rounding = 1e-9 * min_size;
  // The corners of a cylinder lie just outside the true one, to give it the right volume.
  const double bulge = std::holds_alternative<Box>(shape) ? rounding : 0.1 * min_size;
  for (std::size_t node = 0; node < mesh.positions.size(); ++node) {
    const double depth = depth_in(shape, mesh.positions[node]);
    ASSERT_GE(depth, mesh.diameters[node] / 2 - bulge);
    ASSERT_TRUE(mesh.diameters[node] > 0 || depth < rounding);
  }
  const auto radius = [&](NodeIndex node) {
    return (mesh.diameters[node] > 0 ? mesh.diameters[node] : 1.1 * min_size) / 2;
  };
  for (const Tet& tet : mesh.tets) {
    for (const auto [from, to] : kTetEdges) {
      const NodeIndex a = tet[from];
      const NodeIndex b = tet[to];
      const double gap = mesh.diameters[a] + mesh.diameters[b] > 0 ? 0.2 * min_size : 0;
      ASSERT_GE(norm(mesh.positions[a] - mesh.positions[b]),
                radius(a) + radius(b) + gap - (gap > 0 ? rounding : bulge / 10));
    }
  }
  EXPECT_NEAR(volume_of(mesh) / measures_of(shape).volume, 1, 1e-9);
}

std::string refusal(const Shape& shape, const Grading& grading) {
  try {
    generate_mesostructure(shape, grading, 1);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Generate, UsualSpecimensAreSoundAndNearTheirEstimate) {
  const std::pair<Shape, Grading> cases[] = {{Box{{100, 100, 200}}, kBenchmark},
                                             {Box{{100, 100, 100}}, {4, 8, 0.5, 0.725}},
                                             {Box{{100, 100, 100}}, {4, 16, 0.5, 0.72}},
                                             {Cylinder{100, 200}, {5, 20, 0.5, 0.72}},
                                             {Cylinder{2.4, 2.4}, {0.09, 0.23, 0.5, 0.58}}};
  for (const auto& [shape, grading] : cases) {
    SCOPED_TRACE(grading.max_size);
    const Mesostructure mesh = generate_mesostructure(shape, grading, 1);
    expect_sound(mesh, shape, grading.min_size);
    const SizeEstimate estimate = estimate_size(shape, grading);
    EXPECT_NEAR(aggregate_count(mesh) / estimate.particles, 1, 0.1);
    EXPECT_NEAR(mesh.positions.size() / estimate.nodes, 1, 0.1);
    EXPECT_NEAR(mesh.tets.size() / estimate.tets, 1, 0.1);
  }
}

TEST(Generate, NeighboursHaveNearNumbers) {
  const Mesostructure mesh = generate_mesostructure(Box{{100, 100, 100}}, kBenchmark, 1);
  const auto is_compact = [&](const Tet& tet) { return tet[3] - tet[0] < mesh.positions.size() / 8; };
  // With random numbers, fewer than 1% of the tets would be.
  EXPECT_GT(std::ranges::count_if(mesh.tets, is_compact), mesh.tets.size() / 2);
}

TEST(Generate, PrismHasAsManyAggregatesAsThePublishedOne) {
  EXPECT_NEAR(aggregate_count(generate_mesostructure(Box{{100, 100, 200}}, kBenchmark, 1)) / 1466.0, 1, 0.05);
}

TEST(Generate, TheSeedAloneChoosesTheMesh) {
  const auto mesh = [](int seed) { return generate_mesostructure(Cylinder{60, 60}, kBenchmark, seed); };
  EXPECT_TRUE(mesh(7).positions == mesh(7).positions);
  EXPECT_TRUE(mesh(7).tets == mesh(7).tets);
  EXPECT_FALSE(mesh(7).positions == mesh(8).positions);
}

TEST(Generate, OrdinaryMixesFitStandardMoulds) {
  const std::vector<Sieve> coarse = {{5, 0.24}, {10, 0.32}, {20, 0.5}, {40, 1}};
  const std::pair<Shape, Grading> cases[] = {{Box{{150, 150, 150}}, {10, 40, 0.5, 0.765}},
                                             {Box{{150, 150, 150}}, {10, 40, 0, 0.76, coarse}},
                                             {Box{{100, 100, 100}}, {5, 20, 0.5, 0.8}},
                                             {Cylinder{150, 300}, {10, 40, 0.6, 0.78}}};
  for (int seed = 1; const auto& [shape, grading] : cases) {
    const Mesostructure mesh = generate_mesostructure(shape, grading, seed++);
    double aggregate = 0;
    double least_gap = HUGE_VAL;
    for (std::size_t a = 0; a < mesh.positions.size(); ++a) {
      if (mesh.diameters[a] == 0) continue;
      aggregate += std::numbers::pi / 6 * std::pow(mesh.diameters[a], 3);
      ASSERT_GE(depth_in(shape, mesh.positions[a]), mesh.diameters[a] / 2 - 0.1 * grading.min_size);
      for (std::size_t b = 0; b < a; ++b) {
        least_gap = std::min(least_gap,
                             norm(mesh.positions[a] - mesh.positions[b]) - (mesh.diameters[a] + mesh.diameters[b]) / 2);
      }
    }
    EXPECT_GE(least_gap, 0.02 * grading.min_size - 1e-9);
    // What is left over is less than the largest particle, which is 1% of the smallest mould.
    EXPECT_NEAR(aggregate / measures_of(shape).volume, simulated_fraction(grading), 0.01);
  }
}

TEST(Generate, ADenseMixFailsAndNamesAValueThatWorks) {
  const Box cube{{80, 80, 80}};
  const auto advice = [&](const Grading& grading, const std::string& words) {
    const std::string message = refusal(cube, grading);
    EXPECT_THAT(message, AllOf(StartsWith("mix is too dense"), HasSubstr(words)));
    return std::stod(message.substr(message.rfind(' ')));
  };
  Grading curve{2, 20, 1, 0.95};
  curve.min_size = advice(curve, "raise mix.min_size to ");
  EXPECT_EQ(refusal(cube, curve), "accepted");
  Grading one_size{12, 12, 0, 0.8, {}, {{12, 1}}};
  one_size.aggregate_fraction = advice(one_size, "lower mix.aggregate_fraction to ");
  EXPECT_EQ(refusal(cube, one_size), "accepted");
}

TEST(Generate, ImpossibleJobsNameTheirKey) {
  const Box cube{{100, 100, 100}};
  EXPECT_THAT(refusal(Box{{100, 12, 100}}, kBenchmark), StartsWith("specimen.size is too small for mix.max_size"));
  EXPECT_THAT(refusal(Cylinder{12, 100}, kBenchmark), StartsWith("specimen.diameter"));
  EXPECT_THAT(refusal(Cylinder{100, 12}, kBenchmark), StartsWith("specimen.height"));
  EXPECT_THAT(refusal(cube, {8, 8, 0.5, 0.7}), StartsWith("mix.min_size must"));
  EXPECT_THAT(refusal(cube, {0.001, 0.002, 0.5, 0.7}), HasSubstr("over the limit"));
  EXPECT_THAT(refusal(cube, {4, 8, 3, 0.7}), StartsWith("mix.fuller_exponent"));
  EXPECT_THAT(refusal(cube, {4, 8, 0.5, -0.1}), HasSubstr("mix.cement"));
}

}  // namespace
}  // namespace ldpm
