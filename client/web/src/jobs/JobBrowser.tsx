import type { JSX } from "preact";

import type { JobList } from "../api/types";
import { useAction, useResource } from "../api/useResource";
import { go } from "../router";
import { Empty, Loading, Notice, Search, Segments } from "../ui/parts";
import { useKept } from "../ui/useKept";
import { usePages } from "../ui/usePages";
import { BulkActions } from "./BulkActions";
import { JobTable } from "./JobTable";

const FILTERS: [string, string][] = [
  ["", "All"],
  ["QUEUED RUNNING", "Active"],
  ["SUCCEEDED", "Succeeded"],
  ["FAILED", "Failed"],
  ["CANCELLED", "Cancelled"],
];

interface Props {
  studyId?: string;
  fitId?: string;
  byOwner?: boolean;
  labels?: Map<string, string>;
}

/** A live list of jobs, with its search and filters. */
export function JobBrowser({ studyId = "", fitId = "", byOwner = false, labels }: Props): JSX.Element {
  const [view, change] = useKept(`jobs ${studyId} ${fitId}`, {
    search: "",
    owner: "",
    states: "",
    chosen: [] as string[],
  });
  const { search, owner, states, chosen } = view;
  const set =
    <Key extends keyof typeof view>(key: Key) =>
    (value: (typeof view)[Key]): void =>
      change((last) => ({ ...last, [key]: value }));
  const untick = (id: string): void =>
    change((last) => ({ ...last, chosen: last.chosen.filter((other) => other !== id) }));
  const action = useAction();
  const terms = [
    ["name_contains", search.trim()],
    ["owner", owner.trim()],
    ["study_id", studyId],
    ["fit_id", fitId],
    ...states.split(" ").map((state) => ["state", state]),
  ];
  const filter = new URLSearchParams(terms.filter(([, value]) => value)).toString();
  const { token, pager } = usePages(filter);
  const list = useResource<JobList>(`jobs?page_size=50&page_token=${token}${filter && "&"}${filter}`, {
    every: 1000,
    delay: search || owner ? 150 : 0,
  });
  const jobs = list.value?.jobs;
  return (
    <section class="card" aria-label="Jobs">
      <header class="row">
        <Search class="search" label="Search by name" value={search} onChange={set("search")} />
        {byOwner && <Search class="owner" label="Owner" value={owner} onChange={set("owner")} />}
        <Segments label="State" value={states} options={FILTERS} onChange={set("states")} />
        <button
          class="last"
          disabled={chosen.length === 0}
          title="Tick jobs to see them on one plot"
          onClick={() => go(`/compare?jobs=${chosen.join(",")}`)}
        >
          Compare{chosen.length > 0 && ` ${chosen.length}`}
        </button>
        <BulkActions chosen={chosen} action={action} onGone={untick} />
      </header>
      <Notice text={action.error} />
      {!list.value && <Loading error={list.error} />}
      {jobs && <JobTable jobs={jobs} labels={labels} chosen={chosen} onChoose={set("chosen")} />}
      {list.value &&
        !jobs &&
        (filter ? (
          <Empty title="No job matches">Try another name or state.</Empty>
        ) : (
          <Empty title="No jobs yet">
            Start from an example: a concrete cube takes a few seconds.
            <a class="button primary" href="#/new">
              Run a first test
            </a>
          </Empty>
        ))}
      {pager(list.value?.next_page_token)}
    </section>
  );
}
