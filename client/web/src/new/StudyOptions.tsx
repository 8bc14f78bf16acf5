import type { JSX } from "preact";

import { tableOf, type Schema, type Table } from "../api/types";
import { useAction } from "../api/useResource";
import { Card, FileButton, Notice, RemoveButton } from "../ui/parts";
import { applies, rootOf } from "./conditions";
import { commaDoubt, splitNumbers } from "./lists";
import { fieldsOf, listOf } from "./spec";

interface Sweep {
  key: string;
  values: string;
}
export interface Plan {
  seeds: string;
  sweeps: Sweep[];
  isPrediction?: boolean;
  /** Of a prediction, or of sweeps that are distributions. */
  runs?: string;
  /** `bytes` has a character for each byte, so that a draft keeps the file in its own encoding. */
  table?: { name: string; bytes: string };
}
const MAX_SWEEPS = 8;
const MAX_TABLE_BYTES = 1 << 20;

const isDrawn = ({ isPrediction, sweeps }: Plan): boolean =>
  isPrediction === true || sweeps.some(({ values }) => /^\s*(log)?normal\s*\(|^\s*uniform\s*\(/i.test(values));

/** The query that asks for the study; empty for a single job. */
export function planQuery(plan: Plan): URLSearchParams {
  const { sweeps, runs = "" } = plan;
  const seeds = plan.isPrediction ? "" : plan.seeds;
  const terms = sweeps
    .filter(({ key, values }) => key || values)
    .map(({ key, values }) => ["sweep", `${key.trim()}=${values.trim()}`]);
  if (isDrawn(plan) && runs.trim()) terms.push(["runs", runs.trim()]);
  return new URLSearchParams(seeds.trim() ? [["seeds", seeds.trim().replace(/\s*([-,])\s*/g, "$1")], ...terms] : terms);
}

export function addTable({ table }: Plan, body: FormData): FormData {
  if (table) body.append("table", new Blob([Uint8Array.from(table.bytes, (byte) => byte.charCodeAt(0))]), table.name);
  return body;
}

async function tableIn(file: File): Promise<Plan["table"]> {
  if (file.size > MAX_TABLE_BYTES) throw new Error(`${file.name} is larger than the limit of 1 MiB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { name: file.name, bytes: Array.from(bytes, (byte) => String.fromCharCode(byte)).join("") };
}

function TableChoice({ plan, onChange }: { plan: Plan; onChange: (plan: Plan) => void }): JSX.Element {
  const reading = useAction();
  const take = async ([file]: File[]): Promise<void> => file && onChange({ ...plan, table: await tableIn(file) });
  return (
    <div class="field whole">
      <span class="row upload">
        <FileButton label="Add a table of jobs" onFiles={(chosen) => reading.run(() => take(chosen))} />
        {plan.table && <span class="name">{plan.table.name}</span>}
        {plan.table && <RemoveButton onClick={() => onChange({ ...plan, table: undefined })} />}
      </span>
      <small class="muted">
        A CSV or .xlsx file with a row for each job. Its headings are keys, name, and one such as measured.peak_load
        (kN)
      </small>
      <Notice text={reading.error} />
    </div>
  );
}

const idOfValues = (index: number): string => `sweep-${index + 1}`;

/** A comma inside brackets, braces or quotes parts no values. */
function doubtOf({ values }: Sweep): string | undefined {
  const doubt = commaDoubt(splitNumbers(values.replace(/"[^"]*"|'[^']*'|\[.*]|\{.*}|\(.*\)/g, "")));
  return doubt && `The list ${doubt}`;
}

/** Leads to a list of values that cannot be read, and throws. */
export function requireSoundSweeps({ sweeps }: Plan): void {
  const index = sweeps.findIndex(doubtOf);
  if (index < 0) return;
  document.getElementById(idOfValues(index))?.focus();
  throw new Error(`Nothing was submitted: correct the values of sweep ${index + 1}.`);
}

/** Those that apply to this job. */
function sweepableKeys(schema: Schema, job: Table): string[] {
  const root = rootOf(schema, job);
  const sections = fieldsOf(schema, schema.root).filter(
    (section) => applies(section, root) && section.name !== "provenance",
  );
  const inner = sections.flatMap(({ name, message = "", repeated }) => {
    const tables = repeated
      ? listOf(job[name]).map((entry, index) => [`${name}[${index}]`, entry] as const)
      : [[name, job[name]] as const];
    return tables.flatMap(([path, table]) =>
      fieldsOf(schema, message)
        .filter(
          (field) =>
            field.type !== "message" && !field.upload && applies(field, { ...root, message, table: tableOf(table) }),
        )
        .map((field) => `${path}.${field.name}`),
    );
  });
  return ["preset", ...inner];
}

export function StudyOptions({
  schema,
  job,
  plan,
  onChange,
}: {
  schema: Schema;
  job: Table;
  plan: Plan;
  onChange: (plan: Plan) => void;
}): JSX.Element {
  const setSweeps = (sweeps: Sweep[]): void => onChange({ ...plan, sweeps });
  return (
    <Card title="Seeds and sweeps">
      <div class="fields">
        <div class="field whole">
          <label>
            <input
              type="checkbox"
              checked={plan.isPrediction ?? false}
              onChange={() => onChange({ ...plan, isPrediction: !plan.isPrediction })}
            />{" "}
            Predict a real specimen
          </label>
          <small class="muted">
            It joins the scatter between specimens, the doubt in the material and the model's measured error into a 95%
            interval
          </small>
        </div>
        {isDrawn(plan) && (
          <div class="field">
            <label for="runs">Runs</label>
            <input
              id="runs"
              placeholder="20"
              inputMode="numeric"
              value={plan.runs ?? ""}
              onInput={(event) => onChange({ ...plan, runs: event.currentTarget.value })}
            />
          </div>
        )}
        <div class="field broad">
          <label for="seeds">Seeds</label>
          <input
            id="seeds"
            disabled={plan.isPrediction}
            placeholder="such as 1-5"
            value={plan.seeds}
            onInput={(event) => onChange({ ...plan, seeds: event.currentTarget.value })}
          />
          <small class="muted">Each seed is another specimen; several give a mean and its scatter</small>
        </div>
        {plan.sweeps.map((sweep, index) => (
          <fieldset key={index} class="field broad">
            <legend>
              Sweep {index + 1}{" "}
              <RemoveButton onClick={() => setSweeps(plan.sweeps.filter((other) => other !== sweep))} />
            </legend>
            <input
              list="sweep-keys"
              aria-label={`Key of sweep ${index + 1}`}
              placeholder="material.tensile_strength"
              value={sweep.key}
              onInput={(event) => setSweeps(plan.sweeps.with(index, { ...sweep, key: event.currentTarget.value }))}
            />
            <input
              id={idOfValues(index)}
              name={idOfValues(index)}
              aria-label={`Values of sweep ${index + 1}`}
              aria-invalid={doubtOf(sweep) !== undefined}
              placeholder="3, 4, 5 or normal(4, 0.5)"
              value={sweep.values}
              onInput={(event) => setSweeps(plan.sweeps.with(index, { ...sweep, values: event.currentTarget.value }))}
            />
            <small class="fault">{doubtOf(sweep)}</small>
          </fieldset>
        ))}
        <datalist id="sweep-keys">
          {sweepableKeys(schema, job).map((key) => (
            <option key={key} value={key} />
          ))}
        </datalist>
        <div class="whole">
          <button
            type="button"
            disabled={plan.sweeps.length >= MAX_SWEEPS}
            onClick={() => setSweeps([...plan.sweeps, { key: "", values: "" }])}
          >
            Add sweep
          </button>
        </div>
        <TableChoice plan={plan} onChange={onChange} />
      </div>
    </Card>
  );
}
