"""Members and their details, beside the design codes' mean values and one measured panel."""

import math
from collections.abc import Sequence

import numpy as np
from harness import ROOT
from lab import Result
from laboratory import has_data, table_of
from seeds import SEEDS
from study import Study, study

HEAD = 'datasheet.compressive_strength = {}\nsolver.accuracy = "draft"\n'
STRENGTH = 38  # MPa
TENSILE_STRENGTH = 0.3 * math.pow(STRENGTH - 8, 2 / 3)
STEEL_MODULUS = 200e3
MODULAR_RATIO = STEEL_MODULUS / (21_500 * math.cbrt(STRENGTH / 10))
STATED_BOND = {"5, with 60 MPa and Ø12": 0.22, "2, bonded over 20 diameters †": 0.32}
STUDS = {50: (10, 19), 100: (16, 32), 200: (25, 41)}  # by embedment: the shank and the head of ISO 13918, mm


def on_seeds(s: Study, jobs: Sequence[str], seeds: Sequence[int] = SEEDS) -> list[list[Result]]:
    results = s.run_all([f"seed = {seed}\n{job}" for job in jobs for seed in seeds])
    return [results[start:start + len(seeds)] for start in range(0, len(results), len(seeds))]


def values(results: Sequence[Result], key: str) -> list[float]:
    return [result.summary[key] for result in results]


def mean(results: Sequence[Result], key: str) -> float:
    return float(np.mean(values(results, key)))


def pulled_bar(cover: float, strength: float, diameter: float, bonded: float = 5, stirrups: bool = False) -> str:
    """In the middle of a square prism. The cover and the bonded length are in diameters."""
    side, length = (2 * cover + 1) * diameter, (bonded + 5) * diameter
    ties = ', { layout = "stirrups", cover = 12, pitch = 40, diameter = 6, yield_stress = 500, along = "z" }' if stirrups else ""
    return HEAD.format(strength) + f"""specimen = {{ shape = "box", size = {[side, side, length]} }}
bars = [{{ points = {[[side / 2, side / 2, z] for z in (0, length + 40)]}, diameter = {diameter}, yield_stress = 900, debonded = {[0, 5 * diameter + 40]} }}{ties}]
test = {{ kind = "pull-out", displacement = 2.2, until.load_fallen_to = 0.9 }}
"""


def code_bond(cover: float, strength: float, diameter: float, bonded: float = 5, stirrups: bool = False) -> float:
    """The Model Code's splitting strength, and for a long bar its mean stress in a lap or an anchorage."""
    confinement = 6 * min(0.05, 2 * 28.3 / (diameter * 40)) if stirrups else 0
    factor = math.pow(strength / 25, 0.25) * math.pow(25 / diameter, 0.2)
    if bonded > 5:
        return 54 * factor * math.pow(bonded, 0.55) * math.pow(cover, 0.25) / (4 * bonded)
    return min(2.5 * math.sqrt(strength), 6.5 * factor * (math.pow(cover, 0.33) + confinement))


@study
def cover_splitting(s: Study) -> None:
    cases = {**{f"{cover} †": (cover, STRENGTH, 16, 5, False) for cover in (1, 2, 3, 5)},
             **{f"{cover}, with 25 MPa and Ø20": (cover, 25, 20, 5, False) for cover in (1, 2, 3, 5)},
             **{f"{cover}, with 60 MPa and Ø12": (cover, 60, 12, 5, False) for cover in (1, 2, 3, 5)},
             "2, with stirrups": (2, STRENGTH, 16, 5, True),
             **{f"{cover}, bonded over 20 diameters †": (cover, STRENGTH, 16, 20, False) for cover in (1, 2)}}
    runs = on_seeds(s, [pulled_bar(*case) for case in cases.values()], SEEDS[:2])
    found = {name: mean(results, "bond_strength_MPa") for name, results in zip(cases, runs)}
    for name, case in cases.items():
        s.within(found[name] / code_bond(*case) - 1, 0.2, f"the bond at a cover of {name}", STATED_BOND.get(name))
    s.claim(found["2, with stirrups"] > found["2 †"], "stirrups raise the bond")
    s.table(["cover, in diameters", "Model Code (MPa)", "ldpm (MPa)", "off by"],
            [[name, f"{code_bond(*case):.1f}", f"{found[name]:.1f}", f"{found[name] / code_bond(*case) - 1:+.0%}"] for name, case in cases.items()])


def stud(depth: int) -> str:
    """Its concrete can crack only as far as a cone can reach."""
    half, (shank, head) = 2.4 * depth, STUDS[depth]
    return HEAD.format(STRENGTH) + f"""specimen = {{ shape = "box", size = {[2 * half, 2 * half, 2 * depth]}, symmetry = ["x", "y"] }}
elastic.lattice_box = {[0.2 * depth, 0.2 * depth, 0.6 * depth, 4.6 * depth, 4.6 * depth, 2 * depth]}
bars = [{{ points = {[[half, half, z] for z in (depth, 2.2 * depth)]}, diameter = {shank}, yield_stress = 900, bond = "none", heads = "first", head_diameter = {head} }}]
test = {{ kind = "anchor", displacement = {depth / 20}, until.load_fallen_to = 0.92 }}
"""


@study
def studs(s: Study) -> None:
    depths = list(STUDS)
    loads = [mean(results, "anchor_strength_N") for results in on_seeds(s, [stud(depth) for depth in depths], SEEDS[:2])]
    cones = [16.8 * math.sqrt(STRENGTH) * math.pow(depth, 1.5) for depth in depths]
    for depth, load, cone in zip(depths, loads, cones):
        s.within(load / cone - 1, 0.15, f"the cone at {depth} mm", {200: 0.18}.get(depth))
    s.table(["embedment (mm)", "formula (kN)", "ldpm (kN)", "off by"],
            [[depth, f"{cone / 1000:.1f}", f"{load / 1000:.1f}", f"{load / cone - 1:+.0%}"] for depth, load, cone in zip(depths, loads, cones)])
    s.lines += [f"The load grows with the embedment to the power {np.polyfit(np.log(depths), np.log(loads), 1)[0]:.2f}.", ""]


@study
def wrapped_cylinders(s: Study) -> None:
    thicknesses, strength, efficiency = (0.17, 0.33, 0.5), 2500, 0.586
    jobs = [HEAD.format(STRENGTH) + f"""specimen = {{ shape = "cylinder", diameter = 150, height = 300 }}
sheets = [{{ face = "sides", thickness = {thickness}, young_modulus = 230e3, strength = {strength} }}]
test = {{ kind = "compression", displacement = 9, until.load_fallen_to = 0.7 }}
""" for thickness in thicknesses]
    rows = []
    for thickness, results in zip(thicknesses, on_seeds(s, jobs, SEEDS[:2])):
        found = mean(results, "compressive_strength_MPa")
        expected, whole = (STRENGTH + 3.3 * share * 2 * thickness * strength / 150 for share in (efficiency, 1))
        s.within(found / expected - 1, 0.15, f"the cylinder in {thickness} mm", {0.17: -0.18}.get(thickness))
        s.claim(min(values(results, "broken_bars")) > 0, f"the wrap of {thickness} mm breaks")
        rows.append([thickness, f"{found:.1f}", f"{expected:.1f} ({found / expected - 1:+.0%})", f"{whole:.1f} ({found / whole - 1:+.0%})"])
    s.table(["wrap (mm)", "ldpm (MPa)", "fc + 3.3·p, at Lam and Teng's strain", "the same, at the wrap's whole strength"], rows)


def eurocode_cracks(cover: float, diameter: float, ratio: float, stress: float, bending: bool) -> tuple[float, float]:
    """sr,max and wk of Eurocode 2 (2004), under a short load."""
    spacing = 3.4 * cover + 0.425 * 0.8 * (0.5 if bending else 1) * diameter / ratio
    return spacing, spacing * max(stress - 0.6 * TENSILE_STRENGTH / ratio * (1 + MODULAR_RATIO * ratio), 0.6 * stress) / STEEL_MODULUS


@study
def crack_widths(s: Study) -> None:
    stress, area = 350, math.pi * 16**2 / 4
    tie = HEAD.format(STRENGTH) + f"""specimen = {{ shape = "box", size = [90, 90, 1200] }}
bars = [{{ points = [[45, 45, -20], [45, 45, 1220]], diameter = 16, yield_stress = 500 }}]
test = {{ kind = "tension-stiffening", displacement = 4, until = {{ gauge = "load", above = {stress * area} }} }}
"""
    depth, width = 250 - 25 - 8, 150
    share = MODULAR_RATIO * 2 * area / (width * depth)
    axis = depth * (math.sqrt(share * (2 + share)) - share)
    load = 2 * stress * 2 * area * (depth - axis / 3) / 450
    beam = HEAD.format(STRENGTH) + f"""specimen = {{ shape = "box", size = [1900, {width}, 250], symmetry = ["y"] }}
elastic.lattice_box = [450, 0, 0, 1450, {width}, 250]
bars = [{{ layout = "layer", count = 2, diameter = 16, cover = 25, yield_stress = 500, anchored = true }}]
test = {{ kind = "four-point-bending", span = 1800, shear_span = 450, displacement = 12, until = {{ gauge = "load", above = {load} }} }}
"""
    codes = {"tie": eurocode_cracks(37, 16, area / (90 * 90 - area), stress, False),
             "beam": eurocode_cracks(25, 16, 2 * area / (width * min(2.5 * 33, (250 - axis) / 3)), stress, True)}
    rows = []
    for (name, (spacing, wide)), results in zip(codes.items(), on_seeds(s, [tie, beam], SEEDS[:2])):
        rows.append([name, f"{wide:.2f}", f"{mean(results, 'crack_width_max_mm'):.2f}", f"{spacing:.0f}", f"{spacing / 1.7:.0f}",
                     f"{mean(results, 'crack_spacing_mean_mm'):.0f}"])
    s.table(["member", "wk (mm)", "ldpm's greatest width", "sr,max (mm)", "sr,max/1.7", "ldpm's mean spacing"], rows)


L_PANEL = """datasheet = { compressive_strength = 31, young_modulus = 25850, tensile_strength = 2.65 }
specimen = { shape = "extrusion", axis = "y", length = 100, outline = [[0, 0], [250, 0], [250, 250], [500, 250], [500, 500], [0, 500]] }
elastic.lattice_box = [0, 0, 190, 310, 100, 370]
solver.accuracy = "draft"

[test]
kind = "custom"
supports = [{ on = { face = "bottom" } }]
platens = [{ name = "jack", on = { z = 250, box = [465, 0, 0, 485, 100, 500] }, direction = [0, 0, 1], roller = "y" }]
stages = [{ actions = [{ on = "jack", displacement = 0.6 }] }]
"""


@study
def l_panel(s: Study) -> None:
    if not has_data(s, "plain"):
        return
    measured = table_of("plain/l_panel.csv")
    results, brittle = on_seeds(s, [L_PANEL, L_PANEL.replace("2.65 }", "2.65, fracture_energy = 0.09 }")])
    (axes,) = s.panels(1)
    axes.plot(measured[:, 0], measured[:, 1] / 1000, "C1o-", ms=3, label="measured")
    for result in results:
        axes.plot(result.curve["displacement_mm"], result.curve["load_N"] / 1000, "C0", lw=1, label="ldpm" if result is results[0] else None)
    axes.set(xlabel="Displacement (mm)", ylabel="Load (kN)")
    peak = measured[:, 1].max()
    s.within(mean(results, "peak_load_N") / peak - 1, 0.12, "the panel's peak")
    rows = [(name, np.array(values(some, "peak_load_N"))) for name, some in (("the Model Code's, 135 N/m", results), ("90 N/m", brittle))]
    s.table(["fracture energy", "measured peak (kN)", "ldpm, three seeds", "off by"],
            [[name, f"{peak / 1000:.2f}", f"{peaks.mean() / 1000:.2f} ± {peaks.std(ddof=1) / 1000:.2f}", f"{peaks.mean() / peak - 1:+.1%}"]
             for name, peaks in rows])
    s.figure("The L-shaped panel")


SYMMETRIC = {
    "cylinder in compression": ('"cylinder", diameter = 150, height = 300', 'test = { kind = "compression", displacement = 1.5, until.load_fallen_to = 0.95 }',
                                (["x"], ["x", "y"])),
    "reinforced beam": ('"box", size = [700, 100, 120]', """test = { kind = "four-point-bending", displacement = 3 }
bars = [{ layout = "layer", count = 3, diameter = 6, cover = 18, yield_stress = 500, anchored = true },
        { layout = "stirrups", pitch = 60, diameter = 4, cover = 14, yield_stress = 500 }]""", (["y"], ["x", "y"])),
    "notched beam": ('"box", size = [350, 100, 100], notches = [{ face = "bottom", depth = 30 }]',
                     'test = { kind = "three-point-bending", displacement = 0.3, until.load_fallen_to = 0.9 }', (["y"], ["x", "y"]))}


@study
def symmetry(s: Study) -> None:
    rows = []
    for name, (shape, test, planes) in SYMMETRIC.items():
        jobs = [HEAD.format(STRENGTH) + f"specimen = {{ shape = {shape}, symmetry = {axes} }}\n{test}\n" for axes in ([], *planes)]
        elastic = on_seeds(s, ["solver.elastic = true\n" + job for job in jobs])
        stiffness = [mean(results, "peak_load_N") / mean(results, "displacement_at_peak_mm") for results in elastic]
        peaks = [np.array(values(results, "peak_load_N")) / 1000 for results in on_seeds(s, jobs)]
        for axes, own, peak in zip(([], *planes), stiffness, peaks):
            s.within(own / stiffness[0] - 1, 0.03, f"the stiffness of the {name} with {axes}")
            rows.append([name, " and ".join(axes) or "none", f"{own / stiffness[0] - 1:+.1%}", f"{peak.mean():.4g} ± {peak.std(ddof=1):.2g}",
                         f"{peak.mean() / peaks[0].mean() - 1:+.1%}"])
    s.table(["specimen", "symmetry", "elastic stiffness, three seeds", "peak (kN), three seeds", "against the whole"], rows)


@study
def reversed_beam(s: Study) -> None:
    job = (ROOT / "examples/cycled-beam.toml").read_text()
    down, up = s.run_all([job, job.replace("history = [1, -1]", "history = [-1, 1]")])
    (axes,) = s.panels(1)
    rows = []
    for name, result in (("down, then up", down), ("up, then down", up)):
        loads = result.curve["load_N"] / 1000
        axes.plot(result.curve["displacement_mm"], loads, lw=1, label=name)
        rows.append([name, f"{loads.max():.1f}", f"{-loads.min():.1f}"])
        s.within(-loads.min() / loads.max() - 1, 0.1, f"the beam's strength upward, loaded {name}")
    axes.set(xlabel="Displacement (mm)", ylabel="Load (kN)")
    s.table(["order", "downward (kN)", "upward (kN)"], rows)
    s.figure("A beam under reversed load")
