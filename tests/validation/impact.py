"""The rate effect against the Model Code, and impacts against the laboratory."""

import csv

import numpy as np
from harness import ROOT
from laboratory import MEASURED
from study import Study, study

RATES = (1e-5, 1e-3, 0.1, 1, 10, 100)  # 1/s
SLOWEST_DYNAMIC = 1


def shots_in(name: str) -> list[dict[str, str]]:
    with open(MEASURED / "impact" / name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def code_increase(kind: str, rate: float) -> float:
    if kind == "tension":
        return (rate / 1e-6) ** 0.018 if rate <= 10 else 0.0062 * (rate / 1e-6) ** (1 / 3)
    return max(1, (rate / 30e-6) ** 0.014) if rate <= 30 else 0.012 * (rate / 30e-6) ** (1 / 3)


def rated_job(kind: str, rate: float | None) -> str:
    height, strain = (60, 0.001) if kind == "tension" else (100, 0.008)
    job = f'datasheet = {{ compressive_strength = 38 }}\nspecimen = {{ shape = "cylinder", diameter = 75, height = {height} }}\n'
    test = f'[test]\nkind = "{kind}"\nends = "{"fixed" if kind == "tension" else "sliding"}"\ndisplacement = {strain * height}\n'
    if rate is None or rate < SLOWEST_DYNAMIC:
        return job + test + (f"speed = {rate * height / 1000}" if rate else "")
    # The platen gathers speed over a few crossings of the specimen, or its first wave would break it.
    times = np.linspace(0, 1, 21)[1:]
    start = min(0.5, 4e-5 * rate / strain)
    travel = np.where(times < start, times**2 / (2 * start), times - start / 2)
    return job + 'rate = { bars = true }\nsolver = { mode = "dynamic" }\n' + test + f"history = {travel.tolist()}\ntimes = {(times * strain / rate).tolist()}\n" \
        'gauges = [{ name = "far", kind = "load", of = "bottom" }]'


@study
def rate_effect(s: Study) -> None:
    rows = []
    for kind in ("tension", "compression"):
        static, *rated = s.run_all([rated_job(kind, rate) for rate in (None, *RATES)])
        peaks = [result.summary["peak_load_N"] for result in rated]
        rows.append((f"{kind}, ldpm", *(f"{peak / static.summary['peak_load_N']:.2f}" for peak in peaks)))
        rows.append((f"{kind}, Model Code", *(f"{code_increase(kind, rate):.2f}" for rate in RATES)))
    s.table(("strain rate (1/s)", *(f"{rate:g}" for rate in RATES)), rows)
    crushed, spalled = (result.summary for result in s.run_all([(ROOT / f"examples/{name}.toml").read_text(encoding="utf-8") for name in ("hopkinson", "spalling")]))
    rate = crushed["strain_rate_per_s"]
    s.lines += [f"The example `hopkinson` gives {crushed['compressive_strength_MPa']:.0f} MPa at {rate:.0f}/s, where the Code has {38 * code_increase('compression', rate):.0f} MPa. "
                f"The example `spalling` gives {spalled['spall_strength_MPa']:.1f} MPa, where laboratories find 12 to 15.", ""]


def saatci_job(beam: dict[str, str]) -> str:
    bars = "".join(f"{{ points = [[40, 53, {z}], [4840, 53, {z}]], diameter = 29.85, yield_stress = 464, count = 2, spacing = [0, 144, 0], anchored = true }}, " for z in (53, 357))
    if beam["stirrup_spacing_mm"]:
        bars += f'{{ layout = "stirrups", diameter = 7.02, yield_stress = 605, cover = 30, pitch = {beam["stirrup_spacing_mm"]} }}'
    return f"""datasheet = {{ compressive_strength = {beam["fc_MPa"]} }}
        mix = {{ max_size = 10, resolution = 22 }}
        specimen = {{ shape = "box", size = [4880, 250, 410] }}
        bars = [{bars}]
        test = {{ kind = "drop-weight", span = 3000, diameter = 340, mass = {beam["mass_kg"]}, speed = {beam["speed_m_s"]}, duration = {0.01 if float(beam["mass_kg"]) < 300 else 0.022} }}"""


def ando_job(beam: dict[str, str]) -> str:
    span = 2 * 208 * float(beam["a_over_d"])
    return f"""datasheet = {{ compressive_strength = 33, young_modulus = 23300 }}
        mix = {{ resolution = 16 }}
        specimen = {{ shape = "box", size = [{span + 400}, 150, 250] }}
        bars = [{{ points = [[15, 40, 42], [{span + 385}, 40, 42]], diameter = {beam["bar_mm"]}, yield_stress = 385, count = 2, spacing = [0, 70, 0], anchored = true }}]
        test = {{ kind = "drop-weight", span = {span}, mass = 300, speed = {beam["speed_m_s"]}, duration = {0.008 + 0.006 * float(beam["speed_m_s"])} }}"""


@study
def struck_beams(s: Study) -> None:
    if not (MEASURED / "impact").exists():
        return s.skip("there are no measured data")
    for author, file, job in (("Saatci", "saatci_beams.csv", saatci_job), ("Ando", "ando_beams.csv", ando_job)):
        beams = [beam for beam in shots_in(file) if beam["peak_deflection_mm"]]
        rows, ratios = [], []
        for beam, result in zip(beams, s.run_all([job(beam) for beam in beams]), strict=True):
            summary = result.summary
            ratios.append(summary["peak_deflection_mm"] / float(beam["peak_deflection_mm"]))
            is_moving = any(notice["code"] == "still-moving" for notice in summary["notices"])
            rows.append((beam["beam"] + (", broke" if beam["broke"] == "1" else ""), beam["speed_m_s"], beam["peak_deflection_mm"],
                         f"{summary['peak_deflection_mm']:.1f}" + (", still moving" if is_moving else ""), f"{ratios[-1]:.2f}", f"{summary['solve_seconds']:.0f}"))
        s.lines += [f"**{author}: ldpm over the tests is {np.mean(ratios):.2f} in the mean,** from {min(ratios):.2f} to {max(ratios):.2f}.", ""]
        s.table(("beam", "speed (m/s)", "measured (mm)", "ldpm (mm)", "ratio", "time (s)"), rows)
    return None


@study
def struck_beam_causes(s: Study) -> None:
    if not (MEASURED / "impact").exists():
        return s.skip("there are no measured data")
    changes = {"the defaults": "", "no friction in the cracks": "material = { crack_friction = 0 }", "five times the rate effect": "rate = { sensitivity = 0.1 }"}
    beams = [(beam, job) for name, file, job in (("SS0a-1", "saatci_beams.csv", saatci_job), ("A24-3", "ando_beams.csv", ando_job))
             for beam in shots_in(file) if beam["beam"] == name]
    results = iter(s.run_all([f"{job(beam)}\n{change}" for beam, job in beams for change in changes.values()]))
    s.table(("beam", "measured (mm)", *changes),
            [(beam["beam"], beam["peak_deflection_mm"], *(f"{next(results).summary['peak_deflection_mm']:.1f}" for _ in changes)) for beam, _ in beams])
    return None


def hanchak_job(speed: float) -> str:
    return f"""datasheet = {{ compressive_strength = 48 }}
        material = {{ density = 2440 }}
        mix = {{ max_size = 9.5 }}
        specimen = {{ shape = "cylinder", diameter = 360, height = 178 }}
        [test]
        kind = "penetration"
        mass = 0.5
        diameter = 25.4
        nose_length = 42.1
        speed = {speed}
        duration = {0.7 / speed}
        supports = [{{ on = {{ face = "sides" }}, hold = ["ux", "uy"] }}]"""


@study
def perforated_slabs(s: Study) -> None:
    if not (MEASURED / "impact").exists():
        return s.skip("there are no measured data")
    shots = shots_in("shots.csv")
    speeds = np.array([float(shot["striking_m_s"]) for shot in shots])
    results = [result.summary for result in s.run_all([hanchak_job(speed) for speed in speeds])]
    left = np.array([result["residual_speed_m_per_s"] for result in results])
    measured = np.array([float(shot["residual_m_s"]) for shot in shots])
    s.table(("striking (m/s)", "measured (m/s)", "ldpm (m/s)", "ratio", "time (s)"),
            [(f"{speed:.0f}", f"{lab:.0f}", f"{own:.0f}", f"{own / lab:.2f}" if lab else "", f"{result['solve_seconds']:.0f}")
             for speed, lab, own, result in zip(speeds, measured, left, results, strict=True)])
    is_through = np.array([result["penetration_mm"] > 178 + 42.1 for result in results])
    limits = [np.sqrt(speeds**2 - residual**2)[through][0] for residual, through in ((left, is_through), (measured, measured > 0))]
    s.lines += [f"The slowest shot that gets through gives a ballistic limit of {limits[0]:.0f} m/s from its loss of energy, against {limits[1]:.0f} m/s in the tests.", ""]
    return None


@study
def cost_of_large_motions(s: Study) -> None:
    rows = []
    for name, duration in (("drop-weight", 0.003), ("hopkinson", 0.00025)):
        settings = {"test.duration": duration, "output.snapshots": "false", "material.crack_friction": 0.5}
        small, finite = (s.run(ROOT / f"examples/{name}.toml", {**settings, "solver.finite_rotations": choice}, threads=1).summary for choice in ("false", "true"))
        step = [(summary["solve_seconds"] - summary["setup_seconds"]) / summary["steps"] for summary in (small, finite)]
        rows.append((f"`{name}`", f"{step[1] / step[0]:.2f}"))
    s.table(("example", "a step with finite rotations and contacts, over one without"), rows)
