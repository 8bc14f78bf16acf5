/** The priority, the threads and the time limit: as they are typed, and as the server takes them. */

import { ApiError } from "../api/http";

export interface RunOptions {
  priority: string;
  threads: string;
  timeLimit: string;
}
export type RunOption = keyof RunOptions;

export const NO_OPTIONS: RunOptions = { priority: "", threads: "", timeLimit: "" };
export const RUN_OPTIONS = Object.keys(NO_OPTIONS) as RunOption[];

const SECONDS_IN = new Map(Object.entries({ "": 1, s: 1, m: 60, min: 60, h: 3600, d: 86400 }));

function wholeNumber(text: string, least: number, most: number): number | undefined {
  const value = Number(text.replace("−", "-"));
  return /^[+−-]?\d+$/.test(text) && value >= least && value <= most ? value : undefined;
}

/** In the units of the command line's --time-limit. */
function seconds(text: string): number | undefined {
  const [, amount, unit = ""] = /^([\d.]+(?:e[+-]?\d+)?)\s*([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const value = Number(amount) * (SECONDS_IN.get(unit) ?? NaN);
  return value > 0 && Number.isFinite(value) ? value : undefined;
}

interface Rule {
  parameter: string;
  read: (text: string) => number | undefined;
  demand: string;
}
const RULES: Record<RunOption, Rule> = {
  priority: {
    parameter: "priority",
    read: (text) => wholeNumber(text, -10, 10),
    demand: "Must be a whole number from -10 to 10",
  },
  threads: {
    parameter: "threads",
    read: (text) => wholeNumber(text, 0, 9999),
    demand: "Must be a whole number up to 9999, or empty to leave it to the server",
  },
  timeLimit: {
    parameter: "time_limit_seconds",
    read: seconds,
    demand: "Must be a time above 0, such as 90s, 10min, 2h or 1d",
  },
};

export function faultOf(options: RunOptions, option: RunOption): string | undefined {
  const text = options[option].trim();
  return text !== "" && RULES[option].read(text) === undefined ? RULES[option].demand : undefined;
}

/** The terms to add to a query, each with its "&". */
export function optionTerms(options: RunOptions): string {
  return RUN_OPTIONS.map((option) => {
    const value = RULES[option].read(options[option].trim());
    return value === undefined ? "" : `&${RULES[option].parameter}=${encodeURIComponent(value)}`;
  }).join("");
}

export interface Refusal {
  option: RunOption;
  message: string;
}

export function refusalIn(error: unknown): Refusal | undefined {
  if (!(error instanceof ApiError)) return undefined;
  const option = RUN_OPTIONS.find((name) => error.problems.some(({ field }) => field === RULES[name].parameter));
  return option && { option, message: `The server refuses this: ${error.message}` };
}
