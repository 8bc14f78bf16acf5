/** What the server makes of one version of a job: its other form, its check and its drawing. */

import { post } from "../api/http";
import type { Conversion, Drawing, Problem, Schema, Table, Validation } from "../api/types";
import { commaDoubt } from "./lists";
import { cleanTable, isNumeric, isWithin, leavesOf, listOf, textOf } from "./spec";
import { jobBody } from "./start";
import { toToml } from "./tomlWriter";
import { filesNamed, inUpload, isUnder, uploadsIn, type Files, type Upload } from "./uploads";

export interface Version {
  spec?: Table;
  toml?: string;
  files: Files;
}
export interface Reading {
  toml: string;
  spec?: Table;
  uploads: Upload[];
  files: Files;
  problems: Problem[];
}
export type Checked = Reading & Validation;

export const typedToml = (schema: Schema, spec: Table): string =>
  toToml(schema, schema.root, cleanTable(schema, schema.root, spec));

/** The server refuses these too, but cannot know that they were typed as a list. */
function doubtfulLists(schema: Schema, spec: Table): Problem[] {
  return leavesOf(schema, schema.root, spec).flatMap(({ path, field, value }) => {
    const message = isNumeric(field) && !field.count && commaDoubt(listOf(value).map(textOf));
    return message ? { field: path, message } : [];
  });
}

async function convert(schema: Schema, { spec, toml }: Version): Promise<Conversion & { toml: string }> {
  if (toml !== undefined) return { ...(await post<Conversion>("convert", { toml })), toml };
  const cleaned = cleanTable(schema, schema.root, spec ?? {});
  const converted = await post<Conversion>("convert", { spec: cleaned });
  if (!converted.problems?.length) return { toml: "", ...converted };
  // The server's text lacks what it could not read.
  const text = typedToml(schema, cleaned);
  const doubts = doubtfulLists(schema, cleaned);
  const others = converted.problems.filter(({ field }) => !doubts.some((doubt) => isWithin(field, doubt.field ?? "")));
  return { spec: converted.spec, toml: text, problems: [...doubts, ...others] };
}

// The text, the drawing and the check of a version share one request, so none of them may abort it.
const readings = new WeakMap<Version, Promise<Reading>>();

export function read(schema: Schema, version: Version): Promise<Reading> {
  const reading =
    readings.get(version) ??
    convert(schema, version).then(({ toml, spec, problems = [] }) => {
      const uploads = uploadsIn(schema, schema.root, spec ?? {});
      const files = new Map(uploads.flatMap(({ name }) => filesNamed(version.files, name, uploads)));
      // The only file that has been read so far is the text itself.
      return { toml, spec, uploads, files, problems: problems.map((problem) => ({ ...problem, file: undefined })) };
    });
  readings.set(version, reading);
  reading.catch(() => readings.delete(version));
  return reading;
}

/** A problem inside an upload belongs to the field that names it. */
function placed(problem: Problem, { toml, uploads }: Reading): Problem {
  const { file } = problem;
  if (!file) return problem;
  const upload = uploads.find(({ name }) => isUnder(file, name));
  return { ...inUpload(problem, toml, upload?.name), field: upload?.path };
}

export async function check(schema: Schema, version: Version, signal?: AbortSignal): Promise<Checked> {
  const job = await read(schema, version);
  if (job.problems.length > 0) return job;
  const verdict = await post<Validation>("validate", jobBody(job.toml, job.files), signal);
  return { ...job, ...verdict, problems: (verdict.problems ?? []).map((problem) => placed(problem, job)) };
}

export async function draw(schema: Schema, version: Version, signal: AbortSignal): Promise<Drawing> {
  const { problems, toml, files } = await read(schema, version);
  return problems.length === 0 ? post<Drawing>("draw", jobBody(toml, files), signal) : {};
}
