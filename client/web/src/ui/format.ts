/** Numbers, times and keys as people read them. */

import { COLUMNS, FIGURES, type ColumnKind, type FigureKind } from "../api/declared";

export const FIGURE_KINDS = new Map<string, FigureKind>(Object.entries(FIGURES));
export const COLUMN_KINDS = new Map<string, ColumnKind>(Object.entries(COLUMNS));
/** As a column's name spells them, and as people do. */
const UNITS = new Map(
  Object.entries({
    J_per_m2: "J/m²",
    MPa: "MPa",
    Nmm: "N·mm",
    mm3: "mm³",
    mm: "mm",
    N: "N",
    seconds: "s",
    s: "s",
    rad: "rad",
  }),
);
const NAMES = new Map([
  ["cmod", "CMOD"],
  ["young_modulus", "Young's modulus"],
  ["poisson_ratio", "Poisson's ratio"],
  ["water_cement_ratio", "Water/cement ratio"],
]);

export function number(value: number, digits = 4): string {
  if (value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e9))
    return value.toExponential(Math.min(digits - 1, 2));
  return value.toLocaleString("en", { maximumSignificantDigits: digits });
}

export const count = (value: string | number = 0): string => Number(value).toLocaleString("en");

export function bytes(value: string | number = 0): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, Number(value))) / 3));
  return `${number(Number(value) / 1000 ** power, 3)} ${["B", "kB", "MB", "GB", "TB"][power] ?? ""}`;
}

export function duration(seconds: number): string {
  if (seconds < 1) return "< 1 s";
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${number(seconds / 3600, 2)} h`;
}

export function moment(time: string | undefined): string {
  if (time === undefined) return "";
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, isToday ? { timeStyle: "short" } : { dateStyle: "medium", timeStyle: "short" });
}

export function words(key: string): string {
  return NAMES.get(key) ?? key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");
}

/** "Peak load" and "N" for "peak_load_N". A user's own gauge is not declared, so its column's name must tell. */
export function quantity(key: string): { name: string; unit: string } {
  const kind = FIGURE_KINDS.get(key) ?? COLUMN_KINDS.get(key);
  const unit = kind ? kind.unit : [...UNITS.keys()].find((suffix) => key.endsWith(`_${suffix}`));
  const name = kind?.label ?? words(unit ? key.slice(0, -unit.length - 1) : key);
  return { name, unit: UNITS.get(unit ?? "") ?? unit ?? "" };
}

export function label(key: string): string {
  const { name, unit } = quantity(key);
  return unit ? `${name} (${unit})` : name;
}

/** The value of a summary's key, in a unit that suits its size. */
export function figure(key: string, value: number, digits = 4): string {
  const { unit } = quantity(key);
  const role = FIGURE_KINDS.get(key)?.role;
  if (unit === "B") return bytes(value);
  if (role === "share") return `${number(value * 100, 2)}%`;
  if (unit === "N" && Math.abs(value) >= 1000) return `${number(value / 1000, digits)} kN`;
  if (unit === "N·mm" && Math.abs(value) >= 1e6) return `${number(value / 1e6, digits)} kN·m`;
  if (role === "modulus") return `${number(value / 1000, digits)} GPa`;
  return `${Number.isInteger(value) && !unit ? count(value) : number(value, digits)} ${unit}`.trim();
}

export const titleOf = ({ name }: { name?: string }): string => name ?? "Untitled";
