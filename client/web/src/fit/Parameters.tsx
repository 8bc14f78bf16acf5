import type { JSX } from "preact";

import type { Fit, FitParameter } from "../api/fitTypes";
import { DataTable, type TableColumn } from "../ui/DataTable";
import { number, words } from "../ui/format";
import { Card, Notes } from "../ui/parts";

const STRONG_CORRELATION = 0.9;

export const withUnit = (name: string, unit?: string): string => words(name) + (unit ? ` (${unit})` : "");

export function Spread({ value, deviation }: { value: number; deviation?: number }): JSX.Element {
  return (
    <>
      {number(value)}
      {deviation !== undefined && <span class="muted"> ± {number(deviation, 2)}</span>}
    </>
  );
}

export function Assumed(): JSX.Element {
  return (
    <span class="badge doubtful" title="It rests on the Model Code, and not on a measurement">
      assumed
    </span>
  );
}

function nameOf({ name, unit, assumed, advice }: FitParameter): JSX.Element {
  return (
    <div title={name}>
      {withUnit(name, unit)} {assumed && <Assumed />} {advice && <span class="badge doubtful">not determined</span>}
      {advice && <p class="muted small">It is found from {advice}.</p>}
    </div>
  );
}

export function Parameters({ fit }: { fit: Fit }): JSX.Element {
  const found = fit.state === "SUCCEEDED" ? "Value\u00a0±\u00a0deviation" : "So far";
  const columns: TableColumn<FitParameter>[] = [
    ["Name", nameOf],
    ["Start", ({ start = 0 }) => number(start), "figure muted"],
    [found, ({ value = 0, deviation }) => <Spread value={value} deviation={deviation} />, "figure"],
  ];
  return (
    <Card title="Parameters">
      <DataTable rows={fit.parameters ?? []} columns={columns} />
      {fit.notes && <Notes title="Notes" notes={fit.notes} />}
    </Card>
  );
}

export function Correlations({ parameters = [] }: { parameters?: FitParameter[] }): JSX.Element | null {
  const fitted = parameters.filter(({ correlations }) => correlations);
  if (fitted.length < 2) return null;
  return (
    <Card title="Correlations" tools={<small class="muted">Near ±1, the data cannot tell two parameters apart</small>}>
      <div class="scrolls" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>Name</th>
              {fitted.map(({ name }, index) => (
                <th key={name} class="figure" title={words(name)}>
                  {index + 1}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {fitted.map(({ name, correlations }, row) => (
              <tr key={name}>
                <td>
                  <span class="muted">{row + 1}</span> {words(name)}
                </td>
                {correlations?.map((value, column) => (
                  <td
                    key={column}
                    class={`figure ${row === column ? "muted" : Math.abs(value) >= STRONG_CORRELATION ? "doubtful" : ""}`}
                  >
                    {Number(value).toFixed(2)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
