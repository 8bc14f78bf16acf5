import type { JSX, RefObject } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";

import { save, svgFile } from "../ui/files";
import { figure } from "../ui/format";
import { layoutOf, makeChart, type Drawing } from "./chart";
import { frameAround, type Axes, type Frame, type Range, type Trace } from "./curve";
import type { Pick } from "./draw";
import { toCsv, toPng } from "./export";
import { legendOf } from "./shapes";
import { toSvg } from "./svg";

/** For each key: the shift along x and y as a share of the view, and the new size of the view. */
const KEY_MOVES: Record<string, [number, number, number] | undefined> = {
  ArrowLeft: [-0.1, 0, 1],
  ArrowRight: [0.1, 0, 1],
  ArrowUp: [0, 0.1, 1],
  ArrowDown: [0, -0.1, 1],
  "+": [0, 0, 0.8],
  "=": [0, 0, 0.8],
  "-": [0, 0, 1.25],
};

function moved([low, high]: Range, shift: number, size: number): Range {
  const middle = (low + high) / 2 + shift * (high - low);
  return [middle - (size * (high - low)) / 2, middle + (size * (high - low)) / 2];
}

const hasWidth = ([low, high]: Range): boolean => high - low > 1e-7 * Math.max(Math.abs(low), Math.abs(high), 1e-6);

function useChart(drawing: Drawing): { host: RefObject<HTMLDivElement>; chart: RefObject<uPlot | undefined> } {
  const host = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>();
  const latest = useRef(drawing);
  latest.current = drawing;
  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const plot = (chart.current = makeChart(element, () => latest.current));
    const resizing = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    resizing.observe(element);
    const theme = matchMedia("(prefers-color-scheme: dark)");
    theme.onchange = () => plot.redraw();
    return () => {
      theme.onchange = null;
      resizing.disconnect();
      plot.destroy();
    };
  }, []);
  const { frame, traces } = drawing;
  useEffect(() => {
    chart.current?.setData([frame.x, frame.y]);
    chart.current?.redraw(false, true);
  }, [frame, traces]);
  return { host, chart };
}

function Legend({ traces }: { traces: Trace[] }): JSX.Element {
  return (
    <ul class="legend">
      {legendOf(traces).map(({ title, colour, width, opacity, dashes }, index) => (
        <li key={index}>
          <i style={{ borderTop: `${width}px ${dashes.length > 0 ? "dashed" : "solid"} var(${colour})`, opacity }} />
          {title}
        </li>
      ))}
    </ul>
  );
}

interface Props {
  traces: Trace[];
  axes: Axes;
  fileName: string;
  emptyText: string;
  legend?: boolean;
}

export function Plot({ traces, axes, fileName, emptyText, legend = true }: Props): JSX.Element {
  const [zoom, setZoom] = useState<Frame>();
  const [pick, setPick] = useState<Pick>();
  const whole = useMemo(() => frameAround(traces), [traces]);
  const frame = zoom ?? whole;
  const onZoom = (next: Frame): void => setZoom(hasWidth(next.x) && hasWidth(next.y) ? next : zoom);
  const { host, chart } = useChart({ traces, axes, frame, onZoom, onPick: setPick });
  useEffect(() => setZoom(undefined), [axes.x, axes.y]);
  const points = traces.reduce((sum, trace) => sum + trace.x.length, 0);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape") setZoom(undefined);
    const move = KEY_MOVES[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    onZoom({ x: moved(frame.x, move[0], move[2]), y: moved(frame.y, move[1], move[2]) });
  };
  const savePng = async (): Promise<void> => {
    const canvas = host.current?.querySelector("canvas");
    const picture = canvas && (await toPng(canvas, traces));
    if (picture) save(`${fileName}.png`, picture);
  };
  const saveSvg = (): void => {
    if (!chart.current) return;
    const text = toSvg(layoutOf(chart.current, axes, frame), traces);
    save(`${fileName}.svg`, svgFile(text));
  };
  const saveCsv = (): void => save(`${fileName}.csv`, new Blob([toCsv(traces, axes)], { type: "text/csv" }));
  return (
    <div class="plot" data-points={points}>
      <div
        class="plot-area"
        ref={host}
        tabIndex={0}
        role="img"
        aria-label={`A plot of ${points} points. Use + and - to zoom, the arrow keys to move, and Escape to see all.`}
        onKeyDown={onKeyDown}
        onDblClick={() => setZoom(undefined)}
      />
      {points === 0 && (
        <p class="plot-empty">
          <span>{emptyText}</span>
        </p>
      )}
      {pick && <i class="plot-pick" style={{ left: pick.left, top: pick.top }} />}
      {legend && <Legend traces={traces} />}
      <div class="row small">
        <span class={pick ? "plot-readout" : "plot-readout muted"}>
          {pick
            ? `${figure(axes.x, pick.x)}, ${figure(axes.y, pick.y)}${legend ? ` · ${pick.name}` : ""}`
            : "Drag a rectangle to zoom"}
        </span>
        {zoom && (
          <button type="button" class="quiet" onClick={() => setZoom(undefined)}>
            Reset zoom
          </button>
        )}
        {Object.entries({ PNG: savePng, SVG: saveSvg, CSV: saveCsv }).map(([format, saveIt]) => (
          <button key={format} type="button" class="quiet" disabled={points === 0} onClick={() => void saveIt()}>
            Save {format}
          </button>
        ))}
      </div>
    </div>
  );
}
