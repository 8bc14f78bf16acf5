/** Stores the work after each edit, and knows whether that succeeds. */

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Opening } from "./useOpening";
import type { Work } from "./work";

export interface Keeping {
  opening: Opening;
  files: Work["files"];
  /** Why what is on the page would not come back. */
  warning?: string;
  isStoringFiles: boolean;
  /** For work that has been submitted. */
  clear: () => void;
}

const WARNINGS = {
  text: "This browser's storage is full or blocked, so your edits are lost if you leave the page. Save the TOML to keep them.",
  files: "This browser cannot store the draft's files. If you leave the page, you must choose them again.",
  rival: "Another tab has changed this draft. Edit here to keep this version, or reload to take the other.",
};

/** Nothing is stored until a part of `work` is replaced. A change of view alone makes no draft. */
export function useKeeping(opening: Opening, work: Work): Keeping {
  const { shelf, start, restored } = opening;
  const { spec, toml, files, plan, options, view } = work;
  const parts = [spec, toml, files, plan, options, restored && view];
  const firstParts = useRef(parts);
  const isEdited = useRef(false);
  isEdited.current ||= parts.some((part, index) => part !== firstParts.current[index]);

  const [trouble, setTrouble] = useState<"text" | "rival">();
  const [outcome, setOutcome] = useState({ files, isStored: true });
  const offeredFiles = useRef(restored && files);
  useLayoutEffect(() => {
    if (!isEdited.current) return;
    const isWritten = shelf.writeText(start, work);
    setTrouble(isWritten ? undefined : "text");
    if (!isWritten || offeredFiles.current === files) return;
    offeredFiles.current = files;
    void shelf.writeFiles(start, files).then((isStored) => {
      if (offeredFiles.current === files) setOutcome({ files, isStored });
    });
  }, [...parts, view]);

  useEffect(() => {
    const notice = ({ key }: StorageEvent): void => {
      if (key !== shelf.keyOf(start)) return;
      offeredFiles.current = undefined;
      setTrouble("rival");
    };
    addEventListener("storage", notice);
    return () => removeEventListener("storage", notice);
  }, []);

  return {
    opening,
    files,
    warning: trouble ? WARNINGS[trouble] : outcome.isStored ? undefined : WARNINGS.files,
    isStoringFiles: !trouble && outcome.files !== files,
    clear: () => shelf.remove(start),
  };
}
