import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { Fit } from "../api/fitTypes";
import { post, randomId } from "../api/http";
import { useAction } from "../api/useResource";
import { DraftNotices } from "../drafts/DraftNotices";
import { useKeeping } from "../drafts/useKeeping";
import { TestCard } from "../fit/TestCard";
import type { ComposerProps } from "../new/Composer";
import { RunCard, useRunning } from "../new/RunCard";
import { fieldsOf } from "../new/spec";
import { jobBody } from "../new/start";
import { go } from "../router";
import { save } from "../ui/files";
import { Card, Notice } from "../ui/parts";
import { TomlText } from "../ui/TomlText";
import { FitFilesCard } from "./FitFilesCard";
import { FitVerdict } from "./FitVerdict";
import { KeyFields } from "./KeyFields";
import { TestKeys } from "./TestKeys";
import { useFitDraft } from "./useFitDraft";

export function FitComposer({ schema, start, picker }: ComposerProps): JSX.Element {
  const draft = useFitDraft({ toml: start.work.toml ?? "", files: start.work.files });
  const { toml, files, problems, plan } = draft;
  const running = useRunning(start.work.options);
  const keeping = useKeeping(start, { toml, files, options: running.options });
  const sending = useAction();
  // The same for a second try, so that a lost answer makes no second fit.
  const requestId = useMemo(randomId, [draft.revision, running.options]);
  const send = async (optionTerms: string): Promise<void> => {
    const { id } = await post<Fit>(`fits?request_id=${requestId}${optionTerms}`, jobBody(toml, files, "fit"));
    keeping.clear();
    go(`/fits/${id}`);
  };
  const saving = <button onClick={() => save("fit.toml", new Blob([toml]))}>Save</button>;
  const sheetHelp = <small class="muted">Mean values, in place of tests or beside them. One strength is enough</small>;
  return (
    <div class="with-side">
      <div class="stack">
        {picker}
        <DraftNotices keeping={keeping} />
        <div class="card">
          <KeyFields
            draft={draft}
            table=""
            fields={fieldsOf(schema, "FitSpec").filter(({ name }) => name === "name")}
          />
        </div>
        <FitFilesCard draft={draft} />
        <TestKeys schema={schema} draft={draft} />
        {plan?.tests?.map(
          (test, index) => test.measured && <TestCard key={index} test={test} fileName={`test-${index + 1}`} />,
        )}
        <Card title="Datasheet" tools={sheetHelp}>
          <KeyFields draft={draft} table="datasheet" fields={fieldsOf(schema, "Datasheet")} />
        </Card>
        <Card
          title="Mix"
          tools={<small class="muted">The parameters hold for this mix. It overrides the jobs' own</small>}
        >
          <KeyFields draft={draft} table="mix" fields={fieldsOf(schema, "Mix").filter(({ prominent }) => prominent)} />
        </Card>
        <RunCard title="Running each job" running={running} />
        <Card title="Fit file" tools={saving}>
          <TomlText
            label="The fit in TOML"
            text={toml}
            problems={problems}
            minRows={8}
            onChange={(text) => draft.change(() => ({ toml: text }))}
          />
        </Card>
      </div>
      <div class="stack sticky">
        <Card title={problems.length > 0 ? "To correct" : "Estimate"}>
          <div class="stack">
            <FitVerdict draft={draft} />
            <Notice text={sending.error} />
            <button
              class="primary"
              disabled={sending.busy || !draft.settled || !plan}
              onClick={() => sending.run(() => running.submit(send))}
            >
              {sending.busy ? "Submitting…" : "Start fit"}
            </button>
          </div>
        </Card>
      </div>
    </div>
  );
}
