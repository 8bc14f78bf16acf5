"""What a job asks for in vain, and what goes wrong in its rig, is said; what is no strength is not shown as one."""

import pytest
from lab import Result, run
from pytest import approx

CUBE = 'shape = "box", size = [40, 40, 40]'
BEAM = 'shape = "box", size = [200, 30, 50]'
PUSH = 'kind = "compression", displacement = 0.1'


def job(specimen, test, more="", preset="concrete-benchmark"):
    return f'preset = "{preset}"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\noutput.snapshots = false\n{more}\n'


def check(ldpm, text):
    (ldpm.folder / "job.toml").write_text(text)
    return ldpm("check", "job.toml").stderr


@pytest.mark.parametrize("test, key", [
    (PUSH + ', duration = "2 h"', "test.duration"),
    (PUSH + ", history = [1, 1], times = [1, 900]", "test.times"),
    ('kind = "tension", stages = [{ actions = [{ on = "top", load = 1 }], duration = 60 }]', "test.stages[0].duration"),
    (PUSH + ', pressures = [{ name = "jacket", on = { face = "sides" } }]', "test.pressures[0]"),
])
def test_a_key_with_no_effect_is_named(ldpm, test, key):
    assert f"{key} has no effect" in check(ldpm, job(CUBE, test))


def test_time_has_an_effect_in_a_dynamic_run(ldpm):
    assert "warning" not in check(ldpm, job(CUBE, PUSH + ", duration = 0.01", 'solver.mode = "dynamic"'))


@pytest.mark.parametrize("more, words", [
    ("mix = { min_size = 10, max_size = 20 }", "C30/37-v1 was fitted with aggregate of 8 to 16 mm, and holds only roughly for 10 to 20 mm"),
    ("mix.min_size = 5", "for 5 to 16 mm"),
    ("mix = { sieve_sizes = [4, 8, 12], sieve_passing = [50, 80, 100] }", "for 4 to 12 mm"),
    ("mix.cement = 350", None),
    ("mix.min_size = 5\nmaterial.tensile_strength = 2.5", None),
])
def test_an_old_strength_class_with_another_aggregate_is_queried(ldpm, more, words):
    shown = check(ldpm, job('shape = "box", size = [60, 60, 60]', PUSH, more, "C30/37-v1"))
    assert words in shown if words else "warning" not in shown


def test_a_fit_may_start_from_a_strength_class_with_another_aggregate(ldpm):
    fit = 'preset = "C30/37"\nmix = { min_size = 12, max_size = 24 }\ndatasheet.compressive_strength = 45\n'
    assert "warning" not in check(ldpm, fit)


@pytest.mark.parametrize("test, is_reached", [
    ("load = 300", False),
    ("displacement = 0.004, history = [0.5, -1]", False),
    ('strains = [{ name = "dry", face = "top", depth = 25 }], stages = [{ actions = [{ on = "top", load = 300 }] }, '
     '{ actions = [{ on = "dry", strain = -1e-4 }, { on = "top", load = 200 }] }]', False),
    ("displacement = 0.2, until.load_fallen_to = 0.9", True),
])
def test_only_a_run_with_a_peak_shows_a_strength(ldpm, test, is_reached):
    (ldpm.folder / "job.toml").write_text(job(BEAM, f'kind = "three-point-bending", {test}', 'solver.accuracy = "draft"'))
    shown = ldpm("run", "job.toml", "--out", "out").stdout
    summary = Result.read(ldpm.folder / "out").summary
    assert summary["peak_reached"] is is_reached
    assert ("strength" in shown) == ("Fracture energy" in shown) == is_reached
    assert {"flexural_strength_MPa", "fracture_energy_J_per_m2"} <= summary.keys()


def test_broken_bars_are_shown(ldpm):
    bar = "[[bars]]\npoints = [[20, 20, -10], [20, 20, 50]]\ndiameter = 2\nyield_stress = 300\nrupture_strain = 0.005"
    (ldpm.folder / "job.toml").write_text(job(CUBE, 'kind = "tension-stiffening", displacement = 0.6', f'solver.accuracy = "draft"\n{bar}'))
    assert "1 bar broke" in ldpm("run", "job.toml", "--out", "out").stdout


PATCH = 'on = { face = "top", box = [25, 25, 50, 45, 45, 50] }'
BASE = 'on = { face = "bottom" }'


@pytest.mark.parametrize("platen, support, history, torn", [
    (PATCH, BASE, [-1, 0], ['the platen "p"']),
    (BASE, PATCH, [-1], ['the support "s"']),
    (PATCH, BASE, [1], []),
])
def test_a_part_that_tears_off_is_named(ldpm, platen, support, history, torn):
    test = (f'kind = "custom", platens = [{{ name = "p", {platen} }}], supports = [{{ name = "s", {support} }}], '
            f'stages = [{{ actions = [{{ on = "p", displacement = 0.15, history = {history} }}] }}]')
    warnings = run(ldpm, job('shape = "box", size = [70, 70, 50]', test, 'solver.accuracy = "draft"', "C30/37")).summary["warnings"]
    assert [warning.partition(" has torn off")[0] for warning in warnings if "torn off" in warning] == torn


def test_a_prestress_leaves_the_yield_point_and_the_numbers_of_stages_alone(ldpm):
    test = 'kind = "triaxial", pressure = 10, displacement = 0.6, gauges = [{ name = "own", kind = "strain", from_stage = 1 }]'
    bar = 'solver.accuracy = "draft"\n[[bars]]\npoints = [[20, 20, 3], [20, 20, 37]]\ndiameter = 3\nyield_stress = 500\n'
    plain, stressed = (run(ldpm, job(CUBE, test, bar + more, "C30/37")) for more in ("", "prestress = 100"))
    # The bar presses on the section with under 0.5 MPa.
    for key in ("yield_p_MPa", "yield_q_MPa"):
        assert stressed.summary[key] == approx(plain.summary[key], rel=0.03)
    assert "dilatancy_ratio" in stressed.summary and not stressed.curve["own"][stressed.curve["stage"] == 1].any()
