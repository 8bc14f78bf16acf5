import type { JSX } from "preact";

import type { Job } from "../api/types";
import { DataTable, ORIGIN_COLUMNS, type TableColumn } from "../ui/DataTable";
import { titleOf } from "../ui/format";
import { toggled } from "../ui/parts";
import { JobProgress, StateBadge, Tag } from "./JobState";

interface Props {
  jobs: Job[];
  chosen: string[];
  onChoose: (ids: string[]) => void;
}

export function JobTable({ jobs, chosen, onChoose }: Props): JSX.Element {
  const toggle = (id: string): void => onChoose(toggled(chosen, id));
  const choice = ({ id }: Job): JSX.Element => (
    <input type="checkbox" aria-label={`Choose job ${id}`} checked={chosen.includes(id)} onChange={() => toggle(id)} />
  );
  const columns: TableColumn<Job>[] = [
    [<span class="unseen">Compare</span>, choice, "tight"],
    ["#", ({ id }) => id, "tight wide muted"],
    [
      "Name",
      (job) => (
        <>
          <a href={`#/jobs/${job.id}`}>{titleOf(job)}</a> <Tag of="study" page="studies" id={job.study_id} />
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
