/** Which keys the form shows first. A key that is not listed here is offered under "More". */

import type { Field, Table } from "../api/types";
import { textOf } from "./spec";

interface Layout {
  first: string[];
  /** The key that decides what else matters, and the further keys for each of its values. */
  chooser?: string;
  variants?: Record<string, string[] | undefined>;
  /** Keys of a variant that others may use too. */
  shared?: string[];
}

const PUSHED = ["ends", "displacement"];
const LAYOUTS: Record<string, Layout | undefined> = {
  Specimen: {
    first: [],
    chooser: "shape",
    variants: {
      SHAPE_BOX: ["size", "notches"],
      SHAPE_CYLINDER: ["diameter", "height", "notches"],
      SHAPE_DOGBONE: ["size", "neck_width", "neck_length"],
      SHAPE_HALF_DISC: ["diameter", "thickness", "notches"],
      SHAPE_IMPORTED: ["mesh"],
      SHAPE_STL: ["file", "unit"],
    },
  },
  Test: {
    first: [],
    chooser: "kind",
    variants: {
      KIND_COMPRESSION: PUSHED,
      KIND_TENSION: [...PUSHED, "grip_length"],
      KIND_UNIAXIAL_STRAIN: ["displacement"],
      KIND_HYDROSTATIC: ["pressure"],
      KIND_TRIAXIAL: ["displacement", "pressure"],
      KIND_BIAXIAL: ["displacement", "stress_ratio"],
      KIND_SPLITTING: ["displacement", "strip_width"],
      KIND_THREE_POINT_BENDING: ["displacement", "span", "strip_width"],
      KIND_FOUR_POINT_BENDING: ["displacement", "span", "inner_span", "strip_width"],
      KIND_SEMI_CIRCULAR_BEND: ["displacement", "span", "strip_width"],
      KIND_FOUR_POINT_SHEAR: ["displacement", "span", "inner_span", "strip_width"],
      KIND_TENSION_SHEAR: ["displacement", "path", "shear_load"],
      KIND_CUSTOM: ["supports", "platens", "forces", "pressures", "stages", "gauges"],
    },
    shared: [...PUSHED, "supports", "platens", "forces", "pressures", "stages", "gauges"],
  },
  Mix: { first: ["min_size", "max_size", "cement", "water_cement_ratio"] },
  Material: { first: ["normal_modulus", "tensile_strength", "characteristic_length", "shear_strength_ratio"] },
  Elastic: { first: ["lattice_box"] },
  ElasticMesh: { first: ["offset", "mirror"] },
  Voronoi: { first: ["min_distance", "adaptive"] },
  Solver: { first: ["mode"] },
  Output: { first: ["snapshot_count"] },
  Selection: { first: ["face"] },
  Platen: { first: ["contact"] },
  Action: { first: ["displacement", "load"] },
  Stage: { first: ["actions"] },
  Gauge: { first: ["of"] },
};

export function rankOf(message: string, field: Field, table: Table): "first" | "more" | "foreign" {
  const layout = LAYOUTS[message];
  if (!layout || field.required || layout.first.includes(field.name)) return "first";
  const { chooser = "", variants = {}, shared = [] } = layout;
  const own = variants[textOf(table[chooser])];
  if (own?.includes(field.name)) return "first";
  const isAnothers = Object.values(variants).some((keys) => keys?.includes(field.name));
  return own && isAnothers && !shared.includes(field.name) ? "foreign" : "more";
}

/** Sets a key. A new shape or kind drops the keys that belonged to the old one alone. */
export function withKey(message: string, table: Table, key: string, value: Table[string]): Table {
  const next = { ...table, [key]: value };
  if (LAYOUTS[message]?.chooser !== key) return next;
  return Object.fromEntries(
    Object.entries(next).filter(([name]) => rankOf(message, { name, type: "" }, next) !== "foreign"),
  );
}
