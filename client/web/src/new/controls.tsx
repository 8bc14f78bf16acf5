/** The input for one key of the job, chosen by its type in the schema. */

import type { JSX } from "preact";

import type { Field, Problem, Schema, Value } from "../api/types";
import { words } from "../ui/format";
import { toggled } from "../ui/parts";
import { splitNumbers } from "./lists";
import { isNumeric, isWithin, listOf, textOf } from "./spec";
import { UploadControl } from "./UploadControl";
import type { Draft } from "./useDraft";

export interface Form {
  schema: Schema;
  draft: Draft;
  problems: Problem[];
}
export interface ControlProps {
  form: Form;
  field: Field;
  path: string;
  value: Value | undefined;
  /** What the preset or the defaults give. */
  fallback: Value | undefined;
  onChange: (value: Value | undefined) => void;
}

const YES_NO = [
  { word: "yes", value: "true" },
  { word: "no", value: "false" },
];
const isFaulty = ({ form, path }: ControlProps): boolean =>
  form.problems.some((problem) => isWithin(problem.field, path) || path.startsWith(`${problem.field ?? ""}[`));
const hintOf = (value: Value | undefined): string =>
  typeof value === "number" ? String(Number(value.toPrecision(6))) : textOf(value);
/** The schema's names are in lower case, but a strength class is written C30/37. */
const presetName = (value: string): string => value.replace(/^c(?=\d)/, "C");

function Text(props: ControlProps & { name?: string; id?: string }): JSX.Element {
  const { field, path, value, fallback, onChange, name, id = path } = props;
  const hint =
    hintOf(fallback) ||
    (!field.repeated || field.count ? "" : isNumeric(field) ? "a list, such as 0.5, 2" : "a list, with commas");
  return (
    <span class="with-unit">
      <input
        id={id}
        name={path}
        aria-label={name}
        aria-invalid={isFaulty(props)}
        aria-describedby={`${path.replace(/\[\d+]$/, "")}-note`}
        autocomplete="off"
        spellcheck={false}
        placeholder={hint}
        value={textOf(value)}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {field.unit && !/[a-df-z]/i.test(textOf(value)) && <span>{field.unit.replace("m3", "m³")}</span>}
    </span>
  );
}

function Vector(props: ControlProps): JSX.Element {
  const { field, path, value, fallback, onChange } = props;
  const entries = Array.from({ length: field.count ?? 0 }, (_, index) => listOf(value)[index] ?? "");
  return (
    <span class="vector">
      {entries.map((entry, index) => (
        <Text
          key={index}
          {...props}
          id={index === 0 ? path : undefined}
          path={`${path}[${index}]`}
          name={`${words(field.name)} ${index + 1}`}
          value={entry}
          fallback={listOf(fallback)[index]}
          onChange={(text = "") => onChange(entries.with(index, text))}
        />
      ))}
    </span>
  );
}

/** Points, a row each. There is always a blank row at the end, and a whole list may be pasted into any cell. */
function Rows(props: ControlProps): JSX.Element {
  const { field, path, value, onChange } = props;
  const size = field.group ?? 1;
  const given = typeof value === "string" ? splitNumbers(value) : listOf(value).map(textOf);
  const filled = given.findLastIndex((entry) => entry !== "") + 1;
  const cells = Array.from({ length: (Math.ceil(filled / size) + 1) * size }, (_, index) => given[index] ?? "");
  const type = (index: number, text: string): void => {
    const pasted = /[[\];\n]/.test(text) || splitNumbers(text).length > size ? splitNumbers(text) : [text];
    onChange(cells.toSpliced(index, pasted.length, ...pasted));
  };
  return (
    <span class="vector" style={{ "--columns": size }}>
      {cells.map((entry, index) => (
        <Text
          key={index}
          {...props}
          field={{ ...field, count: size }}
          id={index === 0 ? path : undefined}
          path={`${path}[${index}]`}
          name={`${words(field.name)}, row ${Math.floor(index / size) + 1}, ${size === 3 ? "xyz"[index % size] : (index % size) + 1}`}
          value={entry}
          fallback={undefined}
          onChange={(text) => type(index, textOf(text))}
        />
      ))}
    </span>
  );
}

function Choice(props: ControlProps & { choices: NonNullable<Field["choices"]> }): JSX.Element {
  const { field, path, value, fallback, choices, onChange } = props;
  const usual = choices.find((choice) => choice.value === textOf(fallback))?.word;
  const blank = field.required
    ? "Choose…"
    : path === "preset"
      ? "none"
      : usual && value === undefined
        ? `default (${usual})`
        : "default";
  const choose = (text: string): void =>
    onChange(text === "" ? undefined : field.type === "bool" ? text === "true" : text);
  return (
    <select
      id={path}
      name={path}
      aria-invalid={isFaulty(props)}
      aria-describedby={`${path}-note`}
      value={textOf(value)}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {(!field.required || value === undefined) && <option value="">{blank}</option>}
      {choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.word}
        </option>
      ))}
    </select>
  );
}

function Ticks({ field, path, value, onChange }: ControlProps): JSX.Element {
  const chosen = listOf(value);
  const toggle = (entry: string): void => onChange(toggled(chosen, entry));
  return (
    <span class="row" id={path} role="group" aria-label={words(field.name)}>
      {field.choices?.map((choice) => (
        <label key={choice.value}>
          <input type="checkbox" checked={chosen.includes(choice.value)} onChange={() => toggle(choice.value)} />{" "}
          {choice.word}
        </label>
      ))}
    </span>
  );
}

export function Control(props: ControlProps): JSX.Element {
  const { form, field, path } = props;
  if (field.upload) return <UploadControl {...props} />;
  if (path === "preset") {
    // A saved concrete may be named with its version.
    const names = new Set([...form.schema.presets, textOf(props.value)].filter(Boolean));
    return <Choice {...props} choices={[...names].map((value) => ({ word: presetName(value), value }))} />;
  }
  if (field.choices) return field.repeated ? <Ticks {...props} /> : <Choice {...props} choices={field.choices} />;
  if (field.type === "bool") return <Choice {...props} choices={YES_NO} />;
  if (field.group) return <Rows {...props} />;
  return field.count && isNumeric(field) ? <Vector {...props} /> : <Text {...props} />;
}
