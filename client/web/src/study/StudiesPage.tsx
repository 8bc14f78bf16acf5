import type { JSX } from "preact";

import type { StudyList } from "../api/types";
import { useResource } from "../api/useResource";
import { useTitle } from "../router";
import { moment, titleOf } from "../ui/format";
import { Empty, Loading } from "../ui/parts";
import { usePages } from "../ui/usePages";
import { tally } from "./report";

export function StudiesPage(): JSX.Element {
  useTitle("Studies");
  const { token, pager } = usePages();
  const { value, error } = useResource<StudyList>(`studies?page_size=50&page_token=${token}`, { every: 2000 });
  return (
    <>
      <h1>Studies</h1>
      <div class="card">
        {!value && <Loading error={error} />}
        {value && !value.studies && (
          <Empty title="No studies yet">
            Give a new job several seeds or a sweep, and get its mean curve and scatter.
            <a class="button primary" href="#/new">
              Set up a study
            </a>
          </Empty>
        )}
        {value?.studies && (
          <table>
            <thead>
              <tr>
                <th class="tight">#</th>
                <th>Name</th>
                <th>Jobs</th>
                <th class="wide">Owner</th>
                <th class="wide">Submitted</th>
              </tr>
            </thead>
            <tbody>
              {value.studies.map((study) => (
                <tr key={study.id}>
                  <td class="muted">{study.id}</td>
                  <td class="name">
                    <a href={`#/studies/${study.id}`}>{titleOf(study)}</a>
                  </td>
                  <td>{tally(study)}</td>
                  <td class="wide">{study.owner}</td>
                  <td class="wide muted">{moment(study.create_time)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {pager(value?.next_page_token)}
      </div>
    </>
  );
}
