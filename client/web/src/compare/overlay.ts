/** Has the server read a measured table, and puts it onto the plot's axes. */

import { request } from "../api/http";
import type { MeasuredTable } from "../api/types";
import type { Axes, Trace } from "../plot/curve";

const MAX_MEBIBYTES = 20;

export interface Mapping {
  index: number;
  factor: string;
}
export interface Overlay {
  id: number;
  file: File;
  table: MeasuredTable;
  chosen: Record<string, Mapping | undefined>;
}

/** `block` counts from 1; with 0 the server picks the record. */
export async function readMeasured(file: File, block = 0): Promise<MeasuredTable> {
  if (file.size > MAX_MEBIBYTES * 2 ** 20)
    throw new Error(`The file ${file.name} is larger than the limit of ${MAX_MEBIBYTES} MiB.`);
  const path = `tables/read?file_name=${encodeURIComponent(file.name)}&block=${block}`;
  return (await (await request(path, { method: "POST", body: file })).json()) as MeasuredTable;
}

export const mappingTo = (table: MeasuredTable, index: number): Mapping => ({
  index,
  factor: String(table.columns[index]?.factor ?? 1),
});

/** The user's choice for one of our columns, or else the server's, or a column of that very name. */
export function mappingOf({ table, chosen }: Overlay, key: string): Mapping {
  if (chosen[key]) return chosen[key];
  const index = table.chosen?.[key];
  if (index !== undefined) return mappingTo(table, index);
  return { index: table.columns.findIndex(({ heading }) => heading === key), factor: "1" };
}

export function overlayTrace(overlay: Overlay, axes: Axes): Trace {
  const values = (key: string): number[] => {
    const { index, factor } = mappingOf(overlay, key);
    return (overlay.table.columns[index]?.values ?? []).map((value) => Number(value) * Number(factor));
  };
  const [x, y] = [values(axes.x), values(axes.y)];
  const isWhole = (_: number, index: number): boolean => Number.isFinite(x[index]) && Number.isFinite(y[index]);
  return { name: overlay.file.name, x: x.filter(isWhole), y: y.filter(isWhole), measured: true };
}
