/** Puts a measured table onto the plot's axes. */

import type { Axes, Curve, Trace } from "../plot/curve";

export interface Mapping {
  index: number;
  factor: string;
}
export interface Overlay {
  id: number;
  name: string;
  table: Curve;
  chosen: Record<string, Mapping | undefined>;
}

const SYNONYMS: Record<string, RegExp | undefined> = {
  displacement_mm: /displ|deflec|extension|stroke|travel|position|weg/i,
  load_N: /load|force|kraft/i,
  strain: /strain|dehnung/i,
  stress_MPa: /stress|spannung/i,
  cmod_mm: /cmod/i,
  time_s: /time|zeit/i,
};
/** For the ending of one of our columns, the factors that bring other units to it. */
const FACTORS: [RegExp, Record<string, number | undefined>][] = [
  [/_mm$/, { m: 1000, cm: 10, um: 1e-3, µm: 1e-3, μm: 1e-3, in: 25.4 }],
  [/_N$/, { kn: 1000, lbf: 4.448222, kip: 4448.222, kips: 4448.222 }],
  [/_MPa$/, { pa: 1e-6, kpa: 1e-3, gpa: 1000, psi: 0.006894757, ksi: 6.894757 }],
  [/strain$/, { "%": 0.01, "‰": 1e-3, "mm/m": 1e-3, "µm/m": 1e-6, µε: 1e-6, microstrain: 1e-6 }],
];

export function factorFor(key: string, heading = ""): string {
  const unit = /[\s_([]([^\s_()[\]]+)[\])]?$/.exec(heading)?.[1] ?? "";
  return String(FACTORS.find(([ending]) => ending.test(key))?.[1][unit.toLowerCase()] ?? 1);
}

/** The user's choice for an axis, or else a guess from the headings. */
export function mappingOf({ table, chosen }: Overlay, axes: Axes, axis: "x" | "y"): Mapping {
  const key = axes[axis];
  const named = table.columns.includes(key)
    ? table.columns.indexOf(key)
    : table.columns.findIndex((name) => SYNONYMS[key]?.test(name));
  const isKnown = table.columns.some((name) => Object.values(SYNONYMS).some((pattern) => pattern?.test(name)));
  const index = named >= 0 || isKnown ? named : Number(axis === "y");
  return chosen[key] ?? { index, factor: factorFor(key, table.columns[index]) };
}

export function overlayTrace(overlay: Overlay, axes: Axes): Trace {
  const values = (axis: "x" | "y"): number[] => {
    const { index, factor } = mappingOf(overlay, axes, axis);
    return overlay.table.rows.map((row) => (row[index] ?? NaN) * Number(factor));
  };
  const [x, y] = [values("x"), values("y")];
  const isWhole = (_: number, index: number): boolean => Number.isFinite(x[index]) && Number.isFinite(y[index]);
  return { name: overlay.name, x: x.filter(isWhole), y: y.filter(isWhole), measured: true };
}
