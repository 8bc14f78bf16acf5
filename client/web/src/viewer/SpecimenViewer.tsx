/** Loads the chosen snapshot of a job, or says why there is none. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Slider } from "./controls";
import { short } from "./scales";
import { SnapshotView } from "./SnapshotView";
import { useSnapshot, useSnapshotList, type SnapshotEntry } from "./useSnapshots";
import "./viewer.css";

function describe({ name, displacement, load }: SnapshotEntry): string {
  const force = Math.abs(load) < 1000 ? `${short(load, 3)} N` : `${short(load / 1000, 3)} kN`;
  return `${/^\d/.test(name) ? "" : `${name}, `}${short(displacement, 3)} mm, ${force}`;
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
  return (
    <div class="viewer" aria-busy={snapshot.loading}>
      <SnapshotView {...snapshot.value}>
        <Slider
          label="Snapshot"
          shown={describe(entry)}
          value={position}
          max={entries.length - 1}
          onChange={(index) => setChosenName(entries[index]?.name)}
        />
      </SnapshotView>
    </div>
  );
}
