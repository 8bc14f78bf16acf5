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
  /** There was a draft, but it could not be read. */
  wasDamaged: boolean;
  discard: () => void;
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

/** `begin` loads the start, and is left out until it can. A draft does not wait: its job or fit may be gone. */
export function useOpening(
  shelf: Shelf,
  start: string | undefined,
  begin?: () => Promise<Work>,
): Resource<Opening | undefined> {
  const [discards, setDiscards] = useState(0);
  const isReady = start !== undefined && (begin !== undefined || shelf.list().some((draft) => draft.start === start));
  const open = async (from: string): Promise<Opening | undefined> => {
    const restored = await shelf.read(from);
    const work = restored?.work ?? (await begin?.());
    const discard = (): void => {
      shelf.remove(from);
      setDiscards((count) => count + 1);
    };
    const wasDamaged = !restored && shelf.has(from);
    if (wasDamaged) shelf.remove(from);
    return work && { key: randomId(), shelf, start: from, work, restored, wasDamaged, discard };
  };
  const opening = useLoad(isReady ? `${start} ${discards}` : undefined, () => open(start ?? ""));
  // Once the form has been taken down, the last opening lacks the edits since, and must not come back.
  const isOutdated = useRef(false);
  isOutdated.current = !isReady || (isOutdated.current && !opening.current);
  return isOutdated.current ? { current: false, error: opening.error } : opening;
}
