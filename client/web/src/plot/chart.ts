/** Sets up uPlot for the axes, the pointer and the zoom rectangle. */

import uPlot from "uplot";

import { label, quantity } from "../ui/format";
import type { Box } from "./clip";
import type { Axes, Frame, Range, Trace } from "./curve";
import { drawTraces, nearestPoint, themed, type Pick } from "./draw";
import type { Place } from "./shapes";

export interface Drawing {
  traces: Trace[];
  frame: Frame;
  axes: Axes;
  onZoom: (frame: Frame) => void;
  onPick: (pick: Pick | undefined) => void;
}
export interface AxisLayout {
  title: string;
  /** `at` is in pixels from the plot's left or top. */
  ticks: { text: string; at: number }[];
}
/** Where the chart has put things, in CSS pixels. */
export interface Layout {
  width: number;
  height: number;
  box: Box;
  x: AxisLayout;
  y: AxisLayout;
  place: Place;
}
export const FONT = "system-ui, sans-serif";
const LARGER_UNITS = new Map([
  ["N", "kN"],
  ["N·mm", "J"],
]);

/** Large forces and energies are shown in thousands. */
function scaled(key: string, [low, high]: Range): { title: string; divisor: number } {
  const { name, unit } = quantity(key);
  const larger = Math.max(-low, high) >= 2000 ? LARGER_UNITS.get(unit) : undefined;
  return larger ? { title: `${name} (${larger})`, divisor: 1000 } : { title: label(key), divisor: 1 };
}

const tickText = (tick: number, divisor: number): string => String(Number((tick / divisor).toPrecision(8)));

// uPlot tells its ticks only when it asks for their texts.
const latestTicks = { x: new WeakMap<uPlot, number[]>(), y: new WeakMap<uPlot, number[]>() };

export function layoutOf(plot: uPlot, axes: Axes, frame: Frame): Layout {
  const { left, top, width, height } = plot.bbox;
  const ratio = devicePixelRatio;
  const along = (axis: "x" | "y", value: number): number => plot.valToPos(value, axis, true) / ratio;
  const axisLayout = (axis: "x" | "y"): AxisLayout => {
    const { title, divisor } = scaled(axes[axis], frame[axis]);
    const ticks = latestTicks[axis].get(plot) ?? [];
    return { title, ticks: ticks.map((tick) => ({ text: tickText(tick, divisor), at: along(axis, tick) })) };
  };
  return {
    width: plot.width,
    height: plot.height,
    box: { left: left / ratio, top: top / ratio, right: (left + width) / ratio, bottom: (top + height) / ratio },
    x: axisLayout("x"),
    y: axisLayout("y"),
    place: (x, y) => [along("x", x), along("y", y)],
  };
}

function axisOptions(axis: "x" | "y", drawing: () => Drawing): uPlot.Axis {
  const scale = (): ReturnType<typeof scaled> => scaled(drawing().axes[axis], drawing().frame[axis]);
  return {
    label: () => scale().title,
    values: (plot, ticks) => {
      latestTicks[axis].set(plot, ticks);
      return ticks.map((tick) => tickText(tick, scale().divisor));
    },
    size:
      axis === "x"
        ? 28
        : (_, values: string[] | null) => 18 + 7 * Math.max(3, ...(values ?? []).map((text) => text.length)),
    space: axis === "x" ? 70 : 44,
    labelSize: 22,
    font: `12px ${FONT}`,
    labelFont: `500 13px ${FONT}`,
    stroke: () => themed("--muted"),
    grid: { stroke: () => themed("--line"), width: 1 },
    ticks: { show: false },
  };
}

function takeSelection(plot: uPlot, drawing: Drawing): void {
  const { left, top, width, height } = plot.select;
  if (width > 4 && height > 4) {
    drawing.onZoom({
      x: [plot.posToVal(left, "x"), plot.posToVal(left + width, "x")],
      y: [plot.posToVal(top + height, "y"), plot.posToVal(top, "y")],
    });
  }
  plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
}

export function makeChart(host: HTMLElement, drawing: () => Drawing): uPlot {
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [10, 16, 0, 0],
    legend: { show: false },
    cursor: { x: false, y: false, points: { show: false }, drag: { x: true, y: true, setScale: false } },
    scales: { x: { time: false, range: () => drawing().frame.x }, y: { range: () => drawing().frame.y } },
    axes: [axisOptions("x", drawing), axisOptions("y", drawing)],
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: {
      draw: [(plot) => drawTraces(plot, drawing().traces)],
      setSelect: [(plot) => takeSelection(plot, drawing())],
      setCursor: [(plot) => drawing().onPick(nearestPoint(plot, drawing().traces))],
    },
  };
  return new uPlot(options, [drawing().frame.x, drawing().frame.y], host);
}
