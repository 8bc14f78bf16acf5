/** Fetches the list of a job's snapshots, and the one that is chosen. */

import { ApiError, jobFile, request } from "../api/http";
import { useLoad } from "../api/useResource";
import { parseSnapshot, type Snapshot } from "./viewFile";

export interface SnapshotEntry {
  name: string;
  /** In seconds. */
  time: number;
  displacement: number;
  load: number;
}

export interface Loaded<T> {
  value?: T;
  error?: string;
  loading: boolean;
}

const NOT_FOUND = 404;

/** The last value stays while the next one loads. A missing file gives no value. */
function useFile<T>(path: string | undefined, version: string, read: (response: Response) => Promise<T>): Loaded<T> {
  const { value, error, current } = useLoad(path && `${path} ${version}`, async (signal) => {
    try {
      return await read(await request(path ?? "", { signal }));
    } catch (failure) {
      if (failure instanceof ApiError && failure.status === NOT_FOUND) return undefined;
      throw failure;
    }
  });
  return { value, error: current || value === undefined ? error : undefined, loading: !current };
}

async function readIndex(response: Response): Promise<SnapshotEntry[]> {
  const [columns = [], ...rows] = (await response.text())
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => ({
    name: row[0] ?? "",
    time: Number(row[columns.indexOf("time_s")]),
    displacement: Number(row[columns.indexOf("displacement_mm")]),
    load: Number(row[columns.indexOf("load_N")]),
  }));
}

export function useSnapshotList(jobId: string, version: string): Loaded<SnapshotEntry[]> {
  return useFile(jobFile(jobId, "snapshots/index.csv"), version, readIndex);
}

export function useSnapshot(
  jobId: string,
  entry: SnapshotEntry | undefined,
): Loaded<{ snapshot: Snapshot; travel: number }> {
  const travel = entry?.displacement || 0;
  // The travel stays with its snapshot, which is still shown while the next one loads.
  return useFile(entry && jobFile(jobId, `snapshots/${entry.name}.view`), String(travel), async (response) => ({
    snapshot: parseSnapshot(await response.arrayBuffer()),
    travel,
  }));
}
