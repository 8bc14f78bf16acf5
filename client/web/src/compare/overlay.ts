/** Has the server read a measured table, and puts it onto the plot's axes. */

import { request } from "../api/http";
import type { MeasuredCurve } from "../api/libraryTypes";
import type { MeasuredTable } from "../api/types";
import { PLAIN_NUMBER } from "../new/spec";
import type { Axes, Trace } from "../plot/curve";
import { copyOf } from "../ui/files";
import { label } from "../ui/format";

const MAX_MEBIBYTES = 20;

/** The keys that the server's reader knows, so that it checks the unit of a column which is chosen for one. */
export const READER_KEYS = ["load_N", "displacement_mm", "stress_MPa", "strain", "cmod_mm", "time_s"];

export type Size = "area" | "length";
/** A quantity that a file lacks follows from another and a size of the specimen: `from` × size ^ `power`. */
const DERIVATIONS: Record<string, { from: string; size: Size; power: number } | undefined> = {
  stress_MPa: { from: "load_N", size: "area", power: -1 },
  load_N: { from: "stress_MPa", size: "area", power: 1 },
  strain: { from: "displacement_mm", size: "length", power: -1 },
  displacement_mm: { from: "strain", size: "length", power: 1 },
};

/** What the user has settled for the reader. A column counts from 0 and a block from 1. */
export interface Settled {
  block?: number;
  columns: Record<string, number>;
  units: Record<string, string>;
}
export interface Overlay {
  name: string;
  content: Blob;
  settled: Settled;
  table: MeasuredTable;
  /** For keys that the reader does not know, such as a gauge's. */
  columns: Record<string, number | undefined>;
  /** These two are as they were typed. */
  factors: Record<string, string | undefined>;
  sizes: Partial<Record<Size, string>>;
}

export async function readMeasured(name: string, content: Blob, settled: Settled): Promise<MeasuredTable> {
  const query = new URLSearchParams([
    ["file_name", name],
    ["block", String(settled.block ?? 0)],
    ...Object.entries(settled.columns).map(([key, index]) => ["column", `${key}=${index + 1}`]),
    ...Object.entries(settled.units).flatMap(([key, unit]) => (unit ? [["unit", `${key}=${unit}`]] : [])),
  ]);
  return (await (await request(`tables/read?${query}`, { method: "POST", body: content })).json()) as MeasuredTable;
}

export async function overlayOf(file: File): Promise<Overlay> {
  if (file.size > MAX_MEBIBYTES * 2 ** 20)
    throw new Error(`The file ${file.name} is larger than the limit of ${MAX_MEBIBYTES} MiB.`);
  const [content, settled] = [await copyOf(file), { columns: {}, units: {} }];
  const table = await readMeasured(file.name, content, settled);
  return { name: file.name, content, settled, table, columns: {}, factors: {}, sizes: {} };
}

export type OverlayChange = (edit: (last: Overlay[]) => Overlay[]) => void;
/** The columns that could each hold the key, until the user has chosen. */
export const rivalsFor = ({ table, settled }: Overlay, key: string): number[] =>
  key in settled.columns ? [] : (table.rivals?.[key]?.columns ?? []);

/** The key whose column is read for an axis, and the size that turns it into the axis's own if it is another. */
export function sourceOf({ table }: Overlay, key: string): { from: string; size?: Size; power: number } {
  const derivation = table.chosen?.[key] === undefined ? DERIVATIONS[key] : undefined;
  return derivation && table.chosen?.[derivation.from] !== undefined ? derivation : { from: key, power: 0 };
}

/** The index is -1 while no column is chosen, and the factor is empty while it is not known. */
export function mappingOf(overlay: Overlay, key: string): { index: number; factor: string } {
  const { table, columns, factors } = overlay;
  const namesake = table.columns.findIndex(({ heading }) => heading === key);
  const read = rivalsFor(overlay, key).length > 0 ? -1 : table.chosen?.[key];
  const index = read ?? columns[key] ?? namesake;
  const known = read !== undefined ? table.columns[read]?.factor : index >= 0 && index === namesake ? 1 : undefined;
  return { index, factor: factors[key] ?? String(known ?? "") };
}

export const numberOf = (text = ""): number => (PLAIN_NUMBER.test(text.trim()) ? Number(text) : NaN);

/** The values along one axis, or what the user must give first. */
function valuesOf(overlay: Overlay, key: string): number[] | string {
  const { from, size, power } = sourceOf(overlay, key);
  const { index, factor } = mappingOf(overlay, from);
  const column = overlay.table.columns[index];
  if (!column) return `choose its column for ${label(from)}`;
  if (Number.isNaN(numberOf(factor))) return `give the factor that turns its column into ${label(from)}, such as 0.5`;
  const measure = size ? numberOf(overlay.sizes[size]) : 1;
  if (!(measure > 0))
    return `give the ${size === "area" ? "loaded area" : "gauge length"}, to turn its ${label(from)} into ${label(key)}`;
  return column.values.map((value) => Number(value) * numberOf(factor) * measure ** power);
}

export function overlayTrace(overlay: Overlay, axes: Axes): Trace {
  const [x = [], y = []] = [axes.x, axes.y].map((key) => {
    const values = valuesOf(overlay, key);
    return typeof values === "string" ? [] : values;
  });
  const isWhole = (_: number, index: number): boolean => Number.isFinite(x[index]) && Number.isFinite(y[index]);
  return { name: overlay.name, x: x.filter(isWhole), y: y.filter(isWhole), measured: true };
}

/** Why the curve is not on these axes. */
export function overlayGap(overlay: Overlay, axes: Axes): string | undefined {
  if (overlayTrace(overlay, axes).x.length > 0) return undefined;
  const needs = [axes.y, axes.x].map((key) => valuesOf(overlay, key)).filter((need) => typeof need === "string");
  return `The file ${overlay.name} is not drawn: ${needs.join("; ") || "no row has a number in both columns"}.`;
}

/** Every quantity that the file gives, in the units of a curve, for a comparison that is saved. */
export function toMeasuredCurve(overlay: Overlay, axes: Axes): MeasuredCurve {
  const keys = new Set([
    ...READER_KEYS,
    ...Object.keys(overlay.table.chosen ?? {}),
    ...Object.keys(overlay.columns),
    axes.x,
    axes.y,
  ]);
  const columns = [...keys].flatMap((key) => {
    const values = valuesOf(overlay, key);
    return typeof values === "string"
      ? []
      : { key, values: values.map((value) => (Number.isFinite(value) ? value : "NaN")) };
  });
  if (columns.length < 2) throw new Error(`${overlayGap(overlay, axes) ?? overlay.name} Settle that, or remove it.`);
  return { name: overlay.name, columns };
}

/** As if a file had held those quantities under their own names. */
export function fromMeasuredCurve({ name = "", columns: saved = [] }: MeasuredCurve): Overlay {
  const columns = saved.map(({ key, values = [] }) => ({ heading: key, values: values.map(Number), factor: 1 }));
  const rows = (columns[0]?.values ?? []).map((_, row) => columns.map(({ values }) => values[row]));
  const chosen = Object.fromEntries(columns.map(({ heading }, index) => [heading, index]));
  return {
    name,
    content: new Blob([[columns.map(({ heading }) => heading), ...rows].map((cells) => cells.join(",")).join("\n")]),
    settled: { columns: {}, units: {} },
    table: { columns, chosen, block: 1, block_count: 1, notes: [] },
    columns: {},
    factors: {},
    sizes: {},
  };
}
