/** The messages of proto/ldpm/v1/fit.proto as the gateway sends them. */

import type { State, Submitted, Table } from "./types";

export interface FitParameter {
  name: string;
  unit?: string;
  start?: number;
  value?: number;
  deviation?: number;
  correlations?: number[];
  advice?: string;
  assumed?: boolean;
}
export interface FitCurve {
  x?: number[];
  y?: number[];
}
export interface FitFigure {
  name: string;
  unit?: string;
  measured?: number;
  simulated?: number;
  deviation?: number;
  assumed?: boolean;
  direct?: boolean;
}
export interface FitTest {
  name: string;
  x?: string;
  y?: string;
  notes?: string[];
  raw?: FitCurve[];
  measured?: FitCurve[];
  band?: FitCurve[];
  simulated?: FitCurve[];
  earlier?: FitCurve[];
  figures?: FitFigure[];
  misfit?: number;
  /** Without its material. A fit of release 0.2.0 has none, and no `given`. */
  job?: Table;
}

/** A fit as it would start. */
export interface PlannedFit {
  name?: string;
  estimated_runs?: number;
  estimated_cpu_seconds?: number;
  warnings?: string[];
  notes?: string[];
  parameters?: FitParameter[];
  tests?: FitTest[];
  material?: Table;
}
export interface Fit extends PlannedFit, Submitted {
  state: State;
  end_time?: string;
  phase?: string;
  runs?: number;
  failed_runs?: number;
  active_runs?: number;
  error?: string;
  matches?: boolean;
  given?: Table;
}
