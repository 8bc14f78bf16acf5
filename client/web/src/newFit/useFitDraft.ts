/** The fit being written: its text, its files, and what the server makes of them. */

import { useState } from "preact/hooks";

import type { PlannedFit } from "../api/fitTypes";
import { ApiError, post } from "../api/http";
import type { Problem } from "../api/types";
import { useLoad } from "../api/useResource";
import { jobBody } from "../new/start";
import { lineOf, readKey } from "../new/tomlLines";
import { inUpload, type Files } from "../new/uploads";

export interface FitFiles {
  toml: string;
  files: Files;
}
interface Checked {
  plan?: PlannedFit;
  problems: Problem[];
}
export interface FitDraft extends FitFiles, Checked {
  /** Differs after each edit. */
  revision: number;
  /** False while the plan and the problems are of an earlier revision. */
  settled: boolean;
  error?: string;
  change: (edit: (last: FitFiles) => Partial<FitFiles>) => void;
}
const BAD_REQUEST = 400;
/** What the server calls the text. */
const OWN_NAME = "fit.toml";

/** Afterwards its line is one of the fit file, and the message of a problem in another file names that. */
function placed(problem: Problem, toml: string): Problem {
  const { field = "", file, message } = problem;
  if (file === OWN_NAME) return { ...problem, file: undefined };
  if (file) return inUpload(problem, toml);
  const [, job = "", key] = /^(tests\[\d+]\.job)\.(.+)/.exec(field) ?? [];
  const jobFile = readKey(toml, job);
  const isInJobFile = key !== undefined && jobFile !== "" && !jobFile.startsWith("{");
  const place = { ...problem, line: lineOf(toml, field) };
  return isInJobFile ? { ...place, file: jobFile, message: `${jobFile}: ${key} ${message}` } : place;
}

async function check({ toml, files }: FitFiles, signal: AbortSignal): Promise<Checked> {
  if (toml.trim() === "") return { problems: [] };
  try {
    return { plan: await post<PlannedFit>("validate-fit", jobBody(toml, files, "fit"), signal), problems: [] };
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== BAD_REQUEST) throw error;
    const problems = error.problems.length > 0 ? error.problems : [{ message: error.message }];
    return { problems: problems.map((problem) => placed(problem, toml)) };
  }
}

export function useFitDraft(start: FitFiles): FitDraft {
  const [edit, setEdit] = useState({ revision: 0, toml: start.toml, files: start.files });
  const verdict = useLoad(String(edit.revision), (signal) => check(edit, signal), {
    delay: edit.revision > 0 ? 400 : 0,
  });
  return {
    ...edit,
    problems: [],
    ...verdict.value,
    settled: verdict.current,
    error: verdict.error,
    change: (edited) => setEdit((last) => ({ ...last, ...edited(last), revision: last.revision + 1 })),
  };
}
