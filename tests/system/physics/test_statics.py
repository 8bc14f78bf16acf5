"""Reactions against statics: idle platens, pressures on patches, and mechanisms. The runs are elastic and small."""

import random

import numpy as np
import pytest
from lab import refusal, run
from pytest import approx

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")
SIZE = np.array([160, 40, 40])
BEAM = f'shape = "box", size = {SIZE.tolist()}'
MODELS = {
    "lattice": 'preset = "concrete-benchmark"\nsolver = { elastic = true, accuracy = "draft" }',
    "voronoi": 'preset = "voronoi-concrete"\nsolver.elastic = true',
    "dynamic": 'preset = "concrete-benchmark"\nsolver = { elastic = true, mode = "dynamic", damping = 30000 }',
}
ROLLERS = 'gauges = [{ name = "left", kind = "load", of = "left" }, { name = "right", kind = "load", of = "right" }]'


def job(test, specimen=BEAM, model="lattice", seed=1):
    return f"seed = {seed}\n{MODELS[model]}\nspecimen = {{ {specimen} }}\noutput.snapshots = false\n[test]\n{test}"


def wrench(force, point):
    """With its moment about the beam's middle, over the beam's length."""
    return np.concatenate([force, np.cross(point - SIZE / 2, force) / SIZE[0]])


def gauges_of(part):
    return [f'{{ name = "{part}_{dof}", kind = "load", of = "{part}", dof = "{dof}" }}' for dof in DOFS]


def reaction(row, part, centre=SIZE / 2):
    values = np.array([row[f"{part}_{dof}_{'N' if dof[0] == 'u' else 'Nmm'}"] for dof in DOFS])
    return wrench(values[:3], centre) + np.concatenate([np.zeros(3), values[3:] / SIZE[0]])


def random_patch(dice, name):
    """The part, its action, and the force and its place by hand."""
    face, axis, side = dice.choice([("top", 2, 1), ("front", 1, 0), ("back", 1, 1), ("right", 0, 1)])
    low = np.array([dice.uniform(0, 0.6) for _ in SIZE]) * SIZE
    high = low + np.array([dice.uniform(0.05, 0.4) for _ in SIZE]) * SIZE
    low[axis] = high[axis] = side * SIZE[axis]
    load = dice.uniform(100, 300)
    area = np.prod(np.delete(high - low, axis))
    return (f'{{ name = "{name}", on = {{ face = "{face}", box = {[*low.tolist(), *high.tolist()]} }} }}',
            f'{{ on = "{name}", pressure = {load / area} }}', (1 - 2 * side) * load * np.eye(3)[axis], (low + high) / 2)


@pytest.mark.parametrize("seed", range(1, 11))
def test_the_reactions_of_a_random_job_balance_its_loads(ldpm, seed):
    dice = random.Random(seed)
    pressures, actions, forces, places = map(list, zip(*(random_patch(dice, f"q{i}") for i in range(dice.randint(1, 2)))))
    places.append(SIZE * [1, dice.randint(0, 1), 1])
    forces.append(np.array([dice.uniform(-100, 100) for _ in SIZE]))
    actions.append(f'{{ on = "f", load = {np.linalg.norm(forces[-1])} }}')
    foot, head = (np.array([dice.uniform(30, 130), 20, z]) for z in (0, 40))
    platens = [
        f'{{ name = "{name}", on = {{ face = "{face}", x = {centre[0]}, tolerance = 12 }}, center = {centre.tolist()}, '
        f'contact = "{dice.choice(["fixed", "sliding"])}", hinged = {dice.choice(["true", "false"])} }}'
        for name, face, centre in (("foot", "bottom", foot), ("idle", "top", head))]
    result = run(ldpm, job(f"""kind = "custom"
        supports = [{{ name = "wall", on = {{ face = "left" }} }}]
        platens = [{", ".join(platens)}]
        pressures = [{", ".join(pressures)}]
        forces = [{{ name = "f", on = {{ near = {places[-1].tolist()} }}, direction = {forces[-1].tolist()} }}]
        stages = [{{ actions = [{", ".join(actions)}] }}, {{ actions = [{{ on = "idle", load = 150 }}] }}]
        gauges = [{", ".join(gauges_of("wall") + gauges_of("foot") + gauges_of("idle"))}]""",
                           model="voronoi" if seed % 3 == 0 else "lattice", seed=seed))
    loads = sum(map(wrench, forces, places))
    tolerance = 0.005 * sum(map(np.linalg.norm, forces))
    first, last = result.curve[result.curve["stage"] == 1][-1], result.curve[-1]
    assert reaction(first, "idle", head) == approx(np.zeros(6), abs=tolerance)
    for row in (first, last):
        held = reaction(row, "wall") + reaction(row, "foot", foot) + reaction(row, "idle", head)
        assert held == approx(-loads, abs=tolerance)
    assert last["idle_uz_N"] == approx(-150)


@pytest.mark.parametrize("kind, model, later, more", [
    ("three-point-bending", "lattice", "", 'ends = "fixed"'),
    ("three-point-bending", "lattice", "", "plate.thickness = 5"),
    ("three-point-bending", "lattice", ', { actions = [{ on = "top", displacement = 0.001 }] }', ""),
    ("three-point-bending", "voronoi", "", ""),
    ("three-point-bending", "dynamic", "", ""),
    ("four-point-bending", "lattice", "", ""),
])
def test_a_beam_spans_freely_under_its_idle_jack(ldpm, kind, model, later, more):
    timing = ", duration = 0.002" if model == "dynamic" else ""
    result = run(ldpm, job(f"""kind = "{kind}"
        span = 140
        {more}
        pressures = [{{ name = "q", on = {{ face = "top", box = [20, 0, 40, 70, 40, 40] }} }}]
        stages = [{{ actions = [{{ on = "q", pressure = 0.5, history = [1, 1] }}]{timing} }}{later}]
        {ROLLERS}""", model=model))
    row = result.curve[result.curve["stage"] == 1][-1]
    assert (row["left_N"], row["right_N"]) == approx((750, 250), abs=5)
    if not later:
        assert result.summary["peak_load_N"] == approx(1000) and row["displacement_mm"] > 0
        assert "peak_stress_MPa" not in result.summary and "fracture_energy_J_per_m2" not in result.summary


def test_a_prism_shrinks_freely_unless_its_jack_is_told_to_hold(ldpm):
    def last_row(more):
        return run(ldpm, job(f"""kind = "tension"
            ends = "sliding"
            stages = [{{ actions = [{{ on = "specimen", strain = -1e-4 }}{more}] }}]
            gauges = [{{ name = "base", kind = "load", of = "bottom" }}, {{ name = "head", kind = "motion", of = "top" }}]""",
                             'shape = "box", size = [40, 40, 60]'))

    free, held = last_row(""), last_row(', { on = "top", displacement = 0 }')
    restraint = 1e-4 * held.summary["young_modulus_MPa"] * 1600
    assert held.curve["base_N"][-1] == approx(restraint, rel=0.02)
    assert abs(free.curve["base_N"][-1]) < 0.005 * restraint and free.curve["head_mm"][-1] == approx(-0.006, rel=0.01)


def test_the_top_platen_is_the_support_when_the_bottom_one_pushes(ldpm):
    result = run(ldpm, job('kind = "compression"\nstages = [{ actions = [{ on = "bottom", load = 1000 }] }]'))
    assert result.summary["peak_load_N"] == approx(1000, rel=0.005) and result.summary["displacement_at_peak_mm"] > 0


def test_an_idle_platen_still_guides_what_nothing_else_holds(ldpm):
    result = run(ldpm, job("""kind = "custom"
        supports = [{ on = { face = "bottom" }, hold = ["uz"] }]
        platens = [{ name = "lid", on = { face = "top" } }]
        pressures = [{ name = "q", on = { face = "left" } }]
        stages = [{ actions = [{ on = "q", pressure = 1 }] }, { actions = [{ on = "lid", load = 100 }] }]
        gauges = [{ name = "guide", kind = "load", of = "lid", dof = "ux" }]"""))
    assert result.curve["guide_N"][-1] == approx(-1600, rel=0.005)


def under_unit_pressure(ldpm, on, specimen):
    return run(ldpm, job(f"""kind = "custom"
        supports = [{{ name = "base", on = {{ face = "bottom" }} }}]
        pressures = [{{ name = "q", on = {{ {on} }} }}]
        stages = [{{ actions = [{{ on = "q", pressure = 1 }}] }}]
        gauges = [{", ".join(gauges_of("base"))}]""", specimen)).curve[-1]


def test_a_pressure_on_a_round_wall_pushes_with_its_projected_area(ldpm):
    row = under_unit_pressure(ldpm, "box = [0, -5, 35, 30, 15, 55]", 'shape = "cylinder", diameter = 60, height = 60')
    assert row["base_ux_N"] == approx(400, rel=0.003)


@pytest.mark.parametrize("on, force, moment", [
    ("box = [50, 11, 40, 53, 13, 40]", (0, 0, -6), (48, -171, 0)),
    ("box = [110, 0, 38, 160, 20, 45]", (0, 0, -1000), (10000, 55000, 0)),
    ('face = "sides", box = [150, -5, 10, 165, 20, 30]', (-400, 200, 0), (0, 0, 200 * 75 - 400 * 10)),
])
def test_a_pressure_on_a_patch_has_the_resultant_of_its_area(ldpm, on, force, moment):
    row = under_unit_pressure(ldpm, on, BEAM)
    assert -reaction(row, "base") == approx([*force, *np.divide(moment, SIZE[0])], abs=0.003 * np.linalg.norm(force))


def two_platens(first, second, action='on = "q", pressure = 0.1', later="", more=""):
    return f"""kind = "custom"
        platens = [{{ name = "A", on = {{ face = "bottom", box = [0, 0, 0, 24, 40, 0] }}, {first} }},
                   {{ name = "B", on = {{ face = "bottom", box = [136, 0, 0, 160, 40, 0] }}, {second} }}]
        pressures = [{{ name = "q", on = {{ face = "top" }} }}]
        stages = [{{ actions = [{{ {action} }}] }}{later}]
        {more}"""


HINGED = two_platens("hinged = true", 'hinged = true, free = ["ux"]')
PUSH = 'forces = [{ name = "f", on = { face = "right" }, direction = [1, 0, 0] }]'


@pytest.mark.parametrize("test, model, words", [
    (HINGED, "lattice", ["turn about x", 'platen "A"', 'put "ry" in its list free']),
    (HINGED, "voronoi", ["turn about x"]),
    (two_platens('free = ["ux"]', 'free = ["ux"]', 'on = "f", load = 1', more=PUSH), "lattice", ["slide along x", 'take "ux" out']),
    (two_platens('free = ["ry"]', 'free = ["ry"]', later=', { actions = [{ on = "B", displacement = 1 }] }'), "lattice",
     ["test.stages[0].actions[0]", "turn about y", '"B" carries no load until its first action']),
    (f'kind = "three-point-bending"\n{PUSH}\nstages = [{{ actions = [{{ on = "f", load = 1 }}] }}]', "lattice",
     ["slide along x", 'a support that holds "ux"']),
])
def test_a_mechanism_is_refused_with_its_motion_and_remedy(ldpm, test, model, words):
    message = refusal(ldpm, job(test, model=model))
    assert all(word in message for word in words), message


@pytest.mark.parametrize("test, model", [
    (two_platens('free = ["ry"]', 'free = ["ux", "ry"]'), "lattice"),
    (two_platens('contact = "sliding"', 'contact = "sliding", plate.thickness = 5'), "lattice"),
    (two_platens('contact = "friction"', 'contact = "friction"', 'on = "f", load = 1', more=PUSH), "lattice"),
    (HINGED.replace("}] }]", "}], duration = 0.001 }]"), "dynamic"),
    ("""kind = "custom"
        pressures = [{ name = "p", on = { face = "left" } }, { name = "q", on = { face = "right" } }]
        stages = [{ actions = [{ on = "p", pressure = 1 }, { on = "q", pressure = 1 }] }]""", "voronoi"),
])
def test_a_free_motion_that_no_static_load_drives_is_accepted(ldpm, test, model):
    (ldpm.folder / "job.toml").write_text(job(test, model=model))
    assert "is valid" in ldpm("check", "job.toml").stdout


def test_a_mechanism_is_foreseen_in_a_specimen_too_large_to_mesh_for_a_check(ldpm):
    def warnings_of(test):
        (ldpm.folder / "job.toml").write_text("mix = { min_size = 0.8, max_size = 1.6 }\n" + job(test))
        return ldpm("check", "job.toml").stderr

    assert "turn about x" in warnings_of(HINGED)
    assert "warning" not in warnings_of(two_platens('free = ["ry"]', 'free = ["ux", "ry"]'))
