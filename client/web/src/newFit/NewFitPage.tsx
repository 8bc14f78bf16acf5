import type { JSX } from "preact";

import type { Example, Schema } from "../api/types";
import { useResource } from "../api/useResource";
import { useOpening, useShelf } from "../drafts/useOpening";
import { filesOf } from "../new/start";
import { go, useTitle } from "../router";
import { Loading, Select } from "../ui/parts";
import { FitComposer } from "./FitComposer";

export function NewFitPage({ query: asked }: { query: URLSearchParams }): JSX.Element {
  useTitle("New fit");
  const { shelf, query } = useShelf("/fits/new", asked);
  const schema = useResource<Schema>("schema");
  const listing = useResource<{ fits?: Example[] }>("examples");
  const examples = listing.value?.fits ?? [];
  const example = examples.find(({ id }) => id === query.get("example"));
  const origin = example?.id ?? "";
  const start = useOpening(shelf, listing.value && `example=${origin}`, async () => ({
    toml: example?.toml ?? "",
    files: example ? await filesOf(example) : new Map<string, Blob>(),
  }));
  const picker = (
    <label class="row start">
      Start from
      <Select
        label="Start from"
        value={origin}
        options={[["", "An empty fit"], ...examples.map(({ id, name }): [string, string] => [id, name])]}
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
