"""Fits that cannot be searched, faults on the way, and odd fit files: each is answered, and the server lives."""

import contextlib
import json
import math
import random
import resource
import sqlite3

import pytest
from harness import refused, wait_until
from web_client import MULTIPART, Web, multipart

JOB = """\
preset = "C30/37"
specimen = { shape = "box", size = [24, 24, 24] }
mix = { min_size = 8, max_size = 12 }
test = { kind = "compression", ends = "sliding", displacement = 0.15 }
solver = { steps = 60 }
"""


def quick_fit(api, name="Tiny cube"):
    spec = api.fit_spec(name, max_runs=10)
    spec.tests[0].job.specimen.size[:] = [24, 24, 24]
    return spec


def server_with(start_server, binaries, folder, script):
    """The shell's `script` comes before each start of the worker."""
    worker = folder / "worker"
    worker.write_text(f'#!/bin/sh\n{script}\nexec "{binaries}/ldpm-worker" "$@"\n')
    worker.chmod(0o755)
    return start_server("--worker", worker)


def test_a_fit_that_no_measurement_depends_on_is_refused(api):
    modulus, ratio = {"young_modulus": 30000}, {"poisson_ratio": 0.2}
    for parameter, figures in (
        ("tensile_strength", modulus),
        ("tensile_strength", ratio),
        ("tensile_strength", modulus | ratio),
        ("alpha", modulus),
        ("normal_modulus", ratio),
    ):
        spec = api.fit_spec(parameters=[parameter], tests=[{"job": api.spec(), "measured": figures}])
        for send in (api.validate_fit, api.submit_fit):
            with refused("INVALID_ARGUMENT", "no measurement depends on them"):
                send(spec)
    assert not api.ask("ListFits").fits


def test_a_fit_that_names_a_large_job_many_times_is_refused_in_little_memory(start_server):
    server = start_server("--http", "127.0.0.1:0")
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    job = JOB + "[[bars]]\npoints = [" + ("1," * 300 + "\n") * 300 + "]\n"
    body = multipart('[[tests]]\njob = "job.toml"\n' * 100, ("job.toml", job.encode()), first="fit")
    (problem,) = Web(server, server.token)("POST", "/api/validate-fit", body, MULTIPART, expect=400)["problems"]
    assert problem["field"] == "tests[6].job" and "600000 values" in problem["message"]


def test_passing_faults_change_no_byte_of_a_fit(start_server, connect, binaries, tmp_path, api):
    once = f'mkdir "{tmp_path}/$(basename -- "$1")" 2>/dev/null'
    faults = f'case "$1" in */jobs/[13]) {once} && exit 3;; --step-fit) {once} && kill -9 $$;; esac'
    troubled = connect(server_with(start_server, binaries, tmp_path, faults))
    ids = [client.submit_fit(quick_fit(client)).id for client in (api, troubled)]
    calm, fit = api.wait_for_fit(ids[0]), troubled.wait_for_fit(ids[1])
    assert fit.state == api.Fit.SUCCEEDED and fit.failed_runs == 0 and fit.runs == calm.runs <= 10
    assert troubled.fit_files(fit.id) == api.fit_files(calm.id)
    assert [job.id for job in troubled.runs_of(fit.id) if job.starts == 2] == [1, 3]
    assert "a fit will be tried again fit=1" in troubled.server.log.read_text()


@pytest.mark.parametrize("script, words", [("kill -FPE $$", "signal 8"), ("exit 5", "more memory")])
def test_a_step_that_crashes_fails_its_fit(start_server, connect, binaries, tmp_path, script, words):
    api = connect(server_with(start_server, binaries, tmp_path, f'[ "$1" = --step-fit ] && {script}'))
    fit = api.wait_for_fit(api.submit_fit(quick_fit(api)).id)
    assert fit.state == api.Fit.FAILED and words in fit.error and fit.given == quick_fit(api)
    assert words in json.loads(api.fit_files(fit.id)["fit.json"])["error"]
    assert "fit failed fit=1" in api.server.log.read_text()


def test_a_fit_whose_plan_is_damaged_fails(scripted):
    from ldpm.v1.fit_pb2 import FitPlan

    api = scripted("--cores", 1)
    ids = [api.submit_fit(quick_fit(api, "gated")).id for _ in range(3)]
    api.server.stop()
    with contextlib.closing(sqlite3.connect(api.server.data / "ldpm.db")) as database, database:
        (whole,) = database.execute("SELECT plan FROM fits").fetchone()
        lacking = FitPlan.FromString(whole)
        lacking.start.ClearField("tests")
        for fit_id, plan in zip(ids, (whole[:-3], lacking.SerializeToString(), b"")):
            database.execute("UPDATE fits SET plan = ? WHERE id = ?", (plan, fit_id))
    for folder in (api.server.data / "jobs").iterdir():
        (folder / "gate").touch()
    api.server.start()
    api.reconnect()
    for fit in map(api.wait_for_fit, ids):
        assert fit.state == api.Fit.FAILED and "plan is damaged" in fit.error


def odd_curve(chance):
    scales = [1] * 8 + [-1, -1, 1e-3, 1e6, 1e-160, 1e-201, 1e-318, 1e300, 0]
    count = chance.choice([2, 5, 40, 40, 152, 152, 600])
    x_scale, y_scale, reach = chance.choice(scales), chance.choice(scales), chance.choice([0.3, 1, 3, 3])
    places = [reach * i / count for i in range(count)]
    rows = [[0.04 * x_scale * x, 2e4 * y_scale * x * math.exp(1 - x)] for x in places]
    for _ in range(chance.choice([0, 0, 1, 1, 5])):
        chance.choice(rows)[chance.randrange(2)] = chance.choice([99999, -99999, 0, 1e308, math.nan, math.inf])
    chance.choice([len] * 6 + [list.reverse, chance.shuffle, lambda _: rows.append([rows[-1][0], 0])])(rows)
    return ("displacement_mm,load_N\n" + "".join(f"{x!r},{y!r}\n" for x, y in rows)).encode()


def odd_fit(chance):
    """The text of a fit file, and its files."""
    names = ["tensile_strength", "shear_strength_ratio", "alpha", "normal_modulus", "fracture_energy", "density"]
    parameters = chance.sample(names, chance.choice([0, 1, 1, 1, 2]))
    lines = [f"parameters = {json.dumps(parameters)}", f"max_runs = {chance.choice([10, 12])}", f"seeds = {chance.choice([2, 100])}"]
    if parameters and chance.random() < 0.3:
        least = chance.choice([0, 1e-300, 0.2, 3])
        lines.append(f'bounds = [{{ key = "{parameters[0]}", min = {least}, max = {least + chance.choice([1e-12, 1, 1e9])} }}]')
    curves = {f"{number}.csv": odd_curve(chance) for number in range(chance.choice([0, 1, 1, 1, 2]))}
    lines += ["[[tests]]", 'job = "job.toml"', f"curve = {json.dumps(list(curves))}"]
    if curves:
        lines += chance.choice([[], [], [], ["range = [0, 1e-300]"], ["range = [0.03, 0.030001]"], ["machine_stiffness = 1"], ["keep_toe = true"]])
    figures = ["young_modulus = 300", "poisson_ratio = 0", "strain_at_peak = 5e-324", "peak_load = 1e13", "compressive_strength = 0.1", "fracture_energy = 10"]
    lines.append(f"measured = {{ {', '.join(chance.sample(figures, chance.choice([0, 0, 1] if curves else [1, 2])))} }}")
    return "\n".join(lines) + "\n", [("job.toml", JOB.encode()), *curves.items()]


def test_random_odd_fits_are_refused_or_come_to_an_end(start_server):
    server = start_server("--http", "127.0.0.1:0", "--check-seconds", 20)
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (1 << 30, 1 << 30))  # Its workers inherit it.
    web, chance, accepted = Web(server, server.token), random.Random(1), {}
    for _ in range(40):
        text, files = odd_fit(chance)
        with web.open("POST", "/api/fits", multipart(text, *files, first="fit"), MULTIPART) as response:
            answer = json.load(response)
        assert response.status in (200, 400), (text, answer)
        if response.status == 200:
            accepted[answer["id"]] = text
        else:
            assert answer["problems"][0]["message"], text
    assert 5 <= len(accepted) <= 35
    for fit_id, text in accepted.items():
        fit = wait_until(lambda: "end_time" in (now := web("GET", f"/api/fits/{fit_id}")) and now)
        assert fit["runs"] <= fit["given"]["max_runs"], text
        assert fit["state"] == "SUCCEEDED" or (fit["error"] and "the worker" not in fit["error"]), (text, fit["error"])
        json.loads(web("GET", f"/api/fits/{fit_id}/files/fit.json"))
    assert server.process.poll() is None and "tried again" not in server.log.read_text()
