import type { JSX } from "preact";

import { ApiError, isOutage, messageOf, post, remove } from "../api/http";
import type { Action } from "../api/useResource";
import { ConfirmedDelete } from "../ui/parts";

const NOT_FOUND = 404;
const MOST_FAULTS_SHOWN = 3;

interface Props {
  chosen: string[];
  action: Action;
  /** The job has gone, so its tick goes too. */
  onGone: (id: string) => void;
}

/** Cancels or deletes the ticked jobs. One that is refused does not hold up the others. */
export function BulkActions({ chosen, action, onGone }: Props): JSX.Element | null {
  if (chosen.length === 0) return null;
  const forEach = (work: (id: string) => Promise<unknown>): void =>
    action.run(async () => {
      const faults: string[] = [];
      // Newest first, so that none starts in the place of one that has just stopped.
      for (const id of chosen.toSorted((a, b) => Number(b) - Number(a))) {
        await work(id).catch((error: unknown) => {
          if (isOutage(error)) throw error;
          if (error instanceof ApiError && error.status === NOT_FOUND) onGone(id);
          else faults.push(messageOf(error));
        });
      }
      if (faults.length > 0)
        throw new Error(
          `${faults.length} of ${chosen.length} were refused: ${faults.slice(0, MOST_FAULTS_SHOWN).join("; ")}.`,
        );
    });
  return (
    <>
      <button disabled={action.busy} onClick={() => forEach((id) => post(`jobs/${id}/cancel`))}>
        Cancel {chosen.length}
      </button>
      <ConfirmedDelete
        label={`Delete ${chosen.length}`}
        what={`${chosen.length > 1 ? "jobs" : "job"} ${chosen.join(", ")}`}
        onDelete={() => forEach((id) => remove(`jobs/${id}`).then(() => onGone(id)))}
      />
      <button class="quiet" onClick={() => chosen.forEach(onGone)}>
        Untick all
      </button>
    </>
  );
}
