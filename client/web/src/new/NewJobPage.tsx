import type { JSX } from "preact";

import type { Fit } from "../api/fitTypes";
import type { Example, Schema } from "../api/types";
import { useResource } from "../api/useResource";
import { useOpening, useShelf } from "../drafts/useOpening";
import { Gallery } from "../gallery/Gallery";
import { useTitle } from "../router";
import { titleOf } from "../ui/format";
import { Loading } from "../ui/parts";
import { Composer } from "./Composer";
import { fromExample, fromJob, withMaterial, type Start } from "./start";

const FIRST_EXAMPLE = "cube-compression";
const FIRST_VORONOI_EXAMPLE = "voronoi-block";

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
  const keyOf = (from: string): string => (fitId ? `${from}&fit=${fitId}` : from);
  const begin = async (): Promise<Start> => {
    const job = jobId
      ? await fromJob(jobId)
      : example
        ? await fromExample(example)
        : { spec: {}, files: new Map<string, Blob>() };
    return material ? withMaterial(job, material) : job;
  };
  const isWaiting = fitId !== undefined && !material;
  const start = useOpening(shelf, listing.value && keyOf(origin), isWaiting ? undefined : begin);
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
          picker={<Gallery origin={origin} examples={examples} addressOf={(from) => `#/new?${keyOf(from)}`} />}
        />
      ) : (
        <Loading error={schema.error ?? listing.error ?? (isWaiting ? fit.error : undefined) ?? start.error} />
      )}
    </>
  );
}
