/** What a job leaves behind: its files and its log. */

import type { JSX } from "preact";

import { jobFile } from "../api/http";
import type { FileList } from "../api/types";
import { useResource } from "../api/useResource";
import { bytes } from "../ui/format";
import { Card, Loading } from "../ui/parts";

export function Files({ id, files = [] }: FileList & { id: string }): JSX.Element {
  const depth = (name: string): number => name.split("/").length;
  return (
    <Card title="Files">
      {files.length === 0 && <p class="muted">No files yet.</p>}
      <ul class="files">
        {[...files]
          .sort((a, b) => depth(a.name) - depth(b.name))
          .map((file) => (
            <li key={file.name}>
              <a href={`/api/${jobFile(id, file.name)}`} download>
                {file.name}
              </a>
              <span class="muted">{bytes(file.bytes)}</span>
            </li>
          ))}
      </ul>
    </Card>
  );
}

export function Log({ id, version }: { id: string; version: string }): JSX.Element {
  const { value, error } = useResource<{ text?: string; truncated?: boolean }>(`jobs/${id}/log`, { version });
  return (
    <Card title="Log" tools={value?.truncated && <span class="muted small">Only its end is shown</span>}>
      {value ? (
        <pre class="log" tabIndex={0}>
          {value.text ?? "Nothing has been logged."}
        </pre>
      ) : (
        <Loading error={error} />
      )}
    </Card>
  );
}
