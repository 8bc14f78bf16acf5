/** Traces as lines and areas, which the screen and the SVG file both draw. */

import type { Look, Trace } from "./curve";

export type Point = [number, number];
/** From values to pixels. */
export type Place = (x: number, y: number) => Point;
export interface Stroke extends Look {
  dashes: number[];
}
export interface Shape extends Stroke {
  lines: Point[][];
  rings: Point[];
}

export const RING_RADIUS = 5;
const COLOURS = 8;
const DOUBTFUL_DASHES = [3, 5];
const BAND_OPACITY = 0.2;

const colourOf = (index: number): string => `--series-${index % COLOURS}`;

function strokeOf(trace: Trace, index: number): Stroke {
  const look = trace.look ?? { title: trace.name, colour: colourOf(index), width: 2, opacity: 1 };
  return { ...look, dashes: trace.measured ? [6, 4] : index >= COLOURS && !trace.look ? [2, 3] : [] };
}

export function legendOf(traces: Trace[]): Stroke[] {
  return traces.flatMap((trace, index) =>
    trace.look && trace.look === traces[index - 1]?.look ? [] : strokeOf(trace, index),
  );
}

const isDrawable = ([x, y]: Point): boolean => Number.isFinite(x + y);

/** Each step is a quadrilateral that turns the same way, so that the band stays filled where it crosses itself. */
function bandOf(count: number, at: (index: number, deviations: number) => Point): Point[][] {
  const steps: Point[][] = [];
  for (let index = 1; index < count; ++index) {
    const [a, b, c, d] = [at(index - 1, 1), at(index, 1), at(index, -1), at(index - 1, -1)];
    const isClockwise = (c[0] - a[0]) * (d[1] - b[1]) > (c[1] - a[1]) * (d[0] - b[0]);
    steps.push((isClockwise ? [a, b, c, d] : [a, d, c, b]).filter(isDrawable));
  }
  return steps;
}

function shapesOfTrace(trace: Trace, stroke: Stroke, place: Place): Shape[] {
  const at = (index: number, deviations = 0): Point => {
    const value = (axis: "x" | "y"): number =>
      (trace[axis][index] ?? NaN) + deviations * (trace.spread?.[axis][index] ?? 0);
    return place(value("x"), value("y"));
  };
  const points = trace.x.map((_, index) => at(index));
  const { doubtfulFrom = points.length - 1, marks = [] } = trace;
  const sure = points.slice(0, doubtfulFrom + 1).filter(isDrawable);
  const doubtful = points.slice(doubtfulFrom).filter(isDrawable);
  const shapes: Shape[] = [];
  if (trace.spread)
    shapes.push({ ...stroke, filled: true, opacity: BAND_OPACITY, lines: bandOf(points.length, at), rings: [] });
  if (doubtful.length > 1) shapes.push({ ...stroke, dashes: DOUBTFUL_DASHES, lines: [doubtful], rings: [] });
  return [...shapes, { ...stroke, lines: trace.isCloud ? [] : [sure], rings: marks.map((index) => at(index)).filter(isDrawable) }];
}

/** From the back to the front. */
export const shapesOf = (traces: Trace[], place: Place): Shape[] =>
  traces.flatMap((trace, index) => shapesOfTrace(trace, strokeOf(trace, index), place));
