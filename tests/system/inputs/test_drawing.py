"""The drawing of a set-up, against closed forms and against where the solver really loads the mesh."""

import math
import random
from xml.etree import ElementTree

import numpy as np
import pytest
from harness import ROOT
from lab import FIGURE_FIT, imported_job, notched_bending_job, run, snapshot
from pytest import approx
from web_client import MULTIPART, Web, example_files, multipart

CUBE = 'shape = "box", size = [60, 60, 60]'
BEAM = 'shape = "box", size = [200, 40, 60]'
CYLINDER = 'shape = "cylinder", diameter = 60, height = 80'
PRESS = 'kind = "compression", displacement = 0.01'


def job(specimen, test=PRESS, more=""):
    return f'preset = "concrete-benchmark"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\n{more}\n'


@pytest.fixture
def draw(start_server):
    server = start_server("--http", "127.0.0.1:0")
    return lambda text, *files: Web(server, server.token)("POST", "/api/draw", multipart(text, *files), MULTIPART)


def triangles(drawing, kind, name=None):
    parts = [part for part in drawing["parts"] if part["kind"] == f"KIND_{kind}" and name in (None, part.get("name"))]
    return np.array([number for part in parts for number in part.get("triangles", [])]).reshape(-1, 3, 3)


def extent(corners):
    points = corners.reshape(-1, 3)
    return np.array([points.min(axis=0), points.max(axis=0)])


def area(corners):
    return np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1).sum() / 2


def volume(corners):
    return np.linalg.det(corners).sum() / 6


def heading(arrow):
    """An arrow is widest near its tip."""
    points = arrow.reshape(-1, 3) - extent(arrow).mean(axis=0)
    along = np.ptp(points, axis=0).argmax()
    widest = np.linalg.norm(np.delete(points, along, axis=1), axis=1).argmax()
    return list(np.sign(points[widest, along]) * np.eye(3)[along])


def words_of(svg):
    return [text.text or "" for text in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_every_example_is_drawn_whole(draw):
    for example in ROOT.glob("examples/*.toml"):
        text = example.read_text(encoding="utf-8")
        drawing = draw(text, *example_files(text))
        assert "problems" not in drawing and not [note for note in drawing.get("notes", []) if note.startswith("test.")], example
        assert {"KIND_SPECIMEN", "KIND_LOAD"} <= {part["kind"] for part in drawing["parts"]}, example
        assert any(word.startswith("specimen: ") for word in words_of(drawing["svg"]))


@pytest.mark.parametrize("specimen, test, more", [
    (BEAM, 'kind = "three-point-bending"', ""),
    (BEAM, 'kind = "three-point-bending", strip_width = 30', "seed = 2"),
    ('shape = "box", size = [200, 50, 50]', 'kind = "three-point-bending"', "mix = { min_size = 8, max_size = 12 }"),
    (CYLINDER, 'kind = "splitting"', ""),
    (CYLINDER, 'kind = "tension"', ""),
    ('shape = "half-disc", diameter = 100, thickness = 30', 'kind = "semi-circular-bend"', ""),
])
def test_a_platen_is_drawn_on_the_nodes_that_it_moves(ldpm, draw, specimen, test, more):
    text = job(specimen, test + ', ends = "fixed", displacement = 0.001', more + "\nsolver = { elastic = true, steps = 10 }")
    drawing, nodes = draw(text), snapshot(run(ldpm, text))
    is_moved = np.all(np.isclose(nodes.point_data["displacement"], 0.001 * np.array(heading(triangles(drawing, "LOAD"))), rtol=0, atol=1e-9), axis=1)
    (low, high), (first, last) = extent(triangles(drawing, "PLATEN", "top")), extent(nodes.points[is_moved])
    low, high = np.clip([low, high], *extent(nodes.points))
    spacing = 1.5 * (8 if "min_size" in more else 4)
    assert np.all(first > low - spacing / 4) and np.all(last < high + spacing / 4), "no node is outside it"
    assert np.all(first < low + spacing) and np.all(last > high - spacing), "it is no larger than its nodes allow"


def test_shapes_have_their_volumes(draw):
    chance = random.Random(1)
    for _ in range(12):
        size, length = chance.uniform(40, 4000), chance.uniform(40, 4000)
        depth, width = chance.uniform(0.05, 0.4) * size, chance.uniform(0.002, 0.1) * min(size, length)
        notch = f"notches = [{{ face = '%s', depth = {depth}, width = {width} }}]"
        disc = math.pi * size**2 / 4
        for specimen, expected in (
            (f'shape = "box", size = [{length}, 50, {size}], {notch % "bottom"}', 50 * (length * size - depth * width)),
            (f'shape = "cylinder", diameter = {size}, height = {length}', disc * length),
            (f'shape = "cylinder", diameter = {size}, height = {length}, {notch % "around"}', disc * length - math.pi * depth * (size - depth) * width),
            (f'shape = "half-disc", diameter = {size}, thickness = {length}, {notch % "bottom"}', length * (disc / 2 - depth * width)),
        ):
            # A circle of 64 sides has 0.16% less area.
            assert volume(triangles(draw(job(specimen, more="output.mesh_only = true")), "SPECIMEN")) == approx(expected, rel=0.002), specimen


def test_regions_joints_and_elastic_parts_have_their_areas(draw):
    drawing = draw(job(CUBE, more="""
        regions = [{ name = "cap", box = [-9, -9, 45, 99, 99, 99] }, { name = "beds", layers = { thickness = 1, spacing = 20, start = 5 } },
                   { name = "core", cylinder = { from = [30, 30, 10], to = [30, 30, 40], diameter = 20 } }]
        interfaces = [{ point = [30, 30, 30], normal = [1, 1, 0], material.tensile_strength = 1 }]
        elastic.lattice_box = [0, 0, 0, 60, 60, 50]"""))
    assert area(triangles(drawing, "REGION", "cap")) == approx(2 * 3600 + 240 * 15, rel=0.01)
    assert area(triangles(drawing, "REGION", "beds")) == approx(3 * 240, rel=0.01)
    assert area(triangles(drawing, "REGION", "core")) == approx(math.pi * 20 * (30 + 10), rel=0.01)
    assert area(triangles(drawing, "INTERFACE")) == approx(3600 * math.sqrt(2), rel=0.01)
    assert area(triangles(drawing, "ELASTIC")) == approx(3600 + 240 * 10, rel=0.01)


def test_the_air_is_drawn_for_what_it_does(draw):
    exposures = '[{ on.face = "top", humidity = 0.5 }, { on.face = "bottom", temperature = 5 }]'
    drawing = draw(job(CUBE, f'kind = "shrinkage", duration = "1 d", exposures = {exposures}', "ageing.compressive_strength = 38"))
    assert [part["description"] for part in drawing["parts"] if part["name"] == "air"] == ["dries", "loses heat"]


def test_a_custom_rig_with_bars(draw):
    drawing = draw(f"""
        preset = "concrete-benchmark"
        specimen = {{ {BEAM} }}
        bars = [{{ points = [[0, 10, 50], [200, 10, 50]], diameter = 8, yield_stress = 500, count = 2, spacing = [0, 20, 0] }}]
        [test]
        kind = "custom"
        supports = [{{ name = "wall", on.face = "left" }}, {{ on.nodes = [7] }}]
        forces = [{{ name = "tip", on = {{ face = "top", x = 200 }}, direction = [0, 0, 1] }}]
        gauges = [{{ name = "clip", kind = "extension", from = [20, 0, 5], to = [70, 0, 5] }}]
        stages = [{{ actions = [{{ on = "TIP", load = -100 }}] }}]""")
    assert extent(triangles(drawing, "SUPPORT", "wall"))[1, 0] == approx(0, abs=1e-3)
    arrow = np.array(next(part for part in drawing["parts"] if part.get("description") == "force")["triangles"]).reshape(-1, 3, 3)
    assert heading(arrow) == [0, 0, -1] and extent(arrow).mean(axis=0)[:2] == approx([200, 20], abs=1)
    assert extent(triangles(drawing, "GAUGE")).mean(axis=0) == approx([45, 0, 5], abs=1e-3)
    assert extent(triangles(drawing, "BAR")) == approx(np.array([[0, 6, 46], [200, 34, 54]]), abs=1e-3)
    assert [note.split(":")[0] for note in drawing["notes"]] == ["test.supports[1] is not drawn"]


def test_a_huge_job_gives_a_small_drawing(draw):
    rows = ", ".join(f"{{ points = [[9, {9 * row}, 9], [9, {9 * row}, 2900]], diameter = 2, yield_stress = 500, count = 1000, spacing = [2.9, 0, 0] }}"
                     for row in range(1, 60))
    drawing = draw(job('shape = "box", size = [3000, 3000, 3000]', more=f"bars = [{rows}]"))
    assert len(triangles(drawing, "PLATEN")) > 0 and "too many parts" in drawing["notes"][0]
    assert len(drawing["svg"]) + 5 * sum(len(part.get("triangles", []) + part.get("lines", [])) for part in drawing["parts"]) < 4 << 20


def test_check_saves_the_picture_that_the_form_gets(ldpm, draw, tmp_path):
    text = 'name = "Würfel <b> & \\"co\\"\\t"\n' + job(CUBE)
    (tmp_path / "job.toml").write_text(text, encoding="utf-16")
    assert ldpm("check", "job.toml", "--json", "--picture", "new/Cube.SVG").stdout.startswith("{")
    picture = (tmp_path / "new/Cube.SVG").read_text(encoding="utf-8")
    assert picture == draw(text)["svg"] and 'Würfel <b> & "co" ' in words_of(picture)


def test_a_refused_job_is_drawn_as_far_as_it_can_be(ldpm, tmp_path):
    (tmp_path / "job.toml").write_text(job(BEAM, 'kind = "three-point-bending", span = 250, displacement = 1'))
    assert "test.span is longer" in ldpm("check", "job.toml", "--picture", "beam.svg", expect=2).stderr
    assert any(word.startswith("Not all is drawn: test.span") for word in words_of((tmp_path / "beam.svg").read_bytes()))
    assert "specimen.size" in ldpm("check", "job.toml", "--set", "specimen.size=[0,1,1]", "--picture", "none.svg", expect=2).stderr
    assert not (tmp_path / "none.svg").exists()
    assert ".svg" in ldpm("check", "job.toml", "--picture", "job.toml", expect=2).stderr
    (tmp_path / "fit.toml").write_text(FIGURE_FIT)
    assert "not a fit" in ldpm("check", "fit.toml", "--picture", "fit.svg", expect=2).stderr


def test_a_job_too_large_to_mesh_is_still_warned_of_its_test(ldpm, tmp_path):
    (tmp_path / "job.toml").write_text(job('shape = "box", size = [1500, 300, 300]', 'kind = "three-point-bending", displacement = 1'))
    assert "warning" not in ldpm("check", "job.toml", "--set", "test.span=1400").stderr
    assert "once the specimen is meshed: test.span is too short" in ldpm("check", "job.toml", "--set", "test.span=1.4").stderr


def test_imported_and_elastic_meshes(ldpm, reference, tmp_path):
    for text, expected in ((imported_job(reference / "meshes/dogbone", "tension", 0.1), "specimen: 150 × 50 × 150 mm"),
                           (notched_bending_job(reference / "meshes/notched"), "elastic mesh")):
        (tmp_path / "job.toml").write_text(text)
        ldpm("check", "job.toml", "--picture", "job.svg")
        words = " ".join(words_of((tmp_path / "job.svg").read_bytes()))
        assert expected in words and "platen" in words and "not drawn" not in words.lower()


def test_a_pressure_is_drawn_on_the_area_that_it_loads(draw, ldpm):
    text = job(CUBE, 'kind = "custom", supports = [{ on = { face = "bottom" } }], '
               'pressures = [{ name = "q", on = { box = [-5, 10, 58, 30, 50, 65] } }], '
               'stages = [{ actions = [{ on = "q", pressure = 1 }] }]', "solver.elastic = true")
    patch = triangles({"parts": [part for part in draw(text)["parts"] if not part.get("name")]}, "LOAD")
    assert area(patch) == approx(1200, rel=1e-3) == run(ldpm, text).summary["peak_load_N"]
