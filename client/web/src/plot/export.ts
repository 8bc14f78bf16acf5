import Papa from "papaparse";

import type { Axes, Trace } from "./curve";
import { themed } from "./draw";
import { legendOf } from "./shapes";

/** A row for each point. Text that a spreadsheet would take for a formula gets a ' before it. */
export function toCsv(traces: Trace[], axes: Axes): string {
  const hasSpread = traces.some((trace) => trace.spread);
  const fields = ["curve", axes.x, axes.y, ...(hasSpread ? [`${axes.x}_deviation`, `${axes.y}_deviation`] : [])];
  const rows = traces.flatMap(({ name, x, y, spread }) =>
    x.map((value, index) => [name, value, y[index], ...(hasSpread ? [spread?.x[index], spread?.y[index]] : [])]),
  );
  return `\ufeff${Papa.unparse([fields, ...rows], { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\r\n`;
}

/** The plot as it is shown, with its legend below. */
export function toPng(plot: HTMLCanvasElement, traces: Trace[]): Promise<Blob | null> {
  const [margin, line] = [16, 20];
  const legend = legendOf(traces);
  const canvas = document.createElement("canvas");
  const [width, height] = [plot.width / devicePixelRatio, plot.height / devicePixelRatio];
  canvas.width = (width + 2 * margin) * devicePixelRatio;
  canvas.height = (height + 2 * margin + line * legend.length) * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen) return Promise.resolve(null);
  pen.fillStyle = themed("--surface");
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.drawImage(plot, margin, margin, width, height);
  pen.font = "13px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.fillStyle = themed("--text");
  legend.forEach(({ title, colour, width: thickness, opacity, dashes }, index) => {
    const y = height + margin + line * (index + 0.7);
    pen.strokeStyle = themed(colour);
    pen.lineWidth = thickness;
    pen.globalAlpha = opacity;
    pen.setLineDash(dashes);
    pen.stroke(new Path2D(`M${margin + 60} ${y}h22`));
    pen.globalAlpha = 1;
    pen.fillText(title, margin + 90, y, width - 90);
  });
  return new Promise((resolve) => canvas.toBlob(resolve));
}
