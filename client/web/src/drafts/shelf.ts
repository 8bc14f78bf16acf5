/**
 * One user's drafts of one page. Each start has its own, so a link to another start overwrites nothing.
 * The text is in localStorage, which is written at once: a reload straight after a keystroke loses nothing.
 */

import { randomId } from "../api/http";
import type { Files } from "../new/uploads";
import { copyOf } from "../ui/files";
import { readContents, removeContents, writeContents } from "./fileStore";
import { nameOf, parseWork, type Work } from "./work";

export interface Listed {
  /** The query that opens it, such as "example=splitting". */
  start: string;
  name: string;
  edited: number;
}
export interface Restored {
  work: Work;
  edited: number;
  lostFiles: string[];
}

// By id and not by name, so that a file which failed to be stored is missed, and not mistaken for its forerunner.
const contentIds = new WeakMap<Blob, string>();
function idOf(content: Blob): string {
  const id = contentIds.get(content) ?? randomId();
  contentIds.set(content, id);
  return id;
}

/** Where storage is blocked, even naming it throws. */
function tryStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export class Shelf {
  /** `page` is the path of the page, such as "/new". */
  constructor(
    private readonly user: string,
    readonly page: string,
  ) {}

  keyOf(start: string): string {
    return `draft ${encodeURIComponent(this.user)} ${this.page}?${start}`;
  }

  /** Empty if there is no draft. */
  textOf(start: string): string {
    return tryStorage((storage) => storage.getItem(this.keyOf(start))) ?? "";
  }

  /** Those that can be read, the latest first. */
  list(): Listed[] {
    const prefix = this.keyOf("");
    return (tryStorage(Object.keys) ?? [])
      .filter((key) => key.startsWith(prefix))
      .flatMap((key) => {
        const start = key.slice(prefix.length);
        const stored = parseWork(this.textOf(start));
        return stored ? { start, name: nameOf(stored), edited: stored.edited } : [];
      })
      .sort((a, b) => b.edited - a.edited);
  }

  async read(start: string): Promise<Restored | undefined> {
    const stored = parseWork(this.textOf(start));
    if (!stored) return undefined;
    const { edited, fileIds, ...typed } = stored;
    const names = Object.keys(fileIds);
    const contents = names.length > 0 ? await readContents(this.keyOf(start)) : undefined;
    const files = new Map<string, Blob>();
    for (const [name, id] of Object.entries(fileIds)) {
      const kept = contents?.get(id);
      // Release 0.2.0 stored a chosen file itself, which may have changed on disk since.
      const content = kept instanceof File ? await copyOf(kept).catch(() => undefined) : kept;
      if (!(content instanceof Blob)) continue;
      files.set(name, content);
      contentIds.set(content, id);
    }
    const lostFiles = names.filter((name) => !files.has(name));
    return { work: { ...typed, files }, edited, lostFiles };
  }

  /** False if the browser refuses. */
  writeText(start: string, { files, ...typed }: Work): boolean {
    const fileIds = Object.fromEntries([...files].map(([name, content]) => [name, idOf(content)]));
    const text = JSON.stringify({ ...typed, fileIds, edited: Date.now() });
    tryStorage((storage) => storage.setItem(this.keyOf(start), text));
    return this.textOf(start) === text;
  }

  /** False if the browser refuses. */
  async writeFiles(start: string, files: Files): Promise<boolean> {
    const contents = new Map([...files.values()].map((content) => [idOf(content), content]));
    return writeContents(this.keyOf(start), contents).then(
      () => true,
      () => files.size === 0,
    );
  }

  remove(start: string): void {
    tryStorage((storage) => storage.removeItem(this.keyOf(start)));
    void removeContents(this.keyOf(start));
  }
}
