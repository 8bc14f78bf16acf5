import type { FitCurve, FitTest } from "../api/fitTypes";
import type { Look, Trace } from "../plot/curve";

const BAND: Look = { title: "Measured band", colour: "--muted", width: 9, opacity: 0.22, filled: true };
const RAW: Look = { title: "As in the file", colour: "--muted", width: 1, opacity: 1 };
const EARLIER: Look = { title: "Earlier rounds", colour: "--series-1", width: 1, opacity: 0.7 };
const MEASURED: Look = { title: "Measured, as fitted", colour: "--text", width: 2, opacity: 1 };
const SIMULATED: Look = { title: "Latest runs", colour: "--series-0", width: 2, opacity: 0.85 };

function tracesIn(look: Look, curves: FitCurve[] = []): Trace[] {
  const nameOf = (index: number): string => (curves.length > 1 ? `${look.title} ${index + 1}` : look.title);
  return curves.map(({ x = [], y = [] }, index) => ({ name: nameOf(index), x, y, look }));
}

function outlineOf([lower, upper]: FitCurve[]): FitCurve[] {
  if (!lower || !upper) return [];
  const around = (axis: "x" | "y"): number[] => [...(lower[axis] ?? []), ...(upper[axis] ?? []).toReversed()];
  return [{ x: around("x"), y: around("y") }];
}

/** From the back to the front. */
export const tracesOf = (test: FitTest): Trace[] => [
  ...tracesIn(BAND, outlineOf(test.band ?? [])),
  ...tracesIn(RAW, test.raw),
  ...tracesIn(EARLIER, test.earlier),
  ...tracesIn(MEASURED, test.measured),
  ...tracesIn(SIMULATED, test.simulated),
];
