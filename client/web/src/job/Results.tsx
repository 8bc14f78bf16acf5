import type { JSX } from "preact";

import type { Table } from "../api/types";
import { count, figure, quantity } from "../ui/format";
import { Card, Facts } from "../ui/parts";

const HEADLINES = [
  /strength/,
  /^limit_of_proportionality/,
  /^fR\d/,
  /^peak_bar_stress/,
  /^peak_load/,
  /^displacement_at_peak/,
  /^fracture_energy/,
  /^(secant|bulk|constrained)_modulus/,
];
export const PEAKS = ["peak_load_N", "peak_stress_MPa", "peak_moment_Nmm"];
const RUN_KEYS = /^(particles|nodes|tets|facets|steps|time_step_s|.*_seconds|.*_bytes|energy_error|kinetic_ratio)$/;

/** The figures that a lab would report first, in that order. */
export const headlineKeys = (keys: string[]): string[] =>
  HEADLINES.flatMap((pattern) => keys.filter((key) => pattern.test(key)));

/** Whether the figure means nothing unless the run has passed its peak. */
export const needsPeak = (key: string): boolean => key.endsWith("_strength_MPa") || key === "fracture_energy_J_per_m2";

const lacksPeak = (summary: Table): boolean => summary.peak_reached === false;
const numericKeys = (summary: Table): string[] =>
  Object.keys(summary).filter(
    (key) => typeof summary[key] === "number" && key !== "format_version" && !(lacksPeak(summary) && needsPeak(key)),
  );
const fact = (summary: Table, key: string): [string, string] => [
  quantity(key.replace(/_bytes$/, "").replace(/_seconds$/, "_time")).name,
  figure(key, Number(summary[key])) + (lacksPeak(summary) && PEAKS.includes(key) ? " so far" : ""),
];

export function Headlines({ summary }: { summary: Table }): JSX.Element {
  const facts = headlineKeys(numericKeys(summary)).map((key) => fact(summary, key));
  return (
    <section class="gauges" aria-label="Main results">
      {Number(summary.broken_bars) > 0 && (
        <div class="card gauge fault">
          <span>Broken bars</span>
          <b>{count(Number(summary.broken_bars))}</b>
        </div>
      )}
      {facts.map(([name, value]) => (
        <div key={name} class="card gauge">
          <span class="muted">{name}</span>
          <b>{value}</b>
        </div>
      ))}
    </section>
  );
}

export function Results({ summary }: { summary: Table }): JSX.Element {
  const facts = (ofRun: boolean): [string, string][] =>
    numericKeys(summary)
      .filter((key) => RUN_KEYS.test(key) === ofRun)
      .map((key) => fact(summary, key));
  return (
    <Card title="Results">
      <div class="columns">
        <Facts rows={facts(false)} />
        <Facts rows={facts(true)} />
      </div>
    </Card>
  );
}
