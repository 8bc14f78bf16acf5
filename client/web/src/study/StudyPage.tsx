import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { ReportPoint, Study, StudyReport } from "../api/types";
import { useAction, useResource } from "../api/useResource";
import { HEADLINES } from "../job/Results";
import { JobBrowser } from "../jobs/JobBrowser";
import { ShareButton, useMayChange } from "../library/Sharing";
import { AxesChoice, LOAD_AXES } from "../plot/AxesChoice";
import { Plot } from "../plot/Plot";
import { useTitle } from "../router";
import { DownloadButton } from "../ui/actions";
import { DataTable, type TableColumn } from "../ui/DataTable";
import { figure, FIGURE_KINDS, moment, quantity, titleOf } from "../ui/format";
import { CancelButton, Card, DeleteButton, Loading, Missing, Notice, Warnings } from "../ui/parts";
import { Comparison } from "./Comparison";
import { PredictionCards } from "./Prediction";
import {
  activeJobs,
  bandColumns,
  jobLabels,
  jobsWithoutPeak,
  meanTraces,
  settingsOf,
  shownPoints,
  tally,
  warningsOf,
} from "./report";

function Statistic({ point, name }: { point: ReportPoint; name: string }): JSX.Element | null {
  const found = point.figures?.find(({ key }) => key === name);
  if (!found) return null;
  const [kind, unpeaked] = [FIGURE_KINDS.get(name), jobsWithoutPeak(point)];
  if (unpeaked > 0 && kind?.needsPeak)
    return <span class="doubtful">{`no peak in ${unpeaked} of ${point.members?.length ?? 0}`}</span>;
  return (
    <>
      {figure(name, found.mean ?? 0)}
      {found.deviation !== undefined && <span class="muted"> ± {figure(name, found.deviation, 2)}</span>}
      {unpeaked > 0 && kind?.role === "peak" && " so far"}
    </>
  );
}

function Figures({ id, points }: { id: string; points: ReportPoint[] }): JSX.Element | null {
  const figures = points.flatMap((point) => point.figures ?? []);
  const keys = HEADLINES.filter((name) => figures.some(({ key }) => key === name));
  if (figures.some(({ key, mean }) => key === "broken_bars" && mean)) keys.push("broken_bars");
  if (keys.length === 0) return null;
  const columns: TableColumn<ReportPoint>[] = [
    ["Settings", (point) => settingsOf(point) || "As submitted"],
    ["Jobs", (point) => point.members?.length ?? 0, "figure"],
    ...keys.map((key): TableColumn<ReportPoint> => [
      quantity(key).name,
      (point) => <Statistic point={point} name={key} />,
      "figure",
    ]),
  ];
  return (
    <Card
      title="Means and standard deviations"
      tools={
        <a class="button" href={`/api/studies/${id}/files/results.csv`} download>
          Save table
        </a>
      }
    >
      <div class="scrolls" tabIndex={0}>
        <DataTable rows={points} columns={columns} />
      </div>
    </Card>
  );
}

export function StudyPage({ id }: { id: string }): JSX.Element {
  const path = `studies/${id}`;
  const { value: study, error, current } = useResource<Study>(path, { every: 1000 });
  const { value: report, error: reportError } = useResource<StudyReport>(study && `${path}/report`, {
    version: study && [study.succeeded, study.failed, study.cancelled].join(),
  });
  const [axes, setAxes] = useState(LOAD_AXES);
  const traces = useMemo(() => (report ? meanTraces(report, axes) : []), [report, axes]);
  const action = useAction();
  const mayChange = useMayChange()(study ?? {});
  useTitle(study?.name ?? `Study ${id}`);
  if (!study)
    return current ? <Missing title={`Study ${id} cannot be shown`} reason={error} /> : <Loading error={error} />;
  return (
    <>
      <header class="row spread">
        <div class="heading">
          <h1>{titleOf(study)}</h1>
          <span class="muted">
            {study.design ? "Prediction" : "Study"} {id} · {study.owner} · {moment(study.create_time)} ·{" "}
            <span role="status">{tally(study)}</span>
          </span>
        </div>
        <div class="row">
          <a class="button" href={`#/compare?studies=${id}`}>
            Compare
          </a>
          {study.succeeded && (
            <DownloadButton path={`${path}/report.html`} name={`report-study-${id}.html`} action={action}>
              Report
            </DownloadButton>
          )}
          {mayChange && <ShareButton path={path} what={`study ${id}`} also="its jobs" />}
          {mayChange && activeJobs(study) > 0 && <CancelButton path={path} what="study" action={action} />}
          {mayChange && activeJobs(study) === 0 && (
            <DeleteButton path={path} what={`study ${id} and its jobs`} action={action} />
          )}
          {activeJobs(study) === 0 && (
            <a class="button primary" href={`/api/${path}/archive`} download>
              Download all
            </a>
          )}
        </div>
      </header>
      <Notice text={action.error ?? reportError} />
      <Warnings texts={report ? warningsOf(report) : []} />
      {report?.prediction && <PredictionCards id={id} prediction={report.prediction} />}
      {report?.comparison && <Comparison report={report} compared={report.comparison} />}
      <Card
        title="Mean curves"
        tools={<AxesChoice axes={axes} columns={report ? bandColumns(report) : []} onChange={setAxes} />}
      >
        <Plot traces={traces} axes={axes} fileName={`study-${id}`} emptyText="Curves appear as jobs succeed." />
      </Card>
      {report && !report.prediction && <Figures id={id} points={shownPoints(report)} />}
      <JobBrowser studyId={id} labels={jobLabels(study)} />
    </>
  );
}
