import type { JSX } from "preact";

import type { Job, State } from "../api/types";
import { duration, words } from "../ui/format";

export function StateBadge({ state }: { state: State }): JSX.Element {
  return <span class={`badge ${state.toLowerCase()}`}>{words(state.toLowerCase())}</span>;
}

/** How far a running job is, or how long an ended one took. */
export function JobProgress({ job }: { job: Job }): JSX.Element | null {
  if (job.wait_reason) {
    return (
      <span class="muted" title={job.wait_reason}>
        Waiting
      </span>
    );
  }
  if (job.state === "QUEUED") return <span class="muted">Waiting for a core</span>;
  if (job.state !== "RUNNING") {
    if (!job.start_time || !job.end_time) return null;
    return (
      <span class="muted">Ran for {duration((Date.parse(job.end_time) - Date.parse(job.start_time)) / 1000)}</span>
    );
  }
  const { phase = "starting", fraction = 0, seconds_left: left } = job.progress ?? {};
  const solved = `${Math.floor(fraction * 100)}%${left === undefined ? "" : `, ${duration(left)} left`}`;
  return (
    <span class="progress">
      <progress value={fraction} aria-label="Progress" />
      <span>{phase === "solving" ? solved : `${words(phase)}…`}</span>
    </span>
  );
}

/** Leads to the study or the fit that a job belongs to, if it has one. */
export function Tag({ of, page, id }: { of: string; page: string; id?: string }): JSX.Element | null {
  return id ? <a class="tag" href={`#/${page}/${id}`}>{`${of} ${id}`}</a> : null;
}
