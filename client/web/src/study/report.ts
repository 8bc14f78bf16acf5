import type { ReportPoint, Study, StudyReport } from "../api/types";
import type { Axes, Trace } from "../plot/curve";

export const activeJobs = (study: Study): number => (study.queued ?? 0) + (study.running ?? 0);
export const settingsOf = (point: ReportPoint): string =>
  (point.settings ?? []).map(({ key, value = "" }) => `${key} = ${value}`).join(", ");

export function tally(study: Study): string {
  const states = (["running", "queued", "succeeded", "failed", "cancelled"] as const).filter((state) => study[state]);
  return states.map((state) => `${study[state] ?? 0} ${state}`).join(", ");
}

/** The mean curve of each point, with its deviation if it has several jobs. */
export function meanTraces(report: StudyReport, axes: Axes, prefix = ""): Trace[] {
  return (report.points ?? []).flatMap((point) => {
    const [x, y] = [axes.x, axes.y].map((key) => point.bands?.find((band) => band.column === key));
    if (!x?.mean || !y?.mean) return [];
    const jobs = point.members?.length ?? 0;
    const name = [prefix, settingsOf(point), jobs > 1 ? `mean of ${jobs} ± 1 deviation` : "1 job"]
      .filter(Boolean)
      .join(" · ");
    return [
      { name, x: x.mean, y: y.mean, spread: jobs > 1 ? { x: x.deviation ?? [], y: y.deviation ?? [] } : undefined },
    ];
  });
}
