import type { ComponentChildren, JSX } from "preact";

import type { Submitted } from "../api/types";
import { moment } from "./format";

/** A heading, what a row shows under it, and the classes of both. */
export type TableColumn<Row> = [heading: ComponentChildren, cell: (row: Row) => ComponentChildren, classes?: string];

interface Props<Row> {
  rows: Row[];
  /** Needed if rows come and go while one may have the focus. */
  keyOf?: (row: Row) => string;
  columns: TableColumn<Row>[];
  class?: string;
}

export function DataTable<Row>({ rows, keyOf, columns, class: classes }: Props<Row>): JSX.Element {
  return (
    <table class={classes}>
      <thead>
        <tr>
          {columns.map(([heading, , look], index) => (
            <th key={index} class={look}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, place) => (
          <tr key={keyOf?.(row) ?? place}>
            {columns.map(([, cell, look], index) => (
              <td key={index} class={look}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The last columns of a list of jobs, studies or fits. */
export const ORIGIN_COLUMNS: TableColumn<Submitted>[] = [
  ["Owner", (row: Submitted): ComponentChildren => row.owner, "wide"],
  ["Submitted", (row: Submitted): string => moment(row.create_time), "wide muted"],
];
