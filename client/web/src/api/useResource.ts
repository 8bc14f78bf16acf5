import { useEffect, useRef, useState } from "preact/hooks";

import { ApiError, CUT_OFF, get, isOutage, link, messageOf } from "./http";
import { Retries } from "./retries";

export interface Resource<T> {
  value?: T;
  error?: string;
  current: boolean;
}
interface Pace {
  /** Milliseconds between loads; left out, it loads once. */
  every?: number;
  /** Milliseconds for which the key must rest before the first load. */
  delay?: number;
}

/** Loads whenever `key` changes, and again after a failure that may pass. The last value stays until the next arrives. */
export function useLoad<T>(
  key: string | undefined,
  load: (signal: AbortSignal) => Promise<T>,
  { every, delay = 0 }: Pace = {},
): Resource<T> {
  const [state, setState] = useState<{ key?: string; value?: T; error?: string }>({});
  const latest = useRef(load);
  latest.current = load;
  useEffect(() => {
    if (key === undefined) return;
    const stop = new AbortController();
    const attempt = async (): Promise<void> => {
      try {
        const value = await latest.current(stop.signal);
        if (stop.signal.aborted) return;
        setState({ key, value });
        retries.succeeded(every);
      } catch (thrown) {
        if (stop.signal.aborted) return;
        // This is what reading an answer throws if it breaks off.
        const error = thrown instanceof TypeError ? new ApiError("The server's answer broke off.", CUT_OFF) : thrown;
        const mayPass = retries.failed(error);
        setState((last) => ({ ...(mayPass ? last : { key }), error: messageOf(error) }));
      }
    };
    const retries = new Retries(() => void attempt(), stop.signal);
    retries.after(delay);
    return () => stop.abort();
  }, [key, every, delay]);
  return { value: state.value, error: state.error, current: state.key === key };
}

/** The JSON at `path`. A new `version` loads it again. */
export function useResource<T>(path: string | undefined, pace: Pace & { version?: string } = {}): Resource<T> {
  return useLoad(path && `${path} ${pace.version ?? ""}`, (signal) => get<T>(path ?? "", signal), pace);
}

export interface Action {
  busy: boolean;
  error?: string;
  run: (work: () => Promise<unknown>) => void;
}

/** The state of something that the user has asked for. The error of an outage ends with the outage. */
export function useAction(): Action {
  const [{ busy, failure }, setState] = useState<{ busy: boolean; failure?: unknown }>({ busy: false });
  useEffect(() => {
    const forget = (): void => setState((last) => (isOutage(last.failure) ? { busy: false } : last));
    link.addEventListener("back", forget);
    return () => link.removeEventListener("back", forget);
  }, []);
  const run = (work: () => Promise<unknown>): void => {
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, failure: error }),
    );
  };
  return { busy, error: failure === undefined ? undefined : messageOf(failure), run };
}
