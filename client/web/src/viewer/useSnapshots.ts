/** Fetches the list of a job's snapshots, and the one that is chosen. */

import { useCallback, useEffect, useState } from "preact/hooks";

import { parseSnapshot, type Snapshot } from "./viewFile";

export interface SnapshotEntry {
  name: string;
  displacement: number;
  load: number;
}

export interface Loaded<T> {
  value?: T;
  error?: string;
  loading: boolean;
}

const RETRY_MILLISECONDS = 5000;

/** The last value stays while the next one loads. A missing file gives no value. */
function useFile<T>(url: string | undefined, version: string, read: (response: Response) => Promise<T>): Loaded<T> {
  const [state, setState] = useState<Loaded<T>>({ loading: true });
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    if (state.error === undefined || state.loading) return;
    const retry = setTimeout(() => {
      setAttempt((count) => count + 1);
    }, RETRY_MILLISECONDS);
    return () => {
      clearTimeout(retry);
    };
  }, [state]);
  useEffect(() => {
    if (url === undefined) return;
    const request = new AbortController();
    const load = async (): Promise<Loaded<T>> => {
      const response = await fetch(url, { signal: request.signal });
      if (response.status === 404) return { loading: false };
      if (!response.ok) throw new Error(`The server answered ${String(response.status)}.`);
      return { value: await read(response), loading: false };
    };
    setState((last) => ({ ...last, loading: true }));
    load().then(setState, (error: unknown) => {
      if (!request.signal.aborted) setState({ error: error instanceof Error ? error.message : "", loading: false });
    });
    return () => {
      request.abort();
    };
  }, [url, version, read, attempt]);
  return state;
}

async function readIndex(response: Response): Promise<SnapshotEntry[]> {
  const [columns = [], ...rows] = (await response.text())
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => ({
    name: row[0] ?? "",
    displacement: Number(row[columns.indexOf("displacement_mm")]),
    load: Number(row[columns.indexOf("load_N")]),
  }));
}

const folderOf = (jobId: string): string => `/api/jobs/${encodeURIComponent(jobId)}/files/snapshots`;

export function useSnapshotList(jobId: string, version: string): Loaded<SnapshotEntry[]> {
  return useFile(`${folderOf(jobId)}/index.csv`, version, readIndex);
}

export function useSnapshot(
  jobId: string,
  entry: SnapshotEntry | undefined,
): Loaded<{ snapshot: Snapshot; travel: number }> {
  const url = entry && `${folderOf(jobId)}/${encodeURIComponent(entry.name)}.view`;
  const travel = entry?.displacement || 0;
  // The travel stays with its snapshot, which is still shown while the next one loads.
  const read = useCallback(
    async (response: Response) => ({ snapshot: parseSnapshot(await response.arrayBuffer()), travel }),
    [travel],
  );
  return useFile(url, "", read);
}
