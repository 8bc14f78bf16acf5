/** The job being written. Either its form or its text was edited last, and the server derives the other. */

import { useRef, useState } from "preact/hooks";

import { post } from "../api/http";
import type { Conversion, Drawing, Problem, Schema, Table, Validation } from "../api/types";
import { useLoad, type Resource } from "../api/useResource";
import type { Work } from "../drafts/work";
import { cleanTable, uploadsIn } from "./spec";
import { jobBody, type Files } from "./start";

interface Edit {
  revision: number;
  spec?: Table;
  toml?: string;
  files: Files;
}
export interface Checked extends Validation {
  toml: string;
  spec?: Table;
  files: Files;
  problems: Problem[];
  isReadable: boolean;
}

export interface Draft {
  /** Differs after each edit. */
  revision: number;
  spec: Table;
  toml: string;
  files: Files;
  /** What was typed, without what the server has derived from it. */
  typed: Work;
  drawing: Resource<Drawing>;
  /** The latest verdict, which is of an earlier revision unless `settled`. */
  checked?: Checked;
  settled: boolean;
  /** False while the text holds something that the form would lose. */
  hasForm: boolean;
  resolved: Table;
  error?: string;
  setSpec: (spec: Table) => void;
  setToml: (toml: string) => void;
  addFiles: (files: Files) => void;
  check: () => Promise<Checked>;
}

/** The files for the name in a job: itself, a folder's content, or a file that was picked without its folder. */
export function filesNamed(files: Files, name: string): [string, Blob][] {
  const found = [...files].filter(([path]) => path === name || path.startsWith(`${name}/`));
  const loose = files.get(name.split("/").at(-1) ?? "");
  return found.length === 0 && loose ? [[name, loose]] : found;
}

// The check of an edit takes the reading that its drawing has got.
const readings = new WeakMap<Edit, Checked>();

async function read(schema: Schema, edit: Edit, signal?: AbortSignal): Promise<Checked> {
  const known = readings.get(edit);
  if (known) return known;
  const source =
    edit.toml === undefined ? { spec: cleanTable(schema, schema.root, edit.spec ?? {}) } : { toml: edit.toml };
  const { spec, toml: written = "", problems = [] } = await post<Conversion>("convert", source, signal);
  const toml = edit.toml ?? written;
  const files = new Map(uploadsIn(schema, schema.root, spec ?? {}).flatMap(({ name }) => filesNamed(edit.files, name)));
  const reading = { toml, spec, files, problems, isReadable: problems.length === 0 };
  readings.set(edit, reading);
  return reading;
}

async function check(schema: Schema, edit: Edit, signal?: AbortSignal): Promise<Checked> {
  const job = await read(schema, edit, signal);
  return job.isReadable
    ? { ...job, ...(await post<Validation>("validate", jobBody(job.toml, job.files), signal)) }
    : job;
}

async function draw(schema: Schema, edit: Edit, signal: AbortSignal): Promise<Drawing> {
  const { isReadable, toml, files } = await read(schema, edit, signal);
  return isReadable ? post<Drawing>("draw", jobBody(toml, files), signal) : {};
}

export function useDraft(schema: Schema, start: Work): Draft {
  const [edit, setEdit] = useState<Edit>({ revision: 0, spec: start.spec, toml: start.toml, files: start.files });
  // It does not wait for the check, which may mesh the specimen.
  const drawing = useLoad(String(edit.revision), (signal) => draw(schema, edit, signal), {
    delay: edit.revision > 0 ? 120 : 0,
  });
  const verdict = useLoad(String(edit.revision), (signal) => check(schema, edit, signal), {
    delay: edit.revision > 0 ? 300 : 0,
  });
  const checked = verdict.value;
  const resolved = useRef<Table>({});
  resolved.current = checked?.resolved ?? resolved.current;
  const change = (part: Partial<Edit>): void => setEdit((last) => ({ ...last, ...part, revision: last.revision + 1 }));
  return {
    revision: edit.revision,
    spec: edit.spec ?? checked?.spec ?? {},
    toml: edit.toml ?? checked?.toml ?? "",
    files: edit.files,
    typed: { spec: edit.spec, toml: edit.toml, files: edit.files },
    drawing,
    checked,
    settled: verdict.current,
    hasForm: edit.spec !== undefined || (verdict.current && checked?.isReadable === true),
    resolved: resolved.current,
    error: verdict.error,
    setSpec: (spec) => change({ spec, toml: undefined }),
    setToml: (toml) => change({ spec: undefined, toml }),
    addFiles: (files) => change({ files: new Map([...edit.files, ...files]) }),
    check: () => check(schema, edit),
  };
}
