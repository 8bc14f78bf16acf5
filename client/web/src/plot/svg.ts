/** The plot as it is shown, with its legend below, as an SVG file: dark on white whatever the theme. */

import { FONT, type Layout } from "./chart";
import { clipped, type Box } from "./clip";
import type { Trace } from "./curve";
import { legendOf, RING_RADIUS, shapesOf, type Point, type Shape, type Stroke } from "./shapes";

type Attributes = Record<string, string | number | undefined>;
const MARGIN = 16;
const LINE_HEIGHT = 20;
const TEXT_SIZE = 13;
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const rounded = (value: number): number => Math.round(value * 100) / 100;

function element(name: string, attributes: Attributes, ...children: (Element | string)[]): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(key, String(typeof value === "number" ? rounded(value) : value));
  // The serialiser escapes markup, but lets through characters that no XML file may hold.
  made.append(...children.map((child) => (typeof child === "string" ? child.replace(NOT_IN_XML, "\ufffd") : child)));
  return made;
}

function onPaper(variable: string): string {
  const probe = document.body.appendChild(Object.assign(document.createElement("i"), { className: "paper" }));
  const colour = getComputedStyle(probe).getPropertyValue(variable).trim();
  probe.remove();
  return colour;
}

const pathOf = (lines: Point[][]): string =>
  lines
    .map((line) => line.map((point, index) => (index > 0 ? "L" : "M") + point.map(rounded).join(" ")).join(""))
    .join("");

const rectangle = ({ left, top, right, bottom }: Box): Element =>
  element("rect", { x: left, y: top, width: right - left, height: bottom - top });

const penOf = ({ colour, width, opacity, dashes }: Stroke): Attributes => ({
  fill: "none",
  stroke: onPaper(colour),
  "stroke-width": width,
  "stroke-opacity": opacity,
  "stroke-dasharray": dashes.join(" ") || undefined,
});

function axesOf({ box: { left, top, right, bottom }, x, y }: Layout): Element {
  const grid = [
    ...x.ticks.map(({ at }) => `M${rounded(at)} ${rounded(top)}V${rounded(bottom)}`),
    ...y.ticks.map(({ at }) => `M${rounded(left)} ${rounded(at)}H${rounded(right)}`),
  ];
  const title = { "font-size": TEXT_SIZE, "font-weight": 500 };
  return element(
    "g",
    { id: "axes", "font-size": 12, "text-anchor": "middle" },
    element("path", { d: grid.join(""), fill: "none", stroke: onPaper("--line") }),
    ...x.ticks.map(({ text, at }) => element("text", { x: at, y: bottom + 17 }, text)),
    ...y.ticks.map(({ text, at }) => element("text", { x: left - 6, y: at + 4, "text-anchor": "end" }, text)),
    element("text", { ...title, x: (left + right) / 2, y: bottom + 41 }, x.title),
    element("text", { ...title, transform: `translate(16 ${rounded((top + bottom) / 2)}) rotate(-90)` }, y.title),
  );
}

/** A deep zoom puts points millions of pixels away, which stalls some readers. So lines are cut just out of sight. */
function elementsOf(shape: Shape, { left, top, right, bottom }: Box): Element[] {
  const reach = { left: left - MARGIN, top: top - MARGIN, right: right + MARGIN, bottom: bottom + MARGIN };
  const { lines, rings, filled = false, colour, opacity } = shape;
  const d = pathOf(lines.map((line) => clipped(line, filled, reach)));
  const paint = filled ? { fill: onPaper(colour), "fill-opacity": opacity } : penOf(shape);
  return [
    ...(d ? [element("path", { d, ...paint })] : []),
    ...rings
      .filter((centre) => clipped([centre], false, reach).length > 0)
      .map(([cx, cy]) => element("circle", { cx, cy, r: RING_RADIUS, ...paint })),
  ];
}

/** SVG does not wrap text. This breaks at a space where it can. */
function wrapped(text: string, width: number): string[] {
  const ruler = document.createElement("canvas").getContext("2d");
  if (!ruler) return [text];
  ruler.font = `${TEXT_SIZE}px ${FONT}`;
  const rows: string[] = [];
  let row = "";
  for (const letter of text) {
    if (row !== "" && ruler.measureText(row + letter).width > width) {
      const end = row.lastIndexOf(" ") + 1 || row.length;
      rows.push(row.slice(0, end));
      row = row.slice(end);
    }
    row += letter;
  }
  return [...rows, row];
}

function legendBelow({ box, width, height }: Layout, traces: Trace[]): { legend: Element; bottom: number } {
  const legend = element("g", { id: "legend", "font-size": TEXT_SIZE });
  const textLeft = box.left + 30;
  let y = height;
  for (const stroke of legendOf(traces)) {
    legend.append(element("path", { d: `M${rounded(box.left)} ${y + LINE_HEIGHT - 4}h22`, ...penOf(stroke) }));
    for (const row of wrapped(stroke.title, width - textLeft - MARGIN)) {
      y += LINE_HEIGHT;
      legend.append(element("text", { x: textLeft, y }, row));
    }
  }
  return { legend, bottom: y };
}

export function toSvg(layout: Layout, traces: Trace[]): string {
  const { legend, bottom } = legendBelow(layout, traces);
  const size = { width: layout.width + 2 * MARGIN, height: bottom + 2 * MARGIN };
  const curves = shapesOf(traces, layout.place).flatMap((shape) => elementsOf(shape, layout.box));
  const svg = element(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT, fill: onPaper("--text") },
    element("title", {}, `${layout.y.title} against ${layout.x.title}`),
    element("defs", {}, element("clipPath", { id: "frame" }, rectangle(layout.box))),
    element("rect", { ...size, fill: onPaper("--surface") }),
    element(
      "g",
      { transform: `translate(${MARGIN} ${MARGIN})` },
      axesOf(layout),
      element("g", { id: "curves", "clip-path": "url(#frame)", "stroke-linejoin": "round" }, ...curves),
      legend,
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}
