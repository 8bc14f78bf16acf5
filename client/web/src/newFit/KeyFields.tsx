import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { Field } from "../api/types";
import { isNumeric, isWithin } from "../new/spec";
import { isInline, readKey, typedNumber, writeKey } from "../new/tomlLines";
import { quoted } from "../new/tomlWriter";
import { words } from "../ui/format";
import type { FitDraft } from "./useFitDraft";

interface Props {
  draft: FitDraft;
  /** "" for the top of the file. */
  table: string;
}

/** Headings may hold commas, so the entries of a list are parted by semicolons, or by commas only if all are numbers. */
function tomlOf(field: Field, typed: string): string {
  if (isNumeric(field)) return typedNumber(typed);
  const entries = field.repeated ? typed.split(/^[\d\s,]+$/.test(typed) ? "," : ";") : [typed];
  return entries.length > 1 ? `[${entries.map((entry) => quoted(entry.trim())).join(", ")}]` : quoted(typed);
}

function unlisted(text: string): string {
  if (!text.startsWith("[")) return text;
  const entries = [...text.matchAll(/"((?:[^"\\]|\\.)*)"|'([^']*)'|(\d+)/g)].map(([, a, b, c]) => a ?? b ?? c ?? "");
  return entries.join(entries.every((entry) => /^\d*$/.test(entry)) ? ", " : "; ");
}

function KeyField({ draft, table, field }: Props & { field: Field }): JSX.Element {
  const path = table ? `${table}.${field.name}` : field.name;
  const text = readKey(draft.toml, path);
  const value = field.repeated ? unlisted(text) : text;
  const faults = draft.problems.filter((problem) => isWithin(problem.field, path)).map(({ message }) => message);
  // A list is spelt anew from the text, which must not happen under the user's fingers.
  const [typing, setTyping] = useState<string>();
  const write = (typed: string): void => {
    if (field.repeated) setTyping(typed);
    const written = typed === "" ? undefined : tomlOf(field, typed);
    draft.change(({ toml }) => ({ toml: writeKey(toml, path, written) }));
  };
  return (
    <div class={path === "name" ? "field broad" : "field"}>
      <label for={path} title={path}>
        {words(field.name)}
      </label>
      <span class="with-unit">
        <input
          id={path}
          name={path}
          aria-invalid={faults.length > 0}
          aria-describedby={`${path}-note`}
          autocomplete="off"
          spellcheck={false}
          value={typing ?? value}
          onBlur={() => setTyping(undefined)}
          onInput={(event) => write(event.currentTarget.value)}
        />
        {field.unit && !/[a-df-z]/i.test(value) && <span>{field.unit.replace("m3", "m³")}</span>}
      </span>
      <small id={`${path}-note`} class={faults.length > 0 ? "fault" : "muted"}>
        {faults.join("; ") || field.help}
      </small>
    </div>
  );
}

export function KeyFields({ draft, table, fields }: Props & { fields: Field[] }): JSX.Element {
  if (isInline(draft.toml, table))
    return <p class="muted">The fit file has no [{table}] heading; edit these keys there.</p>;
  return (
    <div class="fields">
      {fields.map((field) => (
        <KeyField key={field.name} draft={draft} table={table} field={field} />
      ))}
    </div>
  );
}
