import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { useAction } from "../api/useResource";
import { hasTable } from "../new/tomlLines";
import { baseName, lineNaming, type Files } from "../new/uploads";
import { areEqual, copyOf, freeName, readText } from "../ui/files";
import { bytes } from "../ui/format";
import { Card, FileButton, Notice, RemoveButton } from "../ui/parts";
import { isToml, Pairing } from "./Pairing";
import type { FitDraft, FitFiles } from "./useFitDraft";

const MAX_TOML_MEGABYTES = 1;

/** As the server tells a fit file from a job file. */
const isFit = (text: string): boolean =>
  (hasTable(text, "tests") || hasTable(text, "datasheet")) && !hasTable(text, "specimen");

interface Arrival extends FitFiles {
  /** For each file that had to take another name, its own. */
  namesakes: [string, string][];
}

/** A file never displaces another of its name, since labs give the exports of all their specimens one name. */
async function sorted(chosen: File[], held: Files): Promise<Partial<Arrival>> {
  const files = new Map<string, Blob>();
  const namesakes: [string, string][] = [];
  let toml: string | undefined;
  for (const file of chosen) {
    const text = isToml(file.name) ? (await readText(file, MAX_TOML_MEGABYTES)).replaceAll("\r\n", "\n") : "";
    if (isFit(text)) {
      if (toml !== undefined) throw new Error("There are several fit files among these; add one of them.");
      toml = text;
      continue;
    }
    const content = await copyOf(file);
    const earlier = held.get(file.name) ?? files.get(file.name);
    if (earlier && (await areEqual(earlier, content))) continue;
    const name = freeName(file.name, (other) => held.has(other) || files.has(other));
    files.set(name, content);
    if (name !== file.name) namesakes.push([name, file.name]);
  }
  return { toml, files, namesakes };
}

/** Takes a drop anywhere on the page, where the browser would leave the draft to show the file. True while dragging. */
function useDrop(onFiles: (files: File[]) => void): boolean {
  const [isOver, setIsOver] = useState(false);
  useLayoutEffect(() => {
    const stop = new AbortController();
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setIsOver(event.type === "dragover");
      if (event.type === "drop") onFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, handle, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return isOver;
}

export function FitFilesCard({ draft }: { draft: FitDraft }): JSX.Element {
  const adding = useAction();
  const [namesakes, setNamesakes] = useState<[string, string][]>([]);
  const [replacedText, setReplacedText] = useState("");
  const held = useRef<FitFiles>(draft);
  held.current = draft;
  // Drops are taken in turn, so that each knows the names of those before it.
  const turn = useRef<Promise<unknown>>(Promise.resolve());
  const take = async (chosen: File[]): Promise<void> => {
    const { toml, files = [], namesakes: renamed = [] } = await sorted(chosen, held.current.files);
    if (toml !== undefined && toml !== held.current.toml) setReplacedText(held.current.toml);
    held.current = { toml: toml ?? held.current.toml, files: new Map([...held.current.files, ...files]) };
    draft.change((last) => ({ toml: toml ?? last.toml, files: new Map([...last.files, ...files]) }));
    setNamesakes((last) => [...last, ...renamed]);
  };
  const add = (chosen: File[]): void =>
    adding.run(() => (turn.current = turn.current.catch(() => undefined).then(() => take(chosen))));
  /** With `heir`, the content goes on under that name. */
  const discard = (name: string, heir?: string): void => {
    draft.change((last) => {
      const files = new Map(last.files);
      const content = files.get(name);
      if (heir && content) files.set(heir, content);
      files.delete(name);
      return { files };
    });
    setNamesakes(namesakes.filter(([other]) => other !== name));
  };
  const restoreText = (): void => {
    draft.change(() => ({ toml: replacedText }));
    setReplacedText("");
  };
  const isFaulty = (name: string): boolean =>
    draft.problems.some(({ file }) => file !== undefined && [file, baseName(file)].includes(name));
  const isOver = useDrop(add);
  return (
    <Card title="Your tests">
      <div class="stack">
        <div class={isOver ? "drop over" : "drop"}>
          <span class="muted">
            Drop your machine's exports here, as text or .xlsx. Add job files or a fit file, if you have any.
          </span>
          <FileButton label="Choose files" multiple onFiles={add} />
        </div>
        <Notice text={adding.error} />
        {replacedText.trim() !== "" && (
          <p class="notice warning" role="note">
            The new fit file has replaced the text that was here. <button onClick={restoreText}>Undo</button>
          </p>
        )}
        {namesakes
          .filter(([name]) => lineNaming(draft.toml, name) === undefined)
          .map(([name, own]) => (
            <p key={name} class="notice warning" role="note">
              Another {own} is here already, so the new one is kept as {name}. If it is a correction:{" "}
              <button onClick={() => discard(name, own)}>Replace {own}</button>
            </p>
          ))}
        {draft.files.size > 0 && (
          <ul class="files attached" aria-label="Files">
            {[...draft.files].map(([name, content]) => (
              <li key={name} aria-invalid={isFaulty(name)}>
                <div class="name">{name}</div>
                <span class="muted last">{bytes(content.size)}</span>
                <RemoveButton what={name} onClick={() => discard(name)} />
              </li>
            ))}
          </ul>
        )}
        {draft.files.size > 0 && <Pairing draft={draft} />}
      </div>
    </Card>
  );
}
