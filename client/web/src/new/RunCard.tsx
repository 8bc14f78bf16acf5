import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Card } from "../ui/parts";
import {
  faultOf,
  NO_OPTIONS,
  optionTerms,
  refusalIn,
  RUN_OPTIONS,
  type Refusal,
  type RunOption,
  type RunOptions,
} from "./runOptions";

const FIELDS: Record<RunOption, { label: string; hint: string; help: string }> = {
  priority: { label: "Priority", hint: "0", help: "From -10 to 10; higher goes first among your jobs" },
  threads: { label: "Threads", hint: "automatic", help: "At most the server's cores. Results do not depend on it" },
  timeLimit: {
    label: "Time limit",
    hint: "such as 10min or 2h",
    help: "A job that runs longer fails. The server may have a shorter limit",
  },
};
const idOf = (option: RunOption): string => `run-${option}`;

export interface Running {
  options: RunOptions;
  refusal?: Refusal;
  change: (option: RunOption, text: string) => void;
  /** Calls `send` with the options as terms of a query, unless one is at fault; then it leads to that field. */
  submit: (send: (terms: string) => Promise<void>) => Promise<void>;
}

export function useRunning(first = NO_OPTIONS): Running {
  const [options, setOptions] = useState(first);
  const [refusal, setRefusal] = useState<Refusal>();
  const stopAt = (option: RunOption): never => {
    document.getElementById(idOf(option))?.focus();
    throw new Error(`Nothing was submitted: correct the field ${FIELDS[option].label}.`);
  };
  const submit: Running["submit"] = async (send) => {
    const faulty = RUN_OPTIONS.find((option) => faultOf(options, option));
    if (faulty) stopAt(faulty);
    await send(optionTerms(options)).catch((error: unknown) => {
      const refused = refusalIn(error);
      setRefusal(refused);
      if (refused) stopAt(refused.option);
      throw error;
    });
  };
  const change: Running["change"] = (option, text) => {
    setOptions((last) => ({ ...last, [option]: text }));
    if (refusal?.option === option) setRefusal(undefined);
  };
  return { options, refusal, change, submit };
}

export function RunCard({ title, running }: { title: string; running: Running }): JSX.Element {
  const { options, refusal, change } = running;
  return (
    <Card title={title}>
      <div class="fields">
        {RUN_OPTIONS.map((option) => {
          const { label, hint, help } = FIELDS[option];
          const id = idOf(option);
          const fault = faultOf(options, option) ?? (refusal?.option === option ? refusal.message : undefined);
          return (
            <div key={option} class="field">
              <label for={id}>{label}</label>
              <input
                id={id}
                name={id}
                aria-invalid={fault !== undefined}
                aria-describedby={`${id}-note`}
                autocomplete="off"
                placeholder={hint}
                value={options[option]}
                onInput={(event) => change(option, event.currentTarget.value)}
              />
              <small id={`${id}-note`} class={fault ? "fault" : "muted"}>
                {fault ?? help}
              </small>
            </div>
          );
        })}
      </div>
    </Card>
  );
}
