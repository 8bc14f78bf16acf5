/** The form keeps what was typed; this turns it into the job that is sent. */

import { tableOf, type Field, type Schema, type Table, type Value } from "../api/types";
import { splitNumbers } from "./lists";

export const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export const fieldsOf = (schema: Schema, message = ""): Field[] => schema.messages[message] ?? [];
export const isNumeric = (field: Field): boolean => field.type === "number" || field.type === "integer";
export const listOf = (value: Value | undefined): Value[] => (Array.isArray(value) ? value : []);
export const textOf = (value: Value | undefined): string =>
  Array.isArray(value) ? value.map(textOf).join(", ") : typeof value === "object" ? "" : String(value ?? "");

function cleanOne(schema: Schema, field: Field, value: Value): Value {
  if (field.type === "message") return cleanTable(schema, field.message, tableOf(value));
  const isNumber =
    typeof value === "string" && isNumeric(field) && PLAIN_NUMBER.test(value.trim()) && Number.isFinite(Number(value));
  return isNumber ? Number(value) : value;
}

function cleanField(schema: Schema, field: Field, value: Value): Value | undefined {
  if (!field.repeated) {
    const cleaned = cleanOne(schema, field, value);
    return cleaned === "" || (typeof cleaned === "object" && Object.keys(cleaned).length === 0) ? undefined : cleaned;
  }
  const split = (text: string): string[] => (isNumeric(field) ? splitNumbers(text) : text.split(/[,;[\]]/));
  const entries = typeof value === "string" ? split(value).map((entry) => entry.trim()) : listOf(value);
  const cleaned = entries.filter((entry) => entry !== "").map((entry) => cleanOne(schema, field, entry));
  return cleaned.length > 0 ? cleaned : undefined;
}

/** Leaves out what is blank, splits typed lists and reads plain numbers. Units are left for the server. */
export function cleanTable(schema: Schema, message: string | undefined, table: Table): Table {
  const entries = fieldsOf(schema, message).map((field): [string, Value | undefined] => {
    const value = table[field.name];
    return [field.name, value === undefined ? value : cleanField(schema, field, value)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

interface Leaf {
  path: string;
  field: Field;
  value: Value;
}

/** Every key that is given and is no table. */
export function leavesOf(schema: Schema, message: string | undefined, table: Table, prefix = ""): Leaf[] {
  return fieldsOf(schema, message).flatMap((field) => {
    const [path, value] = [prefix + field.name, table[field.name]];
    if (value === undefined) return [];
    if (field.type !== "message") return { path, field, value };
    if (!field.repeated) return leavesOf(schema, field.message, tableOf(value), `${path}.`);
    return listOf(value).flatMap((entry, i) => leavesOf(schema, field.message, tableOf(entry), `${path}[${i}].`));
  });
}

/** Whether the key `path` is `parent` or lies inside it. */
export const isWithin = (path: string | undefined, parent: string): boolean =>
  [".", "["].some((mark) => `${path ?? ""}.`.startsWith(parent + mark));
