import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import { CRACK_COLOURS } from "./materials";
import { SpecimenScene } from "./scene";
import { useSnapshot, useSnapshotList, type SnapshotEntry } from "./useSnapshots";
import { scaleTop, type Snapshot } from "./viewFile";
import "./viewer.css";

const FIELD_LABELS: Record<string, string | undefined> = {
  crack_opening: "Crack opening (mm)",
  normal_opening: "Normal opening (mm)",
  compaction: "Compaction",
  total_opening: "Total opening (mm)",
  compactive_strain: "Compactive strain",
  damage: "Damage",
  dissipation: "Dissipation (J/m²)",
};
const KEY_TURNS: Record<string, [number, number, number] | undefined> = {
  ArrowLeft: [0.15, 0, 1],
  ArrowRight: [-0.15, 0, 1],
  ArrowUp: [0, -0.15, 1],
  ArrowDown: [0, 0.15, 1],
  "+": [0, 0, 0.87],
  "-": [0, 0, 1.15],
};
const EXAGGERATIONS = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const NO_VALUES = new Float32Array();

const short = (value: number, digits = 2): string => String(Number(value.toPrecision(digits)));

function describe({ name, displacement, load }: SnapshotEntry): string {
  const force = Math.abs(load) < 1000 ? `${short(load, 3)} N` : `${short(load / 1000, 3)} kN`;
  return `${/^\d/.test(name) ? "" : `${name}, `}${short(displacement, 3)} mm, ${force}`;
}

interface SliderProps {
  label: string;
  shown: string;
  value: number;
  max: number;
  onChange: (value: number) => void;
}

function Slider({ label, shown, value, max, onChange }: SliderProps): JSX.Element {
  return (
    <label class="viewer-control">
      <span>
        {label} <b aria-hidden="true">{shown}</b>
      </span>
      <input
        type="range"
        min={0}
        max={max}
        value={value}
        aria-valuetext={shown}
        onInput={(event) => {
          onChange(event.currentTarget.valueAsNumber);
        }}
      />
    </label>
  );
}

function Legend({ label, top }: { label: string; top: number }): JSX.Element {
  return (
    <div class="viewer-legend">
      <span>{label}</span>
      <div class="viewer-ramp" style={{ background: `linear-gradient(to right, ${CRACK_COLOURS.join(", ")})` }} />
      <div class="viewer-ticks">
        <span>0</span>
        <span>{short(top / 2)}</span>
        <span>≥ {short(top)}</span>
      </div>
    </div>
  );
}

interface StageProps {
  snapshot: Snapshot;
  field: string;
  values: Float32Array;
  top: number;
  least: number;
  exaggeration: number;
  showAggregates: boolean;
}

function Stage({ snapshot, field, values, top, least, exaggeration, showAggregates }: StageProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [scene, setScene] = useState<SpecimenScene | "unavailable">();
  const [drawn, setDrawn] = useState(0);
  useEffect(() => {
    if (!canvas.current) return;
    try {
      const made = new SpecimenScene(canvas.current);
      setScene(made);
      return () => {
        made.dispose();
      };
    } catch {
      setScene("unavailable");
      return;
    }
  }, []);
  const ready = scene === "unavailable" ? undefined : scene;
  useEffect(() => ready?.show(snapshot, values), [ready, snapshot, values]);
  useEffect(() => {
    setDrawn(ready?.threshold(least, top) ?? 0);
  }, [ready, snapshot, values, least, top]);
  useEffect(() => ready?.style(exaggeration, showAggregates), [ready, exaggeration, showAggregates]);

  if (scene === "unavailable")
    return <p class="viewer-note">This browser has no WebGL. Open snapshots.pvd in ParaView.</p>;
  const onKeyDown = (event: KeyboardEvent): void => {
    const turn = KEY_TURNS[event.key];
    if (!turn || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    ready?.turn(...turn);
  };
  return (
    <div class="viewer-stage">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="img"
        aria-label="The specimen and its cracks. Drag or use the arrow keys to turn it; scroll or use + and - to zoom."
        data-facets-drawn={drawn}
        onKeyDown={onKeyDown}
      />
      {top > 0 && <Legend label={FIELD_LABELS[field] ?? field} top={top} />}
      <span class="viewer-count">
        {snapshot.damagedFacets > 0
          ? `${drawn.toLocaleString("en")} of ${snapshot.damagedFacets.toLocaleString("en")} damaged facets`
          : "No cracks yet"}
      </span>
      <button type="button" class="viewer-reset" onClick={() => ready?.resetCamera()}>
        Reset view
      </button>
    </div>
  );
}

/** The list of snapshots is fetched again whenever `version` changes. */
export function SpecimenViewer({
  jobId,
  version,
  running,
}: {
  jobId: string;
  version: string;
  running: boolean;
}): JSX.Element {
  const list = useSnapshotList(jobId, version);
  const entries = list.value ?? [];
  const [chosenName, setChosenName] = useState<string>();
  const found = entries.findIndex((entry) => entry.name === chosenName);
  const position = found >= 0 ? found : entries.length - 1;
  const entry = entries[position];
  const snapshot = useSnapshot(jobId, entry);
  const [field, setField] = useState("crack_opening");
  const [percent, setPercent] = useState(15);
  const [exaggerationStep, setExaggerationStep] = useState(1);
  const [showAggregates, setShowAggregates] = useState(false);
  const values = useMemo(
    () =>
      snapshot.value?.fields.get(field) ??
      (snapshot.value ? new Float32Array(snapshot.value.facetCorners.length / 9) : NO_VALUES),
    [snapshot.value, field],
  );
  const top = useMemo(() => scaleTop(values), [values]);

  const error = list.error ?? snapshot.error;
  if (error !== undefined)
    return (
      <p class="viewer-note" role="alert">
        The specimen could not be loaded. {error}
      </p>
    );
  if (!entry && (list.value !== undefined || !list.loading || running)) {
    return (
      <p class="viewer-note">
        {running
          ? "The cracks appear here when the job ends, or at each snapshot if it has an interval."
          : "This job saved no snapshots."}
      </p>
    );
  }
  if (!entry || !snapshot.value)
    return (
      <p class="viewer-note" aria-busy="true">
        Loading the specimen…
      </p>
    );
  const least = (top * percent) / 100;
  const exaggeration = EXAGGERATIONS[exaggerationStep] ?? 1;
  return (
    <div class="viewer" aria-busy={snapshot.loading}>
      <Stage snapshot={snapshot.value} {...{ field, values, top, least, exaggeration, showAggregates }} />
      <div class="viewer-controls">
        <Slider
          label="Snapshot"
          shown={describe(entry)}
          value={position}
          max={entries.length - 1}
          onChange={(index) => {
            setChosenName(entries[index]?.name);
          }}
        />
        <Slider label="Threshold" shown={short(least)} value={percent} max={100} onChange={setPercent} />
        <Slider
          label="Deformation"
          shown={`× ${String(exaggeration)}`}
          value={exaggerationStep}
          max={EXAGGERATIONS.length - 1}
          onChange={setExaggerationStep}
        />
        <label class="viewer-control">
          <span>Colour by</span>
          <select
            value={field}
            onChange={(event) => {
              setField(event.currentTarget.value);
            }}
          >
            {Object.entries(FIELD_LABELS).map(([name, label]) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <label class="viewer-check">
          <input
            type="checkbox"
            checked={showAggregates}
            onChange={(event) => {
              setShowAggregates(event.currentTarget.checked);
            }}
          />
          Particles
        </label>
      </div>
    </div>
  );
}
