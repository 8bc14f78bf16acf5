import type { JSX } from "preact";

import type { Example, Schema } from "../api/types";
import { useResource } from "../api/useResource";
import { startIn, useOpening, useShelf } from "../drafts/useOpening";
import { exampleNamed } from "../new/start";
import { go, useTitle } from "../router";
import { Loading, Select } from "../ui/parts";
import { FitComposer } from "./FitComposer";
import { fromExample, fromFit } from "./start";

export function NewFitPage({ query: asked }: { query: URLSearchParams }): JSX.Element {
  useTitle("New fit");
  const { shelf, query } = useShelf("/fits/new", asked);
  const schema = useResource<Schema>("schema");
  const listing = useResource<{ fits?: Example[] }>("examples");
  const examples = listing.value?.fits ?? [];
  const exampleId = query.get("example") ?? "";
  const fitId = /^\d+$/.exec(query.get("fit") ?? "")?.[0];
  const origin = fitId ? `fit=${fitId}` : `example=${encodeURIComponent(exampleId)}`;
  const known = schema.value;
  const start = useOpening(
    shelf,
    listing.value && startIn(query, origin),
    known && (() => (fitId ? fromFit(known, fitId) : fromExample(exampleNamed(examples, exampleId)))),
  );
  const options: [string, string][] = [
    ["", "An empty fit"],
    ...examples.map(({ id, name }): [string, string] => [id, name]),
  ];
  const picker = (
    <label class="row start">
      Start from
      <Select
        label="Start from"
        value={fitId ? origin : exampleId}
        options={fitId ? [[origin, `Fit ${fitId}`], ...options] : options}
        onChange={(id) => go(`/fits/new?example=${id}`)}
      />
    </label>
  );
  return (
    <>
      <h1>New fit</h1>
      {schema.value && start.value ? (
        <FitComposer key={start.value.key} schema={schema.value} start={start.value} picker={picker} />
      ) : (
        <Loading error={schema.error ?? listing.error ?? start.error} />
      )}
    </>
  );
}
