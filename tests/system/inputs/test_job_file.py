"""Job files as people write and save them, through the real CLI."""

import codecs
import json
import shutil
import tomllib

import pytest

IMPORTED_JOB = """\
preset = "concrete-benchmark"
specimen = {shape = "imported", mesh = "../my mesh"}
test = {kind = "compression", displacement = 0.01}
solver = {steps = 50}
"""


@pytest.fixture
def imported_job(tmp_path, reference):
    shutil.copytree(reference / "meshes" / "cube", tmp_path / "my mesh", copy_function=shutil.copyfile)
    (tmp_path / "my mesh").chmod(0o755)
    (tmp_path / "jobs").mkdir()
    (tmp_path / "jobs" / "job.toml").write_text(IMPORTED_JOB)
    return "jobs/job.toml"


@pytest.mark.parametrize("command", [["check"], ["submit"], ["run", "--out", "out"]])
def test_a_bad_file_exits_2_without_a_server(ldpm, tmp_path, tiny_job, command):
    (tmp_path / "job.toml").write_text(tiny_job.replace("displacement", "displacment"))
    result = ldpm(*command, "job.toml", expect=2, env={"LDPM_SERVER": f"unix:{tmp_path}/none"})
    assert result.stderr == "job.toml:10: test.displacment is not a key; did you mean displacement?\n"
    assert result.stdout == "" and not (tmp_path / "out").exists()


@pytest.mark.parametrize("command", [["check"], ["run", "--out", "out"]])
def test_a_problem_that_the_server_finds_has_its_line(ldpm, tmp_path, tiny_job, command):
    (tmp_path / "job.toml").write_text(tiny_job.replace("benchmark", "benchmrk"))
    assert ldpm(*command, "job.toml", expect=2).stderr.startswith("job.toml:2: preset ")


def test_encodings_units_and_case_give_the_same_job(ldpm_remote, tmp_path, tiny_job):
    clean = tiny_job.replace("Tiny", "Béton")
    typed = clean.replace("0.15", '"150 µm"').replace("[30,", '["3 CM",').replace("concrete", "Concrete")
    typed = typed.replace("[test]", "[Test]").replace('"box"', '"BOX"').replace("\n", "\r\n")
    specs = []
    for saved in (clean.encode(), codecs.BOM_UTF8 + typed.encode(), typed.encode("utf-16"), typed.encode("cp1252")):
        (tmp_path / "job.toml").write_bytes(saved)
        job_id = ldpm_remote("submit", "job.toml").stdout.strip()
        specs.append(str(json.loads(ldpm_remote("status", job_id, "--json").stdout)["spec"]))
    assert "Béton" in specs[0] and len(set(specs)) == 1


def test_the_resolved_job_runs_again_with_its_mesh(ldpm, tmp_path, imported_job):
    ldpm("run", imported_job, "--out", "first")
    shutil.rmtree(tmp_path / "my mesh")
    assert tomllib.loads((tmp_path / "first" / "job.toml").read_text())["specimen"]["mesh"] == "inputs/my mesh"
    ldpm("run", "first/job.toml", "--out", "second")
    for name in ("curve.csv", "job.toml"):
        assert (tmp_path / "first" / name).read_bytes() == (tmp_path / "second" / name).read_bytes()


def test_a_damaged_mesh_is_refused_with_its_own_path_and_line(ldpm, tmp_path, imported_job):
    tets = next((tmp_path / "my mesh").glob("*-data-tets.dat"))
    lines = tets.read_text().splitlines()
    lines[99] = "1 2 three 4"
    tets.write_text("\n".join(lines))
    assert ldpm("check", imported_job, expect=2).stderr.startswith(f"jobs/../my mesh/{tets.name}:100: ")
