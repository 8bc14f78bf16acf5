import type { JSX } from "preact";

import type { Fit } from "../api/fitTypes";
import type { Example, JobList, Schema } from "../api/types";
import { useResource } from "../api/useResource";
import { useOpening, useShelf } from "../drafts/useOpening";
import { go, useTitle } from "../router";
import { titleOf } from "../ui/format";
import { Loading } from "../ui/parts";
import { Composer } from "./Composer";
import { fromExample, fromJob, withMaterial, type Start } from "./start";

const FIRST_EXAMPLE = "cube-compression";
const FIRST_VORONOI_EXAMPLE = "voronoi-block";

function StartPicker({
  origin,
  examples,
  fitId,
}: {
  origin: string;
  examples: Example[];
  fitId?: string;
}): JSX.Element {
  const recent = useResource<JobList>("jobs?page_size=20").value?.jobs ?? [];
  const jobs = new Map(recent.map((job) => [`job=${job.id}`, `${titleOf(job)} (job ${job.id})`]));
  if (origin.startsWith("job=") && !jobs.has(origin)) jobs.set(origin, origin.replace("job=", "Job "));
  return (
    <label class="row start">
      Start from
      <select
        value={origin}
        onChange={(event) => go(`/new?${event.currentTarget.value}${fitId ? `&fit=${fitId}` : ""}`)}
      >
        <optgroup label="Examples">
          {examples.map(({ id, name }) => (
            <option key={id} value={`example=${id}`}>
              {name}
            </option>
          ))}
        </optgroup>
        {jobs.size > 0 && (
          <optgroup label="Earlier jobs">
            {[...jobs].map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </optgroup>
        )}
      </select>
    </label>
  );
}

export function NewJobPage({ query: asked }: { query: URLSearchParams }): JSX.Element {
  useTitle("New job");
  const { shelf, query } = useShelf("/new", asked);
  const schema = useResource<Schema>("schema");
  const listing = useResource<{ examples?: Example[] }>("examples");
  const examples = listing.value?.examples ?? [];
  const [jobId, fitId] = ["job", "fit"].map((key) => /^\d+$/.exec(query.get(key) ?? "")?.[0]);
  const fit = useResource<Fit>(fitId && `fits/${fitId}`);
  const material = fitId && fit.current ? fit.value?.material : undefined;
  const first = material?.voronoi ? FIRST_VORONOI_EXAMPLE : FIRST_EXAMPLE;
  const example = examples.find(({ id }) => id === (query.get("example") ?? first)) ?? examples[0];
  const origin = jobId ? `job=${jobId}` : `example=${example?.id ?? ""}`;
  const key = fitId ? `${origin}&fit=${fitId}` : origin;
  const begin = async (): Promise<Start> => {
    const job = jobId
      ? await fromJob(jobId)
      : example
        ? await fromExample(example)
        : { spec: {}, files: new Map<string, Blob>() };
    return material ? withMaterial(job, material) : job;
  };
  const isWaiting = fitId !== undefined && !material;
  const start = useOpening(shelf, listing.value && key, isWaiting ? undefined : begin);
  return (
    <>
      <div class="heading">
        <h1>New job</h1>
        {material && fit.value && (
          <span class="muted name">
            With the mix and the material of{" "}
            <a href={`#/fits/${fit.value.id}`}>
              {titleOf(fit.value)} (fit {fitId})
            </a>
          </span>
        )}
      </div>
      {schema.value && start.value ? (
        <Composer
          key={start.value.key}
          schema={schema.value}
          start={start.value}
          picker={<StartPicker origin={origin} examples={examples} fitId={fitId} />}
        />
      ) : (
        <Loading error={schema.error ?? listing.error ?? (isWaiting ? fit.error : undefined) ?? start.error} />
      )}
    </>
  );
}
