import type { JSX } from "preact";

import type { Job } from "../api/types";
import { moment, titleOf } from "../ui/format";
import { JobProgress, StateBadge } from "./JobState";

interface Props {
  jobs: Job[];
  chosen: string[];
  onChoose: (ids: string[]) => void;
}

export function JobTable({ jobs, chosen, onChoose }: Props): JSX.Element {
  const toggle = (id: string): void =>
    onChoose(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  return (
    <table class="jobs">
      <thead>
        <tr>
          <th class="tight">
            <span class="unseen">Compare</span>
          </th>
          <th class="tight wide">#</th>
          <th>Name</th>
          <th>State</th>
          <th class="when">Progress</th>
          <th class="wide">Owner</th>
          <th class="wide">Submitted</th>
        </tr>
      </thead>
      <tbody>
        {jobs.map((job) => (
          <tr key={job.id}>
            <td class="tight">
              <input
                type="checkbox"
                aria-label={`Choose job ${job.id}`}
                checked={chosen.includes(job.id)}
                onChange={() => toggle(job.id)}
              />
            </td>
            <td class="muted wide">{job.id}</td>
            <td class="name">
              <a href={`#/jobs/${job.id}`}>{titleOf(job)}</a>{" "}
              {job.study_id && (
                <a class="tag" href={`#/studies/${job.study_id}`}>
                  study {job.study_id}
                </a>
              )}
            </td>
            <td>
              <StateBadge state={job.state} />
            </td>
            <td class="when">
              <JobProgress job={job} />
            </td>
            <td class="wide">{job.owner}</td>
            <td class="wide muted">{moment(job.create_time)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
