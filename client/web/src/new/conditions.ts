/** Which keys apply to a job, by the `only_if` of the schema. The server refuses the others by the same conditions. */

import { tableOf, type Field, type Schema, type Table } from "../api/types";
import { fieldsOf, textOf } from "./spec";

/** A table of the job, and its message in the schema. */
export interface Place {
  schema: Schema;
  job: Table;
  message: string;
  table: Table;
}

/** The word of a choice, "given" for any other value, and "" if the key is left out. */
function wordAt(place: Place, key: string): string {
  const { schema, job, message, table } = place;
  const [name = "", ...rest] = key.split(".");
  const field = fieldsOf(schema, message).find((other) => other.name === name);
  const value = table[name] ?? "";
  if (rest.length > 0)
    return wordAt({ ...place, message: field?.message ?? "", table: tableOf(value) }, rest.join("."));
  if (message === "Material" && name === "law" && value === "")
    return schema.preset_laws[textOf(job.preset).trim().toLowerCase()] ?? schema.default_law;
  const isGiven = Array.isArray(value) ? value.length > 0 : value !== "";
  return field?.choices?.find((choice) => choice.value === value)?.word ?? (isGiven ? "given" : "");
}

export const rootOf = (schema: Schema, job: Table): Place => ({ schema, job, message: schema.root, table: job });

export const applies = (field: Field, place: Place): boolean =>
  (field.only_if ?? []).every(({ key, is, is_not }) => {
    const word = wordAt(key.includes(".") ? rootOf(place.schema, place.job) : place, key);
    return (is?.includes(word) ?? true) && !is_not?.includes(word);
  });
