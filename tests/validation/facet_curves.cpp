// Prints the facet curves of Fig. 4 of Cusatis et al. 2011, or given "rock" those of Fig. 2 of Esna Ashari et al. 2017,
// from the production kernel, as "panel,curve,x,y".
#include <fmt/core.h>

#include <numbers>

#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/lone_facets.h"

namespace ldpm {
namespace {

// The parameters that the paper gives for panels a to c, and for panel d. It gives none for friction.
constexpr ConcreteParameters kFracture = {.elastic = {30000, 0.25},
                                          .fracture = {3, 4.5, 100, 0.2, 0},
                                          .compaction = {1000, 0, 0, 4, 1, 5, 0, 0, 30000},
                                          .friction = {0.4, 0.1, 50}};
constexpr ConcreteParameters kCompaction = {.elastic = {60000, 0.25},
                                            .fracture = kFracture.fracture,
                                            .compaction = {100, 36000, 0, 4, 1, 5, 0, 0, 120000},
                                            .friction = kFracture.friction};

// Calls visit(strain, stress) along straight lines between the corners, and returns the last stress.
template <class Parameters, class Visit>
Vec3 follow(const Parameters& material, std::initializer_list<Vec3> corners, double volumetric_share, Visit visit) {
  constexpr int kSteps = 300;
  PerLane<double> lengths;
  lengths.fill(std::is_same_v<Parameters, RockParameters> ? 0.2 : 10);
  LoneFacets facet(make_kernel(material), lengths);
  Vec3 start;
  for (const Vec3& end : corners) {
    for (int step = 1; step <= kSteps; ++step) {
      const Vec3 strain = start + static_cast<double>(step) / kSteps * (end - start);
      facet.set_strain(0, strain, volumetric_share * strain.x);
      facet.update();
      visit(strain, facet.stress(0));
    }
    start = end;
  }
  return facet.stress(0);
}

void print(const char* panel, const std::string& curve, double x, double y) {
  fmt::print("{},{},{},{}\n", panel, curve, x, y);
}

auto plot(const char* panel, const std::string& curve, int component, double sign = 1) {
  return [=](const Vec3& strain, const Vec3& stress) {
    print(panel, curve, sign * strain[component], sign * stress[component]);
  };
}

Vec3 direction(double omega) { return {std::sin(omega) + 1e-9, std::cos(omega) / std::sqrt(0.25), 0}; }

void print_strength_domains() {
  for (int k = 0; k <= 90; ++k) {
    Vec3 strongest;
    const Vec3 last = follow(kFracture, {4 * 3.0 / 30000 * direction(k * std::numbers::pi / 180)}, 0,
                             [&](const Vec3&, const Vec3& stress) {
                               if (norm(stress) > norm(strongest)) strongest = stress;
                             });
    print("a", "virgin", strongest.x, strongest.y);
    print("a", "at 4 σt/E0", last.x, last.y);
  }
  for (int pressure = 0; pressure <= 150; pressure += 5) {
    const double normal = -pressure / 30000.0;
    print("e", "strength", pressure, follow(kFracture, {{normal, 0, 0}, {normal, 0.02, 0}}, 0, [](auto&&...) {}).y);
  }
}

void print_histories() {
  follow(kFracture, {{1.5e-3, 0, 0}}, 0, plot("b", "ω = π/2", 0));
  follow(kFracture, {{0, 1.5e-3, 0}}, 0, plot("b", "ω = 0", 1));
  follow(kFracture, {0.8e-3 * direction(std::numbers::pi / 8)}, 0, plot("b", "ω = π/8 normal", 0));
  follow(kFracture, {0.8e-3 * direction(std::numbers::pi / 8)}, 0, plot("b", "ω = π/8 shear", 1));
  for (const double factor : {0.0, 0.5, 1.0}) {
    ConcreteParameters material = kFracture;
    material.fracture.unloading_factor = factor;
    follow(material, {{4e-4, 0, 0}, {1e-9, 0, 0}, {1e-3, 0, 0}}, 0, plot("c", fmt::format("kt = {}", factor), 0));
  }
  follow(kCompaction, {{-0.01, 0, 0}, {-0.004, 0, 0}, {-0.015, 0, 0}}, 1, plot("d", "rDV = 0", 0, -1));
  follow(kCompaction, {{-0.02, 0, 0}}, 1 / 2.1, plot("d", "rDV = 1.1", 0, -1));
  follow(kFracture, {{-1e-3, 0, 0}, {-1e-3, 4e-3, 0}, {-1e-3, -4e-3, 0}, {-1e-3, 6e-3, 0}}, 0,
         plot("f", "σN = −30 MPa", 1));
}

void print_rock_curves() {
  const RockParameters rock = sandstone_parameters();
  const double modulus = rock.elastic.normal_modulus;
  follow(rock, {{-0.06, 0, 0}}, 1, plot("a", "rDV = 0", 0, -1));
  follow(rock, {{-0.1, 0, 0}}, 1 / 2.5, plot("a", "rDV = 1.5", 0, -1));
  for (int pressure = 20; pressure <= 140; pressure += 5) {
    const double normal = -pressure / modulus - 0.001;
    const Vec3 stress = follow(rock, {{normal, 0, 0}, {normal, 0.02, 0}}, 0, [](auto&&...) {});
    print("b", "strength", -stress.x, stress.y);
  }
  for (int k = 0; k <= 90; ++k) {
    const Vec3 way = direction(k * std::numbers::pi / 180);
    Vec3 strongest;
    follow(rock, {7 / modulus * Vec3{way.x, 2 * way.y, 0}}, 0, [&](const Vec3&, const Vec3& stress) {
      if (norm(stress) > norm(strongest)) strongest = stress;
    });
    print("c", "strength", strongest.x, strongest.y);
  }
}

}  // namespace
}  // namespace ldpm

int main(int count, char** arguments) {
  if (count > 1 && std::string_view(arguments[1]) == "rock") {
    ldpm::print_rock_curves();
    return 0;
  }
  ldpm::print_strength_domains();
  ldpm::print_histories();
}
