import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { ComparedRow, StudyReport } from "../api/types";
import type { Trace } from "../plot/curve";
import { Plot } from "../plot/Plot";
import { DataTable, type TableColumn } from "../ui/DataTable";
import { figure, label, number } from "../ui/format";
import { Card } from "../ui/parts";

type Compared = NonNullable<StudyReport["comparison"]>;

function tracesOf({ rows = [] }: Compared): Trace[] {
  const counted = rows.filter(({ ratio }) => ratio !== undefined);
  if (counted.length === 0) return [];
  const [x, y] = [counted.map(({ computed = 0 }) => computed), counted.map(({ measured }) => measured)];
  const equal = [0, Math.max(...x, ...y)];
  return [
    { name: "Measured (upwards) against computed", x, y, marks: counted.map((_, index) => index), isCloud: true },
    { name: "Equal. Below this line, the computed value is too high", x: equal, y: equal, measured: true },
  ];
}

function verdictOf({ rows = [], mean, variation }: Compared): string {
  if (mean === undefined) return "No row counts yet.";
  const scatter = variation === undefined ? "" : ` and a coefficient of variation of ${(100 * variation).toFixed(1)}%`;
  const counted = rows.filter(({ ratio }) => ratio !== undefined).length;
  return `Measured over computed has a mean of ${mean.toFixed(3)}${scatter}, on ${counted} of ${rows.length} rows.`;
}

export function Comparison({ report, compared }: { report: StudyReport; compared: Compared }): JSX.Element {
  const key = compared.figure;
  const traces = useMemo(() => tracesOf(compared), [compared]);
  const columns: TableColumn<ComparedRow>[] = [
    ["Row", ({ point = 0 }) => report.points?.[point]?.name],
    ["Measured", ({ measured }) => figure(key, measured), "figure"],
    ["Computed", ({ computed }) => computed !== undefined && figure(key, computed), "figure"],
    [
      "Measured over computed",
      ({ ratio, omission }) => (ratio === undefined ? <span class="doubtful">{omission}</span> : number(ratio, 3)),
      "figure",
    ],
  ];
  return (
    <Card title={`Measured and computed: ${label(key)}`}>
      <div class="stack">
        <p>{verdictOf(compared)}</p>
        <Plot
          traces={traces}
          axes={{ x: key, y: key }}
          fileName={`study-${report.study.id}-comparison`}
          emptyText="Points appear as jobs succeed."
        />
        <div class="scrolls" tabIndex={0}>
          <DataTable rows={compared.rows ?? []} columns={columns} />
        </div>
      </div>
    </Card>
  );
}
