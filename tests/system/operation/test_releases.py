"""What each release left on disk, kept in tests/releases, still opens and runs."""

import contextlib
import csv
import json
import sqlite3
import tarfile
import tomllib

import numpy as np
import pytest
from harness import ROOT, Cli, Server
from lab import FIGURE_FIT
from pytest import approx

# A later solver may start an unfinished job afresh, and another CPU rounds differently. Neither may move the peak load
# by more than this share, nor any point of the curve by more than that share of the peak.
PEAK_TOLERANCE = 0.02
CURVE_TOLERANCE = 0.05
RELEASES = sorted(archive.parent for archive in ROOT.glob("tests/releases/*/state.tar.xz"))
# What the record of the first release leaves unsaid.
FIRST_RECORD = {"unfinished_studies": [], "finished_fits": [], "unfinished_fits": [], "deleted_job": 9}


class Release:
    """An unpacked state.tar.xz, with today's server on its data folder. tests/releases/make.py says what it holds."""

    def __init__(self, source, binaries, folder):
        with tarfile.open(source / "state.tar.xz") as archive:
            archive.extractall(folder)
        self.source, self.folder = source, folder
        self.record = FIRST_RECORD | json.loads((folder / "record.json").read_text())
        self.server = Server(binaries, folder, "--cores", 1).start()
        self.admin = self.client(self.server.token)

    def client(self, token):
        return Cli(self.server.program.parent, self.folder, LDPM_SERVER=self.server.address, LDPM_TOKEN=token)

    def results_then(self, selector):
        return self.folder / "results" / str(selector)

    def results_now(self, selector):
        self.admin("wait", selector)
        self.admin("get", selector, "--out", f"now/{selector}")
        return self.folder / "now" / str(selector)


@pytest.fixture(scope="module", params=RELEASES, ids=lambda source: source.name)
def release(request, binaries, tmp_path_factory):
    opened = Release(request.param, binaries, tmp_path_factory.mktemp("release"))
    yield opened
    opened.server.stop()


def assert_holds(now, then, place=""):
    """A later version may add keys to an answer."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now.get(key), value, f"{place}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for index, value in enumerate(then):
            assert_holds(now[index], value, f"{place}[{index}]")
    else:
        assert now == (approx(then, rel=1e-9) if isinstance(then, float) else then), place


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_same_test(now, then):
    new, old = (np.genfromtxt(folder / "curve.csv", delimiter=",", names=True) for folder in (now, then))
    assert set(old.dtype.names) <= set(new.dtype.names)
    assert np.all(np.diff(new["time_s"]) > 0)
    assert new["displacement_mm"][[0, -1]] == approx(old["displacement_mm"][[0, -1]], rel=CURVE_TOLERANCE, abs=1e-4)
    peak = old["load_N"].max()
    assert json.loads((now / "summary.json").read_text())["peak_load_N"] == approx(peak, rel=PEAK_TOLERANCE)
    travel = "cmod_mm" if "cmod_mm" in old.dtype.names else "displacement_mm"
    summary, job = json.loads((then / "summary.json").read_text()), tomllib.loads((then / "job.toml").read_text())
    if summary["version"] == "0.1.0" and "time_step_s" in summary and "steps" not in job["solver"]:
        # At its own pace, that release hooked down as the platen stopped. With 30,000 steps it gives today's curve.
        old = old[old[travel] < 0.9 * old[travel][-1]]
    assert np.interp(old[travel], new[travel], new["load_N"]) == approx(old["load_N"], abs=CURVE_TOLERANCE * peak)


def fit_report(folder):
    """Less its version, which is that of the server that delivers it."""
    return {key: value for key, value in json.loads((folder / "fit.json").read_text()).items() if key != "version"}


def fitted_material(folder):
    return tomllib.loads((folder / "material.toml").read_text())


def mean_peaks(folder):
    return [float(point["peak_load_N_mean"]) for point in csv.DictReader((folder / "results.csv").read_text().splitlines())]


def test_users_jobs_studies_and_fits_read_as_they_did(release):
    for question, answer in release.record["answers"].items():
        assert_holds(json.loads(release.admin(*question.split(), "--json").stdout), answer, question)


def test_tokens_keep_their_rights(release):
    tokens = release.record["tokens"]
    release.client(tokens["ann"])("status", 1)
    assert "no job 1" in release.client(tokens["bob"])("status", 1, expect=1).stderr
    for name in ("disabled", "revoked"):
        assert "refused the token" in release.client(tokens[name])("list", expect=1).stderr


def test_what_was_saved_and_shared_still_is(release):
    ann, bob = (release.client(release.record["tokens"][name]) for name in ("ann", "bob"))
    has_library = "material list" in release.record["answers"]
    bob("status", "s1", expect=0 if has_library else 1)
    assert (ann("check", release.source / "jobs/cube.toml", "--set", "preset=batch-3", expect=None).returncode == 0) == has_library


def test_finished_work_delivers_the_same_results(release):
    for job_id in range(1, 5):
        assert files_in(release.results_now(job_id)) == files_in(release.results_then(job_id)) != {}
    for fit in release.record["finished_fits"]:
        now, then = release.results_now(fit), release.results_then(fit)
        assert_holds(fit_report(now), fit_report(then), fit)
        assert_holds(fitted_material(now), fitted_material(then), fit)


def test_unfinished_work_finishes_with_the_releases_results(release):
    for job in release.record["unfinished"]:
        assert_same_test(release.results_now(job["id"]), release.results_then(job["id"]))
        kept = {key: job[key] for key in ("name", "owner", "priority", "create_time", "spec") if key in job}
        assert_holds(json.loads(release.admin("status", job["id"], "--json").stdout), kept)
    for study in release.record["unfinished_studies"]:
        assert mean_peaks(release.results_now(study)) == approx(mean_peaks(release.results_then(study)), rel=PEAK_TOLERANCE)
    for fit in release.record["unfinished_fits"]:
        now, then = (fitted_material(folder)["material"] for folder in (release.results_now(fit), release.results_then(fit)))
        assert {key: now[key] for key in then} == approx(then, rel=PEAK_TOLERANCE)


def test_a_running_job_starts_over_only_if_its_checkpoint_has_an_older_format(release):
    [job_id] = [job["id"] for job in release.record["unfinished"] if job["state"] == "RUNNING"]
    release.admin("wait", job_id)
    log = release.admin("logs", job_id).stdout
    assert "resuming from the checkpoint" in log or "checkpoint is from an older version" in log


def test_a_retry_finds_its_job_and_no_id_is_used_again(release):
    ann, job = release.client(release.record["tokens"]["ann"]), release.source / "jobs/cube.toml"
    assert int(ann("submit", job, "--request-id", "first").stdout) == 1
    assert int(ann("submit", job).stdout) > release.record["deleted_job"]


def test_the_upgraded_database_takes_a_fit(release):
    with contextlib.closing(sqlite3.connect(release.server.data / "ldpm.db")) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (4,)
    ann, listed = release.client(release.record["tokens"]["ann"]), release.admin("list", "--json").stdout
    (release.folder / "fit.toml").write_text(FIGURE_FIT)
    earlier_fits = len(release.record["finished_fits"] + release.record["unfinished_fits"])
    assert f"Fit f{earlier_fits + 1}" in ann("fit", "fit.toml", "--out", "fitted", "--request-id", "first").stdout
    assert json.loads((release.folder / "fitted/fit.json").read_text())["state"] == "SUCCEEDED"
    assert [job["id"] for job in json.loads(release.admin("list", "--json").stdout)] == [job["id"] for job in json.loads(listed)]


def test_job_files_run_as_written_and_as_resolved(release):
    for name, job_id in {name: job_id for job_id, name in release.record["job_files"].items()}.items():
        then = release.results_then(job_id)
        for form, file in (("written", release.source / f"jobs/{name}.toml"), ("resolved", then / "job.toml")):
            release.admin("run", file, "--out", f"{form}/{name}")
            assert_same_test(release.folder / form / name, then)
