"""The jobs on which the quasi-static solver's pace is judged."""

from pathlib import Path

from harness import ROOT

BRITTLE = "concrete-2011-a"  # Its characteristic length is a quarter of the benchmark concrete's.
MIX = "mix = { cement = 300, water_cement_ratio = 0.5, min_size = 6, max_size = 12 }"


def job(specimen: str, test: str, preset: str = "concrete-benchmark", seed: int = 1, more: str = "") -> str:
    return f'seed = {seed}\npreset = "{preset}"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\n{more}\n'


def box(x: float, y: float, z: float, notch: float = 0) -> str:
    return f'shape = "box", size = [{x}, {y}, {z}]' + (f', notches = [{{ face = "bottom", depth = {notch} }}]' if notch else "")


def cylinder(diameter: float, height: float) -> str:
    return f'shape = "cylinder", diameter = {diameter}, height = {height}'


def notched_beam(depth: float, more: str = "") -> str:
    return job(box(5 * depth, 40, depth, 0.3 * depth), f'kind = "three-point-bending", displacement = {0.004 * depth}{more}')


EXAMPLES = ("cube-compression", "cylinder-tension", "dogbone-tension", "three-point-bending", "four-point-bending", "splitting",
            "four-point-shear", "tension-shear", "triaxial", "hydrostatic", "uniaxial-strain", "sandstone-triaxial",
            "cyclic-compression", "coupled-beam")

# The solver's constants were chosen with these in view.
TUNING: dict[str, str | Path] = {
    **{name: ROOT / f"examples/{name}.toml" for name in EXAMPLES},
    "friction cylinder": job(cylinder(75, 150), 'kind = "compression", ends = "friction", displacement = 1', seed=3),
    "sliding cylinder": job(cylinder(75, 150), 'kind = "compression", ends = "sliding", displacement = 0.8', seed=3),
    "brittle tension": job(box(60, 60, 100), 'kind = "tension", displacement = 0.06', BRITTLE, more=MIX),
    "beam, 500 mm": notched_beam(100),
}

# These were chosen afterwards, and no constant has changed since.
HELD_OUT: dict[str, str | Path] = {
    **{name: ROOT / f"examples/{name}.toml" for name in ("biaxial", "semi-circular-bend", "cmod-control", "custom-torsion")},
    "beam, 1000 mm": notched_beam(200),
    "brittle prism, friction": job(box(60, 60, 140), 'kind = "compression", ends = "friction", displacement = 0.6', "concrete-2011-c", 7, MIX),
    "strut beam": job(box(400, 80, 100, 35), 'kind = "three-point-bending", displacement = 0.4', "csl-ballatore", 4),
    "strut cylinder": job(cylinder(100, 200), 'kind = "compression", ends = "friction", displacement = 0.8', "csl-ballatore", 5),
    "sandstone, hinged": job(cylinder(1.6, 3.2), 'kind = "compression", hinged = true, displacement = 0.04', "bleurswiller-sandstone", 6),
}

MEMBER = 'datasheet.compressive_strength = 38\nsolver.accuracy = "draft"\n'
# The last two were chosen after the constants of a member's pace.
MEMBERS = {
    "slender beam": MEMBER + """specimen = { shape = "box", size = [1500, 100, 230], symmetry = ["x", "y"] }
bars = [{ layout = "layer", count = 2, diameter = 14, cover = 23, yield_stress = 550 }]
test = { kind = "three-point-bending", span = 1300, displacement = 6, until.load_fallen_to = 0.8 }
""",
    "beam with stirrups": (ROOT / "examples/reinforced-beam.toml").read_text().replace("[specimen]", 'solver.accuracy = "draft"\n[specimen]'),
    "tie": (ROOT / "examples/tension-stiffening.toml").read_text().replace("[specimen]", 'solver.accuracy = "draft"\n[specimen]'),
    "cycled beam": (ROOT / "examples/cycled-beam.toml").read_text(),
    "deep beam †": MEMBER + """specimen = { shape = "box", size = [1100, 100, 400], symmetry = ["x", "y"] }
bars = [{ layout = "layer", count = 2, diameter = 18, cover = 30, yield_stress = 550, anchored = true }]
test = { kind = "three-point-bending", span = 860, strip_width = 100, displacement = 5, until.load_fallen_to = 0.8 }
""",
    "slab †": MEMBER + """specimen = { shape = "box", size = [1000, 1000, 110], symmetry = ["x", "y"] }
bars = [{ layout = "mesh", diameter = 12, pitch = 100, cover = 14, yield_stress = 550, anchored = true }]
test = { kind = "punching", column_diameter = 140, span = 900, support_line = "round", displacement = 9, until.load_fallen_to = 0.8 }
""",
}
