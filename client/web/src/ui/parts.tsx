/** The small pieces that every page is made of. */

import type { ComponentChildren, JSX, TargetedEvent } from "preact";
import { useRef } from "preact/hooks";

import { post, remove } from "../api/http";
import type { Action } from "../api/useResource";
import { go } from "../router";

interface Parent {
  children?: ComponentChildren;
}

export function Card({ title, tools, children }: Parent & { title: string; tools?: ComponentChildren }): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <header class="row spread">
        <h2>{title}</h2>
        {tools && <div class="row">{tools}</div>}
      </header>
      {children}
    </section>
  );
}

// A key such as tensile_strength keeps its spelling at the start of a sentence.
const KEY_FIRST = /^[a-z]+_/;

export function Notice({ text, kind = "error" }: { text?: string; kind?: "error" | "warning" }): JSX.Element | null {
  return text ? (
    <p class={`notice ${kind}`} role={kind === "error" ? "alert" : "note"}>
      {KEY_FIRST.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1)}
    </p>
  ) : null;
}

const MOST_WARNINGS_SHOWN = 6;

export const warningNotices = (texts: string[] = []): JSX.Element[] =>
  texts.map((text, index) => <Notice key={index} kind="warning" text={text} />);

/** A study may have a warning for each of its jobs, so the later ones are folded away. */
export function Warnings({ texts }: { texts: string[] }): JSX.Element {
  const notices = warningNotices(texts);
  return (
    <>
      {notices.slice(0, MOST_WARNINGS_SHOWN)}
      {texts.length > MOST_WARNINGS_SHOWN && (
        <details>
          <summary>More warnings: {texts.length - MOST_WARNINGS_SHOWN}</summary>
          <div class="stack">{notices.slice(MOST_WARNINGS_SHOWN)}</div>
        </details>
      )}
    </>
  );
}

/** What the server says of a file that it has read. */
export function Notes({ title, notes = [] }: { title: string; notes?: string[] }): JSX.Element {
  return (
    <ul class="notes muted small" aria-label={title}>
      {notes.map((note, index) => (
        <li key={index}>{note}</li>
      ))}
    </ul>
  );
}

export function Empty({ title, children }: Parent & { title: string }): JSX.Element {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Missing({ title, reason }: { title: string; reason?: string }): JSX.Element {
  return (
    <div class="card">
      <Empty title={title}>
        <Notice text={reason} />
        <a class="button" href="#/jobs">
          Back to the jobs
        </a>
      </Empty>
    </div>
  );
}

/** Stands in for what has not arrived, or says why it will not. */
export function Loading({ error }: { error?: string }): JSX.Element {
  return error ? (
    <Notice text={error} />
  ) : (
    <div class="empty" role="status">
      <span class="spinner" />
      Loading…
    </div>
  );
}

export function Facts({ rows }: { rows: [string, string][] }): JSX.Element {
  return (
    <dl class="facts">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  options: [string, string][];
  onChange: (value: string) => void;
}

/** The choice without `item` if it has it, and otherwise with it. */
export const toggled = <Item,>(chosen: Item[], item: Item): Item[] =>
  chosen.includes(item) ? chosen.filter((other) => other !== item) : [...chosen, item];

export function Segments({ label, value, options, onChange }: ChoiceProps): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(([key, text]) => (
        <button key={key} type="button" aria-pressed={key === value} onClick={() => onChange(key)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export function Select({ label, value, options, onChange }: ChoiceProps): JSX.Element {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      {options.map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}

type SearchProps = Omit<ChoiceProps, "options"> & { class?: string };

export function Search({ label, value, onChange, class: classes }: SearchProps): JSX.Element {
  const take = (event: TargetedEvent<HTMLInputElement>): void => onChange(event.currentTarget.value);
  return <input class={classes} type="search" aria-label={label} placeholder={label} value={value} onInput={take} />;
}

export function FileButton({
  label,
  folder = false,
  multiple = false,
  onFiles,
}: {
  label: string;
  folder?: boolean;
  multiple?: boolean;
  onFiles: (files: File[]) => void;
}): JSX.Element {
  const take = ({ currentTarget: input }: TargetedEvent<HTMLInputElement>): void => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) onFiles(files);
  };
  return (
    <label class="button">
      {label}
      <input class="unseen" type="file" multiple={multiple} {...{ webkitdirectory: folder }} onChange={take} />
    </label>
  );
}

export function RemoveButton({ what, onClick }: { what?: string; onClick: () => void }): JSX.Element {
  return (
    <button type="button" class="quiet" aria-label={what && `Remove ${what}`} onClick={onClick}>
      Remove
    </button>
  );
}

interface EndingProps {
  /** Of a job, a study or a fit, such as "jobs/3". */
  path: string;
  what: string;
  action: Action;
}

export function CancelButton({ path, what, action }: EndingProps): JSX.Element {
  return (
    <button class="danger" disabled={action.busy} onClick={() => action.run(() => post(`${path}/cancel`))}>
      Cancel {what}
    </button>
  );
}

/** Asks first, and then leads back to the list. */
export function DeleteButton({
  path,
  what,
  action,
  list = `/${path.replace(/\/.*/, "")}`,
}: EndingProps & { list?: string }): JSX.Element {
  return <ConfirmedDelete what={what} onDelete={() => action.run(() => remove(path).then(() => go(list)))} />;
}

export function ConfirmedDelete({
  what,
  label = "Delete",
  onDelete,
}: {
  what: string;
  label?: string;
  onDelete: () => void;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  return (
    <>
      <button onClick={() => dialog.current?.showModal()}>{label}</button>
      <dialog ref={dialog} class="card" aria-label={`Delete ${what}`}>
        <form method="dialog" class="stack">
          <h2>Delete {what}?</h2>
          <p>What is deleted is removed from the server for good.</p>
          <div class="row">
            <button>Keep it</button>
            <button class="danger" onClick={onDelete}>
              Delete for good
            </button>
          </div>
        </form>
      </dialog>
    </>
  );
}
