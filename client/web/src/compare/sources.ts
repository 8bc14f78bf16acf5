/** Fetches the jobs and studies that are compared. */

import type { Summary } from "../api/declared";
import { ApiError, get, isOutage, jobFile, request } from "../api/http";
import { isActive, type Job, type ReportPoint, type StudyReport } from "../api/types";
import { traceOf, type Axes, type Curve, type Trace } from "../plot/curve";
import { activeJobs, bandsOf, meanTraces, settingsOf, shownPoints, warningsOf } from "../study/report";
import { quantity, titleOf } from "../ui/format";

export interface Source {
  name: string;
  live?: boolean;
  curve?: Curve;
  report?: StudyReport;
  /** The choice of jobs and studies for which it could not be loaded. */
  failedIn?: string;
  error?: string;
  warnings?: string[];
}

const SHARING_HINT = ". If it is a colleague's, ask them to save the comparison and share it with you.";

function doubtsOf({ state, error }: Job): string[] {
  if (state === "FAILED") return [`it failed, so its curve is cut short: ${error ?? ""}`];
  return state === "CANCELLED" ? ["it was cancelled, so its curve is cut short"] : [];
}

async function loadJob(id: string, signal: AbortSignal): Promise<Source> {
  const job = await get<Job>(`jobs/${id}`, signal);
  const source = {
    name: `${titleOf(job)} (job ${id})`,
    live: isActive(job),
    warnings: [...doubtsOf(job), ...(job.warnings ?? [])],
  };
  try {
    const text = await (await request(jobFile(id, "curve.csv"), { signal })).text();
    // What follows the last line break is a row that is still being written.
    const [columns = [], ...rows] = text
      .split("\n")
      .slice(0, -1)
      .map((line) => line.split(","));
    const summary = job.state === "SUCCEEDED" ? await request(jobFile(id, "summary.json"), { signal }) : undefined;
    const paceDependentFrom = ((await summary?.json()) as Summary | undefined)?.pace_dependent_from_mm;
    return { ...source, curve: { columns, rows: rows.map((row) => row.map(Number)), paceDependentFrom } };
  } catch (error) {
    if (error instanceof ApiError && error.status === 404)
      return { ...source, error: `Job ${id} has no curve${source.live ? " yet" : ""}.` };
    throw error;
  }
}

async function loadStudy(id: string, signal: AbortSignal): Promise<Source> {
  const report = await get<StudyReport>(`studies/${id}/report`, signal);
  return {
    name: `${titleOf(report.study)} (study ${id})`,
    live: activeJobs(report.study) > 0,
    report,
    warnings: warningsOf(report),
  };
}

export function tracesOf({ name, curve, report }: Source, axes: Axes): Trace[] {
  if (report) return meanTraces(report, axes, name);
  return curve ? [traceOf(name, curve, axes)].filter(({ x }) => x.length > 0) : [];
}

/** Why the source, or a part of it, is not on these axes. */
export function gapsOf({ name, curve, report, error }: Source, axes: Axes): string[] {
  if (error) return [error];
  const gap = (what: string, columns: string[], isEmpty: boolean): string[] => {
    const lacking = [...new Set([axes.y, axes.x])].filter((key) => !columns.includes(key));
    if (isEmpty) return [`${what} is not drawn: it has no curve so far.`];
    const names = lacking.map((key) => `"${quantity(key).name}"`).join(" or ");
    return lacking.length > 0 ? [`${what} is not drawn: it has no ${names}.`] : [];
  };
  if (curve) return gap(name, curve.columns, curve.rows.length === 0);
  if (!report) return [];
  const points = shownPoints(report);
  const columnsOf = (point: ReportPoint): string[] => bandsOf(point).map(({ column }) => column);
  const isEmpty = (point: ReportPoint): boolean => !point.bands?.[0]?.mean;
  if (meanTraces(report, axes).length === 0) return gap(name, points.flatMap(columnsOf), points.every(isEmpty));
  return points.flatMap((point) => gap(`${name} with ${settingsOf(point)}`, columnsOf(point), isEmpty(point)));
}

/** What has ended is taken from `known`. One that cannot be had leaves the others standing. */
export async function loadSources(
  jobs: string[],
  studies: string[],
  known: Map<string, Source> | undefined,
  signal: AbortSignal,
): Promise<Map<string, Source>> {
  const choice = `${jobs.join()} ${studies.join()}`;
  const load = async (key: string, fetchIt: () => Promise<Source>): Promise<[string, Source]> => {
    const last = known?.get(key);
    try {
      return [key, last && !last.live && (last.failedIn ?? choice) === choice ? last : await fetchIt()];
    } catch (error) {
      // What failed is asked for again when the user next changes the choice.
      if (error instanceof ApiError && !isOutage(error))
        return [
          key,
          {
            name: key,
            error: `${key} is not drawn: ${error.message}${error.status === 404 ? SHARING_HINT : ""}`,
            failedIn: choice,
          },
        ];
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
