/** Colour scales. A shader and its legend draw the same one. */

import type { Lines } from "./viewFile";

export interface Scale {
  label: string;
  colours: string[];
  low: number;
  high: number;
}

/** From slight to severe. */
const CRACK_COLOURS = ["#ffe9a8", "#fdb044", "#f4681f", "#d0202f", "#9c1260"];
const SURFACE_COLOURS = ["#c9d3de", "#8fc3d9", "#4a9fc9", "#3c6fb8", "#4b3f9e"];
const COMPRESSION_TO_TENSION = ["#7b2fd0", "#9a78c8", "#8d96a3", "#2fa89a", "#00c853"];
const TENSION = ["#8d96a3", "#5e9f9e", "#2fa89a", "#17b876", "#00c853"];

export const FIELD_LABELS: Record<string, string | undefined> = {
  crack_opening: "Crack opening (mm)",
  normal_opening: "Normal opening (mm)",
  compaction: "Compaction",
  total_opening: "Total opening (mm)",
  compactive_strain: "Compactive strain",
  damage: "Damage",
  dissipation: "Dissipation (J/m²)",
};
export const SURFACE_LABELS: Record<string, string | undefined> = {
  region: "Region",
  strength_factor: "Strength factor",
  imposed_strain: "Imposed strain",
  temperature: "Temperature (°C)",
  humidity: "Humidity",
};

export const short = (value: number, digits = 2): string => String(Number(value.toPrecision(digits)));

function rangeOf(values: Float32Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

export function crackScale(field: string, top: number): Scale {
  return { label: FIELD_LABELS[field] ?? field, colours: CRACK_COLOURS, low: 0, high: top };
}

export function surfaceScale(name: string, values: Float32Array): Scale {
  const [low, high] = rangeOf(values);
  return { label: SURFACE_LABELS[name] ?? name, colours: SURFACE_COLOURS, low, high };
}

export function barScale({ stresses }: Lines): Scale {
  const high = Math.max(1, ...rangeOf(stresses).map(Math.abs));
  return { label: "Bar stress (MPa)", colours: COMPRESSION_TO_TENSION, low: -high, high };
}

export function fibreScale({ stresses }: Lines): Scale {
  return { label: "Fibre stress (MPa)", colours: TENSION, low: 0, high: Math.max(1, rangeOf(stresses)[1]) };
}
