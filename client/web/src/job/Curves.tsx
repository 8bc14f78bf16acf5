import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import { isActive, tableOf, type Job } from "../api/types";
import { AxesChoice, LOAD_AXES, STRESS_AXES } from "../plot/AxesChoice";
import { traceOf, type Curve } from "../plot/curve";
import { Plot } from "../plot/Plot";
import { COLUMN_KINDS, quantity, titleOf } from "../ui/format";
import { Card } from "../ui/parts";
import type { Clock } from "../viewer/SpecimenViewer";

interface Props {
  job: Job;
  curve: Curve;
}
const ENERGIES = [...COLUMN_KINDS].filter(([, kind]) => kind.inBalance).map(([key]) => key);
const emptyText = (job: Job): string =>
  isActive(job) ? "The curve starts once the specimen is meshed." : "This job has no curve.";
const isDynamic = (job: Job): boolean => tableOf(job.spec?.solver).mode === "MODE_DYNAMIC";
const mainAxes = (job: Job): typeof LOAD_AXES =>
  tableOf(job.spec?.test).pressure === undefined ? LOAD_AXES : STRESS_AXES;

const timeColumn = (job: Job): string | undefined =>
  isDynamic(job) ? "time_s" : job.spec?.ageing === undefined ? undefined : "age_d";

export const clockOf = (job: Job): Clock => ({
  isTrue: isDynamic(job),
  startAge: job.spec?.ageing === undefined ? undefined : Number(tableOf(job.spec.ageing).age ?? 0),
});

export function CurveCard({ job, curve }: Props): JSX.Element {
  const time = timeColumn(job);
  const [axes, setAxes] = useState(time ? { x: time, y: LOAD_AXES.x } : mainAxes(job));
  const traces = useMemo(() => [traceOf(titleOf(job), curve, axes)], [curve, axes]);
  const refined = traces[0]?.marks?.length ?? 0;
  return (
    <Card title="Curve" tools={<AxesChoice axes={axes} columns={curve.columns} onChange={setAxes} />}>
      <Plot traces={traces} axes={axes} legend={false} fileName={`job-${job.id}`} emptyText={emptyText(job)} />
      {refined > 0 && <p class="muted">Rings mark the {refined} steps at which the cells were refined.</p>}
      {traces[0]?.doubtfulFrom !== undefined && <p class="muted">The dashed part depends on the pace of loading.</p>}
    </Card>
  );
}

export function EnergyCard({ job, curve }: Props): JSX.Element {
  const x = timeColumn(job) ?? mainAxes(job).x;
  const traces = useMemo(
    () => ENERGIES.map((y) => traceOf(quantity(y).name, curve, { x, y })).filter((trace) => trace.y.some(Boolean)),
    [curve],
  );
  return (
    <Card title="Energies">
      <Plot
        traces={traces}
        axes={{ x, y: "energy_Nmm" }}
        fileName={`job-${job.id}-energies`}
        emptyText={emptyText(job)}
      />
    </Card>
  );
}
