import { useContext, useState } from "preact/hooks";

import { DraftOwner } from "../drafts/useOpening";

const kept = new Map<string, unknown>();

/** State that outlives its page, so that a look at a job does not drop it. Each user has their own. */
export function useKept<T>(name: string, first: T): [T, (edit: (last: T) => T) => void] {
  const key = `${useContext(DraftOwner)} ${name}`;
  const [, redraw] = useState(0);
  const current = (): T => (kept.has(key) ? (kept.get(key) as T) : first);
  const change = (edit: (last: T) => T): void => {
    kept.set(key, edit(current()));
    redraw((count) => count + 1);
  };
  return [current(), change];
}
