import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { post } from "../api/http";
import type { SavedComparison } from "../api/libraryTypes";
import type { JobList, Listing, Study } from "../api/types";
import { useAction, useLoad, useResource, type Resource } from "../api/useResource";
import { ShareButton, useMayChange } from "../library/Sharing";
import { AxesChoice, LOAD_AXES } from "../plot/AxesChoice";
import { Plot } from "../plot/Plot";
import { go, useTitle } from "../router";
import { bandColumns } from "../study/report";
import { SaveAsButton } from "../ui/actions";
import { titleOf } from "../ui/format";
import { Card, DeleteButton, Loading, Missing, Notice, Search, Warnings, toggled } from "../ui/parts";
import { useKept } from "../ui/useKept";
import { Measured } from "./Measured";
import { fromMeasuredCurve, overlayGap, overlayTrace, toMeasuredCurve } from "./overlay";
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

interface HeadingProps {
  saved?: SavedComparison;
  content: () => Partial<SavedComparison>;
}

function Heading({ saved, content }: HeadingProps): JSX.Element {
  const action = useAction();
  const [name, setName] = useState(saved?.name);
  const own = useMayChange()(saved ?? {}) ? saved : undefined;
  const keep = async (typed: string): Promise<void> => {
    const { id } = await post<SavedComparison>("comparisons", { ...content(), name: typed, id: own?.id });
    setName(typed);
    if (!own) go(`/compare/${id}`);
  };
  return (
    <>
      <header class="row spread">
        <div class="heading">
          <h1>{name ?? "Compare"}</h1>
          {saved && <span class="muted">{`Comparison ${saved.id} · ${saved.owner ?? ""}`}</span>}
        </div>
        <div class="row">
          <SaveAsButton
            label={own ? "Save changes" : "Save comparison"}
            help="It is kept in the library with its measured curves and axes, and can then be shared."
            name={saved?.name}
            onSave={keep}
          />
          {own && (
            <ShareButton
              path={`comparisons/${own.id}`}
              what="this comparison"
              also="those of its jobs and studies that are yours"
            />
          )}
          {own && (
            <DeleteButton path={`comparisons/${own.id}`} what="this comparison" action={action} list="/library" />
          )}
        </div>
      </header>
      <Notice text={action.error} />
    </>
  );
}

export function SavedComparePage({ id, query }: { id: string; query: URLSearchParams }): JSX.Element {
  const { value, error, current } = useResource<SavedComparison>(`comparisons/${id}`);
  if (value) return <ComparePage query={query} saved={value} />;
  return current ? <Missing title={`Comparison ${id} cannot be shown`} reason={error} /> : <Loading error={error} />;
}

export function ComparePage({ query, saved }: { query: URLSearchParams; saved?: SavedComparison }): JSX.Element {
  useTitle(saved?.name ?? "Compare");
  const isAsSaved = saved !== undefined && !query.has("jobs");
  const jobs = isAsSaved ? (saved.job_ids ?? []) : idsIn(query, "jobs");
  const studies = isAsSaved ? (saved.study_ids ?? []) : idsIn(query, "studies");
  const [axes, setAxes] = useState(saved?.x && saved.y ? { x: saved.x, y: saved.y } : LOAD_AXES);
  const savedOverlays = useMemo(() => (saved?.measured ?? []).map(fromMeasuredCurve), [saved]);
  const [overlays, setOverlays] = useKept(`overlays ${saved?.id ?? ""}`, savedOverlays);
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
    location.replace(`#/compare${saved ? `/${saved.id}` : ""}?jobs=${jobIds.join(",")}&studies=${studyIds.join(",")}`);
  return (
    <>
      <Heading
        saved={saved}
        content={() => ({
          job_ids: jobs,
          study_ids: studies,
          ...axes,
          measured: overlays.map((overlay) => toMeasuredCurve(overlay, axes)),
        })}
      />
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
            <AxesChoice
              axes={axes}
              columns={sources.flatMap(({ curve, report }) => (report ? bandColumns(report) : (curve?.columns ?? [])))}
              onChange={setAxes}
            />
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
