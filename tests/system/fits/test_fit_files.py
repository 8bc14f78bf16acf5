"""Fit files and material files as people write and save them, through the real CLI."""

import json
import tomllib

import pytest
from harness import ROOT, Cli, Server
from lab import CURVE_FIT, FIGURE_FIT, PULLED_CUBE, run
from pytest import approx

LOADS = (0, 1, 2, 3, 4, 5, 5.6, 5.8, 5.5, 4.8, 4, 3.2, 2.6, 2.1, 1.7)
CURVE = "Displacement (µm),Load (kN)\n" + "".join(f"{0.8 * row:.1f},{load}\n" for row, load in enumerate(LOADS))
MATERIAL = """\
# tensile_strength = 3.3 ± 0.1
preset = "concrete-benchmark"

[mix]
min_size = 5
max_size = 10
aggregate_fraction = 0.7

[material]
young_modulus = 30000
tensile_strength = 3.3
characteristic_length = 150
"""
JOB_WITH_MATERIAL = PULLED_CUBE.replace('preset = "concrete-benchmark"', 'material_file = "material.toml"')
FILES = {"fit.toml": CURVE_FIT, "cube.toml": PULLED_CUBE, "cube.csv": CURVE, "material.toml": MATERIAL, "job.toml": JOB_WITH_MATERIAL}


@pytest.fixture(scope="module")
def shared_server(binaries, tmp_path_factory):
    server = Server(binaries, tmp_path_factory.mktemp("server")).start()
    yield server
    server.stop()


@pytest.fixture
def ldpm(binaries, tmp_path, shared_server):
    """Runs `ldpm` in a folder that holds FILES."""
    write(tmp_path, FILES)
    return Cli(binaries, tmp_path, LDPM_SERVER=shared_server.address, LDPM_TOKEN=shared_server.token)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def checked(ldpm, file, *settings):
    return json.loads(ldpm("check", file, "--json", *(word for setting in settings for word in ("--set", setting))).stdout)


@pytest.mark.parametrize("file, old, new, place, cause", [
    ("fit.toml", "curve =", "curv =", "fit.toml:7: tests[0].curv", "did you mean curve?"),
    ("fit.toml", "seeds = 2", "seeds = 1", "fit.toml:3: seeds", "at least 2"),
    ("fit.toml", "cube.toml", "cub.toml", "fit.toml:6: tests[0].job", "cub.toml, which does not exist"),
    ("fit.toml", "cube.csv", "cub.csv", "fit.toml:7: tests[0].curve", "cub.csv, which does not exist"),
    ("fit.toml", 'curve = "cube.csv"', "", "fit.toml:5: tests[0].curve", "or give figures as `measured`"),
    ("fit.toml", "tensile_strength", "tensile_strenght", "fit.toml:2: parameters[0]", "did you mean tensile_strength?"),
    ("fit.toml", "tensile_strength", "test.displacement", "fit.toml:2: parameters[0]", "no number of this material"),
    ("fit.toml", '"tensile_strength"', '"normal_modulus", "young_modulus"', "fit.toml:2: parameters[", "keep one"),
    ("fit.toml", "seeds = 2", 'bounds = [{ key = "alpha", min = 0.1 }]', "fit.toml:3: bounds[0].key", "one of the fitted keys"),
    ("fit.toml", "seeds = 2", 'bounds = [{ key = "tensile_strength", min = 5, max = 4 }]', "fit.toml:3: bounds", "no room"),
    ("fit.toml", "seeds = 2", 'preset = "concrete-benchmrk"', "fit.toml:3: preset", "concrete-benchmark"),
    ("fit.toml", '.csv"', '.csv"\nrange = [1, 2]', "fit.toml:8: tests[0].range", "holds none of the curve"),
    ("fit.toml", '.csv"', '.csv"\nmeasured = { compressive_strength = 30 }', "fit.toml:8: tests[0].measured", 'kind = "compression"'),
    ("fit.toml", '.csv"', '.csv"\ny_unit = "mm"', "fit.toml:8: tests[0].y_unit", "is no unit of load"),
    ("fit.toml", '.csv"', '.csv"\nmeasured = { strain_at_peak = 5e-324 }', "fit.toml:8: tests[0].measured", "too small"),
    ("fit.toml", '.csv"', '.csv"\nx = "cmod"', "cube.csv", "has no heading for cmod"),
    ("fit.toml", '.csv"', '.csv"\nx = "cmod"\nx_column = 1', "fit.toml:8: tests[0].x", "one of the test's gauges"),
    ("cube.toml", "displacement", "displacment", "cube.toml:10: ", "did you mean displacement?"),
    ("cube.toml", "benchmark", "benchmrk", "cube.toml:2: ", "concrete-benchmark"),
    ("cube.toml", "[test]", "[test", "cube.toml:8: ", "]"),
    ("cube.csv", CURVE, "", "cube.csv", "no two columns of numbers"),
    ("cube.csv", CURVE, "Displacement (mm),Load (kN)\n" + "".join(f"{row},0\n" for row in range(20)), "cube.csv", "rise"),
], ids=lambda value: value[:24])
def test_a_bad_fit_is_refused_with_the_place_and_the_cause(ldpm, tmp_path, file, old, new, place, cause):
    write(tmp_path, {file: FILES[file].replace(old, new)})
    result = ldpm("fit", "fit.toml", "--out", "out", expect=2)
    assert result.stderr.startswith(place) and cause in result.stderr and result.stdout == "", result.stderr


def test_a_job_is_not_taken_for_a_fit(ldpm):
    assert ldpm("fit", "cube.toml", "--out", "out", expect=2).stderr.startswith("cube.toml: is a job, and not a fit")


def test_a_strength_in_the_material_is_told_of_datasheets_and_classes(ldpm, tmp_path):
    write(tmp_path, {"job.toml": PULLED_CUBE + "[material]\ncompressive_strength = 35\n"})
    said = ldpm("check", "job.toml", expect=2).stderr
    assert said.startswith("job.toml:12: material.compressive_strength ") and "[datasheet]" in said and "C30/37" in said
    for preset in ("C20/25", "C50/60"):
        assert checked(ldpm, "cube.toml", f"preset={preset}")["resolved"]["preset"] == preset.lower()


def test_a_jobs_files_lie_beside_it_and_curves_of_one_name_stay_apart(ldpm, tmp_path):
    fit = CURVE_FIT.replace("cube.toml", "jobs/cube.toml").replace('"cube.csv"', '["a/cube.csv", "../cube.csv"]')
    write(tmp_path / "lab", {
        "fit.toml": fit,
        "jobs/cube.toml": JOB_WITH_MATERIAL,
        "jobs/material.toml": MATERIAL.replace("3.3", "2.7"),
        "a/cube.csv": CURVE.replace("kN", "kip"),
    })
    plan = checked(ldpm, "lab/fit.toml")
    assert plan["parameters"][0]["start"] == 2.7
    assert [max(curve["y"]) for curve in plan["tests"][0]["raw"]] == approx([5.8 * 4448.22, 5800], rel=1e-4)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows_give_the_same_fit(ldpm, tmp_path, encoding):
    files = {**FILES, "fit.toml": CURVE_FIT.replace("Batch", "Béton"), "cube.toml": JOB_WITH_MATERIAL}
    write(tmp_path, files)
    clean = checked(ldpm, "fit.toml")
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert checked(ldpm, "fit.toml") == clean
    assert (clean["name"], clean["parameters"][0]["start"]) == ("Béton 3", 3.3)
    assert max(clean["tests"][0]["raw"][0]["x"]) == approx(0.0112)


def test_a_material_file_outranks_the_preset_and_the_jobs_keys_outrank_it(ldpm):
    as_fitted = checked(ldpm, "job.toml", "preset=concrete-2011-a")["resolved"]
    assert (as_fitted["material"]["tensile_strength"], as_fitted["mix"]["min_size"]) == (3.3, 5)
    own = checked(ldpm, "job.toml", "material.tensile_strength=2", "material.normal_modulus=50000")["resolved"]["material"]
    assert (own["tensile_strength"], own["normal_modulus"], own["characteristic_length"]) == (2, 50000, 150)
    assert "young_modulus" not in own
    assert "was fitted with mix.min_size = 5 mm" in ldpm("check", "job.toml", "--set", "mix.min_size=6").stderr


@pytest.mark.parametrize("text, place, cause", [
    (MATERIAL + "[solver]\nsteps = 100\n", "material.toml:13: solver", "move it into the job"),
    (MATERIAL.replace("length", "lenght"), "material.toml:12: ", "did you mean characteristic_length?"),
    (MATERIAL.replace("= 30000", "= -1"), "material.toml:10: material.young_modulus", "must be"),
    (MATERIAL.replace("min_size = 5", 'sieve_file = "cube.csv"'), "material.toml:5: mix.sieve_file", "give mix.sieve_sizes"),
    ("", "material.toml", "the file that `ldpm fit` wrote"),
], ids=["stray", "misspelt", "range", "file", "empty"])
def test_a_bad_material_file_is_refused_with_its_own_line(ldpm, tmp_path, text, place, cause):
    write(tmp_path, {"material.toml": text})
    said = ldpm("check", "job.toml", expect=2).stderr
    assert said.startswith(place) and cause in said, said


def test_a_fitted_material_carries_its_sieve_curve_into_a_job_and_its_results(ldpm, tmp_path):
    sieves = (ROOT / "examples/sieve-curve.csv").read_text()
    write(tmp_path, {"lab/fit.toml": FIGURE_FIT + '[mix]\nsieve_file = "sieves.csv"\nmin_size = 8\n', "lab/sieves.csv": sieves})
    ldpm("fit", "lab/fit.toml", "--out", ".")
    (tmp_path / "lab/sieves.csv").unlink()
    fitted = tomllib.loads((tmp_path / "material.toml").read_text())
    assert "sieve_file" not in fitted["mix"] and sorted(fitted["mix"]["sieve_sizes"]) == [0.25, 0.5, 1, 2, 4, 8, 11.2, 16]
    first = run(ldpm, tmp_path / "job.toml", name="first")
    resolved = tomllib.loads((first.folder / "job.toml").read_text())
    assert resolved["material"]["tensile_strength"] == fitted["material"]["tensile_strength"]
    assert resolved["mix"]["sieve_passing"] == fitted["mix"]["sieve_passing"]
    (tmp_path / "material.toml").unlink()
    assert run(ldpm, first.folder / "job.toml", name="again").curve.tolist() == first.curve.tolist()


@pytest.mark.parametrize("preset, size, strength", [
    ("concrete-benchmark", 40, 2.5),
    ("bleurswiller-sandstone", 1.2, 4.5),
    ("csl-ballatore", 60, 3.2),
    ("voronoi-concrete", 40, 4.5),
])
def test_each_model_is_fitted_to_a_strength(ldpm, tmp_path, preset, size, strength):
    cube = f'specimen = {{ shape = "box", size = [{size}, {size}, {size}] }}\ntest = {{ kind = "tension", displacement = {size / 2000} }}\n'
    fit = f'seeds = 2\n[[tests]]\njob = "cube.toml"\nmeasured = {{ tensile_strength = {strength} }}\n'
    write(tmp_path, {"fit.toml": fit, "cube.toml": f'preset = "{preset}"\n{cube}'})
    ldpm("fit", "fit.toml", "--out", ".")
    ((name, found),) = json.loads((tmp_path / "fit.json").read_text())["parameters"].items()
    assert name == "tensile_strength" and found["value"] != approx(found["start"], rel=0.15)
    # A seed that the fit has not seen; on so small a cube, seeds scatter by up to 7%.
    again = run(ldpm, f'material_file = "material.toml"\n{cube}')
    assert again.summary["tensile_strength_MPa"] == approx(strength, rel=0.15)


def test_a_gauge_in_newtons_is_fitted_to_the_column_that_its_runs_write(ldpm, tmp_path):
    job = """preset = "concrete-benchmark"
specimen = { shape = "box", size = [30, 30, 30] }
bars = [{ name = "b", points = [[15, 15, 0], [15, 15, 50]], diameter = 6, yield_stress = 500 }]
test = { kind = "pull-out", displacement = 0.02, gauges = [{ name = "Steel", kind = "bar-force", of = "b" }] }
solver.steps = 200
"""
    curve = run(ldpm, job, name="pull").curve
    rows = "".join(f"{row['displacement_mm']},{row['load_N']},{row['Steel_N'] / 1000}\n" for row in curve)
    write(tmp_path, {"pull.csv": "Travel (mm),Load (N),steel (kN)\n" + rows,
                     "fit.toml": '[[tests]]\njob = "pull.toml"\ncurve = "pull.csv"\ny = "steel"\n'})
    (test,) = checked(ldpm, "fit.toml")["tests"]
    assert test["y"] == "Steel_N" and max(test["raw"][0]["y"]) == approx(abs(curve["Steel_N"]).max())
