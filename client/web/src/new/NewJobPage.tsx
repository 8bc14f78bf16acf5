import type { JSX } from "preact";

import type { Example, JobList, Schema } from "../api/types";
import { useLoad, useResource } from "../api/useResource";
import { go, useTitle } from "../router";
import { titleOf } from "../ui/format";
import { Loading } from "../ui/parts";
import { Composer } from "./Composer";
import { fromExample, fromJob, type Start } from "./start";

const FIRST_EXAMPLE = "cube-compression";

function StartPicker({ origin, examples }: { origin: string; examples: Example[] }): JSX.Element {
  const recent = useResource<JobList>("jobs?page_size=20").value?.jobs ?? [];
  const jobs = new Map(recent.map((job) => [`job=${job.id}`, `${titleOf(job)} (job ${job.id})`]));
  if (origin.startsWith("job=") && !jobs.has(origin)) jobs.set(origin, origin.replace("job=", "Job "));
  return (
    <label class="row start">
      Start from
      <select value={origin} onChange={(event) => go(`/new?${event.currentTarget.value}`)}>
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

export function NewJobPage({ query }: { query: URLSearchParams }): JSX.Element {
  useTitle("New job");
  const schema = useResource<Schema>("schema");
  const listing = useResource<{ examples?: Example[] }>("examples");
  const examples = listing.value?.examples ?? [];
  const jobId = /^\d+$/.exec(query.get("job") ?? "")?.[0];
  const example = examples.find(({ id }) => id === (query.get("example") ?? FIRST_EXAMPLE)) ?? examples[0];
  const origin = jobId ? `job=${jobId}` : `example=${example?.id ?? ""}`;
  const begin = async (): Promise<Start & { origin: string }> => ({
    origin,
    ...(jobId
      ? await fromJob(jobId)
      : example
        ? await fromExample(example)
        : { spec: {}, files: new Map<string, Blob>() }),
  });
  const start = useLoad(listing.value && origin, begin);
  return (
    <>
      <h1>New job</h1>
      {schema.value && start.value ? (
        <Composer
          key={start.value.origin}
          schema={schema.value}
          start={start.value}
          picker={<StartPicker origin={origin} examples={examples} />}
        />
      ) : (
        <Loading error={schema.error ?? listing.error ?? start.error} />
      )}
    </>
  );
}
