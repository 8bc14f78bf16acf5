/** The job's specimen and rig in 3D, as it is edited. */

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import type { Drawing, DrawingPart } from "../api/types";
import type { Resource } from "../api/useResource";
import { save, svgFile } from "../ui/files";
import { Card, Empty, Loading, Notes } from "../ui/parts";
import { useScene } from "../viewer/useScene";
import "./drawing.css";
import { barePicture } from "./picture";
import { DrawingScene } from "./scene";

function Model({ parts, svg }: { parts: DrawingPart[]; svg: string }): JSX.Element {
  const { canvas, scene, lacksWebGl } = useScene(DrawingScene, "The set-up");
  const names = useRef<HTMLDivElement>(null);
  useEffect(() => scene?.show(parts, [...(names.current?.querySelectorAll("span") ?? [])]), [scene, parts]);
  if (lacksWebGl) return <img class="drawing" src={barePicture(svg)} alt="The set-up" />;
  return (
    <div class="drawing">
      <canvas {...canvas} onDblClick={() => scene?.resetCamera()} />
      <div ref={names} aria-hidden>
        {parts
          .filter(({ anchor }) => anchor)
          .map(({ name, kind }, index) => (
            <span key={index} class={kind === "KIND_GAUGE" ? "below" : undefined}>
              {name}
            </span>
          ))}
      </div>
    </div>
  );
}

function Legend({ parts }: { parts: DrawingPart[] }): JSX.Element {
  return (
    <details class="drawing-legend small">
      <summary>{parts[0]?.description}</summary>
      <ul aria-label="Parts of the set-up">
        {parts
          .filter(({ description }, index) => index > 0 && description)
          .map(({ name, description, colour, opacity }, index) => (
            <li key={index}>
              <i style={{ background: opacity ? colour : "none" }} />
              {name}: {description}
            </li>
          ))}
      </ul>
    </details>
  );
}

export function SetUp({ drawing: { value, error, current } }: { drawing: Resource<Drawing> }): JSX.Element {
  const last = useRef<Drawing>();
  if (value?.parts) last.current = value;
  const { parts, svg = "", notes } = last.current ?? {};
  const isStale = last.current !== value || error !== undefined;
  const saving = parts && !isStale && (
    <button type="button" class="quiet" onClick={() => save("set-up.svg", svgFile(svg))}>
      Save SVG
    </button>
  );
  return (
    <Card title="Set-up" tools={saving}>
      {parts ? (
        <div class={isStale ? "stale" : undefined} aria-busy={!current}>
          <Model parts={parts} svg={svg} />
          <Legend parts={parts} />
          <Notes title="Not drawn" notes={isStale ? ["This is how it was before the last edit."] : notes} />
        </div>
      ) : value ? (
        <Empty title="Nothing to draw yet">Correct the job, and its specimen appears.</Empty>
      ) : (
        <Loading error={error} />
      )}
    </Card>
  );
}
