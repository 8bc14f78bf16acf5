import type { JSX } from "preact";

import type { Table } from "../api/types";
import { number } from "../ui/format";
import { Facts } from "../ui/parts";

const KEYS: [key: string, label: string, unit: string][] = [
  ["min_size", "Smallest aggregate", "mm"],
  ["max_size", "Largest aggregate", "mm"],
  ["resolution", "Resolution", "mm"],
  ["cement", "Cement", "kg/m³"],
  ["water_cement_ratio", "Water/cement ratio", ""],
  ["aggregate_fraction", "Aggregate fraction", ""],
];

/** The mix that will be packed, much of which a preset or a default may have supplied. */
export function MixFacts({ mix, caption }: { mix: Table; caption: string }): JSX.Element | null {
  const rows = KEYS.flatMap(([key, label, unit]): [string, string][] => {
    const value = mix[key];
    return typeof value === "number" ? [[label, `${number(value)} ${unit}`.trim()]] : [];
  });
  if (rows.length === 0) return null;
  return (
    <div role="group" aria-label="The mix in use">
      <p class="muted small">{caption}</p>
      <Facts rows={rows} />
    </div>
  );
}
