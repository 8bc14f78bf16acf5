import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { useAction } from "../api/useResource";
import { freeName } from "../ui/files";
import { bytes } from "../ui/format";
import { FileButton, Notice, RemoveButton } from "../ui/parts";
import type { ControlProps } from "./controls";
import { isWithin, textOf } from "./spec";
import { copiesAs, filesNamed, isFolder, uploadsIn } from "./uploads";

export function UploadControl(props: ControlProps): JSX.Element {
  const { form, field, path, value, onChange } = props;
  const name = textOf(value);
  const uploads = uploadsIn(form.schema, form.schema.root, form.draft.spec);
  const held = filesNamed(form.draft.files, name, uploads);
  const reading = useAction();
  // The form may be edited while a large file is read.
  const latest = useRef(props);
  latest.current = props;
  // The whole draft is searched, since a key that is set aside keeps its file too.
  const isAnothers = (candidate: string): boolean =>
    filesNamed(form.draft.files, candidate, uploads).length > 0 &&
    JSON.stringify(form.draft.spec).split(`:${JSON.stringify(candidate)}`).length - 1 > Number(candidate === name);
  const take = async (chosen: File[]): Promise<void> => {
    const own = chosen[0]?.webkitRelativePath.split("/")[0] || (chosen[0]?.name ?? "");
    const free = freeName(own, isAnothers);
    const files = await copiesAs(free, field, chosen);
    latest.current.form.draft.attach(free, files);
    latest.current.onChange(free);
  };
  return (
    <span
      class="row upload"
      id={path}
      tabIndex={-1}
      aria-invalid={form.problems.some((problem) => isWithin(problem.field, path))}
      aria-describedby={`${path}-note`}
    >
      <FileButton
        label={isFolder(field) ? "Choose a folder" : "Choose a file"}
        folder={isFolder(field)}
        onFiles={(chosen) => reading.run(() => form.draft.during(take(chosen)))}
      />
      {name && (
        <span class="name">
          {name}{" "}
          <span class="muted small">
            {held.length > 0 ? bytes(held.reduce((sum, [, file]) => sum + file.size, 0)) : "not chosen yet"}
          </span>
        </span>
      )}
      {name && <RemoveButton onClick={() => onChange(undefined)} />}
      <Notice text={reading.error} />
    </span>
  );
}
