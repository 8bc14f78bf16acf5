/** What a new job starts from: an example, an earlier job, or a test of a fit. */

import type { Fit } from "../api/fitTypes";
import { encodePath, get, post, request } from "../api/http";
import {
  tableOf,
  type Conversion,
  type Example,
  type FileList,
  type Job,
  type Schema,
  type Table,
  type Validation,
} from "../api/types";
import { isUnder, uploadsIn, type Files, type Upload } from "./uploads";

export interface Start {
  spec: Table;
  toml?: string;
  files: Files;
  notice?: string;
}

const OLDER_JOB =
  "An earlier release ran this job and did not keep it as it was typed, so this copy has its defaults written out. " +
  "They do not follow your edits: check the mix and the material if you change the preset or the material file, " +
  "and the notches and the span if you change the size. Empty a field to have its default again.";

export function jobBody(toml: string, files: Files, part: "job" | "fit" = "job"): FormData {
  const body = new FormData();
  body.append(part, toml);
  for (const [name, content] of files) body.append("file", content, name);
  return body;
}

async function fetchFiles(names: string[], folder: string): Promise<Files> {
  const fetchOne = async (name: string): Promise<Blob> => (await request(`${folder}/${encodePath(name)}`)).blob();
  return new Map(await Promise.all(names.map(async (name) => [name, await fetchOne(name)] as const)));
}

export const filesOf = ({ id, files = [] }: Example): Promise<Files> => fetchFiles(files, `examples/${id}/files`);

/** Those uploads of the job or fit at `path` that `wanted` names, or all of them. */
export async function inputsOf(path: string, wanted?: Upload[]): Promise<Files> {
  if (wanted?.length === 0) return new Map();
  const { files = [] } = await get<FileList>(`${path}/files`);
  const names = files.flatMap(({ name }) => /^inputs\/(.+)/.exec(name)?.[1] ?? []);
  const isWanted = (name: string): boolean => wanted?.some((upload) => isUnder(name, upload.name)) ?? true;
  return fetchFiles(names.filter(isWanted), `${path}/files/inputs`);
}

/** Undefined for an empty id. A link to an example that is gone must not open another in its place. */
export function exampleNamed(examples: Example[], id: string): Example | undefined {
  const example = examples.find((other) => other.id === id);
  if (id && !example) throw new Error(`There is no example "${id}".`);
  return example;
}

export async function fromExample(example: Example): Promise<Start> {
  const { toml } = example;
  const { spec = {} } = await post<Conversion>("convert", { toml });
  return { spec, toml, files: await filesOf(example) };
}

/** A resolved job has its preset written out. Those values go again, unless that would change the job. */
async function withoutPresetValues(spec: Table, files: Files): Promise<Table> {
  const resolve = async (candidate: Table): Promise<Table | undefined> => {
    const { toml = "" } = await post<Conversion>("convert", { spec: candidate });
    return (await post<Validation>("validate", jobBody(toml, files))).resolved;
  };
  const preset = (await resolve({ ...spec, mix: undefined, material: undefined })) ?? {};
  const own = (section: string): Table =>
    Object.fromEntries(
      Object.entries(tableOf(spec[section])).filter(([key, value]) => value !== tableOf(preset[section])[key]),
    );
  const candidate = { ...spec, mix: own("mix"), material: own("material") };
  return JSON.stringify(await resolve(candidate)) === JSON.stringify(spec) ? candidate : spec;
}

export async function fromJob(schema: Schema, id: string): Promise<Start> {
  const { given, spec = {} } = await get<Job>(`jobs/${id}`);
  const files = await inputsOf(`jobs/${id}`, uploadsIn(schema, schema.root, given ?? spec));
  if (given) return { spec: given, files };
  return { spec: spec.preset ? await withoutPresetValues(spec, files) : spec, files, notice: OLDER_JOB };
}

/** The test that shows the most of the fit's concrete, from 1. Undefined if the fit has not kept its jobs. */
export function mainTestOf({ tests = [] }: Fit): number | undefined {
  const places = [tests.findIndex(({ job }) => job?.fibres), tests.findIndex(({ job }) => job)];
  return places.map((index) => index + 1).find(Boolean);
}

/** The very job that was fitted: its platens, its mix and its fibres are those of the fit's runs. */
export async function fromTest(schema: Schema, fit: Fit, index: number): Promise<Start> {
  const job = fit.tests?.[index]?.job;
  if (!job) throw new Error(`Fit ${fit.id} has no job for its test ${index + 1}.`);
  const spec = { ...job, material: fit.material?.material, provenance: fit.material?.provenance };
  return { spec, files: await inputsOf(`fits/${fit.id}`, uploadsIn(schema, schema.root, spec)) };
}

/** The job with a fit's concrete in place of its own. An imported specimen brings its own aggregate. */
export function withMaterial(
  { spec, files, notice }: Start,
  { mix, material, voronoi, fibres, provenance }: Table,
): Start {
  const isImported = tableOf(spec.specimen).shape === "SHAPE_IMPORTED";
  const concrete = {
    material,
    voronoi,
    provenance,
    mix: voronoi ? undefined : isImported ? spec.mix : (mix ?? spec.mix),
    fibres: fibres ?? spec.fibres,
  };
  return {
    spec: { ...spec, preset: undefined, datasheet: undefined, material_file: undefined, ...concrete },
    files,
    notice,
  };
}

/** The job with a saved concrete in place of its own. */
export function withPreset({ spec, files, notice }: Start, preset: string): Start {
  const own = {
    mix: undefined,
    material: undefined,
    datasheet: undefined,
    material_file: undefined,
    provenance: undefined,
  };
  return { spec: { ...spec, ...own, preset: preset.toLowerCase() }, files, notice };
}
