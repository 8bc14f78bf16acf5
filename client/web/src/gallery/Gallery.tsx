/** "Start from": the examples with their pictures, and the user's latest jobs. */

import type { AnchorHTMLAttributes, JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import type { FitTest } from "../api/fitTypes";
import type { Example, JobList } from "../api/types";
import { useResource } from "../api/useResource";
import { titleOf } from "../ui/format";
import "./gallery.css";
import { byPurpose, STANDARDS } from "./purposes";
import { Thumbnail } from "./Thumbnail";

interface GalleryProps {
  /** The present start: "example=ID", "job=ID" or "test=NUMBER". */
  origin: string;
  examples: Example[];
  /** Of the fit whose material the job takes. */
  tests?: FitTest[];
  addressOf: (origin: string) => string;
}

/** The comment that opens the file. */
const aboutOf = ({ toml }: Example): string => (/^(#.*\n)+/.exec(toml)?.[0] ?? "").replace(/^# ?/gm, "").trim();

function Choices({ origin, examples, tests = [], addressOf }: GalleryProps): JSX.Element {
  const jobs = useResource<JobList>("jobs?page_size=20").value?.jobs ?? [];
  const linkTo = (start: string): AnchorHTMLAttributes => ({
    href: addressOf(start),
    "aria-current": start === origin,
  });
  return (
    <>
      {tests.some(({ job }) => job) && (
        <section aria-label="The fit's tests">
          <h3>The fit's tests</h3>
          <div class="tiles">
            {tests.map(({ name }, index) => (
              <a key={index} {...linkTo(`test=${index + 1}`)}>
                {name}
              </a>
            ))}
          </div>
        </section>
      )}
      {byPurpose(examples).map(([purpose, members]) => (
        <section key={purpose} aria-label={purpose}>
          <h3>{purpose}</h3>
          <div class="tiles">
            {members.map((example) => (
              <a key={example.id} title={aboutOf(example)} {...linkTo(`example=${example.id}`)}>
                <Thumbnail example={example} />
                <b>{STANDARDS[example.id]}</b>
                {example.name.replace(`, ${STANDARDS[example.id] ?? "\n"}`, "") || example.id}
              </a>
            ))}
          </div>
        </section>
      ))}
      {jobs.length > 0 && (
        <section aria-label="Earlier jobs">
          <h3>Earlier jobs</h3>
          <div class="tiles">
            {jobs.map((job) => (
              <a key={job.id} {...linkTo(`job=${job.id}`)}>
                {titleOf(job)} (job {job.id})
              </a>
            ))}
          </div>
        </section>
      )}
    </>
  );
}

export function Gallery(props: GalleryProps): JSX.Element {
  const { origin, examples } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const [isOpen, setOpen] = useState(false);
  const open = (): void => {
    setOpen(true);
    dialog.current?.showModal();
  };
  const closeOnChoice = ({ target }: Event): void => {
    if (target === dialog.current || (target as Element).closest("a, button")) dialog.current?.close();
  };
  const current = examples.find(({ id }) => origin === `example=${id}`)?.name ?? origin.replace("=", " ");
  return (
    <div class="row start">
      <button type="button" aria-haspopup="dialog" onClick={open}>
        Start from…
      </button>
      <span class="muted name">{current}</span>
      <dialog
        ref={dialog}
        class="card gallery"
        aria-label="Gallery"
        onClick={closeOnChoice}
        onClose={() => setOpen(false)}
      >
        <div class="stack">
          <header class="row spread">
            <h2>Start from</h2>
            <button type="button">Close</button>
          </header>
          {isOpen && <Choices {...props} />}
        </div>
      </dialog>
    </div>
  );
}
