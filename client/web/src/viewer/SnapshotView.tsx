/** One snapshot, and the controls for how it is drawn. They keep their settings from one snapshot to the next. */

import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { Check, Choice, Slider } from "./controls";
import { withoutFragments } from "./fragments";
import { crackRange, mainValues } from "./mainCracks";
import { FIELD_LABELS, short, SURFACE_LABELS } from "./scales";
import { Stage } from "./Stage";
import type { Snapshot } from "./viewFile";

const EXAGGERATIONS = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

const valuesOf = (snapshot: Snapshot, field: string): Float32Array =>
  snapshot.fields.get(field) ?? new Float32Array(snapshot.facetCorners.length / 9);

interface Props {
  snapshot: Snapshot;
  /** The test's displacement at the snapshot, in mm. */
  travel: number;
  /** Controls that come before its own. */
  children: ComponentChildren;
}

export function SnapshotView({ snapshot: whole, travel, children }: Props): JSX.Element {
  const [field, setField] = useState("crack_opening");
  // Of the colour scale. Without one, the threshold follows the main cracks.
  const [percent, setPercent] = useState<number>();
  const [exaggerationStep, setExaggerationStep] = useState(1);
  const [showAggregates, setShowAggregates] = useState(false);
  const [showFibres, setShowFibres] = useState(true);
  const [showFragments, setShowFragments] = useState(false);
  const [chosenSurface, setSurface] = useState<string>();

  const body = useMemo(() => withoutFragments(whole, travel), [whole, travel]);
  const { top, least: mainLeast } = useMemo(() => crackRange(body, valuesOf(body, field)), [body, field]);
  const snapshot = showFragments ? whole : body;
  const isMainOnly = percent === undefined;
  const values = useMemo(() => {
    const all = valuesOf(snapshot, field);
    // Beside a fragment's opening, every crack would count as a speck.
    return isMainOnly && snapshot === body ? mainValues(snapshot, all, mainLeast) : all;
  }, [snapshot, body, field, isMainOnly, mainLeast]);
  const least = isMainOnly ? mainLeast : (top * percent) / 100;
  const shownPercent = percent ?? (top > 0 ? Math.round((100 * least) / top) : 0);
  const exaggeration = EXAGGERATIONS[exaggerationStep] ?? 1;
  const surfaces = [...snapshot.nodeFields.keys()];
  const surface = chosenSurface ?? surfaces[0] ?? "";
  return (
    <>
      <Stage {...{ snapshot, field, values, top, least, exaggeration, showAggregates, showFibres, surface }} />
      <div class="viewer-controls">
        {children}
        <Slider label="Threshold" shown={short(least)} value={shownPercent} max={100} onChange={setPercent} />
        <Slider
          label="Deformation"
          shown={`× ${exaggeration}`}
          value={exaggerationStep}
          max={EXAGGERATIONS.length - 1}
          onChange={setExaggerationStep}
        />
        <Choice
          label="Colour by"
          value={field}
          options={Object.entries(FIELD_LABELS).filter(([name]) => name === field || whole.fields.has(name))}
          onChange={setField}
        />
        {surfaces.length > 0 && (
          <Choice
            label="Surface"
            value={surface}
            options={[["", "Plain"], ...surfaces.map((name): [string, string] => [name, SURFACE_LABELS[name] ?? name])]}
            onChange={setSurface}
          />
        )}
        <div class="viewer-checks">
          <Check label="Main cracks only" checked={isMainOnly} onChange={(isOn) => setPercent(isOn ? undefined : 0)} />
          {body !== whole && <Check label="Fragments" checked={showFragments} onChange={setShowFragments} />}
          <Check label="Particles" checked={showAggregates} onChange={setShowAggregates} />
          {whole.fibres.stresses.length > 0 && <Check label="Fibres" checked={showFibres} onChange={setShowFibres} />}
        </div>
      </div>
    </>
  );
}
