"""Jobs and fits are kept as they were submitted, with their files and the warnings of their checks."""

import json
import signal

from harness import Cli
from lab import run
from pytest import approx
from web_client import MULTIPART, Web, multipart

CUBE = """\
preset = "C30/37"
specimen = { shape = "box", size = [30, 30, 30] }
mix = { min_size = 8, max_size = 12 }
test = { kind = "compression", ends = "sliding", displacement = 0.15 }
"""
PULL_OUT = """\
preset = "C30/37"
specimen = { shape = "box", size = [40, 40, 40] }
mix = { min_size = 8, max_size = 12 }
test = { kind = "pull-out", displacement = 1.5 }
solver = { steps = 400 }
bars = [{ points = [[20, 20, 0], [20, 20, 60]], diameter = 8, yield_stress = 500 }]
"""


def test_a_job_and_the_members_of_a_study_keep_what_was_typed(api):
    spec = api.spec(steps=10)
    spec.material_file = "m.toml"
    files = [("m.toml", b"[material]\ntensile_strength = 5\n")]
    job = api.submit(spec, files)
    members = api.submit_study([spec], seeds=[7, 9], files=files).points[0].members
    api.server.restart(signal.SIGKILL)
    api.reconnect()
    stored = api.get(job.id)
    assert job.given == stored.given == spec and not stored.given.HasField("material")
    assert stored.spec.material.tensile_strength == 5 and not api.list().jobs[0].HasField("given")
    assert api.download(job.id, ["inputs/m.toml"]) == {"inputs/m.toml": files[0][1]}
    for member, seed in zip(members, (7, 9), strict=True):
        spec.seed = seed
        assert api.get(member.job_id).given == spec and api.get(member.job_id).spec.seed == member.seed == seed


def test_the_summary_keeps_the_warning_about_a_material_file(ldpm, tmp_path):
    (tmp_path / "m.toml").write_text('preset = "C30/37"\nmix = { min_size = 6, max_size = 12 }\n')
    warnings = run(ldpm, 'material_file = "m.toml"\n' + CUBE).summary["warnings"]
    assert sum("m.toml was fitted with mix.min_size = 6 mm" in warning for warning in warnings) == 1
    assert len(set(warnings)) == len(warnings)


def test_a_fit_keeps_what_was_typed_with_its_files_and_its_jobs(scripted):
    server = scripted("--http", "127.0.0.1:0").server
    web = Web(server, server.token)
    fibres = "fibres = [{ volume_fraction = 0.005, length = 20, diameter = 0.4, bond_stress = 3, strength = 1100 }]\n"
    curve = b"Displacement (mm),Load (kN)\n" + "".join(f"{i / 400},{i * (60 - i) / 30}\n" for i in range(50)).encode()
    text = 'parameters = ["tensile_strength"]\n[[tests]]\njob = "cube.toml"\ncurve = "lab/a.csv"\n'
    files = {"cube.toml": ('name = "gated"\n' + CUBE + fibres).encode(), "lab/a.csv": curve}
    web("POST", "/api/fits", multipart(text, *files.items(), first="fit"), MULTIPART)

    fit = web("GET", "/api/fits/1")
    typed = web("POST", "/api/convert", {"toml": files["cube.toml"].decode()})["spec"]
    (test,) = fit["given"]["tests"]
    assert test["curve"] == ["lab/a.csv"] and test["job"]["preset"].lower() == "c30/37" and "material" not in test["job"]
    assert "given" not in web("GET", "/api/fits")["fits"][0]
    job = fit["tests"][0]["job"]
    assert job["test"] == test["job"]["test"] == typed["test"] and not {"preset", "material"} & set(job)
    assert job["fibres"] == fit["material"]["fibres"] and job["fibres"][0]["bond_stress"] == 3
    sizes = {file["name"]: file["bytes"] for file in web("GET", "/api/fits/1/files")["files"]}
    assert sizes["inputs/lab/a.csv"] == len(curve) and sizes["fit.json"] > 0
    assert web("GET", "/api/fits/1/files/inputs/lab/a.csv") == curve
    web("GET", "/api/fits/1/files/inputs/other.csv", expect=404)


def test_the_bond_follows_the_fitted_concrete(server, api, tmp_path):
    ldpm = Cli(server.program.parent, tmp_path, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)
    (tmp_path / "pull.toml").write_text(PULL_OUT)
    (tmp_path / "fit.toml").write_text(
        'parameters = ["tensile_strength"]\nseeds = 2\nmax_runs = 14\nbounds = [{ key = "tensile_strength", min = 1.5, max = 2 }]\n'
        '[[tests]]\njob = "pull.toml"\nmeasured = { peak_load = 11000 }\n'
    )
    ldpm("fit", "fit.toml", "--out", "fitted")
    fitted = json.loads((tmp_path / "fitted/fit.json").read_text())["tests"][0]["figures"]["peak_load"]["simulated"]
    seeds = [api.get(job.id).spec.seed for job in api.runs_of(1)[-3:]]
    again = [run(ldpm, PULL_OUT, "--set", "material_file=fitted/material.toml", "--set", f"seed={seed}", name=f"s{seed}") for seed in seeds]
    # The fit's runs stop by another rule, which changes their pace. A frozen bond is a fifth stronger.
    assert sum(result.summary["peak_load_N"] for result in again) / 3 == approx(fitted, rel=0.05)


def test_the_job_of_a_test_holds_the_fitted_keys_and_runs_as_the_fit_ran_it(server, api, tmp_path):
    (tmp_path / "pull.toml").write_text(PULL_OUT.replace("steps = 400", "steps = 100"))
    (tmp_path / "fit.toml").write_text(
        'parameters = ["bars[0].bond.peak_slip"]\nmax_runs = 10\n[[tests]]\njob = "pull.toml"\nmeasured = { peak_load = 11000 }\n'
    )
    Cli(server.program.parent, tmp_path, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)("submit", "fit.toml")
    fit = api.wait_for_fit(1)
    job, (slip,) = fit.tests[0].job, fit.parameters
    assert job.bars[0].bond.peak_slip == slip.value != slip.start and job.test.displacement == 1.5
    job.material.CopyFrom(fit.material.material)
    ours, fits = api.validate(job).resolved, api.validate(api.get(api.runs_of(1)[-1].id).spec).resolved
    assert (ours.bars, ours.material, ours.mix, ours.specimen) == (fits.bars, fits.material, fits.mix, fits.specimen)
    assert fits.bars[0].bond.plateau_slip == 2 * slip.value
