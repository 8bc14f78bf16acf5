/** What a draft holds, and the check of one that comes back from storage. */

import type { Table } from "../api/types";
import type { RunOptions } from "../new/runOptions";
import type { Files } from "../new/uploads";
import type { Plan } from "../new/StudyOptions";

/** A job or a fit, as it was typed. */
export interface Work {
  spec?: Table;
  toml?: string;
  files: Files;
  /** While the text is edited: what the form had set aside. */
  aside?: Table;
  /** What the user should know about the start. */
  notice?: string;
  view?: string;
  plan?: Plan;
  options?: RunOptions;
}

export interface StoredWork extends Omit<Work, "files"> {
  /** Milliseconds since 1970. */
  edited: number;
  /** For each file's name, the id of its content. */
  fileIds: Record<string, string>;
}

type Unchecked = Record<string, unknown>;
const isObject = (value: unknown): value is Unchecked =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const hasTexts = (value: unknown, keys: string[]): value is Unchecked =>
  isObject(value) && keys.every((key) => typeof value[key] === "string");
const isPlan = (plan: unknown): boolean =>
  hasTexts(plan, ["seeds"]) &&
  (plan.runs === undefined || typeof plan.runs === "string") &&
  (plan.table === undefined || hasTexts(plan.table, ["name", "bytes"])) &&
  Array.isArray(plan.sweeps) &&
  [...(plan.sweeps as unknown[])].every((sweep) => hasTexts(sweep, ["key", "values"]));

function isStoredWork(value: unknown): value is StoredWork {
  if (!isObject(value)) return false;
  const { spec, toml, aside, notice, plan, options, edited, fileIds } = value;
  return (
    (spec ?? toml) !== undefined &&
    (spec === undefined || isObject(spec)) &&
    (toml === undefined || typeof toml === "string") &&
    (aside === undefined || isObject(aside)) &&
    (notice === undefined || typeof notice === "string") &&
    (plan === undefined || isPlan(plan)) &&
    (options === undefined || hasTexts(options, ["priority", "threads", "timeLimit"])) &&
    typeof edited === "number" &&
    !Number.isNaN(new Date(edited).getTime()) &&
    isObject(fileIds)
  );
}

/** Undefined if the text is damaged. */
export function parseWork(text: string): StoredWork | undefined {
  try {
    // The form knows no null.
    const value: unknown = JSON.parse(text, (_, entry: unknown) => entry ?? undefined);
    return isStoredWork(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function nameOf({ spec, toml = "" }: StoredWork): string {
  const name = spec ? spec.name : /^\s*name\s*=\s*(["'])(.*)\1/m.exec(toml)?.[2];
  return typeof name === "string" && name.trim() !== "" ? name : "Untitled";
}
