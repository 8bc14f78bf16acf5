import { useEffect, useRef, useState } from "preact/hooks";

import { ApiError, get, isOutage, link, messageOf, post, remove } from "./api/http";
import { resumeStalled } from "./api/retries";
import type { User } from "./api/types";
import { useLoad } from "./api/useResource";

interface Presence {
  /** Undefined until the server has said; null if nobody is signed in. */
  user?: User | null;
  /** The user whom a sign-in in another tab has displaced. */
  displaced?: string;
  error?: string;
  /** Counts the reasons to ask the server again. An answer from before the latest is of no use. */
  changes: number;
}
interface Session extends Presence {
  offline: boolean;
  signIn: (token: string) => Promise<void>;
  signOut: () => Promise<void>;
}

const UNAUTHORIZED = 401;
const POLL_MS = 2000;
// All tabs share one cookie, so each tells the others when it has changed that.
const otherTabs = new BroadcastChannel("session");

const isUnauthorized = (error: unknown): boolean => error instanceof ApiError && error.status === UNAUTHORIZED;

/** Takes the token of a sign-in link out of the address, and so out of the history. */
function takeLinkToken(): string | undefined {
  const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? undefined;
  if (token !== undefined) history.replaceState(null, "", "#/jobs");
  return token;
}

function seeing(last: Presence, user: User): Presence {
  if (last.user?.name === user.name && last.user.role === user.role) return last;
  return { changes: last.changes, user, displaced: last.user?.name === user.name ? undefined : last.user?.name };
}

export function useSession(): Session {
  const [presence, setPresence] = useState<Presence>({ changes: 0 });
  const [offline, setOffline] = useState(false);
  const change = (part: Partial<Presence>): void =>
    setPresence((last) => ({ user: last.user, ...part, changes: last.changes + 1 }));
  const isFailing = useRef(false);
  // The poll also tells when the server goes away or fails as a whole, and when that is over. It ends with a 401.
  const poll = useLoad(
    presence.changes > 0 ? String(presence.changes) : undefined,
    async (signal) => {
      try {
        const user = await get<User>("session", signal);
        if (!signal.aborted) setPresence((last) => seeing(last, user));
        if (isFailing.current) resumeStalled();
        isFailing.current = false;
      } catch (failure) {
        if (!presence.user || isOutage(failure) || !(failure instanceof ApiError && failure.mayPass)) throw failure;
        isFailing.current = true;
      }
    },
    { every: POLL_MS },
  );
  const signIn = async (token: string): Promise<void> => {
    try {
      change({ user: await post<User>("session", { token: token.trim() }) });
      otherTabs.postMessage("signed in");
    } catch (failure) {
      const error = isUnauthorized(failure)
        ? "This token is unknown or has been revoked. Check that you copied all of it."
        : messageOf(failure);
      if (isOutage(failure)) change({ user: null });
      else setPresence((last) => ({ changes: last.changes, user: null, error }));
    }
  };
  const signOut = async (): Promise<void> => {
    await remove("session");
    change({ user: null });
    otherTabs.postMessage("signed out");
  };
  useEffect(() => {
    link.addEventListener("back", () => setOffline(false));
    link.addEventListener("offline", () => setOffline(true));
    link.addEventListener("signed-out", () => setPresence((last) => ({ ...last, user: null, displaced: undefined })));
    otherTabs.onmessage = () => change({});
    const followLink = (): boolean => {
      const token = takeLinkToken();
      if (token !== undefined) void signIn(token);
      return token !== undefined;
    };
    addEventListener("hashchange", followLink);
    if (!followLink()) change({});
  }, []);
  return { ...presence, error: presence.user === undefined ? poll.error : presence.error, offline, signIn, signOut };
}
