"""Regions, interfaces, random fields and imposed strains, against closed forms."""

import json
import tomllib

import numpy as np
import pytest
from harness import ROOT
from lab import centres, refusal, run, snapshot
from pytest import approx

PRESETS = ("concrete-benchmark", "csl-ballatore", "voronoi-concrete")
MODULI = dict(zip(PRESETS, (60273, 37000, 48000)))
BAR = 'specimen = { shape = "box", size = [60, 60, 120] }\n'
PULL = 'test = { kind = "tension", ends = "sliding", displacement = 0.01 }\nsolver.elastic = true\n'


def job(*parts, preset=PRESETS[0]):
    return f'preset = "{preset}"\n' + "\n".join(parts) + "\n"


def modulus(result):
    return result.curve["stress_MPa"][-1] / result.curve["strain"][-1]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("normal, share", [([0, 0, 1], 1 / (0.5 + 0.5 / 0.5)), ([1, 0, 0], 0.5 + 0.5 * 0.5)], ids=["series", "parallel"])
def test_layers_give_the_closed_forms(ldpm, preset, normal, share):
    # With α = 1 there is no contraction, which the closed forms leave out.
    block = 'specimen = { shape = "box", size = [120, 60, 120] }\nmaterial.alpha = 1'
    layers = f"regions = [{{ layers = {{ thickness = 60, normal = {normal} }}, material.normal_modulus = {MODULI[preset] / 2} }}]"
    plain = run(ldpm, job(block, PULL, preset=preset), name="plain")
    assert modulus(run(ldpm, job(block, PULL, layers, preset=preset))) == approx(share * modulus(plain), rel=0.02)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_region_that_holds_everything_is_a_change_of_material(ldpm, preset):
    test = 'test = { kind = "tension", displacement = 0.03 }'
    keys = "{ normal_modulus = 30000, tensile_strength = 2 }"
    regions = f"regions = [{{ box = [0, 0, 0, 9, 9, 99], material.alpha = 0.5 }}, {{ box = [0, 0, 0, 60, 60, 120], material = {keys} }}]"
    assert "covered by later regions" in refusal(ldpm, job(BAR, test, regions, preset=preset))
    whole = run(ldpm, job(BAR, test, f"regions = [{{ box = [0, 0, 0, 60, 60, 120], material = {keys} }}]", preset=preset))
    plain = run(ldpm, job(BAR, test, f"material = {keys}", preset=preset), name="plain")
    assert whole.summary["peak_load_N"] == approx(plain.summary["peak_load_N"], rel=1e-3)


def test_a_cylinder_and_an_stl_file_select_what_they_enclose(ldpm):
    corners = np.array([[-1, -1, -1], [70, -1, -1], [-1, 70, -1], [-1, -1, 70]])
    faces = ([0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3])
    facets = ("facet normal 0 0 0\nouter loop\n" + "".join(f"vertex {x / 10} {y / 10} {z / 10}\n" for x, y, z in corners[face]) + "endloop\nendfacet\n" for face in faces)
    (ldpm.folder / "corner.stl").write_text("solid a\n" + "".join(facets) + "endsolid a\n")
    regions = """regions = [{ file = "corner.stl", unit = "cm", material.alpha = 0.3 },
      { cylinder = { from = [30, 30, 80], to = [30, 30, 120], diameter = 50, inner_diameter = 20 }, material.alpha = 0.4 }]"""
    particles = snapshot(run(ldpm, job(BAR, PULL, regions)))
    inside = particles.point_data["diameter"].ravel() > 0
    x, y, z = particles.points[inside].T
    radius = np.hypot(x - 30, y - 30)
    expected = np.where((z > 80) & (radius > 10) & (radius < 25), 2, x + y + z < 68)
    assert set(expected) == {0, 1, 2} and np.array_equal(particles.point_data["region"].ravel()[inside], expected)


@pytest.mark.parametrize("preset", PRESETS[::2])
def test_elastic_parts_take_their_regions_constants(ldpm, preset):
    region = f"regions = [{{ box = [0, 0, 80, 60, 60, 120], material.normal_modulus = {MODULI[preset] / 3} }}]"
    part = "elastic.lattice_box = [0, 0, 0, 60, 60, 50]"
    plain = run(ldpm, job(BAR, PULL, part, preset=preset), name="plain")
    assert modulus(run(ldpm, job(BAR, PULL, part, region, preset=preset))) == approx(modulus(plain) / (2 / 3 + 1), rel=0.06)


def test_young_modulus_of_a_region_is_that_of_a_specimen_made_of_it(ldpm):
    result = run(ldpm, job(BAR, PULL, "regions = [{ box = [0, 0, 0, 60, 60, 120], material.young_modulus = 20000 }]"))
    assert result.summary["young_modulus_MPa"] == approx(20000, rel=1e-3)
    again = run(ldpm, result.folder / "job.toml", name="again")
    assert np.array_equal(again.curve, result.curve)


def test_a_region_keeps_the_fracture_energy_that_the_job_gives(ldpm):
    regions = "material.fracture_energy = 0.05\nregions = [{ box = [0, 0, 0, 60, 60, 60], material.tensile_strength = 2 }]"
    resolved = tomllib.loads((run(ldpm, job(BAR, PULL, regions)).folder / "job.toml").read_text())
    assert resolved["regions"][0]["material"] == {"tensile_strength": 2, "fracture_energy": 0.05}


def test_a_region_has_its_own_mass_and_keeps_the_step_stable(ldpm):
    push = """solver = { mode = "dynamic", elastic = true }
      [test]
      kind = "custom"
      pressures = [{ name = "p", on.face = "top" }]
      stages = [{ duration = 0.002, actions = [{ on = "p", pressure = 0.01 }] }]"""
    region = "regions = [{ box = [0, 0, 0, 60, 60, 60], material = { density = 7014, normal_modulus = 600000 } }]"
    plain, heavy = run(ldpm, job(BAR, push), name="plain"), run(ldpm, job(BAR, region, push))
    assert heavy.curve["displacement_mm"][-1] == approx(plain.curve["displacement_mm"][-1] / 2, rel=0.02)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("where", ['between = ["upper", "rest"]', "point = [0, 0, 70], normal = [0, 0, 2]"])
def test_a_weak_joint_fails_at_its_own_strength(ldpm, preset, where):
    joint = f"""regions = [{{ name = "upper", box = [0, 0, 70, 60, 60, 120] }}]
      interfaces = [{{ {where}, material = {{ tensile_strength = 0.8, shear_strength_ratio = 1, alpha = 1, fracture_energy = 0.1 }} }}]"""
    if preset != PRESETS[0]:
        joint = joint.replace("shear_strength_ratio = 1, alpha = 1", "shear_strength_ratio = 1, alpha = 1, asymptote_slope = 0.01")
    result = run(ldpm, job(BAR, joint, 'test = { kind = "tension", displacement = 0.06 }', preset=preset))
    # The joint's facets lean every way, and their areas add up to more than the section. Each has 0.8 MPa.
    assert 0.8 < result.summary["tensile_strength_MPa"] < 1.6
    cracks = snapshot(result, "cracks")
    wide = cracks.cell_data["crack_opening"][0].ravel() > 0.02
    assert wide.sum() > 50 and np.all(cracks.cell_data["material"][0].ravel()[wide] == 2)
    assert np.all(np.abs(centres(cracks)[wide, 2] - 70) < 15)


def strained(strain, on="specimen", extra=""):
    return f'[test]\nkind = "custom"\nstages = [{{ actions = [{{ on = "{on}", strain = {strain} }}] }}]\n{extra}'


HELD_ENDS = """platens = [{ name = "top", on.face = "top", contact = "sliding" }, { name = "bottom", on.face = "bottom", contact = "sliding" }]
gauges = [{ name = "reaction", kind = "load", of = "top" }]"""


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("part", ["", "elastic.lattice_box = [0, 0, 30, 60, 60, 90]"])
def test_free_shrinkage_leaves_no_stress(ldpm, preset, part):
    result = run(ldpm, job(BAR, part, strained(-0.001, extra='gauges = [{ name = "v", kind = "volumetric-strain" }]'), preset=preset))
    assert result.curve["imposed_specimen"][-1] == -0.001 and result.curve["v"][-1] == approx(-0.003, rel=1e-3)
    assert np.abs(snapshot(result).point_data["stress"]).max() < 1e-3 * 0.001 * MODULI[preset]
    assert not part or np.abs(snapshot(result, "elastic").cell_data["stress"][0]).max() < 1e-3 * 0.001 * MODULI[preset]
    assert snapshot(result, "cracks").cell_data["crack_opening"][0].max() < 1e-6 and result.summary["warnings"] == []


@pytest.mark.parametrize("preset", PRESETS)
def test_a_restrained_bar_cracks_at_its_neck_as_if_it_were_pulled(ldpm, preset):
    neck = 'specimen = { shape = "dogbone", size = [70, 40, 120], neck_width = 40 }'
    held = run(ldpm, job(neck, strained(-0.0003, extra=HELD_ENDS), preset=preset))
    pulled = run(ldpm, job(neck, 'test = { kind = "tension", ends = "sliding", displacement = 0.036 }', preset=preset), name="pulled")
    assert np.abs(held.curve["reaction_N"]).max() == approx(pulled.summary["peak_load_N"], rel=0.01)
    assert 120 * held.summary["strain_at_peak"] == approx(pulled.summary["displacement_at_peak_mm"], rel=0.05)
    cracks = snapshot(held, "cracks")
    assert np.average(centres(cracks)[:, 2], weights=cracks.cell_data["crack_opening"][0].ravel()) == approx(60, abs=20)
    assert held.summary["energy_error"] < 0.01


@pytest.mark.parametrize("preset", PRESETS)
def test_a_strain_that_falls_off_linearly_bends_a_beam_without_stress(ldpm, preset):
    extra = """strains = [{ name = "sun", face = "right", depth = 60 }]
      gauges = [{ name = "hot", kind = "strain", from = [55, 30, 0], to = [55, 30, 120] }, { name = "cold", kind = "strain", from = [5, 30, 0], to = [5, 30, 120] }]"""
    result = run(ldpm, job(BAR, "solver.elastic = true", strained(0.0006, "sun", extra), preset=preset))
    assert (result.curve["hot"][-1], result.curve["cold"][-1]) == approx((0.00055, 0.00005), abs=0.02 * 0.0006)


def test_drying_from_the_sides_follows_the_depth(ldpm):
    cylinder = 'specimen = { shape = "cylinder", diameter = 80, height = 50 }\nsolver.elastic = true'
    extra = 'strains = [{ name = "drying", face = "sides", depth = 15, profile = "exponential" }]'
    particles = snapshot(run(ldpm, job(cylinder, strained(-0.001, "drying", extra))))
    inside = particles.point_data["diameter"].ravel() > 0
    depth = 40 - np.hypot(*particles.points[inside, :2].T)
    assert particles.point_data["imposed_strain"].ravel()[inside] == approx(-0.001 * np.exp(-depth / 15), rel=0.03)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_field_that_is_the_same_everywhere_is_a_change_of_strength(ldpm, preset):
    test = 'test = { kind = "tension", displacement = 0.03 }'
    varied = run(ldpm, job(BAR, test, "random_field = { variation = 0.3, correlation_length = 1e6, seed = 4 }", preset=preset))
    factor = snapshot(varied).point_data["strength_factor"].mean()
    plain = run(ldpm, job(BAR, test, preset=preset), name="plain")
    assert abs(factor - 1) > 0.05 and varied.summary["peak_load_N"] == approx(factor * plain.summary["peak_load_N"], rel=0.01)


def test_the_field_and_the_packing_have_their_own_seeds(ldpm):
    def sample(name, packing, field):
        particles = snapshot(run(ldpm, job(BAR, PULL, f"seed = {packing}\nrandom_field = {{ variation = 0.2, correlation_length = 300, seed = {field} }}"), name=name))
        return particles.points, particles.point_data["strength_factor"].mean()

    first, other_field, other_packing = sample("a", 1, 1), sample("b", 1, 2), sample("c", 2, 1)
    assert np.array_equal(first[0], other_field[0]) and first[1] != approx(other_field[1], abs=0.01)
    assert not np.array_equal(first[0], other_packing[0]) and first[1] == approx(other_packing[1], abs=0.002)


def test_an_imported_mesh_brings_its_material_flags(ldpm, reference):
    folder = reference / "single-tet"
    lines = next(folder.glob("*-data-facets.dat")).read_text().splitlines()
    (ldpm.folder / "facets.dat").write_text("\r\n".join(line[:-1] + "2" if line[:1] == "0" else line for line in lines))
    test = """solver.elastic = true
      [test]
      kind = "custom"
      supports = [{ on.nodes = [0, 1, 2] }]
      platens = [{ name = "top", on.nodes = [3], contact = "sliding", direction = [0, 0, 1] }]
      stages = [{ actions = [{ on = "top", displacement = 1e-4 }] }]"""
    specimen = f"mix.min_size = 0.1\nspecimen = {{ shape = 'imported', mesh = '{folder}'%s }}"
    flagged = specimen % ", facet_file = 'facets.dat'" + "\nregions = [{ flag = %d, material.normal_modulus = 6027.3 }]"
    plain = run(ldpm, job(specimen % "", test), name="plain")
    assert run(ldpm, job(flagged % 2, test)).summary["peak_load_N"] == approx(plain.summary["peak_load_N"] / 10, rel=1e-3)
    assert "the flags in specimen.facet_file are 2" in refusal(ldpm, job(flagged % 1, test))


@pytest.mark.parametrize("keys, words", [
    ("regions = [{ box = [0, 0, 130, 60, 60, 140], material.alpha = 0.3 }]", "regions[0].box selects nothing"),
    ("regions = [{ box = [0, 0, 0, 0.06, 0.06, 0.12], material.alpha = 0.3 }]", "regions[0] selects nothing"),
    ("regions = [{ material.alpha = 0.3 }]", "regions[0].box is missing"),
    ("regions = [{ box = [0, 0, 0, 60, 60, 60] }]", "regions[0].material is missing"),
    ("regions = [{ box = [0, 0, 0, 60, 60, 60], material.characteristic_length = 5 }]", "regions[0].material.characteristic_length is 5 mm"),
    ("regions = [{ box = [0, 0, 0, 60, 60, 60], material.cap_aspect = 1 }]", "regions[0].material.cap_aspect does not apply"),
    ("regions = [{ box = [0, 0, 0, 60, 60, 60], material.law = 'granular-rock' }]", "a specimen has one law"),
    ("regions = [{ layers = { thickness = 9, spacing = 9 }, material.alpha = 0.3 }]", "layers.spacing must be above"),
    ("interfaces = [{ between = ['a', 'rest'], material.alpha = 0.3 }]", 'between names "a"'),
    ("interfaces = [{ point = [0, 0, 200], normal = [0, 0, 1], material.alpha = 0.3 }]", "interfaces[0] selects nothing"),
    ("interfaces = [{ point = [0, 0, 20], normal = [0, 0, 0], material.alpha = 0.3 }]", "normal must not be zero"),
    ("random_field = { variation = 20, correlation_length = 9 }", "random_field.variation must be"),
])
def test_faults_are_found_at_submission(ldpm, keys, words):
    assert words in refusal(ldpm, job(BAR, keys, 'test = { kind = "tension", displacement = 0.01 }'))


def test_a_region_outside_a_specimen_too_large_to_mesh_is_refused(ldpm):
    large = 'specimen = { shape = "box", size = [400, 400, 400] }\nregions = [{ box = [500, 0, 0, 600, 9, 9], material.alpha = 0.3 }]'
    assert "selects nothing" in refusal(ldpm, job(large, PULL))


@pytest.mark.parametrize("test, words", [
    (strained(-0.001, "slab"), "must be specimen, rest, or the name of a region"),
    (strained(-0.001, extra="strains = [{ name = 'drying' }]"), "is in no action"),
    (strained(-0.001, "a", "strains = [{ name = 'a', face = 'top' }]"), "depth is missing"),
    (strained(-400), "strain must be at least -0.1"),
])
def test_faulty_strains_are_refused(ldpm, test, words):
    assert words in refusal(ldpm, job(BAR, test))


def test_a_fit_finds_the_strength_of_a_joint(ldpm):
    joint = "interfaces = [{ point = [0, 0, 30], normal = [0, 0, 1], material.tensile_strength = %s }]"
    text = job('specimen = { shape = "box", size = [40, 40, 60] }\ntest = { kind = "tension", displacement = 0.02 }', joint)
    strength = np.mean([run(ldpm, text % 1, "--set", f"seed={seed}").summary["tensile_strength_MPa"] for seed in range(1, 5)])
    (ldpm.folder / "joint.toml").write_text(text % 1.5)
    key = "interfaces.0.material.tensile_strength"
    (ldpm.folder / "fit.toml").write_text(f'parameters = ["{key}"]\nseeds = 4\ntests = [{{ job = "joint.toml", measured.tensile_strength = {strength} }}]')
    ldpm("fit", "fit.toml", "--out", "fitted")
    assert json.loads((ldpm.folder / "fitted/fit.json").read_text())["parameters"][key]["value"] == approx(1, rel=0.1)


def test_the_view_file_has_the_fields_of_the_nodes(ldpm):
    view = (run(ldpm, ROOT / "examples/repair-overlay.toml").folder / "snapshots/end.view").read_bytes()
    header = json.loads(view[12 : 12 + int.from_bytes(view[8:12], "little")])
    assert header["node_fields"] == ["region", "imposed_strain"] and header["damaged_facets"] > 0
    assert header["arrays"]["node_region"]["length"] == header["arrays"]["node_diameter"]["length"]


def test_what_is_finer_than_the_lattice_gets_a_warning(ldpm):
    fine = "random_field = { variation = 0.1, correlation_length = 0.04 }\nregions = [{ layers.thickness = 1, material.alpha = 0.3 }]"
    first, second = run(ldpm, job(BAR, PULL, fine)).summary["warnings"]
    assert "each edge has a strength of its own" in first and "the layers have gaps" in second
