import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { jobFile } from "../api/http";
import type { Summary } from "../api/declared";
import { isActive, type FileList, type Job } from "../api/types";
import { useJobStream } from "../api/useJobStream";
import { useAction, useResource } from "../api/useResource";
import { JobProgress, StateBadge, Tag } from "../jobs/JobState";
import { ShareButton, useMayChange } from "../library/Sharing";
import type { Curve } from "../plot/curve";
import { useTitle } from "../router";
import { DownloadButton } from "../ui/actions";
import { moment, titleOf } from "../ui/format";
import { CancelButton, Card, DeleteButton, Empty, Loading, Missing, Notice, warningNotices } from "../ui/parts";
import { SpecimenViewer } from "../viewer/SpecimenViewer";
import { clockOf, CurveCard, EnergyCard } from "./Curves";
import { Files, Log } from "./Records";
import { Headlines, Results } from "./Results";

/** Changes whenever the job's files may have. */
function useVersion({ state }: Job): string {
  const [tick, setTick] = useState(0);
  useEffect(() => {
    if (state !== "RUNNING") return;
    const timer = setInterval(() => setTick((last) => (document.hidden ? last : last + 1)), 3000);
    return () => clearInterval(timer);
  }, [state]);
  return `${state}-${tick}`;
}

function Heading({ job }: { job: Job }): JSX.Element {
  const action = useAction();
  const path = `jobs/${job.id}`;
  const mayChange = useMayChange()(job);
  return (
    <>
      <header class="row spread">
        <div class="heading">
          <h1>{titleOf(job)}</h1>
          <div class="row">
            <span role="status">
              <StateBadge state={job.state} />
            </span>
            <span class="muted">
              Job {job.id} · {job.owner} · {moment(job.create_time)}
              {job.concrete && ` · ${job.concrete}`}
            </span>
            <Tag of="study" page="studies" id={job.study_id} />
            <Tag of="fit" page="fits" id={job.fit_id} />
            <JobProgress job={job} />
          </div>
        </div>
        <div class="row">
          <a class="button" href={`#/new?job=${job.id}`}>
            Edit a copy
          </a>
          <a class="button" href={`#/compare?jobs=${job.id}`}>
            Compare
          </a>
          {mayChange && <ShareButton path={path} what={`job ${job.id}`} />}
          {isActive(job) ? (
            mayChange && <CancelButton path={path} what="job" action={action} />
          ) : (
            <>
              <DownloadButton path={`${path}/report.html`} name={`report-job-${job.id}.html`} action={action}>
                Report
              </DownloadButton>
              {mayChange && !job.fit_id && <DeleteButton path={path} what={`job ${job.id}`} action={action} />}
              <a class="button primary" href={`/api/${path}/archive`} download>
                Download all
              </a>
            </>
          )}
        </div>
      </header>
      <Notice text={action.error} />
    </>
  );
}

function JobView({ job, curve }: { job: Job; curve: Curve }): JSX.Element {
  const { id } = job;
  const version = useVersion(job);
  const listing = useResource<FileList>(`jobs/${id}/files`, { version });
  const has = (name: string): boolean => listing.value?.files?.some((file) => file.name === name) ?? false;
  const summary = useResource<Summary>(
    has("summary.json") && !isActive(job) ? jobFile(id, "summary.json") : undefined,
  ).value;
  const paceDependentFrom = summary?.pace_dependent_from_mm;
  const reviewed = useMemo(() => ({ ...curve, paceDependentFrom }), [curve, paceDependentFrom]);
  const noSnapshots = isActive(job) ? (
    <Empty title="No snapshot yet">Cracks appear when the job ends, or at each snapshot if it asks for more.</Empty>
  ) : listing.current ? (
    <Empty title="This job saved no snapshots" />
  ) : (
    <Loading />
  );
  return (
    <>
      <Heading job={job} />
      <Notice text={job.error} />
      <Notice kind="warning" text={job.wait_reason} />
      {warningNotices(job.warnings)}
      {summary && job.state !== "SUCCEEDED" && (
        <Notice kind="warning" text="These figures cover only the part of the test that was run." />
      )}
      {summary && <Headlines summary={summary} />}
      <div class="pair">
        <CurveCard job={job} curve={reviewed} />
        <Card title="Specimen">
          {has("snapshots/index.csv") ? (
            <SpecimenViewer jobId={id} version={version} running={isActive(job)} clock={clockOf(job)} />
          ) : (
            noSnapshots
          )}
        </Card>
        {has("cracks.svg") && (
          <Card title="Cracks on the faces">
            <a href={`/api/${jobFile(id, "cracks.svg")}`} download>
              <img
                class="crack-map"
                src={`/api/${jobFile(id, "cracks.svg")}`}
                alt="The cracks on each face at the end of the run, numbered as in cracks.csv"
              />
            </a>
          </Card>
        )}
        <EnergyCard job={job} curve={curve} />
        {summary && <Results summary={summary} />}
        <Log id={id} version={version} />
        <Files id={id} files={listing.value?.files} />
      </div>
    </>
  );
}

export function JobPage({ id }: { id: string }): JSX.Element {
  const { job, curve, error } = useJobStream(id);
  useTitle(job?.name ?? `Job ${id}`);
  if (error) return <Missing title={`Job ${id} cannot be shown`} reason={error} />;
  return job ? <JobView job={job} curve={curve} /> : <Loading />;
}
