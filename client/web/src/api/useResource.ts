import { useEffect, useRef, useState } from "preact/hooks";

import { ApiError, get, messageOf } from "./http";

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
const RETRY_MS = 2000;

/** Loads whenever `key` changes, and retries while the server is away. The last value stays until the next arrives. */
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
      let wait = every;
      try {
        const value = await latest.current(stop.signal);
        if (!stop.signal.aborted) setState({ key, value });
      } catch (error) {
        const isPassing = error instanceof TypeError || (error instanceof ApiError && error.isPassing);
        if (!stop.signal.aborted)
          setState((last) => (isPassing ? { ...last, error: messageOf(error) } : { key, error: messageOf(error) }));
        wait = isPassing ? RETRY_MS : undefined;
      }
      if (wait !== undefined && !stop.signal.aborted)
        timer = setTimeout(() => void attempt(), document.hidden ? wait * 10 : wait);
    };
    let timer = setTimeout(() => void attempt(), delay);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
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

/** The state of something that the user has asked for. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const run = (work: () => Promise<unknown>): void => {
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, error: messageOf(error) }),
    );
  };
  return { ...state, run };
}
