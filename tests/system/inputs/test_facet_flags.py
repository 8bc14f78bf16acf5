"""The material flags of the preprocessor's facet file, with an interlayer that is far thinner than the particles."""

import itertools
import json

import numpy as np
import pytest
from lab import centres, refusal, run, snapshot
from pytest import approx

MIN_SIZE = 6
LAYER = (14.5, 15.5)
PLAIN = """preset = "concrete-benchmark"
specimen = { shape = "imported", mesh = "mesh" }
test = { kind = "tension", displacement = 1e-3 }
solver.elastic = true
output.min_opening = 0
"""
FLAGGED = PLAIN.replace('"mesh" }', '"mesh", facet_file = "facets.dat" }') + "regions = [{ flag = 2, material.tensile_strength = 1 }]\n"


def facets_of(points, radii):
    """The centroid and the edge's direction of each of a tet's twelve facets: Cusatis et al. 2011, section 2.4."""
    def middle(corner, point, radius=0):
        line = point - points[corner]
        return points[corner] + line * (0.5 + (radii[corner] - radius) / (2 * np.linalg.norm(line)))

    edges = {ends: middle(ends[0], points[ends[1]], radii[ends[1]]) for ends in itertools.combinations(range(4), 2)}
    faces = {face: np.mean([middle(k, edges[tuple(i for i in face if i != k)]) for k in face], axis=0) for face in itertools.combinations(range(4), 3)}
    centre = np.mean([middle(6 - sum(face), point) for face, point in faces.items()], axis=0)
    for (first, second), edge in edges.items():
        line = points[second] - points[first]
        for face, point in faces.items():
            if first in face and second in face:
                yield (centre + point + edge) / 3, line / np.linalg.norm(line)


@pytest.fixture
def facets(ldpm):
    """Meshes a cube into the folder `mesh`. Each row has a facet's tet, centroid, normal and flag."""
    (ldpm.folder / "cube.toml").write_text(f"""preset = "concrete-benchmark"
      mix = {{ min_size = {MIN_SIZE}, max_size = 10 }}
      specimen = {{ shape = "box", size = [30, 30, 30] }}
      output.mesh_only = true""")
    ldpm("run", "cube.toml", "--out", "mesh")
    nodes = np.loadtxt(ldpm.folder / "mesh/mesh-data-particles.dat", comments="//")
    radii = np.where(nodes[:, 4] > 0, nodes[:, 4], 1.1 * MIN_SIZE) / 2
    tets = np.loadtxt(ldpm.folder / "mesh/mesh-data-tets.dat", comments="//", dtype=int)
    return np.array([[i, *centroid, *normal, 2 if LAYER[0] <= centroid[2] <= LAYER[1] else 1]
                     for i, tet in enumerate(tets) for centroid, normal in facets_of(nodes[tet, 1:4], radii[tet])])


def save(ldpm, facets, columns):
    """The layouts of 24 and 27 columns start with an edge's number, and are not in the order of the tets."""
    is_by_edge = columns >= 24
    table = np.ones((len(facets), columns))
    table[:, [1, 7, 8, 9, 14, 15, 16, 23] if is_by_edge else [0, 6, 7, 8, 9, 10, 11, 18]] = facets
    np.savetxt(ldpm.folder / "facets.dat", np.random.default_rng(1).permutation(table) if is_by_edge else table, fmt="%.10g")


def assert_layer_is_whole(result, facet_count=None):
    cracks = snapshot(result, "cracks")
    heights = centres(cracks)[:, 2]
    is_clear = np.abs(heights[:, None] - LAYER).min(axis=1) > 1e-4  # The snapshot has single precision.
    is_in_layer = (heights > LAYER[0]) & (heights < LAYER[1])
    assert is_in_layer.sum() > 100 and facet_count in (None, len(heights))
    assert np.array_equal(cracks.cell_data["material"][0].ravel()[is_clear], is_in_layer[is_clear])


@pytest.mark.parametrize("columns", [19, 22, 24, 27])
def test_each_facet_keeps_its_own_flag_in_every_layout(ldpm, facets, columns):
    save(ldpm, facets, columns)
    result = run(ldpm, FLAGGED)
    assert_layer_is_whole(result, len(facets))
    assert result.summary["facets"] == len(facets)
    assert any("random field" in warning for warning in result.summary["warnings"]) == (columns in (22, 27))


def test_an_edge_of_two_materials_is_as_stiff_as_a_whole_one(ldpm, facets):
    save(ldpm, facets, 19)
    assert run(ldpm, FLAGGED).summary["peak_load_N"] == approx(run(ldpm, PLAIN, name="plain").summary["peak_load_N"], rel=1e-4)


def test_flags_hold_in_the_part_that_an_elastic_one_leaves(ldpm, facets):
    save(ldpm, facets, 19)
    assert_layer_is_whole(run(ldpm, FLAGGED + "elastic.lattice_box = [0, 0, 5, 30, 30, 30]"))


def test_one_flagged_facet_is_a_region(ldpm, facets):
    facets[:, -1] = np.where(np.arange(len(facets)) == 100, 2, 1)
    save(ldpm, facets, 19)
    (ldpm.folder / "job.toml").write_text(FLAGGED)
    assert not json.loads(ldpm("check", "job.toml", "--json").stdout).get("warnings")


def test_a_file_of_another_shape_or_mesh_is_refused_by_line(ldpm, facets):
    save(ldpm, facets, 20)
    assert "facets.dat:1: expected 19, 22, 24 or 27 columns" in refusal(ldpm, FLAGGED)
    save(ldpm, np.vstack([facets[:2], facets[1:-1]]), 19)
    assert "facets.dat:3: the facet's normal lies along no edge" in refusal(ldpm, FLAGGED)
    save(ldpm, facets[:-12], 19)
    assert f"but the mesh has {len(facets)}" in refusal(ldpm, FLAGGED)
