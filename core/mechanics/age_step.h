#pragma once

#include <array>
#include <cstddef>
#include <vector>

// What the passing of time does to the elements. Creep is a chain of Kelvin units, integrated by Bažant's exponential
// algorithm; see docs/time.md.
namespace ldpm {

// Their retardation times are a decade apart.
inline constexpr std::size_t kCreepUnits = 9;
inline constexpr double kQuickestCreep = 1e-3;  // days
using UnitValues = std::array<float, kCreepUnits>;

// The concrete at a node during one step. Moduli and strengths are over those of its law.
struct NodeAge {
  float gain = 1;  // the effective modulus
  float strength = 1;
  float swelling = 0;   // the free strain that the step adds
  float warming = 0;    // the thermal part of that
  UnitValues uptake{};  // the creep that each unit still owes after the step, for a unit of elastic strain gained in it

  template <class Archive>
  void serialize(Archive& archive) {
    archive(gain, strength, swelling, warming, uptake);
  }
};

// A step in time, or a stage that takes none.
struct AgeStep {
  std::vector<NodeAge> nodes;  // empty before the first
  UnitValues release{};        // the share of what it owes that each unit pays in this step
  double from = 0;             // days since the test began
  double to = 0;

  bool takes_time() const { return to > from; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(nodes, release, from, to);
  }
};

// The concrete around a node.
struct NodeCast {
  double age = 0;  // at the start, in days; negative until it is cast
  double volume = 0;
  bool is_inert = false;  // It is no concrete, and only conducts heat and expands with it.
};

// What the elements have found in the step that has ended.
struct AgeTally {
  double swelling_work = 0;      // that the free strain has done on them, N·mm
  double volume = 0;             // of the edges
  double gain_volume = 0;        // times their effective modulus
  double overloaded_volume = 0;  // in which creep is no longer linear
  // Of the strains that creep and swelling impose on the edges in that step and the next, times the volume.
  double ended_squared = 0;
  double next_squared = 0;
  double product = 0;

  void add(const AgeTally& other) {
    swelling_work += other.swelling_work;
    volume += other.volume;
    gain_volume += other.gain_volume;
    overloaded_volume += other.overloaded_volume;
    ended_squared += other.ended_squared;
    next_squared += other.next_squared;
    product += other.product;
  }
};

// The creep of anything linear. Its law is to see the strain less `creep`, which includes the free strain.
template <class Strain>
struct CreepHistory {
  Strain elastic;  // the stress over the law's modulus, when the last step ended
  Strain creep;
  std::array<Strain, kCreepUnits> owed;

  explicit CreepHistory(const Strain& zero) : elastic(zero), creep(zero) { owed.fill(zero); }

  void end_step(const NodeAge& ended, const Strain& now) {
    const Strain gained = now - elastic;
    creep += (1 / ended.gain - 1) * gained;
    for (std::size_t unit = 0; unit < kCreepUnits; ++unit) owed[unit] += ended.uptake[unit] * gained;
    elastic = now;
  }

  void begin_step(const AgeStep& next, const Strain& swelling) {
    creep += swelling;
    for (std::size_t unit = 0; unit < kCreepUnits; ++unit) {
      creep += next.release[unit] * owed[unit];
      owed[unit] *= 1 - next.release[unit];
    }
  }

  template <class Archive>
  void serialize(Archive& archive) {
    const auto transfer = [&](Strain& strain) {
      for (auto& value : strain) archive(value);
    };
    transfer(elastic);
    transfer(creep);
    for (Strain& strain : owed) transfer(strain);
  }
};

}  // namespace ldpm
