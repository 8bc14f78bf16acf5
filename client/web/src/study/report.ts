import type { Band, ReportPoint, Study, StudyReport } from "../api/types";
import type { Axes, Trace } from "../plot/curve";
import { FIGURE_KINDS } from "../ui/format";

export const activeJobs = (study: Study): number => (study.queued ?? 0) + (study.running ?? 0);
export const settingsOf = (point: ReportPoint): string =>
  point.name ?? (point.settings ?? []).map(({ key, value = "" }) => `${key} = ${value}`).join(", ");

/** Points that were drawn count together. */
export const shownPoints = ({ points = [], overall }: StudyReport): ReportPoint[] => (overall ? [overall] : points);

export const bandsOf = (point: ReportPoint): Band[] => [...(point.bands ?? []), ...(point.gauge_bands ?? [])];

export const bandColumns = (report: StudyReport): string[] =>
  shownPoints(report).flatMap((point) => bandsOf(point).map(({ column }) => column));

/** What sets each of the study's jobs apart, by its id. */
export function jobLabels({ points = [] }: Study): Map<string, string> {
  return new Map(
    points.flatMap((point) =>
      (point.members ?? []).map(
        ({ job_id: id, seed = 0 }) => [id, [settingsOf(point), `seed ${seed}`].filter(Boolean).join(", ")] as const,
      ),
    ),
  );
}

export function tally(study: Study): string {
  const states = (["running", "queued", "succeeded", "failed", "cancelled"] as const).filter((state) => study[state]);
  return states.map((state) => `${study[state] ?? 0} ${state}`).join(", ");
}

/** How many of the point's jobs report a strength although they never passed a peak. */
export function jobsWithoutPeak({ figures = [] }: ReportPoint): number {
  if (!figures.some(({ key }) => FIGURE_KINDS.get(key)?.needsPeak)) return 0;
  return figures.find(({ key }) => key === "peak_reached")?.values?.filter((value) => value === 0).length ?? 0;
}

const MOST_JOBS_NAMED = 8;

function jobsText(ids: string[]): string {
  const more = ids.length > MOST_JOBS_NAMED ? ` and ${ids.length - MOST_JOBS_NAMED} more` : "";
  return `${ids.length > 1 ? "jobs" : "job"} ${ids.slice(0, MOST_JOBS_NAMED).join(", ")}${more}`;
}

/** Each warning of the study's jobs once, with the jobs that have it, and what the means leave out. */
export function warningsOf({ study, points = [], prediction }: StudyReport): string[] {
  if (prediction) return (prediction.notices ?? []).map(({ text }) => text);
  const jobs = new Map<string, string[]>();
  for (const { text, job_ids: ids = [] } of points.flatMap(({ warnings = [] }) => warnings))
    jobs.set(text, [...(jobs.get(text) ?? []), ...ids]);
  const lost = (study.failed ?? 0) + (study.cancelled ?? 0);
  const gap = `the means leave out ${lost} ${lost > 1 ? "jobs" : "job"} that did not succeed`;
  return [...(lost > 0 ? [gap] : []), ...[...jobs].map(([text, ids]) => `${jobsText(ids)}: ${text}`)];
}

/** The mean curve of each point, with its deviation if it has several jobs. */
export function meanTraces(report: StudyReport, axes: Axes, prefix = ""): Trace[] {
  return shownPoints(report).flatMap((point) => {
    const [x, y] = [axes.x, axes.y].map((key) => bandsOf(point).find((band) => band.column === key));
    if (!x?.mean || !y?.mean) return [];
    const jobs = point.members?.length ?? 0;
    const unpeaked = jobsWithoutPeak(point);
    const name = [
      prefix,
      settingsOf(point),
      jobs > 1 ? `mean of ${jobs} ± 1 deviation` : "1 job",
      unpeaked > 0 && `no peak in ${unpeaked}`,
    ]
      .filter(Boolean)
      .join(" · ");
    return [
      { name, x: x.mean, y: y.mean, spread: jobs > 1 ? { x: x.deviation ?? [], y: y.deviation ?? [] } : undefined },
    ];
  });
}
