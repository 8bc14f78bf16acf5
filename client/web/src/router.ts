/** Pages are addressed by the URL's fragment, such as #/jobs/3 or #/compare?jobs=3,4. */

import { useEffect, useState } from "preact/hooks";

export interface Route {
  page: string;
  id: string;
  query: URLSearchParams;
}

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    update();
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  const [path = "", query] = hash.split("?");
  const [, page = "", id = ""] = path.split("/");
  return { page: page || "jobs", id, query: new URLSearchParams(query) };
}

export function go(path: string): void {
  location.hash = path;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · ldpm`;
  }, [title]);
}
