import type { JSX } from "preact";

import type { Job } from "../api/types";
import { DataTable, ORIGIN_COLUMNS, type TableColumn } from "../ui/DataTable";
import { titleOf } from "../ui/format";
import { toggled } from "../ui/parts";
import { JobProgress, StateBadge, Tag } from "./JobState";

interface Props {
  jobs: Job[];
  /** What sets each job apart, by its id. */
  labels?: Map<string, string>;
  chosen: string[];
  onChoose: (ids: string[]) => void;
}

export function JobTable({ jobs, labels, chosen, onChoose }: Props): JSX.Element {
  const toggle = (id: string): void => onChoose(toggled(chosen, id));
  const shown = jobs.map(({ id }) => id);
  const areAllChosen = shown.every((id) => chosen.includes(id));
  const toggleAll = (): void =>
    onChoose(areAllChosen ? chosen.filter((id) => !shown.includes(id)) : [...new Set([...chosen, ...shown])]);
  const choice = ({ id }: Job): JSX.Element => (
    <input type="checkbox" aria-label={`Choose job ${id}`} checked={chosen.includes(id)} onChange={() => toggle(id)} />
  );
  const columns: TableColumn<Job>[] = [
    [
      <input type="checkbox" aria-label="Choose all on this page" checked={areAllChosen} onChange={toggleAll} />,
      choice,
      "tight",
    ],
    ["#", ({ id }) => id, "tight wide muted"],
    [
      "Name",
      (job) => (
        <>
          <a href={`#/jobs/${job.id}`}>{titleOf(job)}</a>{" "}
          {labels ? (
            <span class="muted small">{labels.get(job.id)}</span>
          ) : (
            <Tag of="study" page="studies" id={job.study_id} />
          )}
        </>
      ),
      "name",
    ],
    ["State", ({ state }) => <StateBadge state={state} />],
    ["Progress", (job) => <JobProgress job={job} />, "when"],
    ...ORIGIN_COLUMNS,
  ];
  return <DataTable class="jobs" rows={jobs} keyOf={({ id }) => id} columns={columns} />;
}
