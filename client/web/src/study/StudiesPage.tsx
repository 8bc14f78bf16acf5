import type { JSX } from "preact";

import type { Listing, Study } from "../api/types";
import { useResource } from "../api/useResource";
import { useTitle } from "../router";
import { DataTable, ORIGIN_COLUMNS, type TableColumn } from "../ui/DataTable";
import { titleOf } from "../ui/format";
import { Empty, Loading } from "../ui/parts";
import { usePages } from "../ui/usePages";
import { tally } from "./report";

const COLUMNS: TableColumn<Study>[] = [
  ["#", ({ id }) => id, "tight muted"],
  [
    "Name",
    (study) => (
      <>
        <a href={`#/studies/${study.id}`}>{titleOf(study)}</a> {study.design && <span class="tag">prediction</span>}
      </>
    ),
    "name",
  ],
  ["Jobs", tally],
  ...ORIGIN_COLUMNS,
];

export function StudiesPage(): JSX.Element {
  useTitle("Studies");
  const { token, pager } = usePages();
  const { value, error } = useResource<Listing<"studies", Study>>(`studies?page_size=50&page_token=${token}`, {
    every: 2000,
  });
  return (
    <>
      <h1>Studies</h1>
      <div class="card">
        {!value && <Loading error={error} />}
        {value && !value.studies && (
          <Empty title="No studies yet">
            Give a new job several seeds or a sweep, and get its mean curve and scatter.
            <a class="button primary" href="#/new">
              Set up a study
            </a>
          </Empty>
        )}
        {value?.studies && <DataTable rows={value.studies} keyOf={({ id }) => id} columns={COLUMNS} />}
        {pager(value?.next_page_token)}
      </div>
    </>
  );
}
