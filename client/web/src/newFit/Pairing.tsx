import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { isInline, withTable } from "../new/tomlLines";
import { quoted } from "../new/tomlWriter";
import { Select, toggled } from "../ui/parts";
import type { FitDraft } from "./useFitDraft";

export const isToml = (name: string): boolean => /\.toml$/i.test(name);

/** Adds a [[tests]] table for a job file and the curves of its specimens. */
export function Pairing({ draft }: { draft: FitDraft }): JSX.Element | null {
  const [choice, setChoice] = useState<{ job?: string; curves?: string[]; x?: string }>({});
  const names = [...draft.files.keys()];
  const jobs = names.filter(isToml);
  const tables = names.filter((name) => !isToml(name) && !/\.stl$/i.test(name));
  const isFree = (name: string): boolean => !draft.toml.includes(quoted(name).slice(1));
  const job = jobs.find((name) => name === choice.job) ?? (jobs.length === 1 ? jobs[0] : undefined) ?? "";
  if (isInline(draft.toml, "tests") || tables.length === 0) return null;
  if (jobs.length === 0) return <p class="muted">Each curve needs the job file that simulates its test.</p>;

  // Nothing in a file's name tells which test it is of, so only a lone curve is ticked for a lone job.
  const isOnlyPair = (name: string): boolean => jobs.length === 1 && tables.length === 1 && isFree(name);
  const curves = tables.filter((name) => choice.curves?.includes(name) ?? isOnlyPair(name));
  const toggle = (name: string): void => setChoice({ ...choice, curves: toggled(curves, name) });
  const add = (): void => {
    const list = curves.map(quoted).join(", ");
    const lines = ["[[tests]]", `job = ${quoted(job)}`, `curve = ${curves.length > 1 ? `[${list}]` : list}`];
    if (choice.x?.trim()) lines.push(`x = ${quoted(choice.x.trim())}`);
    draft.change(({ toml }) => ({ toml: withTable(toml, lines) }));
    setChoice({});
  };
  return (
    <fieldset class="fields">
      <legend>Pair a job with its curves</legend>
      <label class="labelled">
        Job
        <Select
          label="Job"
          value={job}
          options={[...(job ? [] : [""]), ...jobs].map((name) => [name, name || "Choose a job…"])}
          onChange={(next) => setChoice({ ...choice, job: next })}
        />
      </label>
      <div class="labelled" role="group" aria-label="Curves">
        One curve per specimen
        {tables.map((name) => (
          <label key={name} class="name">
            <input type="checkbox" checked={curves.includes(name)} onChange={() => toggle(name)} /> {name}
          </label>
        ))}
      </div>
      <label class="labelled">
        Measured against
        <input
          list="usual-axes"
          placeholder="as the headings say"
          value={choice.x ?? ""}
          onInput={(event) => setChoice({ ...choice, x: event.currentTarget.value })}
        />
      </label>
      <datalist id="usual-axes">
        <option value="displacement" />
        <option value="strain" />
        <option value="cmod" />
      </datalist>
      <div class="whole">
        <button disabled={!job || curves.length === 0} onClick={add}>
          Add test
        </button>
      </div>
    </fieldset>
  );
}
