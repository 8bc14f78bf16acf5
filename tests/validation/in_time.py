"""Creep and shrinkage against the Model Code and the laboratory."""

import csv

import code_in_time as code
import numpy as np
from harness import ROOT
from laboratory import MEASURED
from study import Study, study

DAYS = (10, 30, 100, 1000, 10000)


def rows_of(name: str) -> list[dict[str, str]]:
    with open(MEASURED / "time" / name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def at_days(result, column: str, days) -> np.ndarray:
    held = result.curve[result.curve["age_d"] > result.curve["age_d"][0]]
    return np.interp(np.log(days), np.log(held["age_d"] - result.curve["age_d"][0]), held[column])


@study
def code_in_time_curves(s: Study) -> None:
    cases = [(size, humidity) for size in (75, 150) for humidity in (0.5, 0.8)]
    head = 'datasheet = { compressive_strength = 38, young_modulus = 33550 }\nspecimen = '
    prisms = s.run_all([head + f'{{ shape = "box", size = [{size}, {size}, {4 * size}], symmetry = ["z"] }}\n'
                        f'test = {{ kind = "shrinkage", duration = "10000 d", exposures = [{{ on = {{ face = "sides" }}, humidity = {humidity} }}] }}' for size, humidity in cases])
    cylinders = s.run_all([head + f'{{ shape = "cylinder", diameter = {size}, height = {2 * size} }}\n'
                           f'test = {{ kind = "creep", duration = "10000 d", load = {12 * np.pi * size**2 / 4}, humidity = {humidity} }}' for size, humidity in cases])
    rows = []
    for (size, humidity), prism, cylinder in zip(cases, prisms, cylinders, strict=True):
        shrinkage = code.shrinkage(38, 28, np.array(DAYS), humidity, size / 2)
        loaded = 12 / 33550 * code.compliance(38, 28, np.array(DAYS), humidity, size / 2) + shrinkage
        for name, result, expected in (("drying prism", prism, shrinkage), ("loaded cylinder", cylinder, loaded)):
            ratios = at_days(result, "strain", DAYS) / expected
            rows.append((name, size, f"{humidity:.0%}", *(f"{ratio:.2f}" if abs(ratio - 1) <= 0.15 else f"**{ratio:.2f}**" for ratio in ratios)))
    s.table(("specimen", "width (mm)", "humidity", *(f"{day} d" for day in DAYS)), sorted(rows))


def creep_job(test: dict[str, str], days: float, ageing: str = "") -> str:
    """The stress is even, so a small cylinder creeps as the real one."""
    return f"""datasheet = {{ compressive_strength = {test["fc28_MPa"]} }}
        specimen = {{ shape = "cylinder", diameter = 75, height = 150 }}
        ageing = {{ age = {test["age_at_loading_days"]}, shrinkage_factor = 0{ageing} }}
        test = {{ kind = "creep", humidity = 1, load = {float(test["stress_MPa"]) * np.pi * 75**2 / 4}, duration = "{days} d" }}"""


@study
def measured_compliances(s: Study) -> None:
    if not (MEASURED / "time").exists():
        return s.skip("there are no measured data")
    tests = rows_of("creep_tests.csv")
    curves = {test["test"]: np.array([(float(row["days_under_load"]), float(row["compliance_1e-6_per_MPa"]))
                                      for row in rows_of("creep_curves.csv") if row["test"] == test["test"] and float(row["days_under_load"]) > 0]).T for test in tests}
    # Each concrete is fitted at the age nearest to 28 days.
    fitted = {test["test"]: min((other for other in tests if other["fc28_MPa"] == test["fc28_MPa"]), key=lambda other: abs(float(other["age_at_loading_days"]) - 28)) for test in tests}
    jobs = []
    for test in tests:
        basis = fitted[test["test"]]
        days, values = curves[basis["test"]]
        measured = f', compliance = {{ age = {basis["age_at_loading_days"]}, days = {days.tolist()}, values = {values.tolist()} }}'
        jobs += [creep_job(test, curves[test["test"]][0].max(), more) for more in ("", measured)]
    results = s.run_all(jobs)
    rows = []
    for i, test in enumerate(tests):
        days, values = curves[test["test"]]
        ratios = [1e6 * at_days(result, "strain", days) / float(test["stress_MPa"]) / values for result in results[2 * i: 2 * i + 2]]
        cells = [f"{ratio.mean():.2f} ({ratio.min():.2f} to {ratio.max():.2f})" for ratio in ratios]
        rows.append((test["author"], test["fc28_MPa"], test["age_at_loading_days"], cells[0], cells[1] + (", fitted" if fitted[test["test"]] is test else "")))
    s.table(("tests", "fc (MPa)", "loaded at (d)", "from the datasheet", "from one creep test"), rows)
    return None


def gilbert_beam(load: float) -> str:
    return f"""datasheet = {{ compressive_strength = 24.8 }}
        mix = {{ resolution = 16 }}
        specimen = {{ shape = "box", size = [3800, 250, 348], symmetry = ["x", "y"] }}
        bars = [{{ points = [[20, 48, 48], [3780, 48, 48]], diameter = 16, yield_stress = 500, count = 2, spacing = [0, 154, 0], anchored = true }}]
        ageing = {{ age = 14 }}
        [test]
        kind = "four-point-bending"
        span = 3500
        gravity = true
        stages = [{{ actions = [{{ on = "top", load = {load} }}] }}, {{ duration = "380 d" }}]
        exposures = [{{ on = {{ face = "all" }}, humidity = 0.6 }}]
        gauges = [{{ name = "middle", kind = "motion", on = {{ face = "top", x = 1900 }}, dof = "uz", factor = -1 }}]"""


@study
def sustained_beams(s: Study) -> None:
    if not (MEASURED / "time").exists():
        return s.skip("there are no measured data")
    loads = {"B1-a": 18600, "B1-b": 11800}
    (axes,) = s.panels(1)
    rows = []
    for name, result in zip(loads, s.run_all([gilbert_beam(load) for load in loads.values()]), strict=True):
        ages, sags = np.array([(float(row["age_days"]), float(row["deflection_mm"])) for row in rows_of("sustained_beams.csv") if row["beam"] == name]).T
        (line,) = axes.plot(result.curve["age_d"], result.curve["middle_mm"], label=name)
        axes.plot(ages, sags, ".", color=line.get_color())
        later = ages > 14.5
        rows.append((name, *(f"{at_days(result, 'middle_mm', [day])[0]:.1f} ({np.interp(14 + day, ages[later], sags[later]):.1f})" for day in (3, 30, 100, 378))))
    axes.set(xlabel="age (days)", ylabel="deflection (mm)")
    s.table(("beam", "3 d", "30 d", "100 d", "378 d"), rows)
    s.figure("Lines are ldpm's, and dots are measured")
    return None


@study
def ring_and_cost(s: Study) -> None:
    ring, beam = ((ROOT / f"examples/{name}.toml").read_text(encoding="utf-8") for name in ("ring", "sustained-beam"))
    crept, rigid = (result.summary["age_at_cracking_d"] for result in s.run_all([ring, ring + "[ageing]\ncreep_factor = 0\n"]))
    s.claim(crept > rigid, "the ring cracks later with creep")
    unaged = beam[: beam.index("[ageing]")] + '[test]\nkind = "three-point-bending"\nspan = 900\n'
    loaded, broken = (s.run(unaged + end, threads=1).summary for end in ('load = "13 kN"', "displacement = 5"))
    s.claim(broken["peak_reached"], "the short test passes its peak")
    usual, fine = (s.run(beam, {"ageing.steps_per_decade": steps}, threads=1) for steps in (10, 20))
    s.table(("check", "result"), [
        ("the ring's age at cracking, with and without creep", f"{crept:.1f} and {rigid:.1f} days"),
        ("fifty years of the cracked beam, over its short test to failure", f"{usual.summary['solve_seconds'] / broken['solve_seconds']:.1f} times the time"),
        ("the same, over its loading alone", f"{usual.summary['solve_seconds'] / loaded['solve_seconds']:.1f} times the time"),
        ("its last deflection with half the step", f"{fine.curve['displacement_mm'][-1] / usual.curve['displacement_mm'][-1] - 1:+.1%}")])
