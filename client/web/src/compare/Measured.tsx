import type { JSX } from "preact";

import { useAction } from "../api/useResource";
import type { Axes } from "../plot/curve";
import { freeName } from "../ui/files";
import { count } from "../ui/format";
import { Card, FileButton, Notes, Notice, RemoveButton, Select, warningNotices } from "../ui/parts";
import { AxisMapping } from "./AxisMapping";
import { overlayOf, overlayTrace, readMeasured, type Overlay, type OverlayChange, type Settled } from "./overlay";

interface Props {
  axes: Axes;
  onChange: OverlayChange;
}

function MeasuredFile({ overlay, axes, onChange }: Props & { overlay: Overlay }): JSX.Element {
  const { name, content, table } = overlay;
  const reading = useAction();
  const change = (part: (last: Overlay) => Partial<Overlay>): void =>
    onChange((all) => all.map((other) => (other.content === content ? { ...other, ...part(other) } : other)));
  const reread = (settled: Settled, part: (last: Overlay) => Partial<Overlay>): void =>
    reading.run(async () => {
      const read = await readMeasured(name, content, settled);
      change((last) => ({ ...part(last), settled, table: read }));
    });
  return (
    // A second choice waits for the first, on which it builds.
    <fieldset class="measured" aria-label={name} disabled={reading.busy}>
      <div class="row spread">
        <span class="name">
          {name}{" "}
          <span class="muted small">
            {count(overlayTrace(overlay, axes).x.length)} of {count(table.columns[0]?.values.length)} rows plotted
          </span>
        </span>
        <RemoveButton what={name} onClick={() => onChange((all) => all.filter((other) => other.content !== content))} />
      </div>
      <Notice text={reading.error && `Your choice was not taken. ${reading.error}`} />
      {warningNotices(table.warnings)}
      {table.block_count > 1 && (
        <div class="mapping">
          <span class="muted small">The record is</span>
          <Select
            label={`Block of ${name}`}
            value={String(table.block)}
            options={Array.from({ length: table.block_count }, (_, i) => [`${i + 1}`, `Block ${i + 1}`])}
            onChange={(block) =>
              reread({ block: Number(block), columns: {}, units: {} }, () => ({ columns: {}, factors: {} }))
            }
          />
        </div>
      )}
      {[...new Set([axes.y, axes.x])].map((axisKey) => (
        <AxisMapping
          key={axisKey}
          overlay={overlay}
          axisKey={axisKey}
          onChange={(part) => change(() => part)}
          onSettle={(settled, key) => reread(settled, ({ factors }) => ({ factors: { ...factors, [key]: undefined } }))}
        />
      ))}
      <Notes title="As the file was read" notes={table.notes} />
    </fieldset>
  );
}

export function Measured({ overlays, axes, onChange }: Props & { overlays: Overlay[] }): JSX.Element {
  const reading = useAction();
  const add = async (files: File[]): Promise<void> => {
    for (const file of files) {
      const overlay = await overlayOf(file);
      onChange((all) => [
        ...all,
        { ...overlay, name: freeName(file.name, (name) => all.some((other) => other.name === name)) },
      ]);
    }
  };
  return (
    <Card title="Measured" tools={<FileButton label="Add a CSV or .xlsx" onFiles={(files) => reading.run(() => add(files))} />}>
      <div class="stack">
        <Notice text={reading.error} />
        {overlays.length === 0 && (
          <p class="muted small">
            Overlay a curve from your testing machine, as text or .xlsx. The server keeps it only if you save the
            comparison.
          </p>
        )}
        {overlays.map((overlay) => (
          <MeasuredFile key={overlay.name} overlay={overlay} axes={axes} onChange={onChange} />
        ))}
      </div>
    </Card>
  );
}
