"""Finite rotations, strikers, waves and the rate effect, against mechanics."""

import tomllib

import numpy as np
import pytest
from lab import refusal, run, snapshot
from pytest import approx

MODULUS, DENSITY = 30000, 2400e-12
WAVE_SPEED = np.sqrt(MODULUS / DENSITY)
CONCRETE = f"datasheet = {{ compressive_strength = 38, young_modulus = {MODULUS} }}\n"


def box(*size):
    return CONCRETE + f'specimen = {{ shape = "box", size = {list(size)} }}\n'


def fragments(result):
    return np.atleast_1d(np.genfromtxt(result.folder / "fragments.csv", delimiter=",", names=True))


def test_a_prestressed_block_keeps_its_stresses_through_a_full_turn(ldpm):
    result = run(ldpm, box(40, 40, 60) + """bars = [{ points = [[20, 20, 0], [20, 20, 60]], diameter = 5, yield_stress = 1500, prestress = 400, anchored = true }]
        solver = { mode = "dynamic", finite_rotations = true, elastic = true }
        [test]
        kind = "custom"
        spin = [120, 160, 0]
        stages = [{ duration = 0.016 }, { duration = 0.016 }]
        gauges = [{ name = "pull", kind = "bar-force" }, { name = "corner", kind = "motion", on = { near = [0, 0, 0] }, dof = "uz" }]""")
    turning = result.curve[result.curve["stage"] > 1]
    assert np.ptp(turning["corner_mm"]) > 55
    assert turning["pull_N"] == approx(turning["pull_N"].mean(), rel=0.01) and turning["pull_N"].mean() > 1000
    assert turning["elastic_energy_Nmm"] == approx(turning["elastic_energy_Nmm"].mean(), rel=0.01)
    assert result.summary["energy_error"] < 0.01


def test_a_slender_column_buckles_at_eulers_load(ldpm):
    column = box(50, 50, 1500) + 'test = { kind = "compression", ends = "fixed", displacement = 14 }\n'
    result = run(ldpm, column + 'solver = { elastic = true, finite_rotations = true, accuracy = "fine" }')
    # The lattice's own stiffness in bending, from a cantilever.
    bent = run(ldpm, box(50, 50, 1500) + """solver = { elastic = true }
        [test]
        kind = "custom"
        supports = [{ on = { face = "bottom" } }]
        forces = [{ name = "tip", on = { face = "top" }, direction = [1, 0, 0] }]
        stages = [{ actions = [{ on = "tip", load = 1 }] }]""", name="bent")
    stiffness = 1500**3 / (3 * bent.curve["displacement_mm"][-1])
    assert result.curve["load_N"][-20:].mean() == approx(4 * np.pi**2 * stiffness / 1500**2, rel=0.05)


def test_momentum_and_energy_are_kept_as_a_block_shatters(ldpm):
    result = run(ldpm, box(80, 80, 40) + """solver = { mode = "dynamic", finite_rotations = true }
        [test]
        kind = "custom"
        strikers = [{ name = "ball", nose = "round", diameter = 40, tip = [35, 40, 40.5], mass = 0.5, inertia = 1e-4, speed = 60 }]
        stages = [{ duration = "1.5 ms" }]
        gauges = [{ name = "ball", kind = "speed", of = "ball" }]""")
    pieces = fragments(result)
    assert len(pieces) > 3 and pieces["mass_kg"].sum() == approx(80 * 80 * 40 * 2400e-9, rel=1e-6)
    assert 0.5 * result.curve["ball_m_per_s"][-1] - pieces["mass_kg"] @ pieces["vz_m_per_s"] == approx(0.5 * 60, rel=1e-5)
    assert result.summary["energy_error"] < 0.01


BAR = box(40, 40, 800) + 'solver = { mode = "dynamic", elastic = true }\n[test]\nkind = "custom"\n'


@pytest.mark.parametrize("wall", ['tip = [20, 20, 0], diameter = 200', 'file = "wall.stl"'])
def test_a_bar_leaves_a_wall_after_the_wave_has_returned(ldpm, wall):
    corners = np.array([[-200, -200, 0], [400, -200, 0], [-200, 400, 0], [0, 0, -100]])
    facets = ("facet normal 0 0 0\nouter loop\n" + "".join("vertex {} {} {}\n".format(*corners[i]) for i in face) + "endloop\nendfacet\n"
              for face in ((0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)))
    (ldpm.folder / "wall.stl").write_text("solid wall\n" + "".join(facets) + "endsolid wall\n")
    result = run(ldpm, BAR + f"""velocity = [0, 0, -1]
        strikers = [{{ name = "wall", direction = [0, 0, 1], friction = 0, {wall} }}]
        stages = [{{ duration = "0.7 ms" }}]""")
    force = DENSITY * WAVE_SPEED * 1000 * 1600
    pressed = result.curve[result.curve["load_N"] > force / 2]
    assert np.ptp(pressed["time_s"]) == approx(2 * 800 / WAVE_SPEED, rel=0.05)
    assert pressed["load_N"].mean() == approx(force, rel=0.05)
    assert result.curve["load_N"][-1] == 0 and result.summary["energy_error"] < 0.01


def test_a_pulse_from_a_table_leaves_through_an_absorber(ldpm):
    (ldpm.folder / "pulse.csv").write_text("time (us),pressure (kPa)\n0,0\n100,2000\n200,0\n")
    result = run(ldpm, BAR + """pressures = [{ name = "blast", on = { face = "top" } }]
        absorbers = [{ on = { face = "bottom" } }]
        stages = [{ duration = "0.6 ms", actions = [{ on = "blast", file = "pulse.csv" }] }]
        gauges = [{ name = "end", kind = "speed", on = { face = "bottom" }, dof = "uz" }, { name = "jolt", kind = "acceleration", on = { face = "bottom" }, dof = "uz" }]""")
    curve = result.curve
    assert -curve["end_m_per_s"].min() == approx(2 / (DENSITY * WAVE_SPEED) / 1000, rel=0.1)
    assert np.cumsum(curve["jolt_m_per_s2"][1:] * np.diff(curve["time_s"])) == approx(curve["end_m_per_s"][1:], abs=0.01)
    assert curve["kinetic_energy_Nmm"][-1] + curve["elastic_energy_Nmm"][-1] < 0.01 * curve["external_work_Nmm"][-1]


def test_fragments_do_not_pass_through_each_other(ldpm):
    job = box(40, 40, 80) + """solver = { mode = "dynamic", finite_rotations = true }
        [test]
        kind = "tension"
        stages = [{ duration = "2 ms", actions = [{ on = "top", displacement = 20, history = [0.0005, 0.005, 0.05, 0.4, 1] }] }, { duration = "4 ms", actions = [{ on = "top", displacement = -24 }] }]"""
    curve = run(ldpm, job).curve
    closing = curve[curve["stage"] == 2]
    assert closing["load_N"][closing["displacement_mm"] < 0].min() < -1 * 40 * 40  # 1 MPa, where retired facets alone would give nothing


def test_a_slow_test_with_a_speed_is_stronger_as_the_model_code_says(ldpm):
    job = box(70, 70, 100) + 'test = { kind = "tension", displacement = 0.04 }'
    static = run(ldpm, job).summary["peak_load_N"]
    for rate in (1e-5, 1e-1):
        fast = run(ldpm, job, "--set", f"test.speed={rate * 0.1}", name="fast").summary["peak_load_N"]
        assert fast / static == approx((rate / 1e-6) ** 0.018, rel=0.1)


def test_a_bar_yields_later_as_malvar_found(ldpm):
    job = box(60, 60, 200) + """bars = [{ points = [[30, 30, -20], [30, 30, 220]], diameter = 12, yield_stress = 414, hardening = 0, bond = "none" }]
        test = { kind = "tension-stiffening", displacement = 2 }"""
    static, fast = (run(ldpm, job, *flags, name=name).curve["load_N"][-1] for name, flags in (("slow", ()), ("fast", ("--set", "test.speed=0.24"))))
    assert fast / static == approx(1e4**0.034, rel=0.05)


def test_a_weight_bends_an_elastic_beam_as_its_energy_says(ldpm):
    result = run(ldpm, box(900, 50, 50) + 'solver = { elastic = true }\ntest = { kind = "drop-weight", span = 850, mass = 50, speed = 0.2, duration = "20 ms" }')
    stiffness = 48 * MODULUS * 50**4 / 12 / 850**3
    sag = 50 * 9.807 / stiffness
    assert result.summary["peak_deflection_mm"] == approx(sag + np.sqrt(sag**2 + 50 * 0.2**2 * 1000 / stiffness), rel=0.1)
    assert result.summary["warnings"] == [] and len(snapshot(result, "strikers").points) == 2


def test_a_weight_that_has_not_been_stopped_is_not_passed_in_silence(ldpm):
    result = run(ldpm, box(300, 50, 50) + 'test = { kind = "drop-weight", span = 250, mass = 50, speed = 3, duration = "1 ms" }')
    assert result.curve["striker_speed_m_per_s"].min() > 2
    assert ["stopped the weight" in notice["text"] for notice in result.summary["notices"] if notice["code"] == "still-moving"] == [True]


@pytest.mark.parametrize(("more", "friction"), [("", 0.5), ("material = { crack_friction = 0 }", 0), ("solver = { finite_rotations = false }", None)])
def test_cracks_rub_as_fragments_do(ldpm, more, friction):
    result = run(ldpm, box(300, 50, 50) + f'{more}\ntest = {{ kind = "drop-weight", span = 250, mass = 1, speed = 0.1, duration = "10 us" }}')
    assert tomllib.loads((result.folder / "job.toml").read_text(encoding="utf-8"))["material"].get("crack_friction") == friction


def test_a_striker_waits_for_the_weight_to_be_applied(ldpm):
    result = run(ldpm, box(300, 50, 50) + 'test = { kind = "drop-weight", span = 250, mass = 2, speed = 0.3, duration = "1 ms", gravity = true }')
    weighing, struck = (result.curve[result.curve["stage"] == number] for number in (1, 2))
    assert not weighing["striker_speed_m_per_s"].any() and struck["striker_speed_m_per_s"][0] == approx(0.3, rel=0.01)
    assert result.summary["energy_error"] < 0.01


@pytest.mark.parametrize(("test", "words"), [
    ('kind = "drop-weight", span = 100, speed = 1, duration = 1', "test.mass"),
    ('kind = "compression", displacement = 1, velocity = [0, 0, 1]', "dynamic"),
    ('kind = "compression", load = 1, speed = 1', "needs a displacement"),
    ('kind = "penetration", mass = 1, diameter = 30, speed = "300 kg", duration = 1', "test.speed"),
])
def test_what_cannot_be_run_is_refused(ldpm, test, words):
    assert words in refusal(ldpm, box(120, 60, 60) + f"test = {{ {test} }}")
