/** The canvas, with what lies over it. */

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import { Legend } from "./Legend";
import { barScale, crackScale, fibreScale, surfaceScale } from "./scales";
import { SpecimenScene } from "./scene";
import type { Snapshot } from "./viewFile";

const KEY_TURNS: Record<string, [number, number, number] | undefined> = {
  ArrowLeft: [0.15, 0, 1],
  ArrowRight: [-0.15, 0, 1],
  ArrowUp: [0, -0.15, 1],
  ArrowDown: [0, 0.15, 1],
  "+": [0, 0, 0.87],
  "-": [0, 0, 1.15],
};

interface StageProps {
  snapshot: Snapshot;
  field: string;
  values: Float32Array;
  top: number;
  least: number;
  exaggeration: number;
  showAggregates: boolean;
  showFibres: boolean;
  surface: string;
}

export function Stage(props: StageProps): JSX.Element {
  const { snapshot, field, values, top, least, exaggeration, showAggregates, showFibres, surface } = props;
  const scale = useMemo(() => crackScale(field, top), [field, top]);
  const tint = useMemo(() => {
    const ofNodes = snapshot.nodeFields.get(surface);
    return ofNodes && { values: ofNodes, scale: surfaceScale(surface, ofNodes) };
  }, [snapshot, surface]);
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
    setDrawn(ready?.threshold(least, scale) ?? 0);
  }, [ready, snapshot, values, least, scale]);
  useEffect(() => ready?.tint(tint), [ready, snapshot, values, tint]);
  useEffect(
    () => ready?.style(exaggeration, showAggregates, showFibres),
    [ready, exaggeration, showAggregates, showFibres],
  );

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
      <div class="viewer-legends">
        {top > 0 && <Legend scale={scale} isOpen />}
        {tint && <Legend scale={tint.scale} />}
        {snapshot.bars.stresses.length > 0 && <Legend scale={barScale(snapshot.bars)} />}
        {showFibres && snapshot.fibres.stresses.length > 0 && <Legend scale={fibreScale(snapshot.fibres)} />}
      </div>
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
