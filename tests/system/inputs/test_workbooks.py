"""Workbooks that another program has written, beside the same tables as text."""

import csv
import datetime
import io
import json
import zipfile

import openpyxl
import pytest
from web_client import Web

READINGS = [["Zeit", "Weg (mm)", "Kraft (kN)"], *([datetime.time(9, 0, row), row / 8, 1.125 * row] for row in range(30))]


def workbook(*sheets, edit=lambda book: None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Probe {number + 1}")
        for row in rows:
            sheet.append(row)
    edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.fixture
def read(start_server):
    server = start_server("--http", "127.0.0.1:0")
    return lambda content, expect=200: Web(server, server.token)("POST", "/api/tables/read", content, expect=expect)


def test_a_machines_export(read):
    table = read(workbook([["Prüfung 7"], [], *READINGS]))
    load = table["columns"][table["chosen"]["load_N"]]
    assert (load["values"], load["factor"], table.get("warnings")) == ([1.125 * row for row in range(30)], 1000, None)


def test_several_sheets_are_blocks_unless_hidden(read):
    both = read(workbook(READINGS, READINGS))
    assert both["block_count"] == 2 and "Probe 2" in both["warnings"][0]
    assert read(workbook(READINGS, READINGS, edit=lambda book: setattr(book["Probe 1"], "sheet_state", "hidden")))["block_count"] == 1


def test_what_cannot_be_read_says_why(read):
    whole, bomb = workbook(READINGS), io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * (20 << 20))
    for content, why in ((whole[: len(whole) // 2], "damaged"), (bomb.getvalue(), "unpacks to over"), (workbook([*READINGS, [None, 4, "=B2*2"]]), "formula with no result"),
                         (workbook(), "no visible sheet"), (b"\xd0\xcf\x11\xe0" + bytes(600), "save it as .xlsx")):
        assert why in read(content, expect=400)["error"]


def test_a_sieve_sheet_in_percent(ldpm, tiny_job):
    def as_percent(book):
        for cell in book["Probe 1"]["B"][1:]:
            cell.number_format = "0.0%"

    (ldpm.folder / "sieve.xlsx").write_bytes(workbook([["Sieve (mm)", "Passing"], [12, 1], [8, 0.7], [4, 0.45], [2, 0.3]], edit=as_percent))
    (ldpm.folder / "job.toml").write_text(tiny_job)
    assert json.loads(ldpm("check", "job.toml", "--set", "mix.sieve_file=sieve.xlsx", "--json").stdout)["grading"]["passing"] == [30, 45, 70, 100]


def test_a_studys_table(ldpm, tiny_job):
    rows = [["name", "material.tensile_strength (MPa)", "measured.peak_load (kN)"], ["A", 3.125, 50], ["B", 4, 60.5]]
    (ldpm.folder / "job.toml").write_text(tiny_job)
    (ldpm.folder / "table.xlsx").write_bytes(workbook(rows))
    ldpm("run", "job.toml", "--table", "table.xlsx", "--out", "out")
    assert [row["material.tensile_strength"] for row in csv.DictReader((ldpm.folder / "out/jobs.csv").open())] == ["3.125 MPa", "4 MPa"]
    (ldpm.folder / "table.xlsx").write_bytes(workbook(rows, rows))
    assert "several sheets" in ldpm("run", "job.toml", "--table", "table.xlsx", "--out", "out", expect=2).stderr
