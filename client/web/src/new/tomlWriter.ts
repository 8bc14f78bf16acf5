/** Writes a job or a fit as TOML. Unlike the server's writer, it keeps a value that is mistyped. */

import { tableOf, type Field, type Schema, type Table, type Value } from "../api/types";
import { fieldsOf, listOf, textOf } from "./spec";

export const quoted = (text: string): string => JSON.stringify(text).replaceAll("\x7f", "\\u007F");

function valueText(field: Field, value: Value): string {
  if (typeof value !== "string") return textOf(value);
  return quoted(field.choices?.find((choice) => choice.value === value)?.word ?? value);
}

function listText(field: Field, values: Value[]): string {
  const bracketed = (texts: string[]): string => `[${texts.join(", ")}]`;
  const texts = values.map((value) => valueText(field, value));
  const { group = 0 } = field;
  if (group === 0 || texts.length % group !== 0) return bracketed(texts);
  const groupAt = (index: number): string => bracketed(texts.slice(index * group, (index + 1) * group));
  return bracketed(Array.from({ length: texts.length / group }, (_, index) => groupAt(index)));
}

export function toToml(schema: Schema, message: string | undefined, table: Table, prefix = ""): string {
  let [keys, tables] = ["", ""];
  for (const field of fieldsOf(schema, message)) {
    const value = table[field.name];
    if (value === undefined) continue;
    if (field.type !== "message") {
      keys += `${field.name} = ${field.repeated ? listText(field, listOf(value)) : valueText(field, value)}\n`;
      continue;
    }
    const path = prefix + field.name;
    for (const entry of field.repeated ? listOf(value) : [value]) {
      tables += field.repeated ? `\n[[${path}]]\n` : `\n[${path}]\n`;
      tables += toToml(schema, field.message, tableOf(entry), `${path}.`);
    }
  }
  return keys + tables;
}
