import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { moment } from "../ui/format";
import { Notice } from "../ui/parts";
import type { Keeping } from "./useKeeping";
import "./drafts.css";

const FORKED = "Another tab has changed this draft. Both versions are kept, each as a draft of its own.";

const when = (edited: number): string => moment(new Date(edited).toISOString());

/** Says what was restored and what cannot be kept, and leads to the drafts of other starts. */
export function DraftNotices({ keeping }: { keeping: Keeping }): JSX.Element {
  const { opening, start, discard } = keeping;
  const { shelf, restored, wasDamaged } = opening;
  const [drafts, setDrafts] = useState(() => shelf.list());
  useEffect(() => {
    const update = (): void => setDrafts(shelf.list());
    update();
    addEventListener("storage", update);
    return () => removeEventListener("storage", update);
  }, [start]);
  const others = drafts.filter((draft) => draft.start !== start);
  const discardOther = (other: string): void => {
    shelf.remove(other);
    setDrafts(shelf.list());
  };
  const lost = restored?.lostFiles.filter((name) => !keeping.files.has(name)).join(", ");
  return (
    <div class="drafts" aria-busy={keeping.isStoringFiles}>
      {restored && (
        <p class="row spread" role="status">
          <span>Your draft is restored, as you left it ({when(restored.edited)}).</span>
          <button type="button" class="quiet" onClick={discard}>
            Discard draft
          </button>
        </p>
      )}
      {others.map(({ start: other, name, edited }) => (
        <p key={other} class="row spread">
          <span>
            Another draft is kept: <a href={`#${shelf.page}?${other}`}>{name}</a> ({when(edited)}).
          </span>
          <button type="button" class="quiet" aria-label={`Discard ${name}`} onClick={() => discardOther(other)}>
            Discard
          </button>
        </p>
      ))}
      <Notice kind="warning" text={start === opening.start ? undefined : FORKED} />
      <Notice kind="warning" text={opening.work.notice} />
      <Notice kind="warning" text={wasDamaged ? "Your draft was damaged, and could not be restored." : undefined} />
      <Notice kind="warning" text={lost && `These files were not kept, so choose them again: ${lost}`} />
      <Notice kind="warning" text={keeping.warning} />
    </div>
  );
}
