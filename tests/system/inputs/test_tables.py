"""Sieve sheets, machine exports and text in other code pages, through the real programs."""

import json

import pytest
from harness import refused
from lab import PULLED_CUBE
from web_client import MULTIPART, Web, multipart

EXPORT = "Datum;Kraft Sollwert;Kraft;Weg\nd;kN;kN;µm\n42000;-2;0;0\n42000;-3;-2,5;-40\n".encode("cp1252")


@pytest.fixture
def web(start_server):
    server = start_server("--http", "127.0.0.1:0")
    return Web(server, server.token)


def test_a_check_shows_the_grading_and_a_key_settles_rivals(ldpm, tmp_path, tiny_job):
    (tmp_path / "job.toml").write_text(tiny_job + '[mix]\nsieve_file = "lab.csv"\n')
    (tmp_path / "lab.csv").write_text('Sieve,A passing,B passing\n1",,\n1/2",100,100\nNo. 4,60,65\nNo. 8,39,44\n')
    assert "mix.sieve_column" in ldpm("check", "job.toml", expect=2).stderr

    check = ("check", "job.toml", "--set", "mix.sieve_column=3")
    grading = json.loads(ldpm(*check, "--json").stdout)["grading"]
    assert (grading["sizes"], grading["passing"]) == ([2.36, 4.75, 12.5], [44, 65, 100])
    shown = " ".join(ldpm(*check).stdout.split())
    assert "4.75 mm 65% passing" in shown and "blank: 25 mm" in shown


@pytest.mark.parametrize("line", ['name = "Куб 150"', "# Образец"])
def test_garbled_text_is_warned_of_once(ldpm, web, tmp_path, tiny_job, line):
    text = tiny_job.replace('name = "Tiny cube"', line).encode("cp1251")
    (tmp_path / "job.toml").write_bytes(text)
    assert ldpm("check", "job.toml").stderr.count("garbled") == 1
    assert ldpm("run", "job.toml", "--out", "out").stderr.count("garbled") == 1
    assert str(web("POST", "/api/validate", text)["warnings"]).count("garbled") == 1


def test_western_text_stays_quiet(ldpm, tmp_path, tiny_job):
    (tmp_path / "job.toml").write_bytes(tiny_job.replace("Tiny cube", "Würfel Ø40, été").encode("cp1252"))
    assert "garbled" not in ldpm("check", "job.toml").stderr


def test_an_export_is_read_over_http(web):
    table = web("POST", "/api/tables/read", EXPORT)
    assert table["columns"][table["chosen"]["load_N"]] == {"heading": "Kraft (kN)", "values": [0, -2.5], "factor": -1000}
    assert web("POST", "/api/tables/read?column=load_N%3D2", EXPORT)["chosen"]["load_N"] == 1
    assert web("POST", "/api/tables/read?file_name=a.csv", b"text", expect=400)["error"].startswith("a.csv: has no two")


def test_an_export_is_read_over_grpc(api):
    table = api.ask("ReadTable", content=EXPORT)
    assert table.columns[table.chosen["displacement_mm"]].factor == -0.001
    with refused("INVALID_ARGUMENT", "no block 2"):
        api.ask("ReadTable", content=EXPORT, block=2)


def test_a_fit_offers_its_rivals_as_choices_that_settle_them(web):
    loads = (0, 2, 4, 5.5, 6, 5, 3, 2)
    plain = "Travel (µm),Load (kN)\n" + "".join(f"{row},{load}\n" for row, load in enumerate(loads))
    rivals = "Left (µm),Right (µm),Load (kN)\n" + "".join(f"{row},{3 * row},{load}\n" for row, load in enumerate(loads))
    files = [("cube.toml", PULLED_CUBE.encode()), ("plain.csv", plain.encode()), ("rivals.csv", rivals.encode())]

    def check(lines, expect):
        fit = '[[tests]]\njob = "cube.toml"\n' + lines
        return web("POST", "/api/validate-fit", multipart(fit, *files, first="fit"), MULTIPART, expect=expect)

    (problem,) = check('curve = ["plain.csv", "rivals.csv"]', 400)["problems"]
    assert (problem["file"], problem["field"]) == ("rivals.csv", "tests[0].curve[1]")
    ends = []
    for choice in problem["choices"]:
        ((key, value),) = choice["settings"].items()
        (test,) = check(f'curve = "rivals.csv"\n{key.removeprefix("tests[0].")} = {value}', 200)["tests"]
        ends.append(test["measured"][0]["x"][-1])
    assert ends == pytest.approx([0.007, 0.021, 0.014])
