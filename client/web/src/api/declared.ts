// tests/manual/results.py writes this file from common/results, where each field is explained. Change those, and run it.

export interface FigureKind {
  label: string;
  unit?: string;
  role?: "strength" | "harm" | "peak" | "no amount" | "spent" | "modulus" | "share";
  needsPeak?: boolean;
  headline?: boolean;
  effort?: boolean;
}
export interface ColumnKind {
  label: string;
  unit?: string;
  inBalance?: boolean;
}
export type FigureName = keyof typeof FIGURES;
export type ColumnName = keyof typeof COLUMNS;
export type Summary = Partial<Record<FigureName, unknown>>;

// prettier-ignore
export const FIGURES = {
  compressive_strength_MPa: { label: "Compressive strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  tensile_strength_MPa: { label: "Tensile strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  biaxial_strength_MPa: { label: "Biaxial strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  splitting_strength_MPa: { label: "Splitting strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  deviatoric_strength_MPa: { label: "Deviatoric strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  nominal_strength_MPa: { label: "Nominal strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  flexural_strength_MPa: { label: "Flexural strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  shear_strength_MPa: { label: "Shear strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  bond_strength_MPa: { label: "Bond strength", unit: "MPa", role: "strength", needsPeak: true, headline: true },
  limit_of_proportionality_MPa: { label: "Limit of proportionality", unit: "MPa", headline: true },
  fR1_MPa: { label: "fR1", unit: "MPa", headline: true },
  fR2_MPa: { label: "fR2", unit: "MPa", headline: true },
  fR3_MPa: { label: "fR3", unit: "MPa", headline: true },
  fR4_MPa: { label: "fR4", unit: "MPa", headline: true },
  peak_bar_stress_MPa: { label: "Peak bar stress", unit: "MPa", headline: true },
  yielded_bar_length_mm: { label: "Yielded bar length", unit: "mm", role: "harm" },
  broken_bars: { label: "Broken bars", role: "harm" },
  peak_load_N: { label: "Peak load", unit: "N", role: "peak", headline: true },
  peak_stress_MPa: { label: "Peak stress", unit: "MPa", role: "peak" },
  displacement_at_peak_mm: { label: "Displacement at peak", unit: "mm", headline: true },
  strain_at_peak: { label: "Strain at peak" },
  peak_reached: { label: "Peak reached", role: "no amount" },
  final_load_ratio: { label: "Final load ratio" },
  fracture_energy_J_per_m2: { label: "Fracture energy", unit: "J/m²", role: "spent", needsPeak: true, headline: true },
  secant_modulus_MPa: { label: "Secant modulus", unit: "MPa", role: "modulus", headline: true },
  bulk_modulus_MPa: { label: "Bulk modulus", unit: "MPa", role: "modulus", headline: true },
  constrained_modulus_MPa: { label: "Constrained modulus", unit: "MPa", role: "modulus", headline: true },
  yield_p_MPa: { label: "Yield p", unit: "MPa" },
  yield_q_MPa: { label: "Yield q", unit: "MPa" },
  yield_stress_ratio: { label: "Yield stress ratio" },
  dilatancy_ratio: { label: "Dilatancy ratio" },
  span_mm: { label: "Span", unit: "mm" },
  peak_moment_Nmm: { label: "Peak moment", unit: "N·mm", role: "peak" },
  young_modulus_MPa: { label: "Young's modulus", unit: "MPa", role: "modulus" },
  poisson_ratio: { label: "Poisson's ratio" },
  pace_dependent_from_mm: { label: "Pace dependent from", unit: "mm" },
  energy_error: { label: "Energy error", role: "share", effort: true },
  kinetic_ratio: { label: "Kinetic ratio", role: "share", effort: true },
  warnings: { label: "Warnings", role: "no amount" },
  notices: { label: "Notices", role: "no amount" },
  particles: { label: "Particles", effort: true },
  nodes: { label: "Nodes", effort: true },
  tets: { label: "Tets", effort: true },
  facets: { label: "Facets", effort: true },
  volume_mm3: { label: "Volume", unit: "mm³" },
  particle_volume_fraction: { label: "Particle volume fraction" },
  cell_diameter_mean_mm: { label: "Cell diameter mean", unit: "mm" },
  cell_diameter_min_mm: { label: "Cell diameter min", unit: "mm" },
  cell_diameter_max_mm: { label: "Cell diameter max", unit: "mm" },
  elastic_elements: { label: "Elastic elements" },
  condensed_parts: { label: "Condensed parts" },
  fibre_crossings: { label: "Fibre crossings" },
  fibre_crossings_per_mm2: { label: "Fibre crossings per mm2" },
  degrees_of_freedom: { label: "Degrees of freedom" },
  refinements: { label: "Refinements" },
  iterations: { label: "Iterations" },
  factorisations: { label: "Factorisations" },
  time_step_s: { label: "Time step", unit: "s", effort: true },
  steps: { label: "Steps", effort: true },
  mesh_seconds: { label: "Mesh time", unit: "s", effort: true },
  solve_seconds: { label: "Solve time", unit: "s", effort: true },
  setup_seconds: { label: "Setup time", unit: "s", effort: true },
  peak_memory_bytes: { label: "Peak memory", unit: "B", effort: true },
  instruction_set: { label: "Instruction set", role: "no amount" },
  name: { label: "Name", role: "no amount" },
  version: { label: "Version", role: "no amount" },
  format_version: { label: "Format version", role: "no amount" },
} satisfies Record<string, FigureKind>;

// prettier-ignore
export const COLUMNS = {
  time_s: { label: "Time", unit: "s" },
  displacement_mm: { label: "Displacement", unit: "mm" },
  load_N: { label: "Load", unit: "N" },
  strain: { label: "Strain" },
  stress_MPa: { label: "Stress", unit: "MPa" },
  external_work_Nmm: { label: "External work", unit: "Nmm", inBalance: true },
  elastic_energy_Nmm: { label: "Elastic energy", unit: "Nmm", inBalance: true },
  dissipated_energy_Nmm: { label: "Dissipated energy", unit: "Nmm", inBalance: true },
  kinetic_energy_Nmm: { label: "Kinetic energy", unit: "Nmm", inBalance: true },
  dissipated_normal_Nmm: { label: "Dissipated normal", unit: "Nmm" },
  dissipated_shear_Nmm: { label: "Dissipated shear", unit: "Nmm" },
  friction_and_damping_Nmm: { label: "Friction and damping", unit: "Nmm", inBalance: true },
  stage: { label: "Stage" },
  internal_normal_Nmm: { label: "Internal normal", unit: "Nmm" },
  internal_shear_Nmm: { label: "Internal shear", unit: "Nmm" },
  lateral_strain: { label: "Lateral strain" },
  volumetric_strain: { label: "Volumetric strain" },
  x_strain_mm: { label: "X strain" },
  pressure_MPa: { label: "Pressure", unit: "MPa" },
  p_MPa: { label: "P", unit: "MPa" },
  q_MPa: { label: "Q", unit: "MPa" },
  eps_v: { label: "Eps v" },
  eps_a: { label: "Eps a" },
  cmod_mm: { label: "CMOD", unit: "mm" },
  inner_load_N: { label: "Inner load", unit: "N" },
  inner_displacement_mm: { label: "Inner displacement", unit: "mm" },
  outer_displacement_mm: { label: "Outer displacement", unit: "mm" },
  shear_load_N: { label: "Shear load", unit: "N" },
  shear_displacement_mm: { label: "Shear displacement", unit: "mm" },
  opening_mm: { label: "Opening", unit: "mm" },
  half_left_opening_mm: { label: "Half left opening", unit: "mm" },
  slip_mm: { label: "Slip", unit: "mm" },
  loaded_end_slip_mm: { label: "Loaded end slip", unit: "mm" },
  free_end_slip_mm: { label: "Free end slip", unit: "mm" },
  degrees_of_freedom: { label: "Degrees of freedom" },
  refinements: { label: "Refinements" },
} satisfies Record<string, ColumnKind>;
