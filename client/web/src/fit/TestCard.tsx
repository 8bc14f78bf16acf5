import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { FitFigure, FitTest } from "../api/fitTypes";
import { Plot } from "../plot/Plot";
import { DataTable, type TableColumn } from "../ui/DataTable";
import { number } from "../ui/format";
import { Card, Notes } from "../ui/parts";
import { Assumed, Spread, withUnit } from "./Parameters";
import { tracesOf } from "./traces";

function simulatedOf({ simulated, deviation, direct }: FitFigure): JSX.Element {
  if (simulated === undefined) return <span class="muted">{direct ? "set directly" : "–"}</span>;
  return <Spread value={simulated} deviation={deviation} />;
}

const COLUMNS: TableColumn<FitFigure>[] = [
  [
    "Figure",
    ({ name, unit, assumed }) => (
      <>
        {withUnit(name, unit)} {assumed && <Assumed />}
      </>
    ),
  ],
  ["Target", ({ measured = 0 }) => number(measured), "figure"],
  ["Simulated", simulatedOf, "figure"],
];

/** What was measured in one test, how it was read, and how near the runs have come. */
export function TestCard({ test, fileName }: { test: FitTest; fileName: string }): JSX.Element {
  const { name, x = "", y = "", misfit, figures, notes } = test;
  const traces = useMemo(() => tracesOf(test), [test]);
  const distance = misfit !== undefined && (
    <span class="muted small">The curves are {number(100 * misfit, 2)}% of the peak apart</span>
  );
  return (
    <Card title={name} tools={distance}>
      {traces.length > 0 && <Plot traces={traces} axes={{ x, y }} fileName={fileName} emptyText="No curve yet." />}
      {figures && <DataTable rows={figures} columns={COLUMNS} />}
      {notes && <Notes title="As the measurements were read" notes={notes} />}
    </Card>
  );
}
