"""No section carries more than its steel and its concrete can, however its bars are bonded or anchored."""

import json
import random

import numpy as np
import pytest
from lab import refusal, run, snapshot
from pytest import approx

CONCRETE = 'preset = "concrete-benchmark"\nmix = { min_size = 6, max_size = 10 }\nsolver.accuracy = "draft"\n'
NOTCHED = CONCRETE + 'specimen = { shape = "box", size = [50, 40, 70], notches = [{ face = "left", depth = 10 }, { face = "right", depth = 10 }] }\n'
PULL = 'test = { kind = "tension", displacement = 1 }\n'
# What a crack that is a millimetre wide may still carry by rubbing, over the plain specimen's strength.
RUBBING = 0.05


def bar(**keys):
    return "[[bars]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())


def area(diameter):
    return np.pi * diameter**2 / 4


def warnings_of(ldpm, job):
    (ldpm.folder / "checked.toml").write_text(job)
    return json.loads(ldpm("check", "checked.toml", "--json").stdout).get("warnings", [])


def random_bar(draw, y):
    """It crosses the notched section, and ends in the concrete or in the grips."""
    low, high = draw.choice([(0, 70), (8, 62), (0, 55)])
    return {
        "points": [[draw.uniform(18, 32), y, low], [draw.uniform(18, 32), y, high]],
        "diameter": draw.uniform(2, 10),
        "yield_stress": draw.choice([10, 30, 100]),
        "young_modulus": draw.choice([1e3, 5e4, 2e5]),
        "bond": draw.choice(["perfect", "perfect", "good", "none"]),
        "anchored": draw.random() < 0.5,
    }


@pytest.mark.parametrize("seed", range(1, 9))
def test_no_cut_of_a_random_job_carries_more_than_its_steel_and_its_concrete(ldpm, seed):
    draw = random.Random(seed)
    bars = [random_bar(draw, y) for y in draw.choice([[20], [12, 28]])]
    steel = sum(area(keys["diameter"]) * keys["yield_stress"] for keys in bars)
    job = f"seed = {seed}\n{NOTCHED}{PULL}"
    plain = run(ldpm, job, name="plain").summary["peak_load_N"]
    result = run(ldpm, job + "".join(bar(**keys) for keys in bars))
    # A stiff bar evens out the stresses at the notches, which may raise the concrete's own share by a tenth.
    assert result.summary["peak_load_N"] < 1.1 * plain + steel
    assert result.curve["load_N"][-1] < RUBBING * plain + steel


@pytest.mark.parametrize("grip", [{"bond": "perfect"}, {"bond": "none", "anchored": True}])
def test_a_crack_carries_just_the_yield_force_of_its_bar(ldpm, grip):
    result = run(ldpm, NOTCHED + PULL + bar(points=[[25, 20, 3], [25, 20, 67]], diameter=2, yield_stress=500, **grip))
    assert result.curve["load_N"][-1] == approx(500 * area(2), rel=0.1)
    assert result.summary["energy_error"] < 0.01


@pytest.mark.parametrize("kind", ["pull-out", "tension-stiffening"])
def test_a_bar_that_is_gripped_at_the_face_carries_only_its_yield_force(ldpm, kind):
    job = CONCRETE + f'specimen = {{ shape = "box", size = [40, 40, 40] }}\ntest = {{ kind = "{kind}", displacement = 0.05 }}\n'
    result = run(ldpm, job + bar(points=[[20, 20, 0], [20, 20, 40]], diameter=6, yield_stress=10, bond="perfect"))
    assert result.summary["peak_load_N"] == approx(10 * area(6), rel=0.01)


def test_a_broken_bar_carries_nothing_and_is_shown(ldpm):
    result = run(ldpm, NOTCHED + PULL + bar(points=[[25, 20, 0], [25, 20, 70]], diameter=4, yield_stress=500, rupture_strain=0.01, bond="perfect"))
    assert result.summary["broken_bars"] == 1 and snapshot(result, "bars").cell_data["broken"][0].sum() >= 1
    rung_out = result.curve["load_N"][result.curve["displacement_mm"] > 0.5].mean()  # The break sets the halves ringing.
    assert abs(rung_out) < RUBBING * result.summary["peak_load_N"]


def test_a_bar_that_lies_in_a_crack_does_not_stitch_it(ldpm):
    plain = run(ldpm, NOTCHED + PULL, name="plain").summary["peak_load_N"]
    result = run(ldpm, NOTCHED + PULL + bar(points=[[25, 0, 35], [25, 40, 35]], diameter=8, yield_stress=500, bond="perfect"))
    assert result.curve["load_N"][-1] < RUBBING * plain


def test_a_stiff_dowel_crushes_the_concrete_at_five_times_its_strength(ldpm):
    """A rigid bar is moved sideways through concrete that cannot crack."""
    job = CONCRETE.replace('accuracy = "draft"', "elastic = true") + """specimen = { shape = "box", size = [40, 40, 40] }
      [test]
      kind = "custom"
      supports = [{ on.face = "left" }]
      platens = [{ name = "jack", on.bar = "bar1", direction = [-1, 0, 0] }]
      stages = [{ actions = [{ on = "jack", displacement = 0.3 }] }]
    """
    result = run(ldpm, job + bar(points=[[20, 20, 0], [20, 20, 40]], diameter=10, yield_stress=500) + "bond.concrete_strength = 30")
    assert result.curve["load_N"][-1] == approx(5 * 30 * 10 * 40, rel=0.01) and result.summary["energy_error"] < 0.01


STUD = CONCRETE.replace('accuracy = "draft"', "elastic = true") + """specimen = { shape = "box", size = [40, 40, 160] }
  [test]
  kind = "custom"
  supports = [{ on.face = "bottom" }]
  platens = [{ name = "jack", on = { bar = "bar1", near = [20, 20, 200] }, direction = [0, 0, 1] }]
  stages = [{ actions = [{ on = "jack", load = 1000 }] }]
  gauges = [{ name = "shank", kind = "bar-force", at = [20, 20, 90] }]
"""


@pytest.mark.parametrize("top, keys, force", [
    (180, {"anchored": True}, 1000),
    (160, {"anchored": True}, 1000),
    (150, {"anchored_end": "first"}, 1000),
    (150, {"anchored_end": "last"}, 0),
])
def test_an_anchor_holds_only_the_buried_end_that_it_names(ldpm, top, keys, force):
    result = run(ldpm, STUD + bar(points=[[20, 20, 20], [20, 20, top]], diameter=4, yield_stress=900, bond="none", **keys))
    assert result.curve["shank_N"][-1] == approx(force, abs=10)


def test_a_tendon_is_anchored_on_the_faces_where_it_ends(ldpm):
    test = 'test = { kind = "compression", ends = "sliding", load = 1, gauges = [{ name = "tendon", kind = "bar-force", at = [80, 20, 20] }] }\n'
    job = CONCRETE.replace('accuracy = "draft"', "elastic = true") + 'specimen = { shape = "box", size = [160, 40, 40] }\n' + test
    tendon = {"diameter": 3, "yield_stress": 1600, "prestress": 1000, "bond": "none", "anchored": True}
    result = run(ldpm, job + bar(points=[[0, 20, 20], [160, 20, 20]], **tendon))
    # The concrete shortens, and yields around the anchors, by less than a tenth of the tendon's stretch.
    assert 0.9 < result.curve["tendon_N"][-1] / (1000 * area(3)) < 1
    assert "an anchor holds nothing in the air" in refusal(ldpm, job + bar(points=[[-20, 20, 20], [160, 20, 20]], **tendon))


CUBE = CONCRETE + 'specimen = { shape = "box", size = [40, 40, 40] }\n' + PULL
UPRIGHT = {"points": [[20, 20, 0], [20, 20, 40]], "diameter": 6, "yield_stress": 500}


@pytest.mark.parametrize("bars, words", [
    ([{}, {}], "bars[1] overlaps bars[0]"),
    ([{}, {"points": [[23, 20, 35], [22, 21, 5]]}], "bars[1] overlaps bars[0]"),
    ([{"points": [[20, 20, 0], [20, 20, 30]], "count": 2, "spacing": [0, 0, 10]}], "bars[0] overlaps itself"),
    ([{"points": [[20, 20, 5], [20, 20, 35], [20, 20, 15]]}], "bars[0] overlaps itself"),
    ([{"points": [[20, 0, 0], [20, 0, 40]]}], "bars[0] lies on a face"),
    ([{}, {"points": [[1, 20, 0], [1, 20, 40]]}], "bars[1] lies on a face"),
    ([{"points": [[20, 20, -10], [20, 20, 50]], "anchored": True}], "bars[0].anchored holds nothing"),
    ([{"points": [[20, 20, 10], [20, 20, 50]], "anchored_end": "last"}], "bars[0].anchored_end holds nothing"),
    ([{}, {"points": [[26, 20, 0], [26, 20, 40]]}], None),
    ([{}, {"points": [[0, 20, 20], [40, 20, 20]]}], None),
    ([{"points": [[-10, 20, 0], [50, 20, 40]]}], None),
])
def test_bars_that_cannot_be_built_are_warned_of_and_others_are_not(ldpm, bars, words):
    warnings = warnings_of(ldpm, CUBE + "".join(bar(**{**UPRIGHT, **keys}) for keys in bars))
    assert [words in warning for warning in warnings] == [True] if words else warnings == []


@pytest.mark.parametrize("keys, words", [
    ({"diameter": 41}, "bars[0].diameter is 41 mm, so the bar is wider than the specimen"),
    ({"anchored": True, "anchored_end": "first"}, "give only one of them"),
])
def test_impossible_bars_are_refused(ldpm, keys, words):
    assert words in refusal(ldpm, CUBE + bar(**{**UPRIGHT, **keys}))
