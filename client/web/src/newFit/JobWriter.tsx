import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { numberOf } from "../compare/overlay";
import { quoted } from "../new/tomlWriter";
import { Select } from "../ui/parts";
import { STANDARD_JOBS } from "./standardJobs";

export interface WrittenJob {
  file: string;
  toml: string;
}

/** Asks for the standard test and the specimen's size. It gives no job until all of that is known. */
export function useJobWriter(): { job?: WrittenJob; fields: JSX.Element } {
  const [file, setFile] = useState("");
  const [typed, setTyped] = useState<Record<string, string | undefined>>({});
  const test = STANDARD_JOBS.find((other) => other.file === file);
  const textOf = ([label, usual]: [string, number]): string => typed[`${file} ${label}`] ?? String(usual);
  const sizes = (test?.sizes ?? []).map((size) => numberOf(textOf(size)));
  const fields = (
    <>
      <label class="labelled">
        Standard test
        <Select
          label="Standard test"
          value={file}
          options={[
            ["", "Choose the test…"],
            ...STANDARD_JOBS.map(({ file: key, title }): [string, string] => [key, title]),
          ]}
          onChange={setFile}
        />
      </label>
      {test?.sizes.map((size, index) => (
        <label key={size[0]} class="labelled">
          {size[0]} (mm)
          <input
            inputMode="decimal"
            aria-invalid={!((sizes[index] ?? NaN) > 0)}
            value={textOf(size)}
            onInput={(event) => setTyped({ ...typed, [`${file} ${size[0]}`]: event.currentTarget.value })}
          />
        </label>
      ))}
    </>
  );
  if (!test || !sizes.every((size) => size > 0)) return { fields };
  return {
    fields,
    job: { file: `${test.file}.toml`, toml: `name = ${quoted(test.title)}\n\n${test.tables(sizes)}\n` },
  };
}
