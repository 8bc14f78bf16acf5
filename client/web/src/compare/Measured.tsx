import type { JSX } from "preact";

import { useAction } from "../api/useResource";
import type { Axes } from "../plot/curve";
import { count, label } from "../ui/format";
import { Card, FileButton, Notes, Notice, Select } from "../ui/parts";
import { mappingOf, mappingTo, overlayTrace, readMeasured, type Mapping, type Overlay } from "./overlay";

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
  const columns = overlay.table.columns.map(({ heading }) => heading);
  const mapping = mappingOf(overlay, key);
  const choose = (next: Mapping): void => onChange({ ...overlay, chosen: { ...overlay.chosen, [key]: next } });
  const options = ["Choose a column…", ...columns].map((name, index): [string, string] => [String(index - 1), name]);
  return (
    <div class="mapping">
      <span class="muted small">{label(key)} is</span>
      <Select
        label={`Column for ${label(key)}`}
        value={String(mapping.index)}
        options={options}
        onChange={(index) => choose(mappingTo(overlay.table, Number(index)))}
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
  const add = async (files: File[]): Promise<void> => {
    let all = overlays;
    for (const file of files) {
      all = [...all, { id: (all.at(-1)?.id ?? 0) + 1, file, table: await readMeasured(file), chosen: {} }];
      onChange(all);
    }
  };
  const replace = (next: Overlay): void =>
    onChange(overlays.map((overlay) => (overlay.id === next.id ? next : overlay)));
  const chooseBlock = (overlay: Overlay, block: string): void =>
    reading.run(async () =>
      replace({ ...overlay, table: await readMeasured(overlay.file, Number(block)), chosen: {} }),
    );
  return (
    <Card title="Measured" tools={<FileButton label="Add a CSV" onFiles={(files) => reading.run(() => add(files))} />}>
      <div class="stack">
        <Notice text={reading.error} />
        {overlays.length === 0 && (
          <p class="muted small">
            Overlay a curve from your testing machine. The server reads the file and keeps nothing.
          </p>
        )}
        {overlays.map((overlay) => (
          <div key={overlay.id}>
            <div class="row spread">
              <span class="name">
                {overlay.file.name}{" "}
                <span class="muted small">
                  {count(overlayTrace(overlay, axes).x.length)} of {count(overlay.table.columns[0]?.values.length)} rows
                  plotted
                </span>
              </span>
              <button
                class="quiet"
                aria-label={`Remove ${overlay.file.name}`}
                onClick={() => onChange(overlays.filter((other) => other !== overlay))}
              >
                Remove
              </button>
            </div>
            {overlay.table.warnings?.map((warning) => (
              <Notice key={warning} kind="warning" text={warning} />
            ))}
            {overlay.table.block_count > 1 && (
              <div class="mapping">
                <span class="muted small">The record is</span>
                <Select
                  label={`Block of ${overlay.file.name}`}
                  value={String(overlay.table.block)}
                  options={Array.from({ length: overlay.table.block_count }, (_, i) => [`${i + 1}`, `Block ${i + 1}`])}
                  onChange={(block) => chooseBlock(overlay, block)}
                />
              </div>
            )}
            {(["y", "x"] as const).map((axis) => (
              <AxisMapping key={axis} {...{ overlay, axes, axis }} onChange={replace} />
            ))}
            <Notes title="As the file was read" notes={overlay.table.notes} />
          </div>
        ))}
      </div>
    </Card>
  );
}
