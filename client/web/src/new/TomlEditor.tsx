import type { JSX } from "preact";

import { useAction } from "../api/useResource";
import { readText, save } from "../ui/files";
import { Card, FileButton, Notice } from "../ui/parts";
import { TomlText } from "../ui/TomlText";
import type { Form } from "./controls";
import { isWithin } from "./spec";
import { copiesAs, filesNamed, isFolder, uploadsIn, type Upload } from "./uploads";

const MAX_MEGABYTES = 1;

export function TomlEditor({ form, toml }: { form: Form; toml: string }): JSX.Element {
  const { schema, draft, problems } = form;
  const opening = useAction();
  const uploads = uploadsIn(schema, schema.root, draft.spec);
  const attach = async ({ name, field }: Upload, chosen: File[]): Promise<void> =>
    draft.attach(name, await copiesAs(name, field, chosen));
  const open = (files: File[]): void =>
    opening.run(() => Promise.all(files.map(async (file) => draft.setToml(await readText(file, MAX_MEGABYTES)))));
  const tools = (
    <>
      <FileButton label="Open a job file" onFiles={open} />
      <button type="button" onClick={() => save("job.toml", new Blob([toml]))}>
        Save
      </button>
    </>
  );
  return (
    <Card title="Job file" tools={tools}>
      <div class="stack">
        <Notice text={opening.error} />
        <TomlText label="The job in TOML" text={toml} problems={problems} onChange={draft.setToml} />
        {uploads.map((upload) => {
          const { path, name, field } = upload;
          const isAttached = filesNamed(draft.files, name, uploads).length > 0;
          const isFaulty = isAttached && problems.some((problem) => isWithin(problem.field, path));
          return (
            <div key={path} class="row upload" aria-invalid={isFaulty}>
              <FileButton
                label={`Choose ${name}`}
                folder={isFolder(field)}
                onFiles={(chosen) => opening.run(() => draft.during(attach(upload, chosen)))}
              />
              <span class="muted small">{isAttached ? "Attached" : `Needed for ${path}`}</span>
            </div>
          );
        })}
      </div>
    </Card>
  );
}
