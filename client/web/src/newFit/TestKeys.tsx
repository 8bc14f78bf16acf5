import type { JSX } from "preact";

import type { Schema } from "../api/types";
import { fieldsOf } from "../new/spec";
import { countTables, readKey } from "../new/tomlLines";
import { Card } from "../ui/parts";
import { KeyFields } from "./KeyFields";
import type { FitDraft } from "./useFitDraft";

const READING_KEYS = ["x", "x_column", "x_unit", "y", "y_column", "y_unit"];

/** For each test with curves, the keys that say how its files are read. */
export function TestKeys({ schema, draft }: { schema: Schema; draft: FitDraft }): JSX.Element {
  const all = fieldsOf(schema, "FitTest");
  const fields = READING_KEYS.flatMap((key) => all.filter(({ name }) => name === key));
  const indices = Array.from({ length: countTables(draft.toml, "tests") }, (_, index) => index);
  return (
    <>
      {indices
        .filter((index) => readKey(draft.toml, `tests[${index}].curve`) !== "")
        .map((index) => (
          <Card
            key={index}
            title={`How test ${index + 1} is read`}
            tools={
              <small class="muted name">{readKey(draft.toml, `tests[${index}].curve`).replace(/[[\]"]/g, "")}</small>
            }
          >
            <div class="in-threes">
              <KeyFields draft={draft} table={`tests[${index}]`} fields={fields} />
            </div>
          </Card>
        ))}
    </>
  );
}
