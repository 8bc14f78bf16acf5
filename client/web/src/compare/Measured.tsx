import type { JSX } from "preact";

import { useAction } from "../api/useResource";
import type { Axes } from "../plot/curve";
import { readText } from "../ui/files";
import { count, label } from "../ui/format";
import { Card, FileButton, Notice, Select } from "../ui/parts";
import { readTable } from "./readTable";
import { factorFor, mappingOf, overlayTrace, type Mapping, type Overlay } from "./overlay";

const MAX_MEGABYTES = 20;

function AxisMapping({
  overlay,
  axes,
  axis,
  onChange,
}: {
  overlay: Overlay;
  axes: Axes;
  axis: "x" | "y";
  onChange: (overlay: Overlay) => void;
}): JSX.Element {
  const key = axes[axis];
  const { columns } = overlay.table;
  const mapping = mappingOf(overlay, axes, axis);
  const choose = (next: Mapping): void => onChange({ ...overlay, chosen: { ...overlay.chosen, [key]: next } });
  const options = ["Choose a column…", ...columns].map((name, index): [string, string] => [String(index - 1), name]);
  return (
    <div class="mapping">
      <span class="muted small">{label(key)} is</span>
      <Select
        label={`Column for ${label(key)}`}
        value={String(mapping.index)}
        options={options}
        onChange={(index) => choose({ index: Number(index), factor: factorFor(key, columns[Number(index)]) })}
      />
      ×
      <input
        type="number"
        step="any"
        aria-label={`Factor for ${label(key)}`}
        value={mapping.factor}
        onInput={(event) => choose({ ...mapping, factor: event.currentTarget.value })}
      />
    </div>
  );
}

export function Measured({
  overlays,
  axes,
  onChange,
}: {
  overlays: Overlay[];
  axes: Axes;
  onChange: (overlays: Overlay[]) => void;
}): JSX.Element {
  const reading = useAction();
  const add = async (file: File): Promise<void> => {
    const table = readTable(await readText(file, MAX_MEGABYTES), file.name);
    onChange([...overlays, { id: (overlays.at(-1)?.id ?? 0) + 1, name: file.name, table, chosen: {} }]);
  };
  const replace = (next: Overlay): void =>
    onChange(overlays.map((overlay) => (overlay.id === next.id ? next : overlay)));
  return (
    <Card
      title="Measured"
      tools={<FileButton label="Add a CSV" onFiles={(files) => reading.run(() => Promise.all(files.map(add)))} />}
    >
      <div class="stack">
        <Notice text={reading.error} />
        {overlays.length === 0 && (
          <p class="muted small">Overlay a curve from your testing machine. The file stays in this browser.</p>
        )}
        {overlays.map((overlay) => (
          <div key={overlay.id}>
            <div class="row spread">
              <span class="name">
                {overlay.name}{" "}
                <span class="muted small">
                  {count(overlayTrace(overlay, axes).x.length)} of {count(overlay.table.rows.length)} rows plotted
                </span>
              </span>
              <button
                class="quiet"
                aria-label={`Remove ${overlay.name}`}
                onClick={() => onChange(overlays.filter((other) => other !== overlay))}
              >
                Remove
              </button>
            </div>
            {(["y", "x"] as const).map((axis) => (
              <AxisMapping key={axis} {...{ overlay, axes, axis }} onChange={replace} />
            ))}
          </div>
        ))}
      </div>
    </Card>
  );
}
