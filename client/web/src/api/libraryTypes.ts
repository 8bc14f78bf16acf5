/** The messages of proto/ldpm/v1/library.proto as the gateway sends them. */

import type { Submitted, Table } from "./types";

export interface Concrete extends Submitted {
  version: number;
  newest_version?: number;
  keys?: Table;
  files?: Record<string, string>;
}

export interface MeasuredCurve {
  name?: string;
  columns?: { key: string; values?: (number | string)[] }[];
}

export interface SavedComparison extends Submitted {
  job_ids?: string[];
  study_ids?: string[];
  x?: string;
  y?: string;
  measured?: MeasuredCurve[];
}

export interface Item extends Submitted {
  kind: "JOB" | "STUDY" | "FIT" | "CONCRETE" | "COMPARISON";
}

export interface Sharing {
  readers?: string[];
  everyone?: boolean;
}
