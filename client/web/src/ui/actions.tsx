/** Buttons that ask the server for something. */

import type { ComponentChildren, JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { request } from "../api/http";
import { useAction, type Action } from "../api/useResource";
import { save } from "./files";
import { Notice } from "./parts";

interface DownloadProps {
  path: string;
  name: string;
  action: Action;
  children: ComponentChildren;
}

/** For a file that the server must write first. Unlike a link, it can say why that failed. */
export function DownloadButton({ path, name, action, children }: DownloadProps): JSX.Element {
  const download = async (): Promise<void> => save(name, await (await request(path)).blob());
  return (
    <button disabled={action.busy} onClick={() => action.run(download)}>
      {children}
    </button>
  );
}

interface NamingProps {
  label: string;
  help: string;
  name?: string;
  onSave: (name: string) => Promise<unknown>;
}

/** Asks for a name first. */
export function SaveAsButton({ label, help, name = "", onSave }: NamingProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [typed, setTyped] = useState(name);
  const action = useAction();
  const submit = (event: Event): void => {
    event.preventDefault();
    action.run(() => onSave(typed.trim()).then(() => dialog.current?.close()));
  };
  return (
    <>
      <button onClick={() => dialog.current?.showModal()}>{label}</button>
      <dialog ref={dialog} class="card" aria-label={label}>
        <form class="stack" onSubmit={submit}>
          <h2>{label}</h2>
          <p>{help}</p>
          <input aria-label="Save as" value={typed} onInput={(event) => setTyped(event.currentTarget.value)} />
          <Notice text={action.error} />
          <div class="row">
            <button class="primary" disabled={action.busy || typed.trim() === ""}>
              Save
            </button>
            <button type="button" onClick={() => dialog.current?.close()}>
              Close
            </button>
          </div>
        </form>
      </dialog>
    </>
  );
}
