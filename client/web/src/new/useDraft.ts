/** The job being written. Either its form or its text was edited last, and the other is derived from that. */

import { useMemo, useRef, useState } from "preact/hooks";

import type { Drawing, Schema, Table } from "../api/types";
import { useLoad, type Resource } from "../api/useResource";
import type { Work } from "../drafts/work";
import { check, draw, read, typedToml, type Checked, type Version } from "./reading";
import { withAsideOf } from "./setAside";
import { isUnder, type Files } from "./uploads";

interface Edit extends Version {
  revision: number;
  aside?: Table;
}

export interface Draft {
  /** Differs after each edit. */
  revision: number;
  spec: Table;
  /** Undefined until the text has caught up with the form. */
  toml?: string;
  files: Files;
  /** What was typed, without what has been derived from it. */
  typed: Work;
  drawing: Resource<Drawing>;
  /** The latest verdict, which is of an earlier revision unless `settled`. */
  checked?: Checked;
  settled: boolean;
  /** False if the text holds something that the form would lose, and undefined until that is known. */
  hasForm?: boolean;
  resolved: Table;
  error?: string;
  setSpec: (spec: Table) => void;
  setToml: (toml: string) => void;
  /** Puts `files` in place of the file or the folder `name`. */
  attach: (name: string, files: Files) => void;
  /** Whether a chosen file is still being read, so that the job lacks it. */
  isReadingFiles: boolean;
  /** Marks `work` as the reading of a file. */
  during: (work: Promise<void>) => Promise<void>;
  check: () => Promise<Checked>;
}

const READING_DELAY_MS = 120;
const CHECK_DELAY_MS = 300;

export function useDraft(schema: Schema, { spec, toml, aside, files }: Work): Draft {
  const [edit, setEdit] = useState<Edit>({ revision: 0, spec, toml, aside, files });
  const [fileReadings, setFileReadings] = useState(0);
  const key = String(edit.revision);
  const pace = (delay: number): { delay: number } => ({ delay: edit.revision > 0 ? delay : 0 });
  // Neither of these waits for the check, which may mesh the specimen.
  const reading = useLoad(key, () => read(schema, edit), pace(READING_DELAY_MS));
  const drawing = useLoad(key, (signal) => draw(schema, edit, signal), pace(READING_DELAY_MS));
  const verdict = useLoad(key, (signal) => check(schema, edit, signal), pace(CHECK_DELAY_MS));
  const resolved = useRef<Table>({});
  resolved.current = verdict.value?.resolved ?? resolved.current;

  const latest = reading.current ? reading.value : undefined;
  const writtenHere = !latest && reading.error !== undefined ? typedToml(schema, edit.spec ?? {}) : undefined;
  const readSpec = useMemo(() => withAsideOf(edit.aside ?? {}, reading.value?.spec ?? {}), [edit.aside, reading.value]);
  const change = (part: (last: Edit) => Partial<Edit>): void =>
    setEdit((last) => ({ ...last, ...part(last), revision: last.revision + 1 }));
  return {
    revision: edit.revision,
    spec: edit.spec ?? readSpec,
    toml: edit.toml ?? latest?.toml ?? writtenHere,
    files: edit.files,
    typed: { spec: edit.spec, toml: edit.toml, aside: edit.aside, files: edit.files },
    drawing,
    checked: verdict.value,
    settled: verdict.current,
    hasForm: edit.spec !== undefined || (latest && latest.problems.length === 0),
    resolved: resolved.current,
    error: verdict.error,
    setSpec: (next) => change(() => ({ spec: next, toml: undefined, aside: undefined })),
    setToml: (next) =>
      change((last) => ({ spec: undefined, toml: next, aside: last.spec ? withAsideOf(last.spec, {}) : last.aside })),
    attach: (name, added) =>
      change((last) => ({ files: new Map([...[...last.files].filter(([path]) => !isUnder(path, name)), ...added]) })),
    isReadingFiles: fileReadings > 0,
    during: (work) => {
      setFileReadings((count) => count + 1);
      return work.finally(() => setFileReadings((count) => count - 1));
    },
    check: () => check(schema, edit),
  };
}
