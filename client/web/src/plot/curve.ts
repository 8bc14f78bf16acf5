export interface Curve {
  columns: string[];
  rows: number[][];
  /** From the summary, once there is one. */
  paceDependentFrom?: unknown;
}

/** What the traces of one kind share, in place of a colour and a line of the legend each. */
export interface Look {
  title: string;
  /** The name of a CSS variable. */
  colour: string;
  width: number;
  opacity: number;
  /** The trace is the outline of an area. */
  filled?: boolean;
}

/** A path through points in their order: x may go back, as in cycles and snap-back. */
export interface Trace {
  name: string;
  x: number[];
  y: number[];
  /** One standard deviation at each point. */
  spread?: { x: number[]; y: number[] };
  measured?: boolean;
  look?: Look;
  /** The indices of the points to ring: those that follow a refinement of the cells. */
  marks?: number[];
  /** Its points are not joined. */
  isCloud?: boolean;
  /** The index of the point from which the curve depends on the pace of loading, and is dashed. */
  doubtfulFrom?: number;
}
export interface Axes {
  x: string;
  y: string;
}
export type Range = [number, number];
export interface Frame {
  x: Range;
  y: Range;
}

export function column(curve: Curve, name: string): number[] {
  const index = curve.columns.indexOf(name);
  return index < 0 ? [] : curve.rows.map((row) => row[index] ?? NaN);
}

/** The row that the summary's `pace_dependent_from_mm` was read from. */
function doubtfulRow(curve: Curve): number | undefined {
  const from = curve.paceDependentFrom;
  if (typeof from !== "number") return undefined;
  const distances = column(curve, "displacement_mm").map((value) => Math.abs(value - from));
  return distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance), Infinity));
}

export function traceOf(name: string, curve: Curve, axes: Axes): Trace {
  const [x, y] = [column(curve, axes.x), column(curve, axes.y)];
  const marks = column(curve, "refinements").flatMap((count, row, all) => (count > (all[row - 1] ?? 0) ? [row] : []));
  return x.length === y.length ? { name, x, y, marks, doubtfulFrom: doubtfulRow(curve) } : { name, x: [], y: [] };
}

/** From zero to a little beyond the values. */
function extent(traces: Trace[], axis: "x" | "y"): Range {
  let [low, high] = [0, 0];
  for (const trace of traces) {
    trace[axis].forEach((value, index) => {
      const spread = trace.spread?.[axis][index] ?? 0;
      if (!Number.isFinite(value + spread)) return;
      low = Math.min(low, value - spread);
      high = Math.max(high, value + spread);
    });
  }
  const margin = (high - low) * (axis === "x" ? 0.02 : 0.06);
  return high > low ? [low < 0 ? low - margin : 0, high + margin] : [0, 1];
}

export const frameAround = (traces: Trace[]): Frame => ({ x: extent(traces, "x"), y: extent(traces, "y") });
