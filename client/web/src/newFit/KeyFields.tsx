import type { JSX } from "preact";

import type { Field } from "../api/types";
import { isNumeric, isWithin } from "../new/spec";
import { words } from "../ui/format";
import { isInline, quoted, readKey, typedNumber, writeKey } from "./fitText";
import type { FitDraft } from "./useFitDraft";

interface Props {
  draft: FitDraft;
  /** "" for the top of the file. */
  table: string;
}

function KeyField({ draft, table, field }: Props & { field: Field }): JSX.Element {
  const path = table ? `${table}.${field.name}` : field.name;
  const value = readKey(draft.toml, table, field.name);
  const faults = draft.problems.filter((problem) => isWithin(problem.field, path)).map(({ message }) => message);
  const write = (typed: string): void => {
    const written = typed === "" ? undefined : isNumeric(field) ? typedNumber(typed) : quoted(typed);
    draft.change(({ toml }) => ({ toml: writeKey(toml, table, field.name, written) }));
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
          value={value}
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
