import { ApiError, CUT_OFF, get, messageOf } from "./http";
import { Retries } from "./retries";

interface Follower<Resource, Message> {
  /** Where to take up the stream. */
  query?: () => string;
  onStart: (resource: Resource) => void;
  onEvent: (event: Message) => void;
  onRefusal: (message: string) => void;
}
/** A stream that has lasted this long was sound, so its end starts a new count of failures. */
const SOUND_STREAM_MS = 5000;

/** Loads `path` and follows its events until they end, also over a broken connection. Returns what stops it. */
export function follow<Resource, Message>(path: string, follower: Follower<Resource, Message>): () => void {
  const stop = new AbortController();
  let source: EventSource | undefined;
  const listen = (resource: Resource): void => {
    source?.close();
    follower.onStart(resource);
    // A browser has six connections to a server, which hidden tabs must not use up.
    if (document.hidden || stop.signal.aborted) return;
    const opened = Date.now();
    source = new EventSource(`/api/${path}/events${follower.query?.() ?? ""}`);
    source.onmessage = ({ data }: MessageEvent<string>) => follower.onEvent(JSON.parse(data) as Message);
    source.onerror = () => {
      source?.close();
      if (Date.now() - opened > SOUND_STREAM_MS) retries.succeeded();
      retries.failed(new ApiError("The live updates keep breaking off.", CUT_OFF));
    };
    source.addEventListener("end", () => stop.abort());
  };
  // An event stream does not say why it failed, so an ordinary request goes first.
  const connect = (): void => {
    get<Resource>(path, stop.signal).then(listen, (error: unknown) => {
      if (!stop.signal.aborted && !retries.failed(error)) follower.onRefusal(messageOf(error));
    });
  };
  const retries = new Retries(connect, stop.signal);
  document.addEventListener("visibilitychange", () => (document.hidden ? source?.close() : retries.resume()), {
    signal: stop.signal,
  });
  stop.signal.addEventListener("abort", () => source?.close());
  connect();
  return () => stop.abort();
}
