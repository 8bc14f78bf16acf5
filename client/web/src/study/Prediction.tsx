import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { PredictedFigure, Prediction } from "../api/types";
import { LOAD_AXES } from "../plot/AxesChoice";
import type { Look, Trace } from "../plot/curve";
import { Plot } from "../plot/Plot";
import { DataTable, type TableColumn } from "../ui/DataTable";
import { figure, quantity } from "../ui/format";
import { Card, Facts, Notes } from "../ui/parts";

/** More would claim what no interval supports. */
const DIGITS = 3;
const INTERVAL: Look = { title: "95% interval", colour: "--series-0", width: 9, opacity: 0.2, filled: true };
const MEAN: Look = { title: "Mean, as far as all runs went", colour: "--series-0", width: 2, opacity: 1 };
const SOURCES = new Map([
  ["model", "The model's own error"],
  ["seeds", "The scatter between specimens"],
]);

const amount = (key: string, value = 0): string => figure(key, value, DIGITS);

const COLUMNS: TableColumn<PredictedFigure>[] = [
  ["Figure", ({ key, has_model_error: isWhole }) => quantity(key).name + (isWhole ? "" : " *")],
  ["Mean", ({ key, mean }) => amount(key, mean), "figure"],
  ["95% interval", ({ key, low, high }) => `${amount(key, low)} to ${amount(key, high)}`, "figure"],
  ["Characteristic (5%)", ({ key, characteristic }) => amount(key, characteristic), "figure"],
];

function tracesOf({ band }: Prediction): Trace[] {
  if (!band) return [];
  const { displacement_mm: x, mean, low, high } = band;
  return [
    { name: INTERVAL.title, x: [...x, ...x.toReversed()], y: [...low, ...high.toReversed()], look: INTERVAL },
    { name: "Mean", x, y: mean, look: MEAN },
  ];
}

export function PredictionCards({ id, prediction }: { id: string; prediction: Prediction }): JSX.Element {
  const traces = useMemo(() => tracesOf(prediction), [prediction]);
  const { figures = [], advice, assumptions } = prediction;
  const sources = (figures[0]?.sources ?? []).map(({ name, share = 0 }): [string, string] => [
    SOURCES.get(name) ?? name,
    `${Math.round(100 * share)}%`,
  ]);
  return (
    <>
      {figures.length > 0 && (
        <Card title="Prediction">
          <div class="scrolls" tabIndex={0}>
            <DataTable rows={figures} columns={COLUMNS} />
          </div>
          <p class="muted small">* Without the model's error, which has been measured for strengths alone.</p>
        </Card>
      )}
      <div class="pair">
        <Card title="Predicted curve">
          <Plot
            traces={traces}
            axes={LOAD_AXES}
            fileName={`prediction-${id}`}
            emptyText="The curve appears once enough runs have succeeded."
          />
        </Card>
        <Card title="Sources of doubt">
          <div class="stack">
            <Facts rows={sources} />
            <p>{advice}</p>
            <Notes title="Assumptions" notes={assumptions} />
          </div>
        </Card>
      </div>
    </>
  );
}
