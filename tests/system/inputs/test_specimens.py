"""Shapes and sieve curves through the CLI, and their files as people really save them."""

import shutil

import meshio
import numpy as np
import pytest
from harness import ROOT
from lab import run
from pytest import approx

SHORT_TEST = """
[test]
kind = "tension"
displacement = 0.01

[solver]
steps = 100
"""

SAVES = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "capitals": lambda text: text.upper().encode(),
}

SIEVES = "Gravier concassé\nSize (mm);Passing (%)\n12;100\n8;81,5\n6;70\nPan;0\n"


def job(specimen, mix=""):
    return f'# Béton\npreset = "concrete-benchmark"\n[specimen]\n{specimen}\n[mix]\n{mix}\n{SHORT_TEST}'


def curve_of(ldpm, name, files, save=str.encode):
    """Saves the files in a folder of their own, and runs its job.toml."""
    for path, text in files.items():
        if save is SAVES["capitals"] and path != "job.toml":
            path = path.upper()
        file = ldpm.folder / name / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(save(text))
    return (run(ldpm, ldpm.folder / name / "job.toml", name=f"{name}-out").folder / "curve.csv").read_bytes()


def expect_the_same_however_saved(ldpm, files):
    clean = curve_of(ldpm, "clean", files)
    assert [name for name, save in SAVES.items() if curve_of(ldpm, name, files, save) != clean] == []
    return clean


def test_a_job_and_its_sieve_file_however_saved(ldpm):
    box = 'shape = "box"\nsize = [60, 50, 50]\nnotches = [{ face = "left", depth = "1 cm" }]'
    from_file = expect_the_same_however_saved(ldpm, {"job.toml": job(box, 'sieve_file = "s.csv"'), "s.csv": SIEVES})
    inline = job(box, "sieve_sizes = [6, 8, 12]\nsieve_passing = [0.7, 0.815, 1]")
    assert curve_of(ldpm, "inline", {"job.toml": inline}) == from_file
    assert curve_of(ldpm, "fuller", {"job.toml": job(box)}) != from_file


def test_an_stl_file_however_saved(ldpm):
    text = (ROOT / "examples/hollow-block.stl").read_text().replace("hollow-block", "pièce")
    expect_the_same_however_saved(ldpm, {"job.toml": job('shape = "stl"\nfile = "a.stl"'), "a.stl": text})


def test_an_imported_mesh_however_saved(ldpm, reference):
    files = {f"cube/{file.name}": f"// Béton\n{file.read_text()}" for file in (reference / "meshes/cube").iterdir()}
    expect_the_same_however_saved(ldpm, {"job.toml": job('shape = "imported"\nmesh = "cube"'), **files})


@pytest.mark.parametrize(
    "specimen, section",
    [
        ('shape = "dogbone"', 60 * 50),
        ('shape = "box"\nsize = [70, 50, 60]\nnotches = [{face = "left", depth = 15}, {face = "right", depth = 10}]', 45 * 50),
    ],
    ids=["dogbone", "notched"],
)
def test_stress_is_over_the_narrowest_section_and_the_resolved_job_runs_again(ldpm, specimen, section):
    first = run(ldpm, job(specimen))
    assert first.curve["load_N"][-1] / first.curve["stress_MPa"][-1] == approx(section, rel=0.01)
    again = run(ldpm, first.folder / "job.toml", name="again")
    assert (first.folder / "curve.csv").read_bytes() == (again.folder / "curve.csv").read_bytes()


CUBE = 'shape = "box"\nsize = [50, 50, 50]\n'


@pytest.mark.parametrize(
    "text, words",
    [
        (job(CUBE + '[[specimen.notches]]\nface = "top"\ndepth = 50'), "job.toml:8: specimen.notches[0].depth cuts through"),
        (job(CUBE + 'notches = [{face = "around", depth = 5}]'), "is for cylinders"),
        (job('shape = "stl"\nfile = "hollow-block.stl"\nunit = "m"'), "job.toml:6: specimen.unit looks wrong"),
        (job(CUBE, "sieve_sizes = [4, 8]\nsieve_passing = [100]"), "mix.sieve_passing needs 2 entries"),
        (job(CUBE, 'sieve_file = "big.csv"\nfuller_exponent = 0.5'), "takes the place of mix.fuller_exponent"),
        (job(CUBE, 'sieve_file = "big.csv"'), "big.csv: is over the limit of 1 MiB"),
    ],
    ids=["through", "around", "unit", "lengths", "fuller", "size"],
)
def test_faults_name_their_place(ldpm, text, words):
    shutil.copy(ROOT / "examples/hollow-block.stl", ldpm.folder)
    (ldpm.folder / "big.csv").write_text("4,50\n" * 300_000)
    (ldpm.folder / "job.toml").write_text(text)
    assert words in ldpm("check", "job.toml", expect=2).stderr


@pytest.mark.parametrize("preset, keys, least, spacing, gap", [
    ("concrete-benchmark", "", 6.6, 9, 1.2),
    ("concrete-benchmark", "surface_spacing = 1, surface_node_size = 0.7, particle_gap = 0.35", 4.2, 6, 2.1),
    ("concrete-benchmark", "surface_spacing = 2.5, surface_node_size = 1.5, particle_gap = 0.05", 9, 15, 0.3),
    ("csl-ballatore", "surface_node_radius = 0.3", 6, 6 * 1.5 / 1.1, None),
])
def test_the_packing_follows_its_keys(ldpm, tmp_path, preset, keys, least, spacing, gap):
    (tmp_path / "job.toml").write_text(f'preset = "{preset}"\nspecimen = {{ shape = "box", size = [100, 100, 100] }}\nmix = {{ {keys} }}')
    ldpm("mesh", "job.toml", "--out", "mesh")
    nodes = meshio.read(tmp_path / "mesh/particles.vtu")
    diameters = nodes.point_data["diameter"]

    def least_gap(chosen):
        points, radii = nodes.points[chosen], diameters[chosen] / 2
        gaps = np.linalg.norm(points[:, None] - points, axis=2) - radii[:, None] - radii
        return gaps[np.triu_indices(len(points), 1)].min()

    assert least_gap(diameters == 0) == approx(least, rel=0.02)
    assert np.count_nonzero(diameters == 0) == approx(6e4 / spacing**2 + 600 / spacing, rel=0.15)
    assert gap is None or least_gap(diameters > 0) == approx(gap, abs=0.05)


def test_surface_nodes_that_cannot_fit_are_refused(ldpm, tiny_job):
    (ldpm.folder / "job.toml").write_text(tiny_job)
    assert "at least 1.25 times" in ldpm("check", "job.toml", "--set", "mix.surface_spacing=1", expect=2).stderr
