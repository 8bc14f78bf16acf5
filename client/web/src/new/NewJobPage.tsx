import type { JSX } from "preact";

import type { Fit } from "../api/fitTypes";
import type { Example, Schema } from "../api/types";
import { useResource } from "../api/useResource";
import { startIn, useOpening, useShelf } from "../drafts/useOpening";
import { Gallery } from "../gallery/Gallery";
import { useTitle } from "../router";
import { titleOf } from "../ui/format";
import { Loading } from "../ui/parts";
import { Composer } from "./Composer";
import {
  exampleNamed,
  fromExample,
  fromJob,
  fromTest,
  mainTestOf,
  withMaterial,
  withPreset,
  type Start,
} from "./start";

const FIRST_EXAMPLE = "cube-compression";
const FIRST_VORONOI_EXAMPLE = "voronoi-block";

const OLDER_FIT =
  "An earlier release made this fit and did not keep its jobs, so this test is an example. " +
  "Give it the specimen and the platens (ends) that were fitted, or its strength will differ from the measured one.";

const numberIn = (query: URLSearchParams, key: string): string | undefined => /^\d+$/.exec(query.get(key) ?? "")?.[0];

export function NewJobPage({ query: asked }: { query: URLSearchParams }): JSX.Element {
  useTitle("New job");
  const { shelf, query } = useShelf("/new", asked);
  const schema = useResource<Schema>("schema");
  const listing = useResource<{ examples?: Example[] }>("examples");
  const examples = listing.value?.examples ?? [];
  const [jobId, fitId, askedTest] = ["job", "fit", "test"].map((key) => numberIn(query, key));
  const loadedFit = useResource<Fit>(fitId && `fits/${fitId}`);
  const fit = fitId && loadedFit.current ? loadedFit.value : undefined;
  const material = fit?.material;
  const isLeftToFit = fit !== undefined && !jobId && !query.has("example");
  const test = (fitId && askedTest) ?? (isLeftToFit ? mainTestOf(fit)?.toString() : undefined);
  const first = material?.voronoi ? FIRST_VORONOI_EXAMPLE : FIRST_EXAMPLE;
  const exampleId = query.get("example") ?? (examples.find(({ id }) => id === first) ?? examples[0])?.id ?? "";
  const origin = test ? `test=${test}` : jobId ? `job=${jobId}` : `example=${encodeURIComponent(exampleId)}`;
  const preset = query.get("preset");
  const keyOf = (from: string): string =>
    fitId ? `${from}&fit=${fitId}` : preset ? `${from}&preset=${encodeURIComponent(preset)}` : from;
  const begin = async (known: Schema): Promise<Start> => {
    if (fit && test) return fromTest(known, fit, Number(test) - 1);
    const example = jobId ? undefined : exampleNamed(examples, exampleId);
    const job = jobId
      ? await fromJob(known, jobId)
      : example
        ? await fromExample(example)
        : { spec: {}, files: new Map<string, Blob>() };
    return material
      ? withMaterial(isLeftToFit ? { ...job, notice: OLDER_FIT } : job, material)
      : preset
        ? withPreset(job, preset)
        : job;
  };
  const isWaiting = fitId !== undefined && !material;
  const isOriginKnown = listing.value && !(isWaiting && !jobId && !askedTest && !query.has("example"));
  const known = schema.value;
  const start = useOpening(
    shelf,
    isOriginKnown ? startIn(query, keyOf(origin)) : undefined,
    known && !isWaiting ? () => begin(known) : undefined,
  );
  return (
    <>
      <div class="heading">
        <h1>New job</h1>
        {material && (
          <span class="muted name">
            {test ? "A test and" : material.fibres ? "With the mix, the fibres and" : "With the mix and"} the material
            of{" "}
            <a href={`#/fits/${fit.id}`}>
              {titleOf(fit)} (fit {fitId})
            </a>
          </span>
        )}
      </div>
      {schema.value && start.value ? (
        <Composer
          key={start.value.key}
          schema={schema.value}
          start={start.value}
          picker={
            <Gallery
              origin={origin}
              examples={examples}
              tests={fit?.tests}
              addressOf={(from) => `#/new?${keyOf(from)}`}
            />
          }
        />
      ) : (
        <Loading error={schema.error ?? listing.error ?? (isWaiting ? loadedFit.error : undefined) ?? start.error} />
      )}
    </>
  );
}
