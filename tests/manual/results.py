#!/usr/bin/python3
"""Writes the lists of docs/results.md and the web client's table of results, from the declarations in common/results.

It reads them through the program `declarations`, so build first. LDPM_BIN names the build's bin folder, if that is not build/bin.
"""

import json
import os
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/results.md"
WEB_TABLE = ROOT / "client/web/src/api/declared.ts"

Entry = dict[str, Any]
Declarations = dict[str, list[Entry]]

WEB_TEXT = """\
// tests/manual/results.py writes this file from common/results, where each field is explained. Change those, and run it.

export interface FigureKind {{
  label: string;
  unit?: string;
  role?: {roles};
  needsPeak?: boolean;
  headline?: boolean;
  effort?: boolean;
}}
export interface ColumnKind {{
  label: string;
  unit?: string;
  inBalance?: boolean;
}}
export type FigureName = keyof typeof FIGURES;
export type ColumnName = keyof typeof COLUMNS;
export type Summary = Partial<Record<FigureName, unknown>>;

// prettier-ignore
export const FIGURES = {{
{figures}}} satisfies Record<string, FigureKind>;

// prettier-ignore
export const COLUMNS = {{
{columns}}} satisfies Record<string, ColumnKind>;
"""


def declarations() -> Declarations:
    program = Path(os.environ.get("LDPM_BIN", ROOT / "build/bin")).parent / "tests/bin/declarations"
    return json.loads(subprocess.run([program], check=True, capture_output=True).stdout)


def table(entries: Iterable[Entry], first_heading: str, **fields: str) -> str:
    """`fields` gives the heading of each further column, by the field that it shows."""
    rows = [[first_heading, *fields.values()], ["---"] * (1 + len(fields))]
    rows += [[f"`{entry['name']}`", *(entry[field] for field in fields)] for entry in entries]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def having(flag: str, entries: list[Entry], wanted: bool = True) -> list[Entry]:
    return [entry for entry in entries if bool(entry[flag]) == wanted]


def blocks(declared: Declarations) -> dict[str, str]:
    figures, columns, notices = declared["figures"], declared["columns"], declared["notices"]
    of_labs = [{**figure, "tests": ", ".join(f'`"{test}"`' for test in figure["tests"])} for figure in having("lab", figures)]
    return {
        "columns-of-every-curve": table(having("curves", columns, False), "column", meaning="meaning"),
        "columns-of-some-curves": table(having("curves", columns), "column", curves="in", meaning="meaning"),
        "keys-of-every-summary": table(having("every_run", figures), "key", meaning="meaning"),
        "keys-of-labs": table(of_labs, "key", tests="`test.kind`", meaning="meaning"),
        "keys-of-some-summaries": table(having("some_runs", figures), "key", meaning="meaning"),
        "keys-of-a-mesh": table(having("mesh", figures), "key", meaning="meaning"),
        "warnings-of-a-run": table(having("checked", notices, False), "code", meaning="when it is given"),
        "warnings-of-a-check": table(having("checked", notices), "code", meaning="when it is given"),
    }


def page(declared: Declarations) -> str:
    text = PAGE.read_text(encoding="utf-8")
    for name, block in blocks(declared).items():
        head, opening, rest = text.partition(f"<!-- {name} -->\n")
        text = head + opening + block + rest[rest.index("<!-- end -->") :]
    return text


def web_entries(entries: list[Entry], **fields: str) -> str:
    """`fields` gives the declared field for each property. What is empty, false or plain is left out."""
    lines = []
    for entry in entries:
        given = {name: entry[field] for name, field in fields.items() if entry[field] not in ("", False, "plain")}
        properties = ", ".join(f"{name}: {json.dumps(value, ensure_ascii=False)}" for name, value in given.items())
        lines.append(f"  {entry['name']}: {{ {properties} }},\n")
    return "".join(lines)


def web_table(declared: Declarations) -> str:
    roles = dict.fromkeys(figure["role"] for figure in declared["figures"] if figure["role"] != "plain")
    return WEB_TEXT.format(
        roles=" | ".join(map(json.dumps, roles)),
        figures=web_entries(declared["figures"], label="label", unit="unit", role="role", needsPeak="needs_peak", headline="headline", effort="effort"),
        columns=web_entries(declared["columns"], label="label", unit="unit", inBalance="in_balance"),
    )


if __name__ == "__main__":
    declared = declarations()
    PAGE.write_text(page(declared), encoding="utf-8")
    WEB_TABLE.write_text(web_table(declared), encoding="utf-8")
