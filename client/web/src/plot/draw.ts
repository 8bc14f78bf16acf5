/** uPlot's own series need a rising x, so it draws the axes and these draw the traces. */

import type uPlot from "uplot";

import type { Trace } from "./curve";
import { RING_RADIUS, shapesOf, type Point } from "./shapes";

export const themed = (variable: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(variable);

export function drawTraces(plot: uPlot, traces: Trace[]): void {
  const { ctx: pen, bbox: box } = plot;
  const place = (x: number, y: number): Point => [plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)];
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
  pen.lineJoin = "round";
  for (const { lines, rings, colour, width, opacity, dashes, filled } of shapesOf(traces, place)) {
    pen.lineWidth = width * devicePixelRatio;
    pen.strokeStyle = pen.fillStyle = themed(colour);
    pen.globalAlpha = opacity;
    pen.setLineDash(dashes.map((length) => length * devicePixelRatio));
    pen.beginPath();
    for (const line of lines) line.forEach((point, index) => (index > 0 ? pen.lineTo(...point) : pen.moveTo(...point)));
    if (filled) pen.fill();
    else pen.stroke();
    for (const centre of rings) {
      pen.beginPath();
      pen.arc(...centre, RING_RADIUS * devicePixelRatio, 0, 2 * Math.PI);
      pen.stroke();
    }
  }
  pen.restore();
}

export interface Pick {
  name: string;
  x: number;
  y: number;
  left: number;
  top: number;
}

/** The point that is nearest to the pointer, if the pointer is over the plot. */
export function nearestPoint(plot: uPlot, traces: Trace[]): Pick | undefined {
  const { left = -1, top = -1 } = plot.cursor;
  if (left < 0) return undefined;
  let best: Pick | undefined;
  let least = 80;
  for (const { name, x: xs, y: ys } of traces) {
    xs.forEach((x, index) => {
      const y = ys[index] ?? NaN;
      const [across, down] = [plot.valToPos(x, "x"), plot.valToPos(y, "y")];
      const distance = Math.hypot(across - left, down - top);
      if (!(distance < least)) return;
      least = distance;
      best = {
        name,
        x,
        y,
        left: across + plot.bbox.left / devicePixelRatio,
        top: down + plot.bbox.top / devicePixelRatio,
      };
    });
  }
  return best;
}
