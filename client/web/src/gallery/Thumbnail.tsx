import type { JSX } from "preact";

import { post } from "../api/http";
import type { Drawing, Example } from "../api/types";
import { useLoad } from "../api/useResource";
import { barePicture } from "../drawing/picture";
import { filesOf, jobBody } from "../new/start";

const pictures = new Map<string, string>();
// They are drawn in turn, so that they leave the browser's connections to the form.
let queue: Promise<unknown> = Promise.resolve();

function pictureOf(example: Example, signal: AbortSignal): Promise<string | undefined> {
  const turn = queue.then(async () => {
    signal.throwIfAborted();
    const { svg } = await post<Drawing>("draw", jobBody(example.toml, await filesOf(example)), signal);
    if (svg) pictures.set(example.toml, barePicture(svg));
    return pictures.get(example.toml);
  });
  queue = turn.catch(() => undefined);
  return turn;
}

export function Thumbnail({ example }: { example: Example }): JSX.Element {
  useLoad(pictures.has(example.toml) ? undefined : example.id, (signal) => pictureOf(example, signal));
  const picture = pictures.get(example.toml);
  return <span class="thumbnail">{picture && <img src={picture} alt="" />}</span>;
}
