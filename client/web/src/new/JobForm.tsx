/** The job as a form. Every key comes from the server's schema, so a new key needs no change here. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { tableOf, type Field, type Table } from "../api/types";
import { words } from "../ui/format";
import { Card, RemoveButton } from "../ui/parts";
import { applies, rootOf } from "./conditions";
import { Control, type ControlProps, type Form } from "./controls";
import { keysAside, withKeysThatApply } from "./setAside";
import { cleanTable, fieldsOf, isWithin, listOf } from "./spec";

const FIRST_SECTIONS = ["test", "specimen"];
const WRITTEN_BY_FITS = "provenance";

function Faults({ form, path }: { form: Form; path: string }): JSX.Element {
  return (
    <>
      {form.problems
        .filter((problem) => problem.field === path)
        .map(({ message }) => (
          <p key={message} class="fault">
            {words(path.split(".").at(-1) ?? "")} {message}
          </p>
        ))}
    </>
  );
}

function Leaf(props: ControlProps): JSX.Element {
  const { form, field, path } = props;
  const faults = form.problems.filter((problem) => isWithin(problem.field, path)).map(({ message }) => message);
  return (
    <div class={field.count || field.upload || path === "name" ? "field broad" : "field"}>
      <label for={path} title={path}>
        {words(field.name)}
      </label>
      <Control {...props} />
      <small id={`${path}-note`} class={faults.length > 0 ? "fault" : "muted"}>
        {[...new Set(faults)].join("; ") || field.help}
      </small>
    </div>
  );
}

function TableList(props: ControlProps): JSX.Element {
  const { field, path, value, fallback, onChange } = props;
  const entries = listOf(value);
  const singular = words(field.message?.split(".").at(-1) ?? "entry");
  return (
    <div class="whole stack">
      {entries.map((entry, index) => (
        <fieldset key={index}>
          <legend>
            {singular} {index + 1}{" "}
            <RemoveButton
              what={`${singular} ${index + 1}`}
              onClick={() => onChange(entries.filter((_, other) => other !== index))}
            />
          </legend>
          <Fields
            {...props}
            path={`${path}[${index}]`}
            value={entry}
            fallback={listOf(fallback)[index]}
            onChange={(next = {}) => onChange(entries.with(index, next))}
          />
        </fieldset>
      ))}
      <div class="row">
        <button type="button" id={path} onClick={() => onChange([...entries, {}])}>
          Add {singular.toLowerCase()}
        </button>
        <small class="muted">{field.help}</small>
      </div>
      <Faults {...props} />
    </div>
  );
}

function Entry(props: ControlProps): JSX.Element {
  const { field } = props;
  if (field.type !== "message") return <Leaf {...props} />;
  if (field.repeated) return <TableList {...props} />;
  return (
    <fieldset class="whole">
      <legend>
        {words(field.name)} <small class="muted">{field.help}</small>
      </legend>
      <Fields {...props} />
    </fieldset>
  );
}

/** The keys of one table: those that matter, are set or are at fault, and the rest on demand. */
function Fields({ form, field: { message = "" }, path, value, fallback, onChange }: ControlProps): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const table = tableOf(value);
  const fields = fieldsOf(form.schema, message);
  const isInUse = (field: Field): boolean =>
    field.name in table || form.problems.some((problem) => isWithin(problem.field, `${path}.${field.name}`));
  const place = { schema: form.schema, job: form.draft.spec, message, table };
  const offered = fields.filter((field) => applies(field, place));
  const hasProminent = offered.some((field) => field.prominent);
  const first = offered.filter((field) => !hasProminent || field.prominent === true || field.required);
  const others = fields.filter((field) => !first.includes(field) && (isInUse(field) || offered.includes(field)));
  const hidden = others.filter((field) => !isInUse(field)).length;
  const shown = [...first, ...others.filter((field) => showsAll || isInUse(field))];
  return (
    <div class="fields" id={path} tabIndex={-1}>
      {[...shown.filter((field) => field.type !== "message"), ...shown.filter((field) => field.type === "message")].map(
        (field) => (
          <Entry
            key={field.name}
            form={form}
            field={field}
            path={`${path}.${field.name}`}
            value={table[field.name]}
            fallback={tableOf(fallback)[field.name]}
            onChange={(next) => onChange({ ...table, [field.name]: next })}
          />
        ),
      )}
      <Faults form={form} path={path} />
      {hidden > 0 && (
        <button type="button" class="quiet more" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Fewer settings" : `${hidden} more ${hidden > 1 ? "settings" : "setting"}`}
        </button>
      )}
    </div>
  );
}

/** A copy, or a job with a fit's material, may give every key itself, so that a new preset would change nothing. */
function Overrides({ draft, given }: { draft: Form["draft"]; given: Table }): JSX.Element | null {
  const count = Object.keys(tableOf(given.material)).length;
  const source = given.material_file ? "material file" : given.datasheet ? "datasheet" : given.preset ? "preset" : "";
  if (!source || count === 0) return null;
  return (
    <p class="whole row small" role="status">
      <span class="doubtful">
        {count > 1 ? `${count} values under Material override` : "A value under Material overrides"} the {source}.
      </span>
      <button type="button" class="quiet" onClick={() => draft.setSpec({ ...draft.spec, material: undefined })}>
        Use the {source} alone
      </button>
    </p>
  );
}

export function JobForm({ form }: { form: Form }): JSX.Element {
  const { schema, draft } = form;
  const fields = fieldsOf(schema, schema.root);
  const isSection = (field: Field): boolean => field.type === "message";
  const root = rootOf(schema, draft.spec);
  const aside = keysAside(root);
  const given = cleanTable(schema, schema.root, draft.spec);
  const sections = fields
    .filter(
      (field) => isSection(field) && ((applies(field, root) && field.name !== WRITTEN_BY_FITS) || field.name in given),
    )
    .sort((a, b) => FIRST_SECTIONS.indexOf(b.name) - FIRST_SECTIONS.indexOf(a.name));
  const propsOf = (field: Field): ControlProps => ({
    form,
    field,
    path: field.name,
    value: draft.spec[field.name],
    fallback: draft.resolved[field.name],
    onChange: (value) => draft.setSpec(withKeysThatApply(root, rootOf(schema, { ...draft.spec, [field.name]: value }))),
  });
  return (
    <>
      <div class="card fields">
        {fields
          .filter((field) => !isSection(field))
          .map((field) => (
            <Entry key={field.name} {...propsOf(field)} />
          ))}
        <Overrides draft={draft} given={given} />
        {aside.length > 0 && (
          <p class="whole muted small" role="status">
            Set aside until they apply again, and not part of this job: {aside.join(", ")}.
          </p>
        )}
      </div>
      {sections.map((field) => (
        <Card
          key={field.name}
          title={words(field.name)}
          tools={!field.repeated && <small class="muted">{field.help}</small>}
        >
          {field.repeated ? <TableList {...propsOf(field)} /> : <Fields {...propsOf(field)} />}
        </Card>
      ))}
    </>
  );
}
