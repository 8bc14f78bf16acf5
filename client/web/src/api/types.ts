/** The messages of proto/ldpm/v1 as the gateway sends them: 64-bit numbers are strings, and defaults are left out. */

export type Value = string | number | boolean | Table | Value[];
export interface Table {
  [key: string]: Value | undefined;
}

export type State = "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELLED";
export interface User {
  name: string;
  role?: string;
}
export interface Problem {
  field?: string;
  message: string;
  file?: string;
  line?: number;
  /** Readings that are equally plausible, each with the keys that settle on it and their values as TOML. */
  choices?: { label: string; settings?: Record<string, string> }[];
}
export interface Estimate {
  particles?: string;
  facets?: string;
  steps?: string;
  memory_bytes?: string;
  cpu_seconds?: number;
  result_bytes?: string;
}
export interface SieveCurve {
  sizes: number[];
  passing: number[];
  notes?: string[];
  min_size: number;
  max_size: number;
}
export interface MeasuredTable {
  columns: { heading: string; values: (number | "NaN")[]; factor: number }[];
  chosen?: Record<string, number | undefined>;
  rivals?: Record<string, { columns: number[] } | undefined>;
  block: number;
  block_count: number;
  notes: string[];
  warnings?: string[];
}
export interface Validation {
  grading?: SieveCurve;
  suggestions?: string[];
  problems?: Problem[];
  warnings?: string[];
  resolved?: Table;
  estimate?: Estimate;
}
export interface Conversion {
  toml?: string;
  spec?: Table;
  problems?: Problem[];
}

/** What jobs, studies and fits all have. */
export interface Submitted {
  id: string;
  name?: string;
  owner?: string;
  create_time?: string;
}

/** One page of "jobs", "studies" or "fits". */
export type Listing<Name extends string, Item> = Partial<Record<Name, Item[]>> & { next_page_token?: string };
export type JobList = Listing<"jobs", Job>;

export interface Job extends Submitted {
  state: State;
  progress?: { phase?: string; fraction?: number; seconds_left?: number };
  error?: string;
  warnings?: string[];
  start_time?: string;
  end_time?: string;
  spec?: Table;
  /** As it was typed; a job of release 0.2.0 has none. */
  given?: Table;
  study_id?: string;
  fit_id?: string;
  wait_reason?: string;
  concrete?: string;
}
export interface JobEvent {
  job?: Job;
  columns?: string[];
  first_row?: string;
  rows?: { values?: (number | string)[] }[];
}
export interface FileList {
  files?: { name: string; bytes?: number | string }[];
}

export interface ServerLoad {
  cores?: number;
  used_cores?: number;
  memory_bytes?: string;
  reserved_memory_bytes?: string;
  queued_jobs?: string;
  running_jobs?: string;
  disk_full?: boolean;
}

export interface Study extends Submitted {
  queued?: number;
  running?: number;
  succeeded?: number;
  failed?: number;
  cancelled?: number;
  points?: (Pick<ReportPoint, "name" | "settings"> & { members?: { job_id: string; seed?: number }[] })[];
  /** A prediction has one. */
  design?: object;
}
export interface Band {
  column: string;
  mean?: number[];
  deviation?: number[];
}

export interface ReportPoint {
  name?: string;
  settings?: { key: string; value?: string }[];
  members?: { job_id: string }[];
  figures?: { key: string; values?: number[]; mean?: number; deviation?: number }[];
  bands?: Band[];
  gauge_bands?: Band[];
  warnings?: { text: string; job_ids?: string[] }[];
}
export interface ComparedRow {
  point?: number;
  measured: number;
  computed?: number;
  ratio?: number;
  omission?: string;
}
export interface PredictedFigure {
  key: string;
  mean?: number;
  deviation?: number;
  low?: number;
  high?: number;
  characteristic?: number;
  has_model_error?: boolean;
  sources?: { name: string; share?: number; test?: string }[];
}

export interface Prediction {
  runs?: number;
  figures?: PredictedFigure[];
  band?: { displacement_mm: number[]; mean: number[]; low: number[]; high: number[] };
  advice?: string;
  notices?: { text: string }[];
  assumptions?: string[];
}

export interface StudyReport {
  /** All jobs together, if the points were drawn. */
  overall?: ReportPoint;
  prediction?: Prediction;
  study: Study;
  points?: ReportPoint[];
  comparison?: { figure: string; rows?: ComparedRow[]; mean?: number; variation?: number };
}

export interface Field {
  name: string;
  type: string;
  repeated?: boolean;
  message?: string;
  choices?: { word: string; value: string }[];
  help?: string;
  unit?: string;
  count?: number;
  group?: number;
  upload?: string;
  suffix?: string[];
  required?: boolean;
  only_if?: { key: string; is?: string[]; is_not?: string[] }[];
  prominent?: boolean;
}
export interface Schema {
  root: string;
  messages: Record<string, Field[] | undefined>;
  presets: string[];
  preset_laws: Record<string, string | undefined>;
  default_law: string;
}
export interface DrawingPart {
  kind: string;
  name?: string;
  description?: string;
  colour: string;
  opacity?: number;
  triangles?: number[];
  lines?: number[];
  anchor?: number[];
}
export interface Drawing {
  problems?: Problem[];
  parts?: DrawingPart[];
  notes?: string[];
  svg?: string;
}

export interface Example {
  id: string;
  name: string;
  toml: string;
  files?: string[];
}

export const isActive = ({ state }: { state: State }): boolean => state === "QUEUED" || state === "RUNNING";
export const isTable = (value: Value | undefined): value is Table => typeof value === "object" && !Array.isArray(value);
export const tableOf = (value: Value | undefined): Table => (isTable(value) ? value : {});
