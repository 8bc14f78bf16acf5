import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { post, randomId } from "../api/http";
import type { Schema } from "../api/types";
import { useAction } from "../api/useResource";
import { DraftNotices } from "../drafts/DraftNotices";
import { useKeeping } from "../drafts/useKeeping";
import type { Opening } from "../drafts/useOpening";
import { SetUp } from "../drawing/SetUp";
import { go } from "../router";
import { Card, Empty, Notice, Segments } from "../ui/parts";
import type { Form } from "./controls";
import { JobForm } from "./JobForm";
import { reveal } from "./Problems";
import { RunCard, useRunning } from "./RunCard";
import { jobBody } from "./start";
import { addTable, planQuery, requireSoundSweeps, StudyOptions, type Plan } from "./StudyOptions";
import { TomlEditor } from "./TomlEditor";
import { useDraft } from "./useDraft";
import { Verdict } from "./Verdict";

function Editor({ form, view }: { form: Form; view: string }): JSX.Element {
  const { toml, hasForm } = form.draft;
  if (view === "toml" && toml !== undefined) return <TomlEditor form={form} toml={toml} />;
  if (view === "form" && hasForm) return <JobForm form={form} />;
  return (
    <div class="card">
      {view === "form" && hasForm === false ? (
        <Empty title="The text has errors">Correct them in the TOML view, and the form comes back.</Empty>
      ) : (
        <Empty title={view === "form" ? "Reading the text…" : "Writing the text…"} />
      )}
    </div>
  );
}

export interface ComposerProps {
  schema: Schema;
  start: Opening;
  picker: ComponentChildren;
}

export function Composer({ schema, start, picker }: ComposerProps): JSX.Element {
  const draft = useDraft(schema, start.work);
  const [view, setView] = useState(start.work.view === "toml" ? "toml" : "form");
  const [plan, setPlan] = useState<Plan>(start.work.plan ?? { seeds: "", sweeps: [] });
  const running = useRunning(start.work.options);
  const keeping = useKeeping(start, { ...draft.typed, view, plan, options: running.options });
  const sending = useAction();
  // The same for a second try, so that a lost answer makes no second job.
  const requestId = useMemo(randomId, [draft.revision, plan, running.options]);
  const query = planQuery(plan).toString();
  const isStudy = query !== "" || plan.table !== undefined || plan.isPrediction === true;
  const form = { schema, draft, problems: draft.checked?.problems ?? [] };

  const send = async (optionTerms: string): Promise<void> => {
    requireSoundSweeps(plan);
    const { toml, files, problems } = draft.settled && draft.checked ? draft.checked : await draft.check();
    if (problems[0]) {
      reveal(problems[0]);
      return;
    }
    const collection = isStudy ? "studies" : "jobs";
    const { id } = await post<{ id: string }>(
      `${plan.isPrediction ? "predictions" : collection}?request_id=${requestId}${optionTerms}${query && "&"}${query}`,
      addTable(plan, jobBody(toml, files)),
    );
    keeping.clear();
    go(`/${collection}/${id}`);
  };
  // It is no <form>, in which Enter in any field would run the job.
  return (
    <div class="with-side composer">
      <div class="stack">
        <div class="row spread">
          {picker}
          <Segments
            label="View"
            value={view}
            options={[
              ["form", "Form"],
              ["toml", "TOML"],
            ]}
            onChange={setView}
          />
        </div>
        <DraftNotices keeping={keeping} />
        <Editor form={form} view={view} />
        <StudyOptions schema={schema} job={draft.spec} plan={plan} onChange={setPlan} />
        <RunCard title={isStudy ? "Running each job" : "Running"} running={running} />
      </div>
      <div class="stack sticky">
        <SetUp drawing={draft.drawing} />
        <Card title={form.problems.length > 0 ? "To correct" : isStudy ? "Estimate for each job" : "Estimate"}>
          <div class="stack">
            <Verdict draft={draft} withLines={view === "toml"} />
            <Notice text={sending.error} />
            <button
              class="primary"
              disabled={sending.busy || draft.isReadingFiles}
              onClick={() => sending.run(() => running.submit(send))}
            >
              {sending.busy ? "Submitting…" : plan.isPrediction ? "Run prediction" : isStudy ? "Run study" : "Run job"}
            </button>
          </div>
        </Card>
      </div>
    </div>
  );
}
