/** When a load is tried again: for as long as the server is away, but only a few times if it answers with a failure. */

import { useEffect, useState } from "preact/hooks";

import { ApiError, isOutage, link, messageOf } from "./http";

const OUTAGE_PAUSE_MS = 2000;
const FAILURE_PAUSES_MS = [500, 1000, 2000];
const HIDDEN_SLOWDOWN = 10;

/** The loads that have been given up, each with its error. */
const stalled = new Map<Retries, string>();
const stalls = new EventTarget();

/** Calls `attempt` when it is due, until `signal` aborts. An attempt ends in `succeeded` or `failed`. */
export class Retries {
  private timer?: ReturnType<typeof setTimeout>;
  private failures = 0;

  constructor(
    private readonly attempt: () => void,
    private readonly signal: AbortSignal,
  ) {
    const hurry = (): void => {
      if (!document.hidden && (this.timer !== undefined || stalled.has(this))) this.resume();
    };
    link.addEventListener("back", hurry, { signal });
    document.addEventListener("visibilitychange", hurry, { signal });
    signal.addEventListener("abort", () => this.cancel());
  }

  after(milliseconds: number): void {
    this.cancel();
    if (this.signal.aborted) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.attempt();
    }, milliseconds);
  }

  resume(): void {
    if (stalled.has(this)) this.failures = 0;
    this.after(0);
  }

  /** With `every`, the next load follows after that many milliseconds. */
  succeeded(every?: number): void {
    this.failures = 0;
    if (every !== undefined) this.later(every);
  }

  /** False for a refusal, which another try would not change. */
  failed(error: unknown): boolean {
    if (isOutage(error)) {
      this.later(OUTAGE_PAUSE_MS);
      return true;
    }
    if (!(error instanceof ApiError && error.mayPass)) return false;
    const pause = FAILURE_PAUSES_MS[this.failures++];
    if (pause !== undefined) this.later(pause);
    else if (!this.signal.aborted) {
      stalled.set(this, messageOf(error));
      stalls.dispatchEvent(new Event("change"));
    }
    return true;
  }

  private later(milliseconds: number): void {
    this.after(document.hidden ? milliseconds * HIDDEN_SLOWDOWN : milliseconds);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (stalled.delete(this)) stalls.dispatchEvent(new Event("change"));
  }
}

export function resumeStalled(): void {
  for (const retries of [...stalled.keys()]) retries.resume();
}

/** The error of a load that has been given up, while there is one. */
export function useStall(): string | undefined {
  const [error, setError] = useState<string>();
  useEffect(() => {
    const update = (): void => setError([...stalled.values()][0]);
    update();
    stalls.addEventListener("change", update);
    return () => stalls.removeEventListener("change", update);
  }, []);
  return error;
}
