/** Reads and changes single keys of a TOML text, so that its comments and its other keys stay as they are. */

import { PLAIN_NUMBER } from "./spec";
import { quoted } from "./tomlWriter";

/** The lines from a heading to the next. The top of the file has the name "". */
interface Section {
  name: string;
  first: number;
  end: number;
}
const HEADING = /^\s*\[\[?\s*([A-Za-z][\w.-]*)\s*\]\]?\s*(#.*)?$/;
const ENTRY = /^\s*([\w.-]+)\s*=\s*((?:"(?:[^"\\]|\\.)*"|'[^']*'|[^#])*?)(\s*#.*|\s*)$/;

const normal = (key = ""): string => key.toLowerCase().replaceAll("-", "_");
const keyOf = (line: string): string => normal(/^\s*([\w.-]+)\s*=/.exec(line)?.[1]);

function sectionsOf(lines: string[]): Section[] {
  const starts = lines.flatMap((line, first) => {
    const name = HEADING.exec(line)?.[1];
    return name ? [{ name: normal(name), first }] : [];
  });
  return [{ name: "", first: 0 }, ...starts].map((start, i) => ({ ...start, end: starts[i]?.first ?? lines.length }));
}

/** "tests[1].curve" has the table "tests", the index 1 and the key "curve". */
function partsOf(path: string): { table: string; index: number; key: string } {
  const [, table = "", index = "0", key = ""] = /^(?:([\w.]+?)(?:\[(\d+)])?\.)?(\w*)$/.exec(path) ?? [];
  return { table, index: Number(index), key };
}

function find(text: string, path: string): { lines: string[]; section?: Section; at?: number } {
  const { table, index, key } = partsOf(path);
  const lines = text.split("\n");
  const section = sectionsOf(lines).filter(({ name }) => name === table)[index];
  const offset = section && key ? lines.slice(section.first, section.end).map(keyOf).indexOf(key) : -1;
  return { lines, section, at: section && offset >= 0 ? section.first + offset : undefined };
}

/** How many lines the entry at line `at` takes: several, if its list goes on. */
function lengthAt(lines: string[], at: number): number {
  let depth = 0;
  const last = lines.slice(at).findIndex((line) => {
    const bare = line.replace(/"(?:[^"\\]|\\.)*"|'[^']*'|#.*/g, "");
    depth += bare.split("[").length - bare.split("]").length;
    return depth <= 0;
  });
  return Math.max(last, 0) + 1;
}

export const countTables = (text: string, table: string): number =>
  sectionsOf(text.split("\n")).filter(({ name }) => name === table).length;

/** Whether the table is written with braces or dots, where the controls cannot reach it. */
export function isInline(text: string, table: string): boolean {
  const { lines, section } = find(text, "");
  const name = /^\w*/.exec(table)?.[0];
  return name !== "" && lines.slice(0, section?.end).some((line) => keyOf(line).split(".")[0] === name);
}

export const hasTable = (text: string, table: string): boolean =>
  isInline(text, table) || sectionsOf(text.split("\n")).some(({ name }) => name.split(".")[0] === table);

function unquoted(value: string): string {
  try {
    return value.startsWith('"') ? String(JSON.parse(value)) : value.replace(/^'(.*)'$/, "$1");
  } catch {
    return value;
  }
}

export function readKey(text: string, path: string): string {
  const { lines, at } = find(text, path);
  if (at === undefined) return "";
  const [first = "", ...more] = lines.slice(at, at + lengthAt(lines, at));
  const rest = more.map((line) => ENTRY.exec(`rest = ${line}`)?.[2] ?? "");
  return unquoted([ENTRY.exec(first)?.[2] ?? "", ...rest].join(" "));
}

/** What is not a number as TOML spells it goes in quotes, for the server to read with its unit. */
export function typedNumber(typed: string): string {
  return PLAIN_NUMBER.test(typed) && /^-?(0|[1-9]\d*)(\.\d+)?(e|$)/i.test(typed) ? typed : quoted(typed);
}

export const withTable = (text: string, lines: string[]): string =>
  [text.trimEnd(), `${lines.join("\n")}\n`].filter(Boolean).join("\n\n");

/** With no `value` the key is removed, and its heading too if nothing else is under it. */
export function writeKey(text: string, path: string, value?: string): string {
  const { table, key } = partsOf(path);
  const { lines, section, at } = find(text, path);
  const entry = `${key} = ${value ?? ""}`;
  if (!section) return value ? withTable(text, [`[${table}]`, entry]) : text;
  const body = lines.slice(section.first, section.end);
  if (at === undefined) {
    if (value) lines.splice(section.first + body.findLastIndex((line) => /^\s*[^#\s]/.test(line)) + 1, 0, entry);
    return lines.join("\n");
  }
  const length = lengthAt(lines, at);
  if (value) lines.splice(at, length, entry + (ENTRY.exec(lines[at] ?? "")?.[3] ?? ""));
  else if (table && body.filter(keyOf).length === 1) lines.splice(section.first, at - section.first + length);
  else lines.splice(at, length);
  return lines.join("\n");
}

/** The text with these values of TOML for their keys. Undefined if one of them lies out of reach. */
export function withSettings(text: string, settings: Record<string, string>): string | undefined {
  const isWithinReach = (path: string): boolean =>
    !isInline(text, path) && partsOf(path).key !== "" && (!path.includes("[") || !!find(text, path).section);
  if (!Object.keys(settings).every(isWithinReach)) return undefined;
  return Object.entries(settings).reduce((last, [path, value]) => writeKey(last, path, value), text);
}

/** The line of a key such as "tests[1].curve" or "tests[1].job.test.span", or else of a table that holds it. */
export function lineOf(text: string, field: string): number | undefined {
  const [, table = "", rest = ""] = /^(\w*(?:\[\d+])?)\.?(.*)/.exec(field) ?? [];
  const keys = rest.replace(/\[\d+]/g, "").split(".");
  const { lines, section, at } = find(text, `${table}.${keys[0] ?? ""}`);
  if (!table) return undefined;
  const later = sectionsOf(lines).filter(({ first }) => section && first > section.first);
  const end = later.findIndex(({ name }) => !name.startsWith(`${section?.name ?? ""}.`));
  const inner = later
    .slice(0, end < 0 ? undefined : end)
    .filter(({ name }) => `.${keys.join(".")}.`.startsWith(`${name.slice(section?.name.length)}.`));
  // Of several tables of one name, such as bars, none is told from the others.
  const deepest = inner.findLast(({ name }) => inner.filter((other) => other.name === name).length === 1);
  const offset = lines
    .slice(deepest?.first, deepest?.end)
    .map(keyOf)
    .indexOf(keys.at(-1) ?? "");
  const line =
    at ?? (deepest ? deepest.first + Math.max(offset, 0) : section?.first) ?? find(text, table.replace(/\[.*/, "")).at;
  return line === undefined ? undefined : line + 1;
}
