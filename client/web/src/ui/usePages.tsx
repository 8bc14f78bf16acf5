import type { JSX } from "preact";
import { useState } from "preact/hooks";

interface Pages {
  token: string;
  pager: (next: string | undefined) => JSX.Element | null;
}

/** Walks through a list's page tokens, and returns to the first page when `filter` changes. */
export function usePages(filter = ""): Pages {
  const [walk, setWalk] = useState({ filter, tokens: [] as string[] });
  const tokens = walk.filter === filter ? walk.tokens : [];
  const pager = (next: string | undefined): JSX.Element | null =>
    next || tokens.length > 0 ? (
      <div class="row pager">
        <button disabled={tokens.length === 0} onClick={() => setWalk({ filter, tokens: tokens.slice(0, -1) })}>
          Newer
        </button>
        <button disabled={!next} onClick={() => setWalk({ filter, tokens: [...tokens, next ?? ""] })}>
          Older
        </button>
      </div>
    ) : null;
  return { token: encodeURIComponent(tokens.at(-1) ?? ""), pager };
}
