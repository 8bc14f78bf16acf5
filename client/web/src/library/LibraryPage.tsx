import type { JSX } from "preact";
import { useContext, useState } from "preact/hooks";

import { remove, request } from "../api/http";
import type { Concrete, Item, SavedComparison } from "../api/libraryTypes";
import { tableOf } from "../api/types";
import { useAction, useResource } from "../api/useResource";
import { textOf } from "../new/spec";
import { useTitle } from "../router";
import { DataTable, ORIGIN_COLUMNS, type TableColumn } from "../ui/DataTable";
import { titleOf, words } from "../ui/format";
import { Card, ConfirmedDelete, FileButton, Loading, Notice } from "../ui/parts";
import { ShareButton, SignedIn, useMayChange } from "./Sharing";

const PAGES = { JOB: "jobs", STUDY: "studies", FIT: "fits", COMPARISON: "compare" };
const POLL = { every: 3000 };

function Concretes(): JSX.Element {
  const [changes, setChanges] = useState(0);
  const [name, setName] = useState("");
  const { value, error } = useResource<{ concretes?: Concrete[] }>("concretes", { ...POLL, version: String(changes) });
  const action = useAction();
  const mayChange = useMayChange();
  const user = useContext(SignedIn).name;
  const change = (work: Promise<unknown>): void => action.run(() => work.then(() => setChanges((count) => count + 1)));
  const presetOf = (concrete: Concrete): string =>
    `${concrete.owner === user ? "" : `${concrete.owner ?? ""}/`}${titleOf(concrete)}`;
  const tools = (concrete: Concrete): JSX.Element => (
    <div class="row">
      <a href={`#/new?preset=${encodeURIComponent(presetOf(concrete))}`}>New job</a>
      <a href={`/api/concretes/${concrete.id}/files/material.toml`} download>
        material.toml
      </a>
      {mayChange(concrete) && (
        <ShareButton path={`concretes/${concrete.id}`} what={titleOf(concrete)} also="its fit and all its versions" />
      )}
      {mayChange(concrete) && (
        <ConfirmedDelete
          what={`${titleOf(concrete)} and all its versions`}
          onDelete={() => change(remove(`concretes/${concrete.id}`))}
        />
      )}
    </div>
  );
  const columns: TableColumn<Concrete>[] = [
    ["Preset", presetOf, "name"],
    ["Version", ({ version }) => version, "figure"],
    ["Fit", ({ keys }) => textOf(tableOf(keys?.provenance).fit), "wide name"],
    ...ORIGIN_COLUMNS,
    [<span class="unseen">Actions</span>, tools],
  ];
  const upload = ([file]: File[]): void =>
    change(request(`concretes?name=${encodeURIComponent(name)}`, { method: "POST", body: file }));
  const adding = (
    <>
      <input
        aria-label="Name of the concrete"
        placeholder="Name"
        value={name}
        onInput={(event) => setName(event.currentTarget.value)}
      />
      <FileButton label="Save a material file" onFiles={upload} />
    </>
  );
  return (
    <Card title="Concretes" tools={adding}>
      <Notice text={action.error} />
      {!value && <Loading error={error} />}
      {value && !value.concretes && (
        <p class="muted">Save a fit as a concrete, and any job can take it as its preset.</p>
      )}
      {value?.concretes && (
        <div class="scrolls">
          <DataTable rows={value.concretes} keyOf={({ id }) => id} columns={columns} />
        </div>
      )}
    </Card>
  );
}

export function LibraryPage(): JSX.Element {
  useTitle("Library");
  const comparisons = useResource<{ comparisons?: SavedComparison[] }>("comparisons", POLL).value?.comparisons;
  const shared = useResource<{ items?: Item[] }>("shared", POLL).value?.items;
  const linkTo = (item: Item): JSX.Element =>
    item.kind === "CONCRETE" ? <>{titleOf(item)}</> : <a href={`#/${PAGES[item.kind]}/${item.id}`}>{titleOf(item)}</a>;
  const sharedColumns: TableColumn<Item>[] = [
    ["Kind", ({ kind }) => words(kind.toLowerCase()), "tight muted"],
    ["Name", linkTo, "name"],
    ["Owner", ({ owner }) => owner],
  ];
  const comparisonColumns: TableColumn<SavedComparison>[] = [
    ["Name", (saved) => linkTo({ ...saved, kind: "COMPARISON" }), "name"],
    ...ORIGIN_COLUMNS,
  ];
  return (
    <>
      <h1>Library</h1>
      <Concretes />
      <Card title="Comparisons">
        {comparisons ? (
          <DataTable rows={comparisons} columns={comparisonColumns} />
        ) : (
          <p class="muted">A comparison that you save is kept with its measured curves and axes.</p>
        )}
      </Card>
      <Card title="Shared with you">
        {shared ? (
          <DataTable rows={shared} columns={sharedColumns} />
        ) : (
          <p class="muted">Nothing is shared with you.</p>
        )}
      </Card>
    </>
  );
}
