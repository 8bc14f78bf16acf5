/** Reads a table of numbers as testing machines and spreadsheets save it. */

import Papa from "papaparse";

import type { Curve } from "../plot/curve";

// The comma comes after the others since it may be a decimal mark; spaces are the last resort.
const DELIMITERS = ["\t", ";", ",", " "];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SAMPLE_LINES = 500;

function split(lines: string[], delimiter: string): string[][] {
  if (delimiter === " ") return lines.map((line) => line.trim().split(/\s+/));
  const cellsOf = (line: string): string[] =>
    line.includes('"') ? (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []) : line.split(delimiter);
  return lines.map((line) => cellsOf(line).map((cell) => cell.trim()));
}

function toNumber(cell: string, mark: string): number {
  // Spreadsheets also write a negative number as (5) or 5-.
  const plain = cell
    .normalize("NFKC")
    .replace("\u2212", "-")
    .replace(/^\((.+)\)$|^(.+)-$/, "-$1$2");
  const grouped =
    mark === "," ? /^[+-]?[1-9]\d{0,2}([.\s']\d{3})+(,\d*)?$/ : /^[+-]?[1-9]\d{0,2}([,\s']\d{3})+(\.\d*)?$/;
  const text = (grouped.test(plain) ? plain.replace(mark === "," ? /[.\s']/g : /[,\s']/g, "") : plain).replace(
    mark,
    ".",
  );
  return NUMBER.test(text) ? Number(text) : NaN;
}

const isData = (cells: string[]): boolean =>
  cells.filter((cell) => !Number.isNaN(toNumber(cell, ".")) || !Number.isNaN(toNumber(cell, ","))).length >= 2;

/** "1,234" could be either, so the cells that can be read only one way decide. */
function decimalMark(rows: string[][]): string {
  const cells = rows.flat().filter((cell) => /^[-+\u2212\d.,e\s']+$/i.test(cell));
  const ending = (mark: string): string[] => cells.filter((cell) => /[.,](?=[^.,]*$)/.exec(cell)?.[0] === mark);
  const sure = (mark: string): number =>
    ending(mark).filter((cell) => !/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)).length;
  return (sure(",") - sure(".") || ending(",").length - ending(".").length) > 0 ? "," : ".";
}

/** The line above the numbers, joined to the one above it if it holds only units. */
function columnNames(above: string[][], width: number): string[] {
  const [last = [], before = []] = above
    .filter((cells) => cells.filter(Boolean).length >= 2 || cells.length >= width)
    .reverse();
  const isUnit = (cell: string): boolean =>
    /^[[(]?(|-|%|[µμmck]?m|in|[kM]?N|lbf|kips?|[kMG]?Pa|[kp]si|s|sec|min|mm\/mm|N\/mm[2²])[\])]?$/i.test(cell);
  const hasUnits = before.length >= 2 && last.every(isUnit);
  return Array.from({ length: width }, (_, index) => {
    const unit = hasUnits ? (last[index] ?? "").replace(/[[\]()]/g, "") : "";
    const name = (hasUnits ? before : last)[index] ?? "";
    return `${name || `Column ${index + 1}`}${unit && ` (${unit})`}`;
  });
}

export function readTable(text: string, fileName: string): Curve {
  const lines = text.split(/\r\n|\r|\n/).filter((line) => line.trim());
  const sample = lines.slice(0, SAMPLE_LINES);
  const hits = DELIMITERS.map((delimiter) => split(sample, delimiter).filter(isData).length);
  // "0,5 1,5" also falls into numbers at its commas, but leaves a cell with a space in it.
  const isSpaced =
    sample.filter((line) => /^\s*(-?\d+(,\d+)?\s+)+-?\d+(,\d+)?\s*$/.test(line) && !line.includes("\t")).length >
    sample.length / 2;
  const delimiter = isSpaced ? " " : DELIMITERS[hits.findIndex((found) => found >= 2 && found > Math.max(...hits) / 2)];
  if (delimiter === undefined)
    throw new Error(`The file ${fileName} has no two columns of numbers. Save it as CSV, with a row for each reading.`);

  const table = split(lines, delimiter);
  const first = table.findIndex((cells, index) => isData(cells) && isData(table[index + 1] ?? []));
  const data = table.slice(Math.max(first, 0)).filter(isData);
  const mark = decimalMark(data);
  const width = data.reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  const columns = columnNames(table.slice(0, Math.max(first, 0)), width);
  return { columns, rows: data.map((cells) => cells.map((cell) => toNumber(cell, mark))) };
}
