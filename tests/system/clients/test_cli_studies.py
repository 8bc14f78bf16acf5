"""Studies, selectors and lists."""

import csv
import json
import statistics
from xml.etree import ElementTree

import pytest
from lab import PULLED_CUBE


@pytest.fixture(autouse=True)
def job_files(tmp_path, tiny_job, long_job):
    (tmp_path / "tiny.toml").write_text(tiny_job)
    (tmp_path / "long.toml").write_text(long_job)


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def ids(result):
    return [int(item["id"]) for item in json.loads(result.stdout)]


def test_a_study_reports_the_statistics_of_its_jobs(ldpm, tmp_path):
    flags = ["--seeds", "1-2,5", "--sweep", "test.displacement=0.05,0.01 cm", "--name", "<Two & three>"]
    assert "peak_stress_MPa" in ldpm("run", "tiny.toml", "--out", "out", *flags).stdout
    out = tmp_path / "out"
    assert [point["test.displacement"] for point in rows(out / "results.csv")] == ["0.05", "0.01 cm"]
    for point, travel in zip(rows(out / "results.csv"), (0.05, 0.1)):
        jobs = [job for job in rows(out / "jobs.csv") if job["point"] == point["point"]]
        assert [job["seed"] for job in jobs] == ["1", "2", "5"]
        folders = [out / f"job-{job['job']}" for job in jobs]
        peaks = [json.loads((folder / "summary.json").read_text())["peak_load_N"] for folder in folders]
        assert float(point["peak_load_N_mean"]) == pytest.approx(statistics.mean(peaks))
        assert float(point["peak_load_N_deviation"]) == pytest.approx(statistics.stdev(peaks))
        curve = [row for row in rows(out / "curves.csv") if row["point"] == point["point"]]
        last_loads = [float(rows(folder / "curve.csv")[-1]["load_N"]) for folder in folders]
        assert max(float(row["displacement_mm_deviation"]) for row in curve) < 1e-3 * travel
        assert float(curve[-1]["displacement_mm_mean"]) == pytest.approx(travel, rel=1e-3)
        assert float(curve[-1]["load_N_mean"]) == pytest.approx(statistics.mean(last_loads), rel=1e-3)
    assert "<Two & three>" in ElementTree.parse(out / "curves.svg").getroot().itertext()


def test_a_table_gives_measured_over_computed_and_says_which_rows_do_not_count(ldpm, tmp_path):
    (tmp_path / "cube.toml").write_text(PULLED_CUBE)
    table = "name;specimen.size.0;test.displacement;measured.peak_load (kN)\n=Würfel <1>;;;5,5\nwide;60;;9\nstopped;;0,001;5\nuntested;50;;\n"
    (tmp_path / "rows.csv").write_text(table, encoding="utf-16")
    printed = ldpm("run", "cube.toml", "--table", "rows.csv", "--seeds", "1-2", "--out", "out").stdout
    peaks = [float(point["peak_load_N_mean"]) for point in rows(tmp_path / "out/results.csv")]
    assert peaks[1] / peaks[0] == pytest.approx(60 / 40, rel=0.1)
    ratios = [5500 / peaks[0], 9000 / peaks[1]]
    first, second, stopped = rows(tmp_path / "out/comparison.csv")
    assert [float(row["measured_over_computed"]) for row in (first, second)] == pytest.approx(ratios)
    assert (first["name"], stopped["measured_over_computed"], stopped["omission"]) == ("'=Würfel <1>", "", "a job passed no peak")
    mean = statistics.mean(ratios)
    verdict = f"Measured over computed: mean {mean:.3f}, coefficient of variation {statistics.stdev(ratios) / mean:.1%}, on 2 of 3 rows"
    plot = ElementTree.parse(tmp_path / "out/comparison.svg").getroot()
    assert verdict in printed and verdict in plot.itertext() and len(plot.findall(".//{*}circle")) == 2


def test_a_row_that_is_refused_is_named_and_nothing_is_queued(ldpm_remote, tmp_path):
    (tmp_path / "rows.csv").write_text("name,mix.min_size\nsound,\ncoarse,500\n")
    assert "the first row at fault is coarse" in ldpm_remote("submit", "tiny.toml", "--table", "rows.csv", expect=2).stderr
    assert "missing.csv" in ldpm_remote("submit", "tiny.toml", "--table", "missing.csv", expect=2).stderr
    assert ids(ldpm_remote("list", "--json")) == []


def test_a_study_is_handled_as_one(ldpm_remote):
    assert ldpm_remote("submit", "long.toml", "--seeds", "1-3", "--name", "Slow ones").stdout == "s1\n"
    assert ids(ldpm_remote("list", "--study", "slow ones", "--json")) == [3, 2, 1]
    ldpm_remote("delete", "s1", expect=1)
    assert "3 cancelled" in ldpm_remote("cancel", "Slow ones").stderr
    ldpm_remote("wait", "s1", expect=1)
    assert json.loads(ldpm_remote("status", "s1", "--json").stdout)["state"] == "CANCELLED"
    assert "0 jobs succeeded" in ldpm_remote("get", "s1", "--out", "out").stdout
    ldpm_remote("submit", "long.toml", "--seeds", "1", "--name", "Slow ones")
    assert "2 studies" in ldpm_remote("delete", "Slow ones", expect=1).stderr
    ldpm_remote("delete", "s1")
    assert ids(ldpm_remote("list", "--studies", "--json")) == [2]


def test_a_bad_point_queues_nothing(ldpm_remote):
    assert "mix.min_size=90" in ldpm_remote("submit", "tiny.toml", "--sweep", "mix.min_size=6,90", expect=2).stderr
    assert ids(ldpm_remote("list", "--json")) == []


def test_selectors_filters_and_pages(ldpm_remote, tmp_path):
    for name in ("ant", "bee", "bee", "Beetle"):
        ldpm_remote("submit", "tiny.toml", "--name", name, "--request-id", name, "--set", "test.displacement=0.01")
    ldpm_remote("logs", "last", "--follow")
    ldpm_remote("wait", "1-9")
    assert json.loads(ldpm_remote("status", "last", "--json").stdout)["name"] == "Beetle"
    assert ids(ldpm_remote("status", "3,1", "--json")) == [1, 3]
    assert ids(ldpm_remote("list", "--name", "BEE", "--state", "failed,succeeded", "--json")) == [3, 2]
    first = ldpm_remote("list", "--limit", "2", "--json")
    assert ids(first) + ids(ldpm_remote("list", "--page-token", first.stderr.split()[-1], "--json")) == [3, 2, 1]
    ldpm_remote("get", "2-3", "--out", "out")
    assert sorted(path.parent.name for path in tmp_path.glob("out/*/curve.csv")) == ["job-2", "job-3"]
    ldpm_remote("delete", "1,7", expect=1)
    ldpm_remote("delete", "2-3")
    assert ids(ldpm_remote("list", "--json")) == [1]
    assert json.loads(ldpm_remote("info", "--json").stdout)["queued_jobs"] == "0"


def test_priority_and_time_limit_reach_the_server(ldpm_remote):
    ldpm_remote("submit", "long.toml", "--priority", "-3", "--time-limit", "0.01min")
    ldpm_remote("wait", "last", expect=1)
    job = json.loads(ldpm_remote("status", "last", "--json").stdout)
    assert (job["priority"], job["failure"]) == (-3, "TIME_LIMIT")


def test_runs_that_never_peaked_give_no_mean_strength_and_keep_their_warnings(ldpm_remote, tmp_path):
    run = ldpm_remote("run", "tiny.toml", "--out", "out", "--seeds", "1-2", "--set", "test.displacement=0.002")
    report = ldpm_remote("report", "s1").stdout
    for text in (run.stdout, report):
        (line,) = [line for line in text.splitlines() if "compressive_strength_MPa" in line]
        assert line.split(maxsplit=1)[1] == "none: 2 of 2 jobs passed no peak"
    assert "2 of 2 jobs have warnings" in run.stdout and "job 2: no peak was passed" in run.stderr
    assert "warning: jobs 1, 2: no peak was passed" in report

    (text,) = json.loads((tmp_path / "out/job-1/summary.json").read_text())["warnings"]
    (point,) = json.loads(ldpm_remote("report", "s1", "--json").stdout)["points"]
    assert point["warnings"] == [{"text": text, "job_ids": ["1", "2"]}]
    assert [(row["job"], row["warning"]) for row in rows(tmp_path / "out/warnings.csv")] == [("1", text), ("2", text)]
    (row,) = rows(tmp_path / "out/results.csv")
    assert (row["peak_reached_mean"], row["jobs_with_warnings"]) == ("0", "2")
    assert "no peak in 2" in (tmp_path / "out/curves.svg").read_text()
