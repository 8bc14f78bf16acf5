import { useEffect, useState } from "preact/hooks";

import type { Curve } from "../plot/curve";
import { ApiError, get } from "./http";
import type { Job, JobEvent } from "./types";

interface JobStream {
  job?: Job;
  curve: Curve;
  error?: string;
}
const RETRY_MS = 1000;

function extend(curve: Curve, event: JobEvent): Curve {
  const columns = event.columns ?? curve.columns;
  if (!event.rows) return columns === curve.columns ? curve : { ...curve, columns };
  const added = event.rows.map((row) => (row.values ?? []).map(Number));
  return { columns, rows: curve.rows.slice(0, Number(event.first_row ?? 0)).concat(added) };
}

/** Follows a job and its curve until it ends, taking up a broken stream at the next row. */
export function useJobStream(id: string): JobStream {
  const [state, setState] = useState<JobStream>({ curve: { columns: [], rows: [] } });
  useEffect(() => {
    const stop = new AbortController();
    let { curve } = state;
    let source: EventSource | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const disconnect = (): void => {
      source?.close();
      clearTimeout(timer);
    };
    const retry = (): void => {
      disconnect();
      if (!stop.signal.aborted) timer = setTimeout(connect, RETRY_MS);
    };
    const listen = (job: Job): void => {
      disconnect();
      setState({ job, curve });
      source = new EventSource(`/api/jobs/${id}/events?first_row=${curve.rows.length}`);
      source.onmessage = ({ data }: MessageEvent<string>) => {
        const event = JSON.parse(data) as JobEvent;
        curve = extend(curve, event);
        setState((last) => ({ job: event.job ? { ...event.job, spec: job.spec } : last.job, curve }));
      };
      source.onerror = retry;
      source.addEventListener("end", () => stop.abort());
    };
    // An event stream does not say why it failed, so an ordinary request goes first.
    const connect = (): void => {
      get<Job>(`jobs/${id}`, stop.signal).then(listen, (error: unknown) => {
        if (error instanceof ApiError && !error.isPassing) setState({ curve, error: error.message });
        else retry();
      });
    };
    // A browser has six connections to a server, which hidden tabs must not use up.
    document.addEventListener("visibilitychange", () => (document.hidden ? disconnect() : connect()), {
      signal: stop.signal,
    });
    stop.signal.addEventListener("abort", disconnect);
    connect();
    return () => stop.abort();
  }, [id]);
  return state;
}
