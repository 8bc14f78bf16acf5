import type { JSX } from "preact";

import type { Summary } from "../api/declared";
import { count, figure, FIGURE_KINDS, quantity } from "../ui/format";
import { Card, Facts } from "../ui/parts";

/** The figures that a lab would report first, in that order. */
export const HEADLINES = [...FIGURE_KINDS].filter(([, kind]) => kind.headline).map(([key]) => key);

/** The name and the value of each of `keys` that the summary has, and that means something in this run. */
function factsOf(summary: Summary, keys: string[]): [string, string][] {
  const lacksPeak = summary.peak_reached === false;
  return keys.flatMap((key): [string, string][] => {
    const value = (summary as Record<string, unknown>)[key];
    const kind = FIGURE_KINDS.get(key);
    if (typeof value !== "number" || kind?.role === "no amount" || (lacksPeak && kind?.needsPeak)) return [];
    return [[quantity(key).name, figure(key, value) + (lacksPeak && kind?.role === "peak" ? " so far" : "")]];
  });
}

export function Headlines({ summary }: { summary: Summary }): JSX.Element {
  return (
    <section class="gauges" aria-label="Main results">
      {Number(summary.broken_bars) > 0 && (
        <div class="card gauge fault">
          <span>Broken bars</span>
          <b>{count(Number(summary.broken_bars))}</b>
        </div>
      )}
      {factsOf(summary, HEADLINES).map(([name, value]) => (
        <div key={name} class="card gauge">
          <span class="muted">{name}</span>
          <b>{value}</b>
        </div>
      ))}
    </section>
  );
}

export function Results({ summary }: { summary: Summary }): JSX.Element {
  const keys = (ofRun: boolean): string[] =>
    Object.keys(summary).filter((key) => !!FIGURE_KINDS.get(key)?.effort === ofRun);
  return (
    <Card title="Results">
      <div class="columns">
        <Facts rows={factsOf(summary, keys(false))} />
        <Facts rows={factsOf(summary, keys(true))} />
      </div>
    </Card>
  );
}
