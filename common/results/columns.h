#pragma once

#include <array>
#include <string>
#include <string_view>

#include "common/results/declared.h"

namespace ldpm {

// A column of curve.csv that ldpm itself names. tests/manual/results.py writes the manual's lists and the web client's
// table from these.
struct ColumnKind {
  std::string_view name;
  std::string_view gauge;  // by which a job or a fit refers to it; empty if it is no gauge
  std::string_view unit;   // as it is spelt in a column's name, such as "Nmm"; empty for a pure number
  std::string_view label;
  std::string_view curves;  // those that have it, in Markdown; empty if all do
  std::string_view meaning;
  bool is_in_balance = false;  // a term of the balance of energy, which the web client plots
};

// clang-format off
inline constexpr ColumnKind kColumns[] = {
  {"time_s", "", "s", "Time", "", "The time. It is true in a run that is dynamic or ages, and otherwise only nominal."},
  {"displacement_mm", "displacement", "mm", "Displacement", "",
   "The displacement of the moving platen. In a hydrostatic test, it is the loss of height."},
  {"load_N", "load", "N", "Load", "",
   "The load on the moving platen. In a hydrostatic test, it is the pressure times the mean section."},
  {"strain", "strain", "", "Strain", "", "The strain, as [each test](loading.md#standard-tests) defines it."},
  {"stress_MPa", "stress", "MPa", "Stress", "", "The stress, as each test defines it."},
  {"external_work_Nmm", "", "Nmm", "External work", "", "The work that all the loads have done.", true},
  {"elastic_energy_Nmm", "", "Nmm", "Elastic energy", "",
   "The part of the work done on the facets that unloading would give back.", true},
  {"dissipated_energy_Nmm", "", "Nmm", "Dissipated energy", "", "The rest of the work done on the facets.", true},
  {"kinetic_energy_Nmm", "", "Nmm", "Kinetic energy", "", "The kinetic energy of the moving cells.", true},
  {"dissipated_normal_Nmm", "", "Nmm", "Dissipated normal", "", "The energy that normal stresses have dissipated."},
  {"dissipated_shear_Nmm", "", "Nmm", "Dissipated shear", "", "The energy that shear stresses have dissipated."},
  {"friction_and_damping_Nmm", "", "Nmm", "Friction and damping", "",
   "The energy that platen friction, damping and creep have taken. A quasi-static run subtracts the kinetic energy that it "
   "added by quickening its pace, so the value can be slightly negative.", true},
  {"stage", "", "", "Stage", "", "The stage of the test, counted from 1."},
  {"internal_normal_Nmm", "", "Nmm", "Internal normal", "",
   "The elastic plus dissipated energy of the normal stresses. The energy of elastic parts is counted here."},
  {"internal_shear_Nmm", "", "Nmm", "Internal shear", "", "The elastic plus dissipated energy of the shear stresses."},
  {"lateral_strain", "lateral_strain", "", "Lateral strain",
   "compression, tension, uniaxial strain, triaxial and biaxial tests",
   "The mean strain along x and y. Extension is positive."},
  {"volumetric_strain", "volumetric_strain", "", "Volumetric strain", "the same tests",
   "The relative change of volume. Extension is positive."},
  {"x_strain_mm", "x_strain", "", "X strain", "a biaxial test",
   "The travel of the side platen divided by the width, so a pure number despite its name. Compression is positive."},
  {"pressure_MPa", "pressure", "MPa", "Pressure", "a triaxial test", "The pressure in the cell."},
  {"p_MPa", "p", "MPa", "P", "a triaxial test with no `stages` of its own",
   "The mean stress. Compression is positive."},
  {"q_MPa", "q", "MPa", "Q", "the same test", "The deviatoric stress. Compression is positive."},
  {"eps_v", "eps_v", "", "Eps v", "the same test",
   "The volumetric strain, counted from before confinement. Compression is positive."},
  {"eps_a", "eps_a", "", "Eps a", "the same test",
   "The axial strain, counted from before confinement. Compression is positive."},
  {"cmod_mm", "cmod", "mm", "CMOD", "a [notched](loading.md#sections-and-ligaments) beam or half disc, and wedge splitting",
   "The opening of the mouth of the notch."},
  {"web_opening_mm", "web_opening", "mm", "Web opening", "a beam with bars in three- or four-point bending",
   "How far a [diagonal crack](members.md#diagonal-cracks) in a shear span has parted the top from the soffit."},
  {"inner_load_N", "inner_load", "N", "Inner load", "four-point shear", "The inner load F1."},
  {"inner_displacement_mm", "inner_displacement", "mm", "Inner displacement", "four-point shear",
   "The travel δ1 of the inner load."},
  {"outer_displacement_mm", "outer_displacement", "mm", "Outer displacement", "four-point shear",
   "The travel of the outer load."},
  {"shear_load_N", "shear_load", "N", "Shear load", "tension-shear", "The load on the upper frame, along x."},
  {"shear_displacement_mm", "shear_displacement", "mm", "Shear displacement", "tension-shear",
   "The displacement of the upper frame, along x."},
  {"opening_mm", "opening", "mm", "Opening", "tension-shear",
   "The mean of two extensometers across the notches. On the 200 mm specimen they are 65 mm long, and lie 30 mm in "
   "from the sides."},
  {"half_left_opening_mm", "half_left_opening", "mm", "Half left opening", "tension-shear",
   "Half the reading of the left extensometer, which is its part of `opening_mm`."},
  {"slip_mm", "slip", "mm", "Slip", "a pull-out", "The mean slip of the bar."},
  {"loaded_end_slip_mm", "loaded_end_slip", "mm", "Loaded end slip", "a pull-out",
   "The slip at the loaded end of the bonded length."},
  {"free_end_slip_mm", "free_end_slip", "mm", "Free end slip", "a pull-out",
   "The slip at the free end of the bonded length."},
  {"striker_speed_m_per_s", "striker_speed", "m_per_s", "Striker speed", "a [drop weight or a projectile](impact.md)", "Its speed, downwards."},
  {"left_reaction_N", "left_reaction", "N", "Left reaction", "a drop weight", "The force on the left support."},
  {"right_reaction_N", "right_reaction", "N", "Right reaction", "a drop weight", "The force on the right support."},
  {"free_end_speed_m_per_s", "free_end_speed", "m_per_s", "Free end speed", "spalling", "The mean speed of the free end."},
  {"age_d", "age", "d", "Age", "a job with [`[ageing]`](time.md)", "The age of the concrete, in days."},
  {"free_strain", "free_strain", "", "Free strain", "the same jobs",
   "The mean strain from shrinkage and heat, if nothing restrained it. Extension is positive."},
  {"degrees_of_freedom", "", "", "Degrees of freedom", "the [Voronoi model](voronoi.md#refinement)",
   "The number of unknowns."},
  {"refinements", "", "", "Refinements", "the Voronoi model", "The number of refinements so far."},
};
// clang-format on

constexpr const auto& table_of(const ColumnKind*) { return kColumns; }
using Column = Declared<ColumnKind>;

// The gauges that every test has.
inline constexpr std::array<Column, 4> kMainColumns = {"displacement_mm", "load_N", "strain", "stress_MPa"};

// The heading of any gauge in curve.csv. Only x_strain_mm differs: it was released with a unit that it does not have.
inline std::string column_name(std::string_view gauge, std::string_view unit) {
  return std::string(gauge).append(unit.empty() ? "" : "_").append(unit);
}

}  // namespace ldpm
