import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { JobList } from "../api/types";
import { useResource } from "../api/useResource";
import { go } from "../router";
import { Empty, Loading, Search, Segments } from "../ui/parts";
import { usePages } from "../ui/usePages";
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
}

/** A live list of jobs, with its search and filters. */
export function JobBrowser({ studyId = "", fitId = "", byOwner = false }: Props): JSX.Element {
  const [search, setSearch] = useState("");
  const [owner, setOwner] = useState("");
  const [states, setStates] = useState("");
  const [chosen, setChosen] = useState<string[]>([]);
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
        <Search class="search" label="Search by name" value={search} onChange={setSearch} />
        {byOwner && <Search class="owner" label="Owner" value={owner} onChange={setOwner} />}
        <Segments label="State" value={states} options={FILTERS} onChange={setStates} />
        <button
          class="last"
          disabled={chosen.length === 0}
          title="Tick jobs to see them on one plot"
          onClick={() => go(`/compare?jobs=${chosen.join(",")}`)}
        >
          Compare{chosen.length > 0 && ` ${chosen.length}`}
        </button>
      </header>
      {!list.value && <Loading error={list.error} />}
      {jobs && <JobTable jobs={jobs} chosen={chosen} onChoose={setChosen} />}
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
