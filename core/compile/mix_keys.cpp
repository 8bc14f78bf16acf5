#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>
#include "core/compile/tables.h"
#include "core/geometry/sieves/sieve_curve.h"
#include "core/geometry/sieves/sieve_sheet.h"

namespace ldpm {
namespace {

// Cusatis et al. 2011, section 2.1, step 1.
double aggregate_fraction(const v1::Mix& mix) {
  constexpr double kCementDensity = 3150;
  constexpr double kWaterDensity = 1000;
  if (mix.has_aggregate_fraction()) return mix.aggregate_fraction();
  return 1 - mix.cement() / kCementDensity - mix.water_cement_ratio() * mix.cement() / kWaterDensity -
         mix.air_fraction();
}

void take_fractions_from_fuller(v1::Mix& mix) {
  const std::vector<double> sizes(mix.sizes().begin(), mix.sizes().end());
  if (sizes.size() < 2 || std::set(sizes.begin(), sizes.end()).size() < sizes.size())
    Keys(mix, "mix")
        .refuse("sizes", "needs two or more different diameters to follow a Fuller curve; or give mix.mass_fractions");
  const std::vector<double> fractions =
      fuller_fractions(sizes, mix.has_fuller_exponent() ? mix.fuller_exponent() : 0.5);
  mix.mutable_mass_fractions()->Assign(fractions.begin(), fractions.end());
}

void check_size_classes(const v1::Mix& mix) {
  const Keys keys(mix, "mix");
  keys.need({"sizes"}, "give the diameters that mix.mass_fractions are of");
  if (mix.sizes_size() != mix.mass_fractions_size()) {
    keys.refuse("mass_fractions", fmt::format("needs {} entries, one for each of mix.sizes", mix.sizes_size()));
  }
  if (std::accumulate(mix.mass_fractions().begin(), mix.mass_fractions().end(), 0.0) > 1 + 1e-9) {
    keys.refuse("mass_fractions", "adds up to more than 1; give fractions, such as 0.16 for 16%");
  }
}

// A job that gives either discrete sizes or a curve replaces what a preset says of the other.
bool resolve_size_classes(v1::Mix& mix, const v1::Mix& given) {
  const Keys keys(given, "mix");
  const Keys::Names of_curves = {"min_size",    "max_size",      "fuller_exponent",
                                 "sieve_sizes", "sieve_passing", "sieve_file"};
  const bool gives_curve = std::ranges::any_of(of_curves, [&](std::string_view key) { return keys.has(key); });
  for (const std::string_view key : of_curves) {
    keys.not_both(key, "mass_fractions");
    if (key != "fuller_exponent") keys.not_both(key, "sizes");
  }
  if (gives_curve || keys.has("sizes")) *mix.mutable_sizes() = given.sizes();
  if (gives_curve || keys.has("mass_fractions")) *mix.mutable_mass_fractions() = given.mass_fractions();
  if (mix.sizes().empty() && mix.mass_fractions().empty()) return false;
  // A preset's fractions stay if they fit the job's sizes.
  if (!keys.has("mass_fractions") && mix.mass_fractions_size() != mix.sizes_size()) take_fractions_from_fuller(mix);
  mix.clear_min_size();
  mix.clear_max_size();
  mix.clear_fuller_exponent();
  check_size_classes(mix);
  return true;
}

void resolve_grading(v1::Mix& mix, const v1::Mix& given) {
  if (resolve_size_classes(mix, given)) return;
  const Keys keys(mix, "mix");
  if (!keys.has("sieve_file") && !keys.has("sieve_sizes") && !keys.has("sieve_passing")) {
    if (!mix.has_fuller_exponent()) mix.set_fuller_exponent(0.5);
    keys.need({"min_size", "max_size"}, "give the range of the aggregate's sizes in mm, or a sieve curve");
    return;
  }
  // A measured curve replaces all that a preset says of the sizes.
  if (!given.has_fuller_exponent()) mix.clear_fuller_exponent();
  if (!given.has_min_size()) mix.clear_min_size();
  if (!given.has_max_size()) mix.clear_max_size();
  for (const char* key : {"sieve_sizes", "sieve_passing"}) keys.not_both(key, "sieve_file");
  for (const char* key : {"sieve_sizes", "sieve_file"}) keys.not_both("fuller_exponent", key);
  if (keys.has("sieve_file")) return;
  keys.need({"sieve_sizes", "sieve_passing"}, "a sieve curve needs the sizes and what passes each");
  if (mix.sieve_sizes_size() != mix.sieve_passing_size()) {
    keys.refuse("sieve_passing",
                fmt::format("needs {} entries, one for each of mix.sieve_sizes", mix.sieve_sizes_size()));
  }
}

void resolve_rules(v1::Mix& mix, Tessellation tessellation) {
  constexpr double kRoomNeeded = 1.25;  // Discs that are dropped at random jam at a mean spacing of 1.2 diameters.
  const PackingRules usual;
  if (tessellation == Tessellation::kStruts) {
    if (!mix.has_surface_node_radius()) mix.set_surface_node_radius(usual.surface_node_radius);
    return;
  }
  const char* given = mix.has_surface_spacing() ? "surface_spacing" : "surface_node_size";
  if (!mix.has_surface_spacing()) mix.set_surface_spacing(usual.surface_spacing);
  if (!mix.has_surface_node_size()) mix.set_surface_node_size(usual.surface_node_size);
  if (!mix.has_particle_gap()) mix.set_particle_gap(usual.particle_gap);
  if (mix.surface_spacing() >= kRoomNeeded * mix.surface_node_size()) return;
  Keys(mix, "mix")
      .refuse(given, fmt::format("leaves the surface nodes no room: mix.surface_spacing ({:g}) must be at least {:g} "
                                 "times mix.surface_node_size ({:g})",
                                 mix.surface_spacing(), kRoomNeeded, mix.surface_node_size()));
}

PackingRules rules_of(const v1::Mix& mix) {
  if (mix.has_surface_node_radius()) return {.surface_node_radius = mix.surface_node_radius()};
  return {mix.surface_spacing(), mix.surface_node_size(), mix.particle_gap()};
}

SieveReading read_sieves(const v1::Mix& mix, const std::filesystem::path& inputs) {
  if (!mix.sieve_file().empty()) {
    return read_sieve_sheet(
        read_input(inputs, mix.sieve_file(), kMaxSieveFileBytes), mix.sieve_file(),
        {mix.sieve_size_column(), mix.sieve_column(), static_cast<SieveAmounts>(mix.sieve_amounts())});
  }
  if (mix.sieve_sizes().empty()) return {};
  std::vector<Sieve> given;
  for (int i = 0; i < mix.sieve_sizes_size(); ++i) given.push_back({mix.sieve_sizes(i), mix.sieve_passing(i)});
  return {checked_sieves(given, [](std::size_t i, const std::string& why) {
    return InputError::at_key(fmt::format("mix.sieve_passing[{}]", i), "does not make a curve: " + why);
  })};
}

// The real grading holds while it reaches twice the resolution. Beyond that, the particles are those of a usual mix.
Grading at_resolution(Grading grading, const v1::Mix& mix) {
  constexpr double kUsualExponent = 0.5;
  if (!mix.has_resolution()) return grading;
  if (mix.resolution() < grading.min_size) {
    Keys(mix, "mix")
        .refuse("resolution",
                fmt::format(
                    "is finer than the smallest aggregate, of {:g} mm; raise it, or lower mix.min_size in its place",
                    grading.min_size));
  }
  grading.min_size = mix.resolution();
  if (grading.classes.empty() && 2 * grading.min_size <= grading.max_size) return grading;
  return {grading.min_size,
          std::max(2 * grading.min_size, grading.max_size),
          kUsualExponent,
          grading.aggregate_fraction,
          {},
          {},
          grading.rules};
}

}  // namespace

v1::Mix resolved_mix(const v1::Mix& given, const v1::Mix& preset, Tessellation tessellation) {
  v1::Mix mix = preset;
  mix.MergeFrom(given);
  resolve_rules(mix, tessellation);
  resolve_grading(mix, given);
  const Keys keys(mix, "mix");
  if (mix.has_aggregate_fraction()) return mix;
  keys.need({"cement", "water_cement_ratio"}, "give mix.cement and mix.water_cement_ratio, or mix.aggregate_fraction");
  if (!mix.has_air_fraction()) mix.set_air_fraction(0.03);
  if (aggregate_fraction(mix) <= 0) {
    keys.refuse("cement", "leaves no room for aggregate beside the water and air; lower it or mix.water_cement_ratio");
  }
  return mix;
}

Grading compile_mix(const v1::Mix& mix, const std::filesystem::path& inputs, std::vector<std::string>& notes,
                    Notices& notices) {
  const SieveReading reading = read_sieves(mix, inputs);
  notes = reading.notes;
  for (const std::string& text : reading.warnings) notices.push_back({"sieve-doubt", "mix.sieve_file", text});
  Grading grading{mix.min_size(), mix.max_size(), mix.fuller_exponent(), aggregate_fraction(mix), reading.sieves};
  grading.rules = rules_of(mix);
  for (int i = 0; i < mix.sizes_size(); ++i) grading.classes.push_back({mix.sizes(i), mix.mass_fractions(i)});
  if (!grading.classes.empty()) {
    std::ranges::stable_sort(grading.classes, std::greater(), &SizeClass::size);
    grading.max_size = grading.classes.front().size;
    grading.min_size = grading.classes.back().size;
  }
  const std::vector<Sieve>& sieves = grading.sieves;
  if (sieves.empty()) return at_resolution(grading, mix);
  if (!mix.has_max_size()) grading.max_size = std::ranges::find(sieves, sieves.back().passing, &Sieve::passing)->size;
  // Labs sieve down to dust, which would make millions of particles.
  if (!mix.has_min_size()) grading.min_size = std::max(sieves.front().size, grading.max_size / 4);
  return at_resolution(grading, mix);
}

}  // namespace ldpm
