/** What a page opens with: the draft of its start if there is one, or else the start itself. */

import { createContext } from "preact";
import { useContext, useMemo, useRef, useState } from "preact/hooks";

import { randomId } from "../api/http";
import { useLoad, type Resource } from "../api/useResource";
import { Shelf, type Restored } from "./shelf";
import type { Work } from "./work";

/** The name of the user who is signed in. */
export const DraftOwner = createContext("");

export interface Opening {
  /** Differs each time that the form must begin anew. */
  key: string;
  shelf: Shelf;
  start: string;
  work: Work;
  restored?: Restored;
  /** What the shelf held for this start, as text. */
  stored: string;
  /** There was a draft, but it could not be read. */
  wasDamaged: boolean;
  /** Begins anew, from what the shelf then holds. */
  reopen: () => void;
  /** Gives the page the address of another start, and keeps its form. */
  moveTo: (start: string) => void;
}

/** The user's drafts of the page, and its query. An address with no query stands for that of the latest draft. */
export function useShelf(page: string, asked: URLSearchParams): { shelf: Shelf; query: URLSearchParams } {
  const user = useContext(DraftOwner);
  const text = asked.toString();
  return useMemo(() => {
    const shelf = new Shelf(user, page);
    return { shelf, query: new URLSearchParams(text || shelf.list()[0]?.start) };
  }, [user, page, text]);
}

const FORK_KEY = "version";

/** The start under which a draft goes on, once another tab has taken its place. */
export function forkOf(start: string): string {
  const query = new URLSearchParams(start);
  query.set(FORK_KEY, randomId());
  return query.toString();
}

/** The start that `origin` and the page's address name together. */
export function startIn(query: URLSearchParams, origin: string): string {
  const fork = query.get(FORK_KEY);
  return fork ? `${origin}&${new URLSearchParams({ [FORK_KEY]: fork })}` : origin;
}

/**
 * `begin` loads the start, and is left out until it can. A draft does not wait: its job or fit may be gone.
 * There is no value while a start loads, so that the form of the one before cannot be run in its place.
 */
export function useOpening(
  shelf: Shelf,
  start: string | undefined,
  begin?: () => Promise<Work>,
): Resource<Opening | undefined> {
  const [discards, setDiscards] = useState(0);
  const isReady = start !== undefined && (begin !== undefined || shelf.list().some((draft) => draft.start === start));
  // A form stays up when it is its own draft that has moved to another address.
  const visit = useRef<{ start?: string; movedTo?: string; count: number }>({ count: 0 });
  const shown = isReady ? start : undefined;
  if (shown !== visit.current.start) {
    const hasMoved = shown !== undefined && shown === visit.current.movedTo;
    visit.current = { start: shown, count: visit.current.count + Number(!hasMoved) };
  }
  const moveTo = (next: string): void => {
    visit.current.movedTo = next;
    location.replace(`#${shelf.page}?${next}`);
  };
  const open = async (from: string): Promise<Opening | undefined> => {
    const found = shelf.textOf(from);
    const restored = await shelf.read(from);
    const work = restored?.work ?? (await begin?.());
    const wasDamaged = !restored && found !== "";
    if (wasDamaged) shelf.remove(from);
    const reopen = (): void => setDiscards((count) => count + 1);
    const stored = restored ? found : "";
    return work && { key: randomId(), shelf, start: from, work, restored, stored, wasDamaged, reopen, moveTo };
  };
  const opening = useLoad(shown && `${visit.current.count} ${discards}`, () => open(start ?? ""));
  return opening.current && isReady ? opening : { current: false, error: opening.error };
}
