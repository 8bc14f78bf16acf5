"""A fit as a resource of the server, through gRPC, HTTP and the CLI. The scripted worker holds runs named "gated"."""

import json
import re
import signal
import subprocess
import tomllib
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from harness import PATIENCE, Cli, Server, refused, wait_until
from lab import CURVE_FIT, FIGURE_FIT, FIT_EXAMPLES, PULLED_CUBE, run
from pytest import approx
from web_client import MULTIPART, Web, events_of, multipart

TRUE_STRENGTH = 5.2
# One specimen of a few dozen grains is no nearer than this to the mean of its material.
ONE_SPECIMEN = 0.1


@pytest.fixture(scope="module")
def lab_files(binaries, tmp_path_factory):
    """What CURVE_FIT names. The curve is ldpm's own, on a seed that no fit uses."""
    result = run(Cli(binaries, tmp_path_factory.mktemp("lab")), PULLED_CUBE, "--set", f"material.tensile_strength={TRUE_STRENGTH}")
    rows = "".join(f"{row['displacement_mm']:.6g},{row['load_N'] / 1000:.6g}\n" for row in result.curve)
    return {"cube.toml": PULLED_CUBE.encode(), "cube.csv": ("Displacement (mm),Load (kN)\n" + rows).encode()}


@pytest.fixture
def fit_file(tmp_path, lab_files):
    for name, data in {**lab_files, "fit.toml": CURVE_FIT.encode()}.items():
        (tmp_path / name).write_bytes(data)
    return "fit.toml"


@pytest.fixture(scope="module")
def calm_files(binaries, tmp_path_factory, lab_files):
    """The results of CURVE_FIT on a server that nothing disturbs."""
    folder = tmp_path_factory.mktemp("calm")
    for name, data in {**lab_files, "fit.toml": CURVE_FIT.encode()}.items():
        (folder / name).write_bytes(data)
    Cli(binaries, folder)("fit", "fit.toml", "--out", "out")
    return files_in(folder / "out")


def files_in(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def cli_of(server, folder):
    return Cli(server.program.parent, folder, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)


def job_folders(server):
    return sorted(int(folder.name) for folder in (server.data / "jobs").iterdir())


def test_a_fit_finds_the_strength_that_made_its_curve(calm_files):
    assert set(calm_files) == {"fit.json", "fit.svg", "material.toml"}
    report = json.loads(calm_files["fit.json"])
    found = report["parameters"]["tensile_strength"]
    assert found["start"] != approx(TRUE_STRENGTH, rel=2 * ONE_SPECIMEN)
    assert found["value"] == approx(TRUE_STRENGTH, rel=ONE_SPECIMEN) and 0 < found["deviation"] < ONE_SPECIMEN * TRUE_STRENGTH
    assert (report["state"], report["failed_runs"], report["matches"]) == ("SUCCEEDED", 0, True)
    material = tomllib.loads(calm_files["material.toml"])
    assert material["material"]["tensile_strength"] == found["value"] and material["mix"]["min_size"] > 0
    assert "Pulled cube" in "".join(ElementTree.fromstring(calm_files["fit.svg"]).itertext())


def test_a_fit_is_estimated_watched_and_deleted_with_its_runs(api):
    plan = api.validate_fit(api.fit_spec())
    assert plan.estimated_cpu_seconds > 0 and [(p.name, p.start) for p in plan.parameters] == [("tensile_strength", 4)]
    assert not api.ask("ListFits").fits and not job_folders(api.server)

    events = list(api.ask("WatchFit", id=api.submit_fit(priority=-3).id))
    fit = events[-1]
    assert fit == api.ask("GetFit", id=fit.id) and (fit.state, fit.active_runs, fit.owner) == (api.Fit.SUCCEEDED, 0, "admin")
    assert all(a != b and a.runs <= b.runs for a, b in zip(events, events[1:]))
    assert list(dict.fromkeys(event.phase for event in events)) == ["searching", "averaging", "checking", ""]
    assert plan.estimated_runs / 2 <= fit.runs <= 2 * plan.estimated_runs
    assert fit.tests[0].figures[0].simulated == approx(50, rel=ONE_SPECIMEN)
    (listed,) = api.ask("ListFits").fits
    assert (listed.name, listed.state, listed.runs) == (fit.name, fit.state, fit.runs) and not listed.tests

    runs = api.runs_of(fit.id)
    assert len(runs) == fit.runs and {(job.fit_id, job.priority) for job in runs} == {(fit.id, -3)}
    assert not api.list().jobs and api.saved_rows(runs[0].id)
    with refused("FAILED_PRECONDITION", f"is a run of fit f{fit.id}"):
        api.ask("DeleteJob", id=runs[0].id)
    assert api.ask("CancelFit", id=fit.id) == api.ask("DeleteFit", id=fit.id) == fit
    assert not api.ask("ListFits").fits and not api.runs_of(fit.id) and not job_folders(api.server)
    with refused("NOT_FOUND", "no fit"):
        api.ask("GetFit", id=fit.id)
    assert api.submit_fit().id == fit.id + 1


def test_a_refused_fit_leaves_nothing(api):
    unsent = api.fit_spec()
    unsent.tests[0].curve.append("cube.csv")
    for fit, words in ((api.fit_spec(seeds=1), "seeds"), (api.fit_spec(tests=[]), "tests"), (unsent, "cube.csv")):
        for send in (api.validate_fit, api.submit_fit):
            with refused("INVALID_ARGUMENT", words):
                send(fit)
    with refused("INVALID_ARGUMENT", "SubmitFit"):
        api.submit(fit=api.fit_spec())
    with refused("INVALID_ARGUMENT", "must hold a fit"):
        api.call("SubmitFit", api.parts(api.spec()))
    assert not api.ask("ListFits").fits and not job_folders(api.server)


def test_racing_retries_make_one_fit(scripted):
    api = scripted()
    with ThreadPoolExecutor(4) as pool:
        ids = set(pool.map(lambda _: api.submit_fit(api.fit_spec("gated"), request_id="a").id, range(8)))
    api.server.restart()
    api.reconnect()
    assert ids == {api.submit_fit(api.fit_spec("another"), request_id="a").id}
    assert [fit.name for fit in api.ask("ListFits").fits] == ["gated"]
    assert job_folders(api.server) == [job.id for job in api.runs_of(*ids)]


def test_a_cancelled_fit_stops_its_runs_and_gives_no_material(scripted):
    api = scripted("--cores", 1)
    fit = api.submit_fit(api.fit_spec("gated", parameters=["tensile_strength", "shear_strength_ratio"], material={"shear_strength_ratio": 3}))
    events = api.ask("WatchFit", id=fit.id)
    assert next(events).active_runs > 1
    wait_until(lambda: api.runs_of(fit.id)[0].progress.phase == "solving")
    with refused("FAILED_PRECONDITION", "cancel it first"):
        api.ask("DeleteFit", id=fit.id)
    assert api.ask("CancelFit", id=fit.id).state == api.Fit.CANCELLED
    assert list(events)[-1].active_runs == 0
    api.server.restart()
    api.reconnect()
    assert [job.state for job in api.runs_of(fit.id)] == [api.Job.CANCELLED] * fit.active_runs
    files = api.fit_files(fit.id)
    assert set(files) == {"fit.json", "fit.svg"} and json.loads(files["fit.json"])["state"] == "CANCELLED"


def test_each_user_may_have_20_fits_at_work(scripted):
    admin = scripted("--cores", 1)
    ann, spec = admin.new_user("ann"), admin.fit_spec("gated")
    ids = [ann.submit_fit(spec, request_id=str(number)).id for number in range(20)]
    folders = job_folders(admin.server)
    with refused("RESOURCE_EXHAUSTED", "20 fits"):
        ann.submit_fit(spec)
    assert job_folders(admin.server) == folders and ann.submit_fit(spec, request_id="0").id == ids[0]
    others = admin.submit_fit(spec).id
    ann.ask("CancelFit", id=ids[-1])
    ids.append(ann.submit_fit(spec).id)

    first = ann.ask("ListFits", page_size=15)
    rest = ann.ask("ListFits", page_token=first.next_page_token)
    assert [fit.id for fit in (*first.fits, *rest.fits)] == ids[::-1] and not rest.next_page_token
    assert {fit.id for fit in admin.ask("ListFits").fits} == {*ids, others}


def test_a_fit_expires_whole_and_only_once_it_has_ended(scripted):
    api = scripted("--expire-days", 1e-5, "--cores", 2)
    spec = api.fit_spec()
    spec.tests.append(api.fit_spec("gated").tests[0])
    fit = api.submit_fit(spec)
    wait_until(lambda: api.ask("GetFit", id=fit.id).runs > 0)
    later = api.submit().id
    wait_until(lambda: later not in job_folders(api.server))
    assert len(api.runs_of(fit.id)) == len(job_folders(api.server)) == fit.active_runs
    api.ask("CancelFit", id=fit.id)
    wait_until(lambda: not job_folders(api.server))
    assert not api.ask("ListFits").fits


def test_kills_of_the_server_change_no_byte(start_server, connect, tmp_path, fit_file, calm_files):
    server = start_server("--cores", 1)
    ldpm, api = cli_of(server, tmp_path), connect(server)
    assert ldpm("submit", fit_file).stdout == "f1\n"
    states = []
    for runs in (0, 1, 3):
        wait_until(lambda: api.ask("GetFit", id=1).runs >= runs)
        server.stop(signal.SIGKILL)
        server.start()
        api.reconnect()
        states.append(api.ask("GetFit", id=1).state)
    assert states[:2] == [api.Fit.RUNNING] * 2
    ldpm("wait", "f1")
    ldpm("get", "f1", "--out", "out")
    assert files_in(tmp_path / "out") == calm_files
    assert len(job_folders(server)) == json.loads(calm_files["fit.json"])["runs"]


def test_a_backup_made_midway_restores_to_the_same_fit(start_server, connect, binaries, tmp_path, fit_file, calm_files):
    server = start_server("--cores", 1)
    api = connect(server)
    cli_of(server, tmp_path)("submit", fit_file)
    wait_until(lambda: api.ask("GetFit", id=1).runs > 0)
    api.start_long_job()  # It takes the only core.
    assert api.ask("GetFit", id=1).state == api.Fit.RUNNING
    restored = Server(binaries, tmp_path / "restored")
    for words in (["backup", "--data", server.data, "--to"], ["restore", "--data", restored.data, "--from"]):
        subprocess.run([server.program, *words, tmp_path / "backup"], check=True, capture_output=True)
    server.stop()
    try:
        copy = connect(restored.start())
        copy.cancel(copy.list().jobs[0].id)
        copy.wait_for_fit(1)
        assert copy.fit_files(1) == calm_files
    finally:
        restored.stop()


def server_whose_runs_crash(start_server, binaries, folder, pattern):
    """The workers of the jobs whose ids match the shell's `pattern` die as they start."""
    worker = folder / "worker"
    worker.write_text(f'#!/bin/sh\ncase "$1" in */jobs/{pattern}) echo it broke >&2; exit 9;; esac\nexec "{binaries}/ldpm-worker" "$@"\n')
    worker.chmod(0o755)
    return start_server("--worker", worker, "--max-tries", 1)


def test_failed_runs_do_not_end_the_fit(start_server, binaries, tmp_path, fit_file):
    server = server_whose_runs_crash(start_server, binaries, tmp_path, "[15]")
    assert "the fit went on without it" in cli_of(server, tmp_path)("fit", fit_file, "--out", "out").stderr
    report = json.loads((tmp_path / "out/fit.json").read_text())
    assert (report["state"], report["failed_runs"]) == ("SUCCEEDED", 2)
    assert report["parameters"]["tensile_strength"]["value"] == approx(TRUE_STRENGTH, rel=ONE_SPECIMEN)


def test_a_fit_whose_runs_all_fail_says_why(start_server, binaries, tmp_path, fit_file):
    server = server_whose_runs_crash(start_server, binaries, tmp_path, "*")
    (tmp_path / "out").mkdir()
    (tmp_path / "out/material.toml").touch()
    said = cli_of(server, tmp_path)("fit", fit_file, "--out", "out", expect=1).stderr
    assert 'fit f1 failed: every run of "Pulled cube" failed' in said and "it broke" in said
    assert "material.toml is left from an earlier fit" in said
    assert json.loads((tmp_path / "out/fit.json").read_text())["state"] == "FAILED"


def test_http_gives_the_same_fit(start_server, lab_files, calm_files):
    server = start_server("--http", "127.0.0.1:0")
    web, body = Web(server, server.token), multipart(CURVE_FIT, *lab_files.items(), first="fit")
    plan = web("POST", "/api/validate-fit", body, MULTIPART)
    assert plan["estimated_runs"] > 0 and plan["tests"][0]["measured"] and web("GET", "/api/fits") == {}
    assert [web("POST", "/api/fits?request_id=a", body, MULTIPART)["id"] for _ in range(2)] == ["1", "1"]
    *_, last, end = events_of(web.open("GET", "/api/fits/1/events"))
    assert end["event"] == "end" and last["data"] == web("GET", "/api/fits/1")
    for name, text in calm_files.items():
        with web.open("GET", f"/api/fits/1/files/{name}") as response:
            assert response.read().decode() == text and "attachment" in response.getheader("Content-Disposition")
    runs = web("GET", "/api/jobs?fit_id=1")["jobs"]
    assert len(runs) == last["data"]["runs"] and web("GET", "/api/jobs") == {}
    web("DELETE", f"/api/jobs/{runs[0]['id']}", expect=409)
    web("DELETE", "/api/fits/1")
    web("GET", "/api/fits/1", expect=404)


def test_http_refuses_and_cancels(scripted, lab_files):
    server = scripted("--http", "127.0.0.1:0").server
    web = Web(server, server.token)
    for route in ("/api/validate-fit", "/api/fits"):
        problems = web("POST", route, CURVE_FIT, expect=400)["problems"]
        assert {p["field"] for p in problems if "not uploaded" in p["message"]} == {"tests[0].job", "tests[0].curve[0]"}
        assert 'named "fit"' in web("POST", route, multipart(CURVE_FIT, *lab_files.items()), MULTIPART, expect=400)["error"]
    web("POST", "/api/fits", FIGURE_FIT.replace("job = {", 'job = { name = "gated", material.tensile_strength = 4,'))
    web("DELETE", "/api/fits/1", expect=409)
    assert web("POST", "/api/fits/1/cancel")["state"] == web("GET", "/api/fits")["fits"][0]["state"] == "CANCELLED"
    assert "once it has succeeded" in web("GET", "/api/fits/1/files/material.toml", expect=404)["error"]


def test_the_example_fits_can_be_posted_as_they_are_served(start_server):
    server = start_server("--http", "127.0.0.1:0")
    web = Web(server, server.token)
    examples = web("GET", "/api/examples")["fits"]
    assert tuple(example["id"] for example in examples) == FIT_EXAMPLES
    for example in examples:
        files = [(name, web("GET", f"/api/examples/{example['id']}/files/{name}")) for name in example["files"]]
        assert web("POST", "/api/validate-fit", multipart(example["toml"], *files, first="fit"), MULTIPART)["estimated_runs"] > 0


def test_the_cli_selects_a_fit(ldpm_remote, tmp_path, fit_file):
    ldpm = ldpm_remote
    assert re.search(r"Runs +[1-9]\d*\n *Time .* on one core", ldpm("check", fit_file).stdout)
    result = ldpm("run", fit_file, "--out", "out", "--name", "Größe", "--set", "first_seed=7")
    assert re.search(r"tensile_strength +[\d.]+ +[\d.]+ +MPa", result.stdout) and 'material_file = "out/material.toml"' in result.stdout
    assert "\x1b" not in result.stderr
    fit = json.loads(ldpm("status", "F1", "--json").stdout)
    assert re.search(rf"f1 +SUCCEEDED +{fit['runs']} .* Größe", ldpm("list", "--fits").stdout)
    runs = json.loads(ldpm("list", "--fit", "f1", "--json").stdout)
    assert len(runs) == fit["runs"] and json.loads(ldpm("list", "--json").stdout) == []
    assert json.loads(ldpm("status", runs[-1]["id"], "--json").stdout)["spec"]["seed"] == 7
    assert "is a run of fit f1" in ldpm("delete", runs[0]["id"], expect=1).stderr
    assert "such as f3" in ldpm("list", "--fit", "s1", expect=2).stderr
    assert "had already ended" in ldpm("cancel", "f1").stderr
    ldpm("delete", "f1")
    assert "no fit 1" in ldpm("watch", "f1", expect=1).stderr


def test_ctrl_c_cancels_the_fit_and_keeps_its_report(scripted, tmp_path):
    api = scripted()
    ldpm = cli_of(api.server, tmp_path)
    (tmp_path / "fit.toml").write_text(FIGURE_FIT.replace("job = {", 'job = { name = "gated", material.tensile_strength = 4,'))
    with ldpm.start("fit", "fit.toml", "--out", "out") as command:
        assert command.stderr.readline() == "Fit f1: One figure\n"
        command.send_signal(signal.SIGINT)
        assert command.wait(PATIENCE) == 1
    assert set(files_in(tmp_path / "out")) == {"fit.json", "fit.svg"}
    assert "cancelled" in ldpm("wait", "f1", expect=1).stdout


def test_a_terminal_shows_the_curves(ldpm, fit_file):
    shown = ldpm.in_terminal("fit", fit_file, "--out", "out")
    assert re.search("[\u2801-\u28ff]{5}", shown) and re.search(r"█ succeeded after \d+ runs", shown)
    misfits = [float(number) for number in re.findall(r"Pulled cube: the curves are ([\d.]+)% of the peak apart", shown)]
    assert misfits[-1] < misfits[0]
