/** The files that a job or a fit names, and those that the user has chosen. */

import type { Field, Problem, Schema, Table } from "../api/types";
import { copyOf } from "../ui/files";
import { leavesOf, listOf, textOf } from "./spec";

export type Files = ReadonlyMap<string, Blob>;
export interface Upload {
  path: string;
  name: string;
  field: Field;
}

export const isFolder = (field: Field): boolean => /folder/i.test(field.upload ?? "");
export const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? "";
/** Whether `path` is the file `name`, or lies in the folder `name`. */
export const isUnder = (path: string, name: string): boolean => path === name || path.startsWith(`${name}/`);

export function uploadsIn(schema: Schema, message: string, table: Table): Upload[] {
  return leavesOf(schema, message, table).flatMap(({ path, field, value }) => {
    if (!field.upload) return [];
    if (!field.repeated) return { path, name: textOf(value), field };
    return listOf(value).map((entry, index) => ({ path: `${path}[${index}]`, name: textOf(entry), field }));
  });
}

/** The files for a name: itself, a folder's content, or a file that was picked without its folder and fits no other. */
export function filesNamed(files: Files, name: string, uploads: Upload[]): [string, Blob][] {
  const found = [...files].filter(([path]) => isUnder(path, name));
  const loose = files.get(baseName(name));
  const hasNamesake = uploads.some((other) => other.name !== name && baseName(other.name) === baseName(name));
  return found.length === 0 && loose && !hasNamesake ? [[name, loose]] : found;
}

/** Copies of the chosen files, under `name`. Of a folder, only those that the server reads are taken. */
export async function copiesAs(name: string, field: Field, chosen: File[]): Promise<Files> {
  const isWanted = (file: File): boolean =>
    field.suffix?.some((suffix) => file.name.toLowerCase().endsWith(suffix.toLowerCase())) ?? true;
  const pathOf = (file: File): string =>
    isFolder(field) ? `${name}/${file.webkitRelativePath.replace(/^[^/]*\//, "") || file.name}` : name;
  return new Map(
    await Promise.all(chosen.filter(isWanted).map(async (file) => [pathOf(file), await copyOf(file)] as const)),
  );
}

/** The line of `toml` that names the file, from 1. */
export function lineNaming(toml: string, name: string): number | undefined {
  const names = (line: string): boolean =>
    !/^\s*#/.test(line) && [...line.matchAll(/"([^"]*)"|'([^']*)'/g)].some(([, a, b]) => fits(a ?? b ?? ""));
  const fits = (text: string): boolean => text === name || baseName(text) === name;
  return toml.split("\n").findIndex(names) + 1 || undefined;
}

/** A problem in an uploaded file, whose message then starts with its place. Its line becomes one of `toml`. */
export function inUpload(problem: Problem, toml: string, name = problem.file ?? ""): Problem {
  const { file = "", line, message } = problem;
  return { ...problem, line: lineNaming(toml, name), message: `${file}${line ? `, line ${line}` : ""}: ${message}` };
}
