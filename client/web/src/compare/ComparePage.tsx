import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { JobList, Listing, Study } from "../api/types";
import { useLoad, useResource, type Resource } from "../api/useResource";
import { AxesChoice, LOAD_AXES } from "../plot/AxesChoice";
import { Plot } from "../plot/Plot";
import { useTitle } from "../router";
import { titleOf } from "../ui/format";
import { Card, Search, Warnings, toggled } from "../ui/parts";
import { Measured } from "./Measured";
import { overlayGap, overlayTrace, useOverlays } from "./overlay";
import { gapsOf, loadSources, tracesOf, type Source } from "./sources";

interface PickerProps {
  items?: { id: string; name?: string }[];
  chosen: string[];
  onChange: (ids: string[]) => void;
}

function Picker({ items = [], chosen, onChange }: PickerProps): JSX.Element {
  const unlisted = chosen
    .filter((id) => !items.some((item) => item.id === id))
    .map((id) => ({ id, name: "Chosen earlier" }));
  const toggle = (id: string): void => onChange(toggled(chosen, id));
  return (
    <div class="picker">
      {items.length === 0 && <p class="muted small">None found.</p>}
      {[...items, ...unlisted].map((item) => (
        <label key={item.id}>
          <input type="checkbox" checked={chosen.includes(item.id)} onChange={() => toggle(item.id)} />
          <span>{titleOf(item)}</span>
          <span class="muted">{item.id}</span>
        </label>
      ))}
    </div>
  );
}

const idsIn = (query: URLSearchParams, key: string): string[] =>
  (query.get(key) ?? "").split(",").filter((id) => /^\d+$/.test(id));

export function ComparePage({ query }: { query: URLSearchParams }): JSX.Element {
  useTitle("Compare");
  const [jobs, studies] = [idsIn(query, "jobs"), idsIn(query, "studies")];
  const [axes, setAxes] = useState(LOAD_AXES);
  const [overlays, setOverlays] = useOverlays();
  const [search, setSearch] = useState("");
  const jobList = useResource<JobList>(`jobs?name_contains=${encodeURIComponent(search.trim())}`, {
    delay: search ? 150 : 0,
  });
  const studyList = useResource<Listing<"studies", Study>>("studies");
  const loaded: Resource<Map<string, Source>> = useLoad(
    query.toString(),
    (signal) => loadSources(jobs, studies, loaded.value, signal),
    { every: 3000 },
  );
  const sources = useMemo(() => [...(loaded.value?.values() ?? [])], [loaded.value]);
  const traces = useMemo(
    () => [
      ...sources.flatMap((source) => tracesOf(source, axes)),
      ...overlays.map((overlay) => overlayTrace(overlay, axes)).filter(({ x }) => x.length > 0),
    ],
    [sources, overlays, axes],
  );
  const show = (jobIds: string[], studyIds: string[]): void =>
    location.replace(`#/compare?jobs=${jobIds.join(",")}&studies=${studyIds.join(",")}`);
  return (
    <>
      <h1>Compare</h1>
      <Warnings
        texts={[
          ...sources.flatMap((source) => gapsOf(source, axes)),
          ...overlays.flatMap((overlay) => overlayGap(overlay, axes) ?? []),
        ]}
      />
      {sources.map(({ name, warnings = [] }) => (
        <Warnings key={name} texts={warnings.map((text) => `${name}: ${text}`)} />
      ))}
      <div class="with-side">
        <Card
          title="Curves"
          tools={
            <AxesChoice axes={axes} columns={sources.flatMap(({ curve }) => curve?.columns ?? [])} onChange={setAxes} />
          }
        >
          <Plot
            traces={traces}
            axes={axes}
            fileName="comparison"
            emptyText={loaded.current ? "Tick jobs or studies, or add a measured curve." : "Loading…"}
          />
        </Card>
        <div class="stack">
          <Card title="Jobs" tools={<Search label="Search by name" value={search} onChange={setSearch} />}>
            <Picker items={jobList.value?.jobs} chosen={jobs} onChange={(ids) => show(ids, studies)} />
          </Card>
          {(studyList.value?.studies ?? studies).length > 0 && (
            <Card title="Studies">
              <Picker items={studyList.value?.studies} chosen={studies} onChange={(ids) => show(jobs, ids)} />
            </Card>
          )}
          <Measured overlays={overlays} axes={axes} onChange={setOverlays} />
        </div>
      </div>
    </>
  );
}
