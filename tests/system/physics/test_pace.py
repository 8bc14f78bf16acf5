"""The quasi-static solver's pace, what it says of a collapse, and control by a gauge."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
from lab import curve_distance, run
from pytest import approx

BRITTLE = 'preset = "concrete-2011-a"\nmix = { cement = 300, water_cement_ratio = 0.5, min_size = 6, max_size = 12 }\n'
# It stores more energy at its peak than its crack can take, so it snaps back.
LONG_BAR = BRITTLE + """specimen = { shape = "box", size = [60, 25, 700], notches = [{ face = "left", depth = 12 }, { face = "right", depth = 12 }] }
[test]
kind = "tension"
gauges = [{ name = "opening", kind = "extension", from = [30, 12, 325], to = [30, 12, 375] }]
"""


def beam(depth, more="", preset="concrete-benchmark", thickness=30):
    return f"""preset = "{preset}"
        specimen = {{ shape = "box", size = [{4 * depth}, {thickness}, {depth}], notches = [{{ face = "bottom", depth = {0.3 * depth} }}] }}
        test = {{ kind = "three-point-bending", displacement = {0.004 * depth}{more} }}"""


def dashed_lines(result):
    return [line for line in ElementTree.parse(result.folder / "curve.svg").iter() if "stroke-dasharray" in line.attrib]


def test_accuracy_trades_steps_for_error_and_a_sound_run_has_no_doubt(ldpm):
    draft, normal, fine = (run(ldpm, beam(50), "--set", f"solver.accuracy={level}", name=level) for level in ("draft", "normal", "fine"))
    slow = run(ldpm, beam(50), "--set", f"solver.steps={10 * normal.summary['steps']}", name="slow")
    assert draft.summary["steps"] < normal.summary["steps"] < fine.summary["steps"]
    assert curve_distance(fine, slow) < curve_distance(draft, slow)
    assert curve_distance(normal, slow) <= 0.01
    assert normal.summary["peak_load_N"] == approx(slow.summary["peak_load_N"], rel=0.005)
    assert normal.curve["load_N"][-1] == approx(slow.curve["load_N"][-1], abs=0.01 * slow.summary["peak_load_N"])
    assert normal.summary["warnings"] == [] and "pace_dependent_from_mm" not in normal.summary and not dashed_lines(normal)


def test_a_beam_three_times_the_size_takes_under_twice_the_steps(ldpm):
    small, large = (run(ldpm, beam(depth, ", until = { load_fallen_to = 0.9 }")).summary["steps"] for depth in (40, 120))
    assert large < 2 * small


def test_a_collapse_is_marked_from_the_peak_on(ldpm):
    result = run(ldpm, LONG_BAR + "displacement = 0.08")
    summary = result.summary
    assert summary["displacement_at_peak_mm"] <= summary["pace_dependent_from_mm"] < 0.08
    (warning,) = summary["warnings"]
    assert "depends on the pace of loading" in warning and "test.control" in warning
    assert len(dashed_lines(result)) == 1


def test_control_by_a_gauge_follows_snap_back(ldpm):
    result = run(ldpm, LONG_BAR + 'control = "opening"\ndisplacement = 0.04')
    curve = result.curve
    assert np.all(np.diff(curve["opening_mm"]) > 0) and curve["opening_mm"][-1] == approx(0.04)
    travel = curve["displacement_mm"]
    assert np.max(np.maximum.accumulate(travel) - travel) > 0.1 * result.summary["displacement_at_peak_mm"]
    assert result.summary["warnings"] == []


@pytest.mark.parametrize("job", [beam(50), beam(80, preset="csl-ballatore", thickness=60), beam(1, preset="bleurswiller-sandstone", thickness=0.8)],
                         ids=["concrete", "struts", "rock"])
def test_a_stable_beam_gives_one_curve_under_either_control(ldpm, job):
    pushed = run(ldpm, job, name="pushed").curve
    opened = run(ldpm, job, "--set", "test.control=cmod", "--set", f"test.displacement={pushed['cmod_mm'][-1]}").curve
    errors = np.interp(pushed["cmod_mm"], opened["cmod_mm"], opened["load_N"]) - pushed["load_N"]
    assert np.sqrt(np.mean(errors**2)) <= 0.01 * pushed["load_N"].max()


def test_a_dynamic_run_has_no_control_by_a_gauge(ldpm):
    (ldpm.folder / "job.toml").write_text(beam(50, ', control = "cmod", duration = 0.01'))
    assert "test.control" in ldpm("check", "job.toml", "--set", "solver.mode=dynamic", expect=2).stderr


MEMBER = """preset = "C30/37"
specimen = { shape = "box", size = [800, 80, 120], symmetry = ["x", "y"] }
bars = [{ layout = "layer", count = 2, diameter = 6, cover = 18, yield_stress = 500, anchored = true }]
solver.accuracy = "draft"
"""


def test_a_member_that_yields_has_no_warning_and_the_peak_of_a_slow_run(ldpm):
    job = MEMBER + 'test = { kind = "four-point-bending", displacement = 6 }'
    quick = run(ldpm, job).summary
    slow = run(ldpm, job, "--set", f"solver.steps={10 * quick['steps']}", name="slow").summary
    assert quick["warnings"] == [] and quick["peak_reached"]
    assert quick["peak_load_N"] == approx(slow["peak_load_N"], rel=0.03)
    assert 0 < quick["serial_seconds"] < quick["mesh_seconds"] + quick["solve_seconds"]


@pytest.mark.parametrize("load", [2000, 12000], ids=["uncracked", "cracked"])
def test_the_steps_under_load_control_are_foreseen_within_a_factor_of_three(ldpm, load):
    steps = run(ldpm, MEMBER + f'test = {{ kind = "four-point-bending", load = {load} }}').summary["steps"]
    assert 1 / 3 < int(json.loads(ldpm("check", "out.toml", "--json").stdout)["estimate"]["steps"]) / steps < 3


def test_a_member_that_is_stopped_by_its_first_crack_says_so(ldpm):
    summary = run(ldpm, MEMBER + 'test = { kind = "three-point-bending", displacement = 6, until.load_fallen_to = 0.97 }').summary
    assert summary["displacement_at_peak_mm"] < 0.5
    assert [notice["code"] for notice in summary["notices"]] == ["stopped-at-crack"]
