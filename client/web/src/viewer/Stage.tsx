/** The canvas, with what lies over it. */

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { Legend } from "./Legend";
import { barScale, crackScale, fibreScale, surfaceScale } from "./scales";
import { SpecimenScene } from "./scene";
import { useScene } from "./useScene";
import type { Snapshot } from "./viewFile";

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
  const { canvas, scene, lacksWebGl } = useScene(SpecimenScene, "The specimen and its cracks");
  const [drawn, setDrawn] = useState(0);
  useEffect(() => scene?.show(snapshot, values), [scene, snapshot, values]);
  useEffect(() => {
    setDrawn(scene?.threshold(least, scale) ?? 0);
  }, [scene, snapshot, values, least, scale]);
  useEffect(() => scene?.tint(tint), [scene, snapshot, values, tint]);
  useEffect(
    () => scene?.style(exaggeration, showAggregates, showFibres),
    [scene, exaggeration, showAggregates, showFibres],
  );

  if (lacksWebGl) return <p class="viewer-note">This browser has no WebGL. Open snapshots.pvd in ParaView.</p>;
  return (
    <div class="viewer-stage">
      <canvas {...canvas} data-facets-drawn={drawn} />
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
      <button type="button" class="viewer-reset" onClick={() => scene?.resetCamera()}>
        Reset view
      </button>
    </div>
  );
}
