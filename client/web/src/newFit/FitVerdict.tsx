import type { JSX } from "preact";

import type { PlannedFit } from "../api/fitTypes";
import { tableOf } from "../api/types";
import { withUnit } from "../fit/Parameters";
import { MixFacts } from "../new/MixFacts";
import { Problems, type Settings } from "../new/Problems";
import { withSettings } from "../new/tomlLines";
import { count, duration, number } from "../ui/format";
import { Facts, Notes, Notice, warningNotices } from "../ui/parts";
import type { FitDraft } from "./useFitDraft";

function Plan({ plan }: { plan: PlannedFit }): JSX.Element {
  const { estimated_runs: runs, estimated_cpu_seconds: seconds = 0, parameters = [], warnings, notes } = plan;
  return (
    <>
      <Facts
        rows={[
          ["Runs", count(runs)],
          ["Time on one core", duration(seconds)],
        ]}
      />
      <p class="small">The parameters, and where they start</p>
      <Facts rows={parameters.map(({ name, unit, start = 0 }) => [withUnit(name, unit), number(start)])} />
      <MixFacts
        mix={tableOf(plan.material?.mix)}
        caption="The mix that they will hold for, assumed where you gave none"
      />
      {warningNotices(warnings)}
      {notes && <Notes title="Notes" notes={notes} />}
    </>
  );
}

/** What is wrong with the fit, or else what it will do. */
export function FitVerdict({ draft }: { draft: FitDraft }): JSX.Element {
  const { plan, problems, settled, error } = draft;
  const applierOf = (settings: Settings): (() => void) | undefined => {
    const toml = withSettings(draft.toml, settings);
    return toml === undefined ? undefined : () => draft.change(() => ({ toml }));
  };
  const hint = settled ? "Add your tests, or fill in the datasheet." : "Checking…";
  return (
    <div class="stack verdict" aria-live="polite" aria-busy={!settled}>
      <Notice text={error} />
      {!plan && !error && problems.length === 0 && <p class="muted">{hint}</p>}
      <Problems problems={problems} withLines settled={settled} applierOf={applierOf} />
      {plan && <Plan plan={plan} />}
    </div>
  );
}
