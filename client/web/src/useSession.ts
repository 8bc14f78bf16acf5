import { useEffect, useState } from "preact/hooks";

import { ApiError, get, link, messageOf, post, remove } from "./api/http";
import type { User } from "./api/types";

interface Session {
  /** Undefined until the server has said; null if nobody is signed in. */
  user?: User | null;
  error?: string;
  offline: boolean;
  signIn: (token: string) => Promise<void>;
  signOut: () => Promise<void>;
}

/** Takes the token of a sign-in link out of the address, and so out of the history. */
function takeLinkToken(): string | undefined {
  const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? undefined;
  if (token !== undefined) history.replaceState(null, "", "#/jobs");
  return token;
}

export function useSession(): Session {
  const [user, setUser] = useState<User | null>();
  const [error, setError] = useState<string>();
  const [offline, setOffline] = useState(false);
  const signIn = async (token: string): Promise<void> => {
    setError(undefined);
    try {
      setUser(await post<User>("session", { token: token.trim() }));
    } catch (failure) {
      const isRefused = failure instanceof ApiError && failure.status === 401;
      setError(
        isRefused ? "This token is unknown or has been revoked. Check that you copied all of it." : messageOf(failure),
      );
      setUser(null);
    }
  };
  const signOut = async (): Promise<void> => {
    await remove("session");
    setUser(null);
  };
  useEffect(() => {
    link.addEventListener("online", () => setOffline(false));
    link.addEventListener("offline", () => setOffline(true));
    link.addEventListener("signed-out", () => {
      setOffline(false);
      setUser(null);
    });
    const followLink = (): boolean => {
      const token = takeLinkToken();
      if (token !== undefined) void signIn(token);
      return token !== undefined;
    };
    addEventListener("hashchange", followLink);
    if (!followLink()) get<User>("session").then(setUser, () => setUser(null));
  }, []);
  return { user, error, offline, signIn, signOut };
}
