import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import type { Fit } from "../api/fitTypes";
import { follow } from "../api/follow";
import { isActive } from "../api/types";
import { useAction } from "../api/useResource";
import { JobBrowser } from "../jobs/JobBrowser";
import { StateBadge } from "../jobs/JobState";
import { useTitle } from "../router";
import { moment, titleOf } from "../ui/format";
import { CancelButton, DeleteButton, Loading, Missing, Notice, warningNotices } from "../ui/parts";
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
          {isActive(fit) ? (
            <CancelButton path={path} what="fit" action={action} />
          ) : (
            // The server refuses until the last run has stopped.
            !fit.active_runs && <DeleteButton path={path} what={`fit ${fit.id} and its runs`} action={action} />
          )}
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
