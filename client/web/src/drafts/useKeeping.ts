/** Stores the work after each edit, and knows whether that succeeds. */

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

import { forkOf, type Opening } from "./useOpening";
import type { Work } from "./work";

export interface Keeping {
  opening: Opening;
  /** Where the draft is kept now. */
  start: string;
  files: Work["files"];
  /** Why what is on the page would not come back. */
  warning?: string;
  isStoringFiles: boolean;
  /** For work that has been submitted. */
  clear: () => void;
  discard: () => void;
}

const WARNINGS = {
  text: "This browser's storage is full or blocked, so your edits are lost if you leave the page. Save the TOML to keep them.",
  files: "This browser cannot store the draft's files. If you leave the page, you must choose them again.",
};

/**
 * Nothing is stored until a part of `work` is replaced. A change of view alone makes no draft.
 * A tab overwrites only the version that it has seen. If another tab's is there, its own becomes a second draft.
 */
export function useKeeping(opening: Opening, work: Work): Keeping {
  const { shelf, restored } = opening;
  const { spec, toml, files, plan, options, view } = work;
  const parts = [spec, toml, files, plan, options, restored && view];
  const firstParts = useRef(parts);
  const isEdited = useRef(false);
  isEdited.current ||= parts.some((part, index) => part !== firstParts.current[index]);

  const place = useRef({ start: opening.start, seen: opening.stored, files: restored && files });
  const isDisplaced = (): boolean => shelf.textOf(place.current.start) !== place.current.seen;
  const [displacements, setDisplacements] = useState(0);
  const [written, setWritten] = useState({ start: opening.start, isStored: true });
  const [outcome, setOutcome] = useState({ files, isStored: true });
  useLayoutEffect(() => {
    if (!isEdited.current) return;
    if (isDisplaced()) {
      const isFree = shelf.textOf(place.current.start) === "";
      place.current = { start: isFree ? place.current.start : forkOf(place.current.start), seen: "", files: undefined };
      if (!isFree) opening.moveTo(place.current.start);
    }
    const { start } = place.current;
    const isStored = shelf.writeText(start, { ...work, notice: opening.work.notice });
    place.current.seen = shelf.textOf(start);
    if (start !== written.start || isStored !== written.isStored) setWritten({ start, isStored });
    if (!isStored || place.current.files === files) return;
    place.current.files = files;
    void shelf.writeFiles(start, files).then((areStored) => {
      if (place.current.files === files) setOutcome({ files, isStored: areStored });
    });
  }, [...parts, view, displacements]);

  useEffect(() => {
    const notice = (): void => setDisplacements((count) => count + Number(isDisplaced()));
    addEventListener("storage", notice);
    return () => removeEventListener("storage", notice);
  }, []);

  const clear = (): void => {
    isEdited.current = false;
    if (!isDisplaced()) shelf.remove(place.current.start);
  };
  return {
    opening,
    start: written.start,
    files,
    warning: !written.isStored ? WARNINGS.text : outcome.isStored ? undefined : WARNINGS.files,
    isStoringFiles: written.isStored && outcome.files !== files,
    clear,
    discard: () => {
      clear();
      opening.reopen();
    },
  };
}
