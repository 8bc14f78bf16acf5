import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { resumeStalled, useStall } from "./api/retries";
import type { ServerLoad, User } from "./api/types";
import { useAction, useResource } from "./api/useResource";
import { ComparePage, SavedComparePage } from "./compare/ComparePage";
import { DraftOwner } from "./drafts/useOpening";
import { FitPage } from "./fit/FitPage";
import { FitsPage } from "./fit/FitsPage";
import { JobPage } from "./job/JobPage";
import { JobsPage } from "./jobs/JobsPage";
import { LibraryPage } from "./library/LibraryPage";
import { SignedIn } from "./library/Sharing";
import { NewJobPage } from "./new/NewJobPage";
import { NewFitPage } from "./newFit/NewFitPage";
import { useRoute, type Route } from "./router";
import { SignIn } from "./SignIn";
import { StudiesPage } from "./study/StudiesPage";
import { StudyPage } from "./study/StudyPage";
import { Loading, Missing, Notice } from "./ui/parts";
import { useSession } from "./useSession";

const TABS = { jobs: "Jobs", studies: "Studies", fits: "Fits", compare: "Compare", library: "Library", new: "New job" };
const DISK_FULL = "The server's disk is full, so no job is taken or started. Delete jobs that have ended to make room.";

function Page({
  route: { page, id, query },
  user,
  load,
}: {
  route: Route;
  user: User;
  load?: ServerLoad;
}): JSX.Element {
  const isAdmin = user.role === "ADMIN";
  if (page === "fits" && id === "new") return <NewFitPage query={query} />;
  if (/^\d*$/.test(id)) {
    if (page === "jobs") return id ? <JobPage key={id} id={id} /> : <JobsPage load={load} isAdmin={isAdmin} />;
    if (page === "studies") return id ? <StudyPage key={id} id={id} /> : <StudiesPage />;
    if (page === "fits") return id ? <FitPage key={id} id={id} /> : <FitsPage />;
    if (page === "compare")
      return id ? <SavedComparePage key={id} id={id} query={query} /> : <ComparePage query={query} />;
    if (page === "library") return <LibraryPage />;
    if (page === "new") return <NewJobPage query={query} />;
  }
  return <Missing title="No such page" />;
}

function Trouble({ offline }: { offline: boolean }): JSX.Element | null {
  const stall = useStall();
  if (!offline && stall === undefined) return null;
  return (
    <p class="offline" role="status">
      {offline ? (
        "The server does not answer. Trying again…"
      ) : (
        <>
          A request has failed several times: {stall} <button onClick={resumeStalled}>Try again</button>
        </>
      )}
    </p>
  );
}

function Shell({
  user,
  displaced,
  offline,
  onSignOut,
}: {
  user: User;
  displaced?: string;
  offline: boolean;
  onSignOut: () => Promise<void>;
}): JSX.Element {
  const route = useRoute();
  const main = useRef<HTMLElement>(null);
  const leaving = useAction();
  const load = useResource<ServerLoad>("load", { every: 2000 });
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [route.page, route.id]);
  return (
    <>
      <header class="top">
        <a class="brand" href="#/jobs">
          <img src="/favicon.svg" alt="" /> ldpm
        </a>
        <nav aria-label="Pages">
          {Object.entries(TABS).map(([page, label]) => (
            <a key={page} href={`#/${page}`} aria-current={page === route.page ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <span class="user muted">{user.name}</span>
        <button class="quiet" onClick={() => leaving.run(onSignOut)}>
          Sign out
        </button>
      </header>
      <Trouble offline={offline} />
      <main class="page stack" ref={main} tabIndex={-1}>
        <Notice text={leaving.error} />
        <Notice
          kind="warning"
          text={displaced && `Another tab has signed in as ${user.name}, so this one has too. Earlier drafts are kept.`}
        />
        <Notice kind="warning" text={load.value?.disk_full ? DISK_FULL : undefined} />
        <DraftOwner.Provider value={user.name}>
          <SignedIn.Provider value={user}>
            <Page key={user.name} route={route} user={user} load={load.value} />
          </SignedIn.Provider>
        </DraftOwner.Provider>
      </main>
    </>
  );
}

export function App(): JSX.Element {
  const { user, displaced, error, offline, signIn, signOut } = useSession();
  if (user) return <Shell user={user} displaced={displaced} offline={offline} onSignOut={signOut} />;
  return (
    <>
      <Trouble offline={offline} />
      {user === null ? <SignIn error={error} onToken={signIn} /> : <Loading error={offline ? undefined : error} />}
    </>
  );
}
