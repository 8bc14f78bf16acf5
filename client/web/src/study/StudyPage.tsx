import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { post, remove } from "../api/http";
import type { ReportPoint, Study, StudyReport } from "../api/types";
import { useAction, useResource } from "../api/useResource";
import { headlineKeys, needsPeak, PEAKS } from "../job/Results";
import { JobBrowser } from "../jobs/JobBrowser";
import { AxesChoice, LOAD_AXES } from "../plot/AxesChoice";
import { Plot } from "../plot/Plot";
import { go, useTitle } from "../router";
import { label, moment, number, titleOf } from "../ui/format";
import { Card, DeleteButton, Loading, Missing, Notice, Warnings } from "../ui/parts";
import { activeJobs, jobsWithoutPeak, meanTraces, settingsOf, tally, warningsOf } from "./report";

function Figures({ points }: { points: ReportPoint[] }): JSX.Element | null {
  const figures = points.flatMap((point) => point.figures ?? []);
  const hasBrokenBars = figures.some(({ key, mean }) => key === "broken_bars" && mean);
  const keys = [
    ...headlineKeys([...new Set(figures.map(({ key }) => key))]),
    ...(hasBrokenBars ? ["broken_bars"] : []),
  ];
  if (keys.length === 0) return null;
  const cell = (point: ReportPoint, key: string): JSX.Element => {
    const found = point.figures?.find((entry) => entry.key === key);
    const unpeaked = jobsWithoutPeak(point);
    if (found && unpeaked > 0 && needsPeak(key)) {
      return (
        <td key={key} class="figure doubtful">
          no peak in {unpeaked} of {point.members?.length}
        </td>
      );
    }
    return (
      <td key={key} class="figure">
        {found && number(found.mean ?? 0)}
        {found?.deviation !== undefined && <span class="muted"> ± {number(found.deviation, 2)}</span>}
        {found && unpeaked > 0 && PEAKS.includes(key) && " so far"}
      </td>
    );
  };
  return (
    <Card title="Means and standard deviations">
      <div class="scrolls" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>Settings</th>
              <th class="figure">Jobs</th>
              {keys.map((key) => (
                <th key={key} class="figure">
                  {label(key)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {points.map((point, index) => (
              <tr key={index}>
                <td>{settingsOf(point) || "As submitted"}</td>
                <td class="figure">{point.members?.length ?? 0}</td>
                {keys.map((key) => cell(point, key))}
              </tr>
            ))}
          </tbody>
        </table>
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
  useTitle(study?.name ?? `Study ${id}`);
  if (!study)
    return current ? <Missing title={`Study ${id} cannot be shown`} reason={error} /> : <Loading error={error} />;
  return (
    <>
      <header class="row spread">
        <div class="heading">
          <h1>{titleOf(study)}</h1>
          <span class="muted">
            Study {id} · {study.owner} · {moment(study.create_time)} · <span role="status">{tally(study)}</span>
          </span>
        </div>
        <div class="row">
          <a class="button" href={`#/compare?studies=${id}`}>
            Compare
          </a>
          {activeJobs(study) > 0 ? (
            <button class="danger" disabled={action.busy} onClick={() => action.run(() => post(`${path}/cancel`))}>
              Cancel study
            </button>
          ) : (
            <DeleteButton
              what={`study ${id} and its jobs`}
              onDelete={() => action.run(() => remove(path).then(() => go("/studies")))}
            />
          )}
        </div>
      </header>
      <Notice text={action.error ?? reportError} />
      <Warnings texts={report ? warningsOf(report) : []} />
      <Card title="Mean curves" tools={<AxesChoice axes={axes} columns={[]} onChange={setAxes} />}>
        <Plot traces={traces} axes={axes} fileName={`study-${id}`} emptyText="Curves appear as jobs succeed." />
      </Card>
      <Figures points={report?.points ?? []} />
      <JobBrowser studyId={id} />
    </>
  );
}
