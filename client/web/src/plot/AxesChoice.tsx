import type { JSX } from "preact";

import type { ColumnName } from "../api/declared";
import { quantity } from "../ui/format";
import { Select } from "../ui/parts";
import type { Axes } from "./curve";

const axesOf = (x: ColumnName, y: ColumnName): Axes => ({ x, y });
export const LOAD_AXES = axesOf("displacement_mm", "load_N");
export const STRESS_AXES = axesOf("strain", "stress_MPa");
const MAIN_COLUMNS = [LOAD_AXES.x, LOAD_AXES.y, STRESS_AXES.x, STRESS_AXES.y];
const PARTNERS = new Map([
  [LOAD_AXES.y, LOAD_AXES],
  [STRESS_AXES.y, STRESS_AXES],
]);

/** Going from load to stress takes the displacement to strain as well, and back. */
export function AxesChoice({
  axes,
  columns,
  onChange,
}: {
  axes: Axes;
  columns: string[];
  onChange: (axes: Axes) => void;
}): JSX.Element {
  const options = [...new Set([...MAIN_COLUMNS, ...columns, axes.x, axes.y])].map((key): [string, string] => [
    key,
    quantity(key).name,
  ]);
  const chooseY = (y: string): void =>
    onChange((PARTNERS.get(axes.y)?.x === axes.x ? PARTNERS.get(y) : undefined) ?? { ...axes, y });
  return (
    <div class="axes">
      <Select label="Vertical axis" value={axes.y} options={options} onChange={chooseY} />
      <span class="muted">against</span>
      <Select label="Horizontal axis" value={axes.x} options={options} onChange={(x) => onChange({ ...axes, x })} />
    </div>
  );
}
