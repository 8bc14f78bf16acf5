/** What a new fit starts from: nothing, an example, or an earlier fit. */

import type { Fit } from "../api/fitTypes";
import { get } from "../api/http";
import type { Example, Schema } from "../api/types";
import type { Work } from "../drafts/work";
import { filesOf, inputsOf } from "../new/start";
import { toToml } from "../new/tomlWriter";
import { uploadsIn } from "../new/uploads";

const OLDER_FIT =
  "An earlier release made this fit and did not keep its fit file, so only its uploads are copied. " +
  "Drop the fit file here, or pair the jobs with their curves again.";

export async function fromExample(example?: Example): Promise<Work> {
  return { toml: example?.toml ?? "", files: example ? await filesOf(example) : new Map() };
}

/** Its jobs become tables of the fit file. */
export async function fromFit(schema: Schema, id: string): Promise<Work> {
  const { given } = await get<Fit>(`fits/${id}`);
  if (!given) return { toml: "", files: await inputsOf(`fits/${id}`), notice: OLDER_FIT };
  const files = await inputsOf(`fits/${id}`, uploadsIn(schema, "FitSpec", given));
  return { toml: toToml(schema, "FitSpec", given).trimStart(), files };
}
