import type { JSX } from "preact";

import type { ServerLoad } from "../api/types";
import { useTitle } from "../router";
import { bytes, count } from "../ui/format";
import { JobBrowser } from "./JobBrowser";

function Gauge({ name, value, of, share }: { name: string; value: string; of?: string; share?: number }): JSX.Element {
  return (
    <div class="card gauge">
      <span class="muted">{name}</span>
      <span>
        <b>{value}</b> {of && <span class="muted">of {of}</span>}
      </span>
      {share !== undefined && <progress value={share || 0} aria-label={name} />}
    </div>
  );
}

function Load({ load }: { load: ServerLoad }): JSX.Element {
  return (
    <section class="gauges" aria-label="The server's load">
      <Gauge name="Running" value={count(load.running_jobs)} />
      <Gauge name="Queued" value={count(load.queued_jobs)} />
      <Gauge
        name="Cores in use"
        value={count(load.used_cores)}
        of={count(load.cores)}
        share={Number(load.used_cores) / Number(load.cores)}
      />
      <Gauge
        name="Memory reserved"
        value={bytes(load.reserved_memory_bytes)}
        of={bytes(load.memory_bytes)}
        share={Number(load.reserved_memory_bytes) / Number(load.memory_bytes)}
      />
    </section>
  );
}

export function JobsPage({ load, isAdmin }: { load?: ServerLoad; isAdmin: boolean }): JSX.Element {
  useTitle("Jobs");
  return (
    <>
      <header class="row spread">
        <h1>Jobs</h1>
        <a class="button primary" href="#/new">
          New job
        </a>
      </header>
      {load && <Load load={load} />}
      <JobBrowser byOwner={isAdmin} />
    </>
  );
}
