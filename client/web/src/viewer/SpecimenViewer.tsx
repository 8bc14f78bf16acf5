/** Loads the chosen snapshot of a job, or says why there is none. */

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { Check, Slider } from "./controls";
import { short } from "./scales";
import { SnapshotView } from "./SnapshotView";
import { useSnapshot, useSnapshotList, type SnapshotEntry } from "./useSnapshots";
import "./viewer.css";

const FRAME_MS = 150;
const SECONDS_PER_DAY = 86400;

/** `startAge` is in days, if the concrete ages. */
export interface Clock {
  isTrue: boolean;
  startAge?: number;
}

function moment(time: number, { isTrue, startAge }: Clock): string {
  if (startAge !== undefined) return `age ${short(startAge + time / SECONDS_PER_DAY, 3)} d, `;
  return isTrue ? `${short(1000 * time, 3)} ms, ` : "";
}

function describe({ name, time, displacement, load }: SnapshotEntry, clock: Clock): string {
  const force = Math.abs(load) < 1000 ? `${short(load, 3)} N` : `${short(load / 1000, 3)} kN`;
  return `${/^\d/.test(name) ? "" : `${name}, `}${moment(time, clock)}${short(displacement, 3)} mm, ${force}`;
}

/** The list of snapshots is fetched again whenever `version` changes. */
export function SpecimenViewer({
  jobId,
  version,
  running,
  clock,
}: {
  jobId: string;
  version: string;
  running: boolean;
  clock: Clock;
}): JSX.Element {
  const list = useSnapshotList(jobId, version);
  const entries = list.value ?? [];
  const [chosenName, setChosenName] = useState<string>();
  const found = entries.findIndex((entry) => entry.name === chosenName);
  const position = found >= 0 ? found : entries.length - 1;
  const entry = entries[position];
  const snapshot = useSnapshot(jobId, entry);
  const [plays, setPlays] = useState(false);
  const nextName = entries[(position + 1) % entries.length]?.name;
  // A frame waits for its snapshot, so that a slow link skips none.
  useEffect(() => {
    if (!plays || snapshot.loading) return undefined;
    const timer = setTimeout(() => setChosenName(nextName), FRAME_MS);
    return () => clearTimeout(timer);
  }, [plays, snapshot.loading, nextName]);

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
          shown={describe(entry, clock)}
          value={position}
          max={entries.length - 1}
          onChange={(index) => setChosenName(entries[index]?.name)}
        />
        {entries.length > 2 && <Check label="Play as a film" checked={plays} onChange={setPlays} />}
      </SnapshotView>
    </div>
  );
}
