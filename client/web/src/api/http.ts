/** Requests to the gateway. What they reveal about the connection is announced on `link`. */

import type { Problem } from "./types";

/** Fires "offline" when the server does not answer, "back" when it does again, and "signed-out". */
export const link = new EventTarget();

const NO_ANSWER = 0;
/** In place of a status: the connection broke, although the server answers other requests. */
export const CUT_OFF = -1;
const UNAUTHORIZED = 401;
const TOO_MANY_REQUESTS = 429;
const SERVER_FAILURE = 500;
const PROXY_FAILURES = [502, 504];
const UNAVAILABLE = [...PROXY_FAILURES, 503];
const CUT_OFF_TEXT =
  "The request broke off, although the server answers. It may be over a limit of the server or of a proxy.";

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }

  /** Whether another try might succeed. */
  get mayPass(): boolean {
    return [NO_ANSWER, CUT_OFF, TOO_MANY_REQUESTS].includes(this.status) || this.status >= SERVER_FAILURE;
  }
}

export const isOutage = (error: unknown): boolean => error instanceof ApiError && error.status === NO_ANSWER;
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

let isOffline = false;
const isAnswer = (response?: Response): response is Response => !!response && !UNAVAILABLE.includes(response.status);
const hasFiles = (body: unknown): boolean => body instanceof Blob || (body instanceof FormData && body.has("file"));

export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const headers = new Headers(options.headers);
  headers.set("X-Ldpm-Request", "1");
  const response = await fetch(`/api/${path}`, { ...options, headers }).catch(() => undefined);
  options.signal?.throwIfAborted();
  // A limit of size or time ends one request as an outage would, but does so each time.
  if (path !== "session" && (response ? PROXY_FAILURES.includes(response.status) : hasFiles(options.body))) {
    await request("session", { signal: options.signal });
    throw new ApiError(CUT_OFF_TEXT, CUT_OFF);
  }
  if (!isAnswer(response)) {
    isOffline = true;
    link.dispatchEvent(new Event("offline"));
    throw new ApiError("The server does not answer.", NO_ANSWER);
  }
  if (isOffline) link.dispatchEvent(new Event("back"));
  isOffline = false;
  if (response.status === UNAUTHORIZED) link.dispatchEvent(new Event("signed-out"));
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as { error?: string; problems?: Problem[] };
  throw new ApiError(body.error ?? `The server answered ${response.status}.`, response.status, body.problems);
}

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await (await request(path, { signal })).json()) as T;
}

export async function post<T>(path: string, content: object = {}, signal?: AbortSignal): Promise<T> {
  const options =
    content instanceof FormData
      ? { body: content }
      : { body: JSON.stringify(content), headers: { "Content-Type": "application/json" } };
  return (await (await request(path, { method: "POST", signal, ...options })).json()) as T;
}

// randomUUID is missing from pages served over plain HTTP.
export const randomId = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");
export const remove = (path: string): Promise<Response> => request(path, { method: "DELETE" });
export const encodePath = (name: string): string => name.split("/").map(encodeURIComponent).join("/");
export const jobFile = (id: string, name: string): string => `jobs/${id}/files/${encodePath(name)}`;
