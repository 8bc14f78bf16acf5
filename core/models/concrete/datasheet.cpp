#include "core/models/concrete/datasheet.h"

#include <numbers>
#include <span>

#include "common/invariant.h"
#include "core/base/elasticity.h"
#include "core/laws/ldpm/mechanisms.h"
#include "core/models/concrete/datasheet_table.h"
#include "core/models/concrete/model_code.h"

namespace ldpm {
namespace {

namespace table = datasheet_table;

using TableInputs = std::array<double, table::kLeast.size()>;

// The last input is the particles' spacing over the cylinder's diameter. Its effect is linear, so finer ones are safe.
constexpr std::size_t kSizeInput = table::kLeast.size() - 1;

// The energy of a facet in tension, over what it would be with no tail.
double tail_gain(double tail_share) { return 1 + (kTailLength - 1) * tail_share; }

// Each is from −1 to 1 within the table.
TableInputs inputs_of(const DatasheetConcrete& concrete, double alpha, const ParticleStatistics& particles) {
  constexpr double kCylinderDiameter = 150;  // mm
  constexpr double kFewestAggregatesAcross = 5;
  const double spacing = particles.spacing;
  TableInputs inputs = {std::log(concrete.tensile_strength / concrete.crushing_stress),
                        std::log(concrete.characteristic_length / spacing),
                        std::log(concrete.shear_strength / concrete.crushing_stress),
                        std::log(concrete.cohesion_length / spacing),
                        std::log(tail_gain(concrete.tail_share)),
                        std::log(alpha),
                        std::log(spacing / particles.min_size),
                        particles.volume_fraction,
                        spacing / std::max(kCylinderDiameter, kFewestAggregatesAcross * particles.max_size)};
  for (std::size_t i = 0; i < inputs.size(); ++i)
    inputs[i] = 2 * (inputs[i] - table::kLeast[i]) / (table::kGreatest[i] - table::kLeast[i]) - 1;
  return inputs;
}

// Beyond the table, only the linear terms go on, and only for half of its width.
double look_up(std::span<const double> coefficients, const TableInputs& inputs) {
  constexpr double kFarthest = 2;
  auto next = coefficients.begin();
  double sum = *next++;
  for (const double input : inputs) sum += *next++ * std::clamp(input, -kFarthest, kFarthest);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    for (std::size_t k = i; k < inputs.size(); ++k)
      sum += *next++ * std::clamp(inputs[i], -1.0, 1.0) * std::clamp(inputs[k], -1.0, 1.0);
  }
  return std::exp(sum);
}

bool is_covered(const TableInputs& inputs) {
  constexpr double kMargin = 1.25;
  const auto is_near = [](double input) { return std::abs(input) <= kMargin; };
  return std::all_of(inputs.begin(), inputs.begin() + kSizeInput, is_near) && inputs[kSizeInput] <= kMargin;
}

// A shorter ℓt would let the longest edges snap back. Those of large meshes reach 2.2 spacings, or the largest
// particle and half a spacing.
double least_length(const ParticleStatistics& particles) {
  constexpr double kSpacings = 3;
  constexpr double kSpacingsBesideLargest = 1.5;
  return std::max(kSpacings * particles.spacing, particles.max_size + kSpacingsBesideLargest * particles.spacing);
}

// Moves each parameter towards the figure that it governs.
void improve(const Datasheet& sheet, const ParticleStatistics& particles, DatasheetConcrete& concrete) {
  constexpr double kRelaxation = 0.5;
  // Gs over the Model Code's GF. A cylinder then loses 40% of its load over about 0.35 mm, as real ones do.
  constexpr double kCohesionEnergyRatio = 13;
  // σs/σc0. Outside these, the strengths under two and three stresses go wrong.
  constexpr double kLeastCohesion = 0.5;
  constexpr double kMostCohesion = 0.9;
  // With no tail, a concrete of the right fracture energy is too strong in bending and splitting.
  constexpr double kUsualTail = 0.12;
  const auto towards = [](double wanted, double got) { return std::pow(wanted / got, kRelaxation); };
  const TableInputs inputs = inputs_of(concrete, sheet.alpha, particles);
  const double crushing = concrete.crushing_stress;
  const double tension = concrete.tensile_strength;
  const double cylinder = crushing * look_up(table::kCylinder, inputs);
  const double mean = concrete.cylinder_strength = sheet.cylinder_strength.value_or(cylinder);
  const double modulus = concrete.young_modulus = sheet.young_modulus.value_or(code_modulus(mean));

  concrete.crushing_stress *= sheet.cube_strength
                                  ? towards(*sheet.cube_strength, crushing * look_up(table::kCube, inputs))
                                  : towards(mean, cylinder);
  concrete.tensile_strength *= sheet.splitting_strength
                                   ? towards(*sheet.splitting_strength, tension * look_up(table::kSplitting, inputs))
                                   : towards(sheet.tensile_strength.value_or(code_tensile_strength(mean)),
                                             tension * look_up(table::kTension, inputs));

  // The strain at the peak is the same multiple of fc/E as in the codes.
  const double ductility = code_peak_strain(mean) * code_modulus(mean) / mean;
  const double cohesion = concrete.shear_strength / crushing *
                          towards(ductility, look_up(table::kPeakStrain, inputs) * crushing / cylinder);
  concrete.shear_strength = std::clamp(cohesion, kLeastCohesion, kMostCohesion) * concrete.crushing_stress;
  concrete.cohesion_length = 2 * sheet.alpha * normal_modulus_for(modulus, sheet.alpha) * kCohesionEnergyRatio *
                             code_fracture_energy(mean) / (concrete.shear_strength * concrete.shear_strength);

  const double length = concrete.characteristic_length * tail_gain(concrete.tail_share);
  const double energy = tension * tension * length / modulus * look_up(table::kFractureEnergy, inputs);
  concrete.energy_share = energy / sheet.fracture_energy.value_or(code_fracture_energy(mean));
  // Where the particles are too coarse for so short an ℓt, the tail gives way.
  const double wanted = std::max(least_length(particles), length * towards(1, concrete.energy_share));
  concrete.characteristic_length = std::max(least_length(particles), wanted / tail_gain(kUsualTail));
  concrete.tail_share = (wanted / concrete.characteristic_length - 1) / (kTailLength - 1);
  concrete.is_in_table = is_covered(inputs);
}

}  // namespace

ParticleStatistics statistics_of(const Grading& grading) {
  const double fraction = simulated_fraction(grading);
  return {grading.min_size, grading.max_size, std::cbrt(std::numbers::pi / 6 * diameter_moment(grading, 3) / fraction),
          fraction};
}

ParticleStatistics statistics_of(const Mesostructure& mesh) {
  std::vector<double> diameters = mesh.diameters;
  std::erase(diameters, 0.0);
  LDPM_ASSERT(!diameters.empty());
  double particles = 0;
  for (const double diameter : diameters) particles += std::numbers::pi / 6 * diameter * diameter * diameter;
  const double volume = volume_of(mesh);
  return {std::ranges::min(diameters), std::ranges::max(diameters),
          std::cbrt(volume / static_cast<double>(diameters.size())), particles / volume};
}

DatasheetConcrete concrete_for(const Datasheet& sheet, const ParticleStatistics& particles) {
  constexpr int kIterations = 100;  // 40 give five digits
  // The start, which does not change the result.
  constexpr double kUsualCohesion = 0.7;
  constexpr double kUsualSpacings = 10;
  LDPM_ASSERT(sheet.cylinder_strength.has_value() != sheet.cube_strength.has_value());
  const double strength = sheet.cylinder_strength ? *sheet.cylinder_strength : sheet.cube_strength.value_or(0);
  DatasheetConcrete concrete{.crushing_stress = strength,
                             .shear_strength = kUsualCohesion * strength,
                             .tensile_strength = code_tensile_strength(strength),
                             .characteristic_length = kUsualSpacings * particles.spacing,
                             .cohesion_length = kUsualSpacings * particles.spacing};
  for (int i = 0; i < kIterations; ++i) improve(sheet, particles, concrete);
  return concrete;
}

}  // namespace ldpm
