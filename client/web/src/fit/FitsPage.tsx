import type { JSX } from "preact";

import type { Fit } from "../api/fitTypes";
import type { Listing } from "../api/types";
import { useResource } from "../api/useResource";
import { StateBadge } from "../jobs/JobState";
import { useTitle } from "../router";
import { DataTable, ORIGIN_COLUMNS, type TableColumn } from "../ui/DataTable";
import { titleOf } from "../ui/format";
import { Empty, Loading } from "../ui/parts";
import { usePages } from "../ui/usePages";
import { FitProgress, MatchBadge } from "./FitProgress";

const COLUMNS: TableColumn<Fit>[] = [
  ["#", ({ id }) => id, "tight muted"],
  ["Name", (fit) => <a href={`#/fits/${fit.id}`}>{titleOf(fit)}</a>, "name"],
  [
    "State",
    (fit) => (
      <>
        <StateBadge state={fit.state} /> <MatchBadge fit={fit} />
      </>
    ),
  ],
  ["Progress", (fit) => <FitProgress fit={fit} />, "wide"],
  ...ORIGIN_COLUMNS,
];

export function FitsPage(): JSX.Element {
  useTitle("Fits");
  const { token, pager } = usePages();
  const { value, error } = useResource<Listing<"fits", Fit>>(`fits?page_size=50&page_token=${token}`, { every: 2000 });
  return (
    <>
      <header class="row spread">
        <h1>Fits</h1>
        <a class="button primary" href="#/fits/new">
          New fit
        </a>
      </header>
      <div class="card">
        {!value && <Loading error={error} />}
        {value && !value.fits && (
          <Empty title="No fits yet">
            A fit finds the material that matches your lab's curves, or only a datasheet.
          </Empty>
        )}
        {value?.fits && <DataTable rows={value.fits} keyOf={({ id }) => id} columns={COLUMNS} />}
        {pager(value?.next_page_token)}
      </div>
    </>
  );
}
