import type { JSX } from "preact";

import type { Problem } from "../api/types";

export type Settings = Record<string, string>;

/** The message of a problem in a `file` starts with its own place. */
function problemText({ field, message, file, line }: Problem, withLines: boolean): string {
  if (file) return message;
  const key = field ? `${field} ` : "";
  return (line && withLines ? `Line ${line}: ` : "") + key + message;
}

/** Moves to the problem's line in the text, or to its field in the form. */
export function reveal({ field = "", line = 1 }: Problem): void {
  const editor = document.querySelector<HTMLTextAreaElement>("#toml");
  const target = editor ?? document.getElementById(field) ?? document.getElementById(field.replace(/\[\d+]$/, ""));
  target?.focus();
  const endOf = (lines: number): number => editor?.value.split("\n").slice(0, lines).join("\n").length ?? 0;
  editor?.setSelectionRange(endOf(line - 1) + Number(line > 1), endOf(line));
}

interface Props {
  problems: Problem[];
  withLines: boolean;
  /** False while the problems are those of an earlier edit, so that their choices may not fit. */
  settled: boolean;
  /** What applies a choice; undefined if the user must type it. */
  applierOf: (settings: Settings) => (() => void) | undefined;
}

/** Each problem leads to its place, and offers the readings that would settle it. */
export function Problems({ problems, withLines, settled, applierOf }: Props): JSX.Element {
  const choiceOf = (label: string, settings: Settings): JSX.Element => {
    const keys = Object.entries(settings).map(([key, value]) => `${key} = ${value}`);
    const apply = applierOf(settings);
    return apply ? (
      <button key={label} type="button" title={keys.join("\n")} disabled={!settled} onClick={apply}>
        {label}
      </button>
    ) : (
      <p key={label} class="small">
        For {label}, write <code>{keys.join(", ")}</code>
      </p>
    );
  };
  return (
    <>
      {problems.map((problem, index) => (
        <div key={index} class="choices">
          <button type="button" class="notice error" onClick={() => reveal(problem)}>
            {problemText(problem, withLines)}
          </button>
          {problem.choices && (
            <div class="choices" role="group" aria-label="Choose a reading">
              {problem.choices.map(({ label, settings = {} }) => choiceOf(label, settings))}
            </div>
          )}
        </div>
      ))}
    </>
  );
}
