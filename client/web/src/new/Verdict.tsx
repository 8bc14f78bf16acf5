import type { JSX } from "preact";

import { tableOf, type Estimate, type SieveCurve, type Table, type Value } from "../api/types";
import { bytes, count, duration } from "../ui/format";
import { Facts, Notes, Notice, warningNotices } from "../ui/parts";
import { MixFacts } from "./MixFacts";
import { Problems, type Settings } from "./Problems";
import { withSettings } from "./tomlLines";
import type { Draft } from "./useDraft";

function needs(estimate: Estimate): [string, string][] {
  return [
    ["Particles", count(estimate.particles)],
    ["Facets", count(estimate.facets)],
    ["Time steps", count(estimate.steps)],
    ["Memory", bytes(estimate.memory_bytes)],
    ...(estimate.result_bytes ? [["Results on disk", bytes(estimate.result_bytes)] satisfies [string, string]] : []),
    ["Time on one core", duration(estimate.cpu_seconds ?? 0)],
  ];
}

function Grading({ grading }: { grading: SieveCurve }): JSX.Element {
  const short = (value = 0): number => Number(value.toPrecision(4));
  const rows = grading.sizes.map((size, index): [string, string] => [
    `${short(size)} mm`,
    `${short(grading.passing[index])}%`,
  ]);
  return (
    <div class="grading">
      <p class="muted small">
        What passes each sieve, as read. {short(grading.min_size)} to {short(grading.max_size)} mm is simulated.
      </p>
      <Facts rows={rows.reverse()} />
      <Notes title="As the sieve file was read" notes={grading.notes} />
    </div>
  );
}

/** A choice's values are JSON as well as TOML. */
function withSetting(table: Table, [path, value]: [string, string]): Table {
  const [key = "", ...rest] = path.split(".");
  const inner = rest.length > 0 ? withSetting(tableOf(table[key]), [rest.join("."), value]) : undefined;
  return { ...table, [key]: inner ?? (JSON.parse(value) as Value) };
}

/** What is wrong with the job, or else what it will need. */
export function Verdict({ draft, withLines }: { draft: Draft; withLines: boolean }): JSX.Element {
  const { checked, settled, error } = draft;
  const applierOf = (settings: Settings): (() => void) | undefined => {
    const text = withLines ? withSettings(draft.toml ?? "", settings) : undefined;
    if (text !== undefined) return () => draft.setToml(text);
    if (withLines || Object.keys(settings).some((path) => path.includes("["))) return undefined;
    return () => draft.setSpec(Object.entries(settings).reduce(withSetting, draft.spec));
  };
  return (
    <div class="stack verdict" aria-live="polite" aria-busy={!settled}>
      <Notice text={error} />
      {!checked && !error && <p class="muted">Checking…</p>}
      <Problems problems={checked?.problems ?? []} withLines={withLines} settled={settled} applierOf={applierOf} />
      {checked?.estimate && checked.problems.length === 0 && <Facts rows={needs(checked.estimate)} />}
      {warningNotices(checked?.warnings)}
      {checked?.suggestions?.map((text) => (
        <p key={text} class="muted small">
          To save time: {text}.
        </p>
      ))}
      {checked?.resolved && !tableOf(checked.spec?.mix).min_size && !checked.grading && (
        <MixFacts mix={tableOf(checked.resolved.mix)} caption="What the job leaves out of its mix is assumed:" />
      )}
      {checked?.grading && <Grading grading={checked.grading} />}
    </div>
  );
}
