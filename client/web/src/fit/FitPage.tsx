import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import type { Fit } from "../api/fitTypes";
import { follow } from "../api/follow";
import { post } from "../api/http";
import { isActive, tableOf } from "../api/types";
import { useAction } from "../api/useResource";
import { JobBrowser } from "../jobs/JobBrowser";
import { StateBadge } from "../jobs/JobState";
import { ShareButton, useMayChange } from "../library/Sharing";
import { MixFacts } from "../new/MixFacts";
import { go, useTitle } from "../router";
import { DownloadButton, SaveAsButton } from "../ui/actions";
import { moment, titleOf } from "../ui/format";
import { CancelButton, Card, DeleteButton, Loading, Missing, Notice, warningNotices } from "../ui/parts";
import { FitProgress, MatchBadge } from "./FitProgress";
import { Correlations, Parameters } from "./Parameters";
import { TestCard } from "./TestCard";

function useFitStream(id: string): { fit?: Fit; error?: string } {
  const [state, setState] = useState<{ fit?: Fit; error?: string }>({});
  useEffect(() => {
    const show = (fit: Fit): void => setState({ fit });
    return follow(`fits/${id}`, { onStart: show, onEvent: show, onRefusal: (error) => setState({ error }) });
  }, [id]);
  return state;
}

function Heading({ fit }: { fit: Fit }): JSX.Element {
  const action = useAction();
  const path = `fits/${fit.id}`;
  const hasMaterial = fit.state === "SUCCEEDED";
  const mayChange = useMayChange()(fit);
  const saveAs = (name: string): Promise<void> =>
    post(`concretes?name=${encodeURIComponent(name)}&fit=${fit.id}`).then(() => go("/library"));
  return (
    <>
      <header class="row spread">
        <div class="heading">
          <h1>{titleOf(fit)}</h1>
          <div class="row">
            <span role="status">
              <StateBadge state={fit.state} /> <MatchBadge fit={fit} />
            </span>
            <span class="muted">
              Fit {fit.id} · {fit.owner} · {moment(fit.create_time)}
            </span>
            <FitProgress fit={fit} />
          </div>
        </div>
        <div class="row">
          {["fit.json", "fit.svg", ...(hasMaterial ? ["material.toml"] : [])].map((name) => (
            <a key={name} class="button" href={`/api/${path}/files/${name}`} download title={`Download ${name}`}>
              {name}
            </a>
          ))}
          <a class="button" href={`#/fits/new?fit=${fit.id}`}>
            Edit a copy
          </a>
          {!isActive(fit) && (
            <DownloadButton path={`${path}/report.html`} name={`report-fit-${fit.id}.html`} action={action}>
              Report
            </DownloadButton>
          )}
          {hasMaterial && (
            <SaveAsButton
              label="Save as a concrete"
              help="Any job can then take this name as its preset. A name that you have used gets a new version."
              onSave={saveAs}
            />
          )}
          {mayChange && <ShareButton path={path} what={`fit ${fit.id}`} also="its runs and its measurements" />}
          {isActive(fit)
            ? mayChange && <CancelButton path={path} what="fit" action={action} />
            : // The server refuses until the last run has stopped.
              mayChange &&
              !fit.active_runs && <DeleteButton path={path} what={`fit ${fit.id} and its runs`} action={action} />}
          {hasMaterial && (
            <a class="button primary" href={`#/new?fit=${fit.id}`}>
              New job with this material
            </a>
          )}
        </div>
      </header>
      <Notice text={action.error} />
    </>
  );
}

export function FitPage({ id }: { id: string }): JSX.Element {
  const { fit, error } = useFitStream(id);
  const [showsRuns, setShowsRuns] = useState(false);
  useTitle(fit?.name ?? `Fit ${id}`);
  if (error) return <Missing title={`Fit ${id} cannot be shown`} reason={error} />;
  if (!fit) return <Loading />;
  return (
    <>
      <Heading fit={fit} />
      <Notice text={fit.error} />
      {warningNotices(fit.warnings)}
      <div class="pair">
        {fit.tests?.map((test, index) => (
          <TestCard key={index} test={test} fileName={`fit-${id}-test-${index + 1}`} />
        ))}
        <Parameters fit={fit} />
        <Correlations parameters={fit.parameters} />
        {fit.material?.mix && (
          <Card title="Mix">
            <MixFacts mix={tableOf(fit.material.mix)} caption="The parameters hold for this mix." />
          </Card>
        )}
      </div>
      <div class="row">
        <button aria-expanded={showsRuns} onClick={() => setShowsRuns(!showsRuns)}>
          {showsRuns ? "Hide the runs" : "Show the runs"}
        </button>
      </div>
      {showsRuns && <JobBrowser fitId={id} />}
    </>
  );
}
