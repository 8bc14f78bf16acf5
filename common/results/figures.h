#pragma once

#include <string_view>

#include "common/results/declared.h"

namespace ldpm {

// A key of summary.json. tests/manual/results.py writes the manual's lists and the web client's table from these.
struct FigureKind {
  // What it is, which decides how its value is shown.
  enum Role {
    kPlain,
    kStrength,  // left out unless the run has passed its peak
    kSpent,     // an energy that is left out likewise, and is incomplete while the specimen still carries a load
    kPeak,      // marked "so far" unless the run has passed its peak
    kModulus,   // in GPa
    kShare,     // in percent
    kHarm,      // pointed out only if it is above zero
    kNoAmount,  // a text, a list, a truth value or a version
  };
  enum Place : unsigned {
    kEveryRun = 1 << 0,  // the manual lists it as a key of every run's summary
    kSomeRuns = 1 << 1,  // the manual lists it as a key of some summaries, and its meaning says of which
    kLab = 1 << 2,       // the manual lists it as what a lab would report
    kMesh = 1 << 3,      // `ldpm mesh` reports it
    kHeadline = 1 << 4,  // the web client puts it first, in the order of this table
    kPrinted = 1 << 5,   // the CLI prints it among the figures of a job's test
    kCompared = 1 << 6,  // the CLI prints it for a study
    kEffort = 1 << 7,    // the web client sets it apart, as a fact about the run and not about the specimen
    kCapacity = 1 << 8,  // a load or a stress that the specimen carries, although not at its peak
    kMain = kHeadline | kPrinted | kCompared,
  };

  std::string_view name;
  std::string_view unit;  // as people write it
  std::string_view label;
  Role role;
  unsigned places;
  std::string_view meaning;         // in Markdown
  std::string_view abbreviation{};  // of a label that is too long for a terminal

  constexpr bool is_strength() const { return role == kStrength; }
  constexpr bool needs_peak() const { return role == kStrength || role == kSpent; }
  // The model's measured error is that of such figures.
  constexpr bool is_capacity() const { return role == kStrength || role == kPeak || is_in(kCapacity); }
  constexpr bool is_in(Place place) const { return (places & place) != 0; }
};

namespace figure_table {

using enum FigureKind::Role;
using enum FigureKind::Place;

// clang-format off
inline constexpr FigureKind kFigures[] = {
  {"compressive_strength_MPa", "MPa", "Compressive strength", kStrength, kLab | kMain, "The greatest stress."},
  {"tensile_strength_MPa", "MPa", "Tensile strength", kStrength, kLab | kMain, "The greatest stress."},
  {"biaxial_strength_MPa", "MPa", "Biaxial strength", kStrength, kLab | kMain, "The greatest stress."},
  {"splitting_strength_MPa", "MPa", "Splitting strength", kStrength, kLab | kMain, "The stress at the split."},
  {"deviatoric_strength_MPa", "MPa", "Deviatoric strength", kStrength, kLab | kMain,
   "The greatest axial stress beyond the pressure in the cell."},
  {"nominal_strength_MPa", "MPa", "Nominal strength", kStrength, kLab | kMain,
   "The greatest stress. In bending, the stress is taken on the whole section, as if there were no notch."},
  {"flexural_strength_MPa", "MPa", "Flexural strength", kStrength, kLab | kMain,
   "The greatest bending stress on the ligament. With no notch, this is the modulus of rupture."},
  {"shear_strength_MPa", "MPa", "Shear strength", kStrength, kLab | kMain, "The greatest stress on the ligament."},
  {"bond_strength_MPa", "MPa", "Bond strength", kStrength, kLab | kMain, "The greatest mean bond stress."},
  {"punching_strength_MPa", "MPa", "Punching strength", kStrength, kLab | kMain,
   "The greatest load, divided by the effective depth d and by the perimeter at 2·d from the column."},
  {"anchor_strength_N", "N", "Anchor strength", kStrength, kLab | kMain, "The greatest load."},
  {"limit_of_proportionality_MPa", "MPa", "Limit of proportionality", kPlain, kLab | kMain | kCapacity,
   "The greatest stress on the ligament until the mouth of the notch has opened by 0.05 mm.", "LOP"},
  {"fR1_MPa", "MPa", "fR1", kPlain, kLab | kMain | kCapacity, "The stress on the ligament when the mouth has opened by 0.5 mm."},
  {"fR2_MPa", "MPa", "fR2", kPlain, kLab | kMain | kCapacity, "The stress on the ligament when the mouth has opened by 1.5 mm."},
  {"fR3_MPa", "MPa", "fR3", kPlain, kLab | kMain | kCapacity, "The stress on the ligament when the mouth has opened by 2.5 mm."},
  {"fR4_MPa", "MPa", "fR4", kPlain, kLab | kMain | kCapacity, "The stress on the ligament when the mouth has opened by 3.5 mm."},
  {"peak_deflection_mm", "mm", "Peak deflection", kPlain, kLab | kMain, "The greatest, of the lower half of the middle section."},
  {"peak_reaction_N", "N", "Peak reaction", kPlain, kLab | kMain, "The greatest mean of the forces on the two supports."},
  {"residual_speed_m_per_s", "m/s", "Residual speed", kPlain, kLab | kMain, "That of the projectile at the end, or 0 if it has stopped."},
  {"penetration_mm", "mm", "Penetration", kPlain, kLab | kMain, "The farthest that its tip has gone."},
  {"strain_rate_per_s", "1/s", "Strain rate", kPlain, kLab | kMain, "The mean, from half of the peak to the peak."},
  {"spall_strength_MPa", "MPa", "Spall strength", kPlain, kLab | kMain,
   "½·ρ·c times the fall of the free end's speed from its peak. It is left out if nothing spalled."},
  {"fragments", "", "Fragments", kHarm, kSomeRuns | kPrinted,
   "The number of [pieces](impact.md#fragments) beside the heaviest, in a dynamic run with finite rotations."},
  {"fragment_mass_kg", "kg", "Fragment mass", kHarm, kSomeRuns | kPrinted, "Their mass together."},
  {"creep_coefficient", "", "Creep coefficient", kPlain, kLab | kMain,
   "The strain that the load has added by the end, without the free strain, over the strain that it caused at once."},
  {"compliance_per_MPa", "1/MPa", "Compliance", kPlain, kLab | kMain, "The last strain, without the free strain, over the stress."},
  {"shrinkage_strain", "", "Shrinkage", kPlain, kLab | kMain, "The last shortening, over the length."},
  {"age_at_cracking_d", "d", "Age at cracking", kPlain, kLab | kMain,
   "When the steel's strain has fallen by 30·10⁻⁶, or by half. It is left out if the ring has not cracked."},
  {"final_age_d", "d", "Final age", kPlain, kSomeRuns | kPrinted, "The age at the end, in a job with [`[ageing]`](time.md)."},
  {"peak_temperature_C", "°C", "Peak temperature", kPlain, kSomeRuns | kMain, "The greatest at any node, if heat flows."},
  {"peak_temperature_difference_K", "K", "Peak temperature difference", kPlain, kSomeRuns | kMain,
   "The greatest between two nodes at one time.", "Peak difference"},
  {"heat_error", "", "Heat error", kShare, kSomeRuns | kEffort,
   "The heat that the specimen has gained, less what hydration and the air gave it, over all that has flowed."},
  {"water_error", "", "Water error", kShare, kSomeRuns | kEffort, "Likewise of the moisture, if the specimen dries."},
  {"peak_bar_stress_MPa", "MPa", "Peak bar stress", kPlain, kSomeRuns | kMain,
   "The greatest stress in any bar, in a job with [bars](bars.md)."},
  {"yielded_bar_length_mm", "mm", "Yielded bar length", kHarm, kSomeRuns | kPrinted,
   "The length of the bars that has yielded, whether along the bar or in bending."},
  {"broken_bars", "", "Broken bars", kHarm, kSomeRuns | kPrinted | kCompared, "The number of bars that broke."},
  {"crack_width_max_mm", "mm", "Greatest crack width", kPlain, kSomeRuns | kMain,
   "The width of the widest [crack](#cracks) on the surface at the end of the run, in a job with bars or sheets."},
  {"crack_spacing_mean_mm", "mm", "Mean crack spacing", kPlain, kSomeRuns | kMain,
   "The mean distance between the cracks that then cross the main bar."},
  {"peak_load_N", "N", "Peak load", kPeak, kEveryRun | kHeadline | kCompared, "The greatest load."},
  {"peak_stress_MPa", "MPa", "Peak stress", kPeak, kEveryRun | kCompared,
   "The stress at the greatest load. A [custom test](loading.md#gauges) may have no stress, and then lacks this key."},
  {"displacement_at_peak_mm", "mm", "Displacement at peak", kPlain, kEveryRun | kHeadline,
   "The displacement at the greatest load."},
  {"strain_at_peak", "", "Strain at peak", kPlain, kEveryRun | kCompared, "The strain at the greatest load."},
  {"peak_reached", "", "Peak reached", kNoAmount, kEveryRun,
   "`true` if the specimen failed at the greatest load, or flowed under a cell pressure."},
  {"final_load_ratio", "", "Final load ratio", kPlain, kEveryRun, "The last load divided by the greatest load."},
  {"fracture_energy_J_per_m2", "J/m²", "Fracture energy", kSpent, kLab | kMain,
   "The energy that was dissipated by the end of the run, divided by the area of the ligament."},
  {"secant_modulus_MPa", "MPa", "Secant modulus", kModulus, kLab | kMain, "The secant slope up to 40% of the peak."},
  {"bulk_modulus_MPa", "MPa", "Bulk modulus", kModulus, kLab | kMain,
   "The slope of the curve between 30% and 60% of the peak stress, or of σc0 if σc0 is less."},
  {"constrained_modulus_MPa", "MPa", "Constrained modulus", kModulus, kLab | kMain,
   "The slope of the curve between 30% and 60% of the peak stress, or of σc0 if σc0 is less."},
  {"yield_p_MPa", "MPa", "Yield p", kPlain, kLab | kCompared,
   "The mean stress p at yield, where the axial strain has left the linear part of the curve by 0.05%."},
  {"yield_q_MPa", "MPa", "Yield q", kPlain, kLab | kCompared, "The deviatoric stress q at yield."},
  {"yield_stress_ratio", "", "Yield stress ratio", kPlain, kLab, "The ratio q/p at yield."},
  {"dilatancy_ratio", "", "Dilatancy ratio", kPlain, kLab,
   "Plastic volumetric strain divided by plastic deviatoric strain, from yield until 0.3%. Compaction is positive."},
  {"shear_force_N", "N", "Shear force", kPeak, kLab | kPrinted | kCompared,
   "The greatest shear force from the jack's load, without the beam's weight."},
  {"diagonal_crack_shear_N", "N", "Diagonal crack shear", kPlain, kLab | kMain | kCapacity,
   "The greatest shear force until a [diagonal crack](members.md#diagonal-cracks) opened, if one did."},
  {"bending_moment_Nmm", "N·mm", "Bending moment", kPeak, kLab | kPrinted | kCompared,
   "The greatest bending moment from the jack's load, without the beam's weight."},
  {"tested_over_computed", "", "Tests over ldpm", kPlain, kLab | kMain,
   "What [real members](validation/real-members.md#in-your-results) that failed in this way carried in the mean, over "
   "what ldpm computed for them from a datasheet."},
  {"tested_scatter", "", "Scatter of those", kShare, kLab | kMain, "The coefficient of variation of that ratio."},
  {"tested_kind", "", "Tested kind", kNoAmount, kSomeRuns,
   "The [validated tests](predictions.md#the-models-error) that failed as this specimen did, if there are any."},
  {"untested", "", "Untested", kNoAmount, kSomeRuns, "How the specimen lies outside those tests, as a list of phrases."},
  {"effective_depth_mm", "mm", "Effective depth", kPlain, kLab,
   "From the top of the slab to the centroid of the bars in its lower half, or its whole depth if it has none."},
  {"embedment_mm", "mm", "Embedment", kPlain, kLab, "The depth of the anchor's end below the surface."},
  {"span_mm", "mm", "Span", kPlain, kLab, "The span that was used."},
  {"peak_moment_Nmm", "N·mm", "Peak moment", kPeak, kSomeRuns,
   "The greatest moment, in a custom test that is led by a turn."},
  {"young_modulus_MPa", "MPa", "Young's modulus", kModulus, kEveryRun | kCompared,
   "The modulus of the undamaged specimen, from a static test in uniaxial stress along z. In a beam or a slab with a given modulus, it is along x."},
  {"poisson_ratio", "", "Poisson's ratio", kPlain, kEveryRun | kCompared, "Poisson's ratio in that same static test."},
  {"pace_dependent_from_mm", "mm", "Pace dependent from", kPlain, kSomeRuns,
   "The displacement from which a slower test would give another curve, if the specimen "
   "[collapses](model.md#quasi-static-loading). It is never before the peak."},
  {"energy_error", "", "Energy error", kShare, kEveryRun | kEffort,
   "The largest difference between the external work and the internal plus kinetic energy, divided by the largest "
   "work. Friction and damping are counted."},
  {"kinetic_ratio", "", "Kinetic ratio", kShare, kEveryRun | kEffort,
   "The largest kinetic energy, divided by the internal work at that time or at the peak, whichever is more."},
  {"warnings", "", "Warnings", kNoAmount, kEveryRun | kMesh, "The [warnings](#warnings), as a list of sentences."},
  {"notices", "", "Notices", kNoAmount, kEveryRun | kMesh, "The same warnings, each with `code`, `key` and `text`."},
  {"particles", "", "Particles", kPlain, kEveryRun | kMesh | kEffort, "The number of particles in the mesh."},
  {"nodes", "", "Nodes", kPlain, kEveryRun | kMesh | kEffort, "The number of aggregates and surface nodes."},
  {"tets", "", "Tets", kPlain, kMesh | kEffort, "The number of tetrahedra that join the nodes."},
  {"facets", "", "Facets", kPlain, kEveryRun | kMesh | kEffort, "The number of facets."},
  {"volume_mm3", "mm³", "Volume", kPlain, kEveryRun | kMesh, "The volume of the mesh."},
  {"particle_volume_fraction", "", "Particle volume fraction", kPlain, kMesh,
   "The share of the volume that the simulated aggregate fills."},
  {"cell_diameter_mean_mm", "mm", "Cell diameter mean", kPlain, kSomeRuns | kMesh,
   "For [granular rock](rock.md#grains), the mean diameter of spheres that have the volumes of the interior cells."},
  {"cell_diameter_min_mm", "mm", "Cell diameter min", kPlain, kSomeRuns | kMesh, "The least of those diameters."},
  {"cell_diameter_max_mm", "mm", "Cell diameter max", kPlain, kSomeRuns | kMesh, "The greatest of those diameters."},
  {"elastic_elements", "", "Elastic elements", kPlain, kSomeRuns,
   "The number of tets in [elastic parts](elastic-parts.md)."},
  {"condensed_parts", "", "Condensed parts", kPlain, kSomeRuns, "The number of elastic parts that were condensed."},
  {"fibre_crossings", "", "Fibre crossings", kPlain, kSomeRuns,
   "The number of times that [fibres](fibres.md) cross facets."},
  {"fibre_crossings_per_mm2", "", "Fibre crossings per mm2", kPlain, kSomeRuns, "The crossings per mm² of facet."},
  {"degrees_of_freedom", "", "Degrees of freedom", kPlain, kSomeRuns,
   "The number of unknowns of the [Voronoi model](voronoi.md#steps) at the end of the run."},
  {"refinements", "", "Refinements", kPlain, kSomeRuns, "How often the Voronoi model refined its cells."},
  {"iterations", "", "Iterations", kPlain, kSomeRuns, "The iterations that the Voronoi model's solver took."},
  {"factorisations", "", "Factorisations", kPlain, kSomeRuns, "How often that solver factorised its matrix."},
  {"time_step_s", "s", "Time step", kPlain, kSomeRuns | kEffort,
   "The time step of every model but the Voronoi model. It is only nominal in a quasi-static run."},
  {"steps", "", "Steps", kPlain, kEveryRun | kEffort, "The number of steps that the solver took."},
  {"mesh_seconds", "s", "Mesh time", kPlain, kEveryRun | kMesh | kEffort, "The time that meshing took."},
  {"solve_seconds", "s", "Solve time", kPlain, kEveryRun | kEffort, "The time that solving took."},
  {"setup_seconds", "s", "Setup time", kPlain, kEveryRun | kEffort, "The part of solving before the first step."},
  {"serial_seconds", "s", "Serial time", kPlain, kEveryRun | kEffort,
   "The part of meshing and solving that more cores would not shorten."},
  {"peak_memory_bytes", "B", "Peak memory", kPlain, kEveryRun | kEffort, "The most memory that the worker used."},
  {"instruction_set", "", "Instruction set", kNoAmount, kEveryRun, "The vector instructions that the worker used."},
  {"name", "", "Name", kNoAmount, kEveryRun | kMesh, "The name of the job."},
  {"version", "", "Version", kNoAmount, kEveryRun | kMesh, "The version of ldpm."},
  {"format_version", "", "Format version", kNoAmount, kEveryRun | kMesh, "The version of these files, which is 1."},
};
// clang-format on

}  // namespace figure_table

using figure_table::kFigures;

constexpr const auto& table_of(const FigureKind*) { return kFigures; }
using Figure = Declared<FigureKind>;

}  // namespace ldpm
