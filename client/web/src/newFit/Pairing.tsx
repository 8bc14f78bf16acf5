import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { isInline, withTable } from "../new/tomlLines";
import { quoted } from "../new/tomlWriter";
import { freeName } from "../ui/files";
import { Select, toggled } from "../ui/parts";
import { useJobWriter } from "./JobWriter";
import type { FitDraft } from "./useFitDraft";

export const isToml = (name: string): boolean => /\.toml$/i.test(name);

/** No job file has this name. */
const WRITE_IT = "written";

/** Adds a [[tests]] table for the curves of some specimens, with a job file or else a job that it writes. */
export function Pairing({ draft }: { draft: FitDraft }): JSX.Element | null {
  const [choice, setChoice] = useState<{ job?: string; curves?: string[]; x?: string }>({});
  const names = [...draft.files.keys()];
  const jobs = names.filter(isToml);
  const tables = names.filter((name) => !isToml(name) && !/\.stl$/i.test(name));
  const isFree = (name: string): boolean => !draft.toml.includes(quoted(name).slice(1));
  const writer = useJobWriter();
  const isWriting = jobs.length === 0 || choice.job === WRITE_IT;
  const chosenJob = jobs.find((name) => name === choice.job) ?? (jobs.length === 1 ? jobs[0] : undefined) ?? "";
  const written = isWriting ? writer.job : undefined;
  const job = isWriting ? (written ? freeName(written.file, (name) => draft.files.has(name)) : "") : chosenJob;
  if (isInline(draft.toml, "tests") || tables.length === 0) return null;

  // Nothing in a file's name tells which test it is of, so only a lone curve is ticked for a lone job.
  const isOnlyPair = (name: string): boolean => jobs.length <= 1 && tables.length === 1 && isFree(name);
  const curves = tables.filter((name) => choice.curves?.includes(name) ?? isOnlyPair(name));
  const toggle = (name: string): void => setChoice({ ...choice, curves: toggled(curves, name) });
  const add = (): void => {
    const list = curves.map(quoted).join(", ");
    const lines = ["[[tests]]", `job = ${quoted(job)}`, `curve = ${curves.length > 1 ? `[${list}]` : list}`];
    if (choice.x?.trim()) lines.push(`x = ${quoted(choice.x.trim())}`);
    draft.change(({ toml, files }) => ({
      toml: withTable(toml, lines),
      files: written ? new Map([...files, [job, new Blob([written.toml])]]) : files,
    }));
    setChoice({});
  };
  return (
    <fieldset class="fields">
      <legend>{jobs.length > 0 ? "Pair a job with its curves" : "Which test are these curves from?"}</legend>
      {jobs.length > 0 && (
        <label class="labelled">
          Job
          <Select
            label="Job"
            value={isWriting ? WRITE_IT : job}
            options={[
              ...[...(job || isWriting ? [] : [""]), ...jobs].map((name): [string, string] => [
                name,
                name || "Choose a job…",
              ]),
              [WRITE_IT, "Write one for a standard test"],
            ]}
            onChange={(next) => setChoice({ ...choice, job: next })}
          />
        </label>
      )}
      {isWriting && writer.fields}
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
