/** Fetches the jobs and studies that are compared. */

import { ApiError, get, jobFile, request } from "../api/http";
import { isActive, type Job, type StudyReport, type Table } from "../api/types";
import type { Curve } from "../plot/curve";
import { activeJobs } from "../study/report";
import { titleOf } from "../ui/format";

export interface Source {
  name: string;
  live?: boolean;
  curve?: Curve;
  report?: StudyReport;
  error?: string;
}

async function loadJob(id: string, signal: AbortSignal): Promise<Source> {
  const job = await get<Job>(`jobs/${id}`, signal);
  const source = { name: `${titleOf(job)} (job ${id})`, live: isActive(job) };
  try {
    const text = await (await request(jobFile(id, "curve.csv"), { signal })).text();
    // What follows the last line break is a row that is still being written.
    const [columns = [], ...rows] = text
      .split("\n")
      .slice(0, -1)
      .map((line) => line.split(","));
    const summary = job.state === "SUCCEEDED" ? await request(jobFile(id, "summary.json"), { signal }) : undefined;
    const paceDependentFrom = ((await summary?.json()) as Table | undefined)?.pace_dependent_from_mm;
    return { ...source, curve: { columns, rows: rows.map((row) => row.map(Number)), paceDependentFrom } };
  } catch (error) {
    if (error instanceof ApiError && error.status === 404)
      return { ...source, error: `Job ${id} has no curve${source.live ? " yet" : ""}.` };
    throw error;
  }
}

async function loadStudy(id: string, signal: AbortSignal): Promise<Source> {
  const report = await get<StudyReport>(`studies/${id}/report`, signal);
  return { name: `${titleOf(report.study)} (study ${id})`, live: activeJobs(report.study) > 0, report };
}

/** What has ended is taken from `known`. One that cannot be had leaves the others standing. */
export async function loadSources(
  jobs: string[],
  studies: string[],
  known: Map<string, Source> | undefined,
  signal: AbortSignal,
): Promise<Map<string, Source>> {
  const load = async (key: string, fetchIt: () => Promise<Source>): Promise<[string, Source]> => {
    const last = known?.get(key);
    try {
      return [key, last && !last.live ? last : await fetchIt()];
    } catch (error) {
      if (error instanceof ApiError && !error.isPassing) return [key, { name: key, error: error.message }];
      throw error;
    }
  };
  return new Map(
    await Promise.all([
      ...jobs.map((id) => load(`job ${id}`, () => loadJob(id, signal))),
      ...studies.map((id) => load(`study ${id}`, () => loadStudy(id, signal))),
    ]),
  );
}
