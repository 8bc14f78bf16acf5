import { createContext, type JSX } from "preact";
import { useContext, useRef, useState } from "preact/hooks";

import { get, post } from "../api/http";
import type { Sharing } from "../api/libraryTypes";
import type { Submitted, User } from "../api/types";
import { useAction } from "../api/useResource";
import { Notice, RemoveButton } from "../ui/parts";

export const SignedIn = createContext<User>({ name: "" });

/** Whether the user may change it, and not only read it. */
export function useMayChange(): (subject: Pick<Submitted, "owner">) => boolean {
  const { name, role } = useContext(SignedIn);
  return ({ owner }) => role === "ADMIN" || owner === name;
}

/** `path` is such as "jobs/3". `also` says what a reader gets with it. */
export function ShareButton({ path, what, also }: { path: string; what: string; also?: string }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [sharing, setSharing] = useState<Sharing>();
  const [typed, setTyped] = useState("");
  const action = useAction();
  const change = (wanted: object, then?: () => void): void =>
    action.run(() => post<Sharing>(`${path}/sharing`, wanted).then(setSharing).then(then));
  const open = (): void => {
    dialog.current?.showModal();
    action.run(() => get<Sharing>(`${path}/sharing`).then(setSharing));
  };
  const add = (event: Event): void => {
    event.preventDefault();
    change({ add: typed.split(/[\s,;]+/).filter(Boolean) }, () => setTyped(""));
  };
  return (
    <>
      <button onClick={open}>Share</button>
      <dialog ref={dialog} class="card" aria-label={`Share ${what}`}>
        <div class="stack">
          <h2>Share {what}</h2>
          <p>Readers can see and download it{also && `, with ${also}`}. They cannot change or delete it.</p>
          <label>
            <input
              type="checkbox"
              checked={sharing?.everyone ?? false}
              disabled={!sharing}
              onChange={() => change({ everyone: !sharing?.everyone })}
            />{" "}
            Everyone on this server
          </label>
          {sharing?.readers?.map((name) => (
            <div key={name} class="row spread">
              <span class="name">{name}</span>
              <RemoveButton what={name} onClick={() => change({ remove: [name] })} />
            </div>
          ))}
          <form class="row" onSubmit={add}>
            <input
              aria-label="Users"
              placeholder="Names of users"
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
            <button disabled={action.busy || typed.trim() === ""}>Add</button>
          </form>
          <Notice text={action.error} />
          <div class="row">
            <button onClick={() => dialog.current?.close()}>Close</button>
          </div>
        </div>
      </dialog>
    </>
  );
}
