"""Turns a member into a job, by the same rules for all. docs/validation/real-members.md states them in words."""

import math
from dataclasses import dataclass, replace
from typing import Any

from campaign.parts import Beam, Member, Panel, Slab, Steel

Table = dict[str, Any]

USUAL_AGGREGATE = 20
USUAL_YIELD_STRESS = 550
STEEL_MODULUS = 200_000
HARDENING = 0.005  # Steel then gains 15% by a strain of 7.5%.
PARTICLES_IN_DEPTH = {Beam: 25, Slab: 8}
COARSEST = 24  # mm at 38 MPa. Coarser particles cannot keep the fracture energy.
FAILED_AT = 0.7  # of the peak load
SLAB_FAILED_AT = 0.85
LIGHT_STEEL = 0.005  # With less, the load falls further than that at the first crack.
SLENDER = 2  # a shear span over the depth
OPEN_WEB = 0.5  # mm
KEYS_ON_A_SIDE = 5
PANEL_SHARE = 0.5  # of each side. The stress is even, so a piece will do.


@dataclass(frozen=True)
class Job:
    keys: Table
    figure: str  # of the summary
    share: float  # That figure is this share of the member's strength.


def height_of(beam: Beam) -> float:
    return beam.height or beam.effective_depth + max(30, 0.1 * beam.effective_depth)


def yield_stress_of(beam: Beam) -> float:
    return beam.yield_stress or USUAL_YIELD_STRESS


def diameter_for(area: float) -> float:
    return math.sqrt(4 * area / math.pi)


def bar(area: float, yield_stress: float, **place: object) -> Table:
    return {**place, "diameter": diameter_for(area), "yield_stress": yield_stress, "hardening": HARDENING}


def concrete(member: Member, resolution: float, thickness: float) -> Table:
    aggregate = member.aggregate or min(USUAL_AGGREGATE, thickness / 4)
    resolution = min(resolution, thickness / 8, COARSEST * min(1, 38 / member.strength) ** 0.65)
    return {"datasheet.compressive_strength": member.strength, "mix.max_size": aggregate, "solver.accuracy": "draft",
            **({"mix.resolution": resolution} if resolution > aggregate / 2 else {})}


def row_across(width: float, count: int, length: float, level: float) -> Table:
    """Each bar lies in the middle of its share of the width."""
    pitch = width / count
    return {"points": [[0, pitch / 2, level], [length, pitch / 2, level]], "anchored": True} | ({"count": count, "spacing": [0, pitch, 0]} if count > 1 else {})


def main_bars(beam: Beam, length: float) -> list[Table]:
    """They are about a fifteenth of the depth thick, in an even number. They lie in two layers if one would leave less than a diameter between them."""
    usual = min(32, max(10, beam.effective_depth / 15))
    count = beam.bar_count or 2 * max(1, round((diameter_for(beam.steel_area) / usual) ** 2 / 2))
    diameter, level = diameter_for(beam.steel_area / count), height_of(beam) - beam.effective_depth
    levels = [level]
    if count >= 4 and beam.width < 2.2 * count * diameter:
        count = 2 * max(1, round(count / 4))
        offset = min(diameter_for(beam.steel_area / count / 2), level / 2)
        levels = [level - offset, level - offset + 2 * max(offset, 0.55 * diameter_for(beam.steel_area / count / 2))]
    return [bar(beam.steel_area / count / len(levels), yield_stress_of(beam), **row_across(beam.width, count, length, level)) for level in levels]


def web_bars(beam: Beam, length: float) -> list[Table]:
    """Stirrups of two legs, and bars along both faces, each about a quarter of the depth apart."""
    height, width, level = height_of(beam), beam.width, height_of(beam) - beam.effective_depth
    side, top = min(width / 7, 40), min(level / 2, 40)
    bars = []
    if beam.stirrups:
        count = 2 * round(2 * length / height)
        pitch = length / count
        loop = [[pitch / 2, y, z] for y, z in ((side, top), (width - side, top), (width - side, height - top), (side, height - top))]
        bars.append(bar(beam.stirrups.ratio * width * pitch / 2, beam.stirrups.yield_stress, points=loop, closed=True, count=count, spacing=[pitch, 0, 0]))
    if beam.side_bars:
        pitch = beam.effective_depth / 4
        bars += [bar(beam.side_bars.ratio * width * beam.effective_depth / 6, beam.side_bars.yield_stress, anchored=True, count=3, spacing=[0, 0, pitch],
                     points=[[x, y, level + pitch] for x in (0, length)]) for y in (1.5 * side, width - 1.5 * side)]
    return bars


def beam_job(whole: Beam) -> Job:
    height = height_of(whole)
    # Of a beam that is wider than deep, a strip is enough.
    share = 1 if whole.bar_count or whole.stirrups else min(1, height / whole.width)
    beam = replace(whole, width=share * whole.width, steel_area=share * whole.steel_area)
    load_plate, support_plate = (plate or height / 5 for plate in (beam.load_plate, beam.support_plate))
    span = 2 * beam.shear_span + (0 if beam.has_one_load else max(height / 2, 1.5 * load_plate))
    length = span + support_plate + height
    # Twice the deflection at which the bars yield, and a slip along a crack.
    travel = yield_stress_of(beam) / STEEL_MODULUS * span**2 / (3 * beam.effective_depth) + span / 150
    keys = {**concrete(beam, height / PARTICLES_IN_DEPTH[Beam], beam.width), "specimen.shape": "box", "specimen.size": [length, beam.width, height],
            "specimen.symmetry": ["y"] if beam.has_one_load else ["x", "y"], "bars": main_bars(beam, length) + web_bars(beam, length),
            "test.kind": "three-point-bending" if beam.has_one_load else "four-point-bending", "test.span": span,
            "test.displacement": travel}
    is_slender_and_bare = beam.shear_span >= SLENDER * height and not beam.stirrups and not beam.fibre_dosage
    if beam.steel_ratio >= LIGHT_STEEL:
        keys["test.until"] = {"load_fallen_to": FAILED_AT} | ({"gauge": "web_opening", "above": OPEN_WEB} if is_slender_and_bare else {})
    if not beam.has_one_load:
        keys["test.shear_span"] = beam.shear_span
    if beam.load_plate:
        keys |= {"test.strip_width": load_plate, "test.support_width": support_plate}
    if beam.fibre_dosage:
        keys["fibres"] = [{"dosage": beam.fibre_dosage, "length": 50, "diameter": 0.8, "ends": "hooked"}]
    return Job(keys, "shear_force_N", share)


def slab_job(slab: Slab) -> Job:
    """The slab reaches a depth beyond its support. Its bars are about 0.8 depths apart."""
    size, depth = slab.span + 2 * slab.height, slab.effective_depth
    pitch = min(0.8 * depth, depth * math.pi / 4 / 8**2 / slab.steel_ratio)
    area = slab.steel_ratio * depth * pitch
    shape = {"specimen.shape": "cylinder", "specimen.diameter": size, "specimen.height": slab.height} if slab.has_round_support else {
        "specimen.shape": "box", "specimen.size": [size, size, slab.height]}
    column = {"test.column_diameter": slab.column[0]} if len(slab.column) == 1 else {"test.column_size": list(slab.column)}
    mesh = bar(area, slab.yield_stress, layout="mesh", pitch=pitch, cover=max(2, slab.height - depth - diameter_for(area)), anchored=True)
    return Job({**concrete(slab, slab.height / PARTICLES_IN_DEPTH[Slab], slab.height), **shape, "specimen.symmetry": ["x", "y"], "bars": [mesh], "test.kind": "punching",
                **column, "test.span": slab.span, "test.displacement": slab.yield_stress / STEEL_MODULUS * slab.span**2 / (2 * depth) + slab.span / 150,
                "test.until.load_fallen_to": SLAB_FAILED_AT}, "peak_load_N", 1)


def shear_keys(panel: Panel) -> list[Table]:
    """As in the laboratory, each side is held by five blocks, which all get the same force along that side."""
    pitch, side = panel.side / KEYS_ON_A_SIDE, panel.side
    gap, reach = 0.02 * pitch, 1
    keys: list[Table] = []
    for along, across, edge, sign in ((0, 2, side, 1), (0, 2, 0, -1), (2, 0, side, 1), (2, 0, 0, -1)):
        for index in range(KEYS_ON_A_SIDE):
            def point(position: float, offset: float, y: float) -> list[float]:
                return [{along: position, across: edge + offset}.get(axis, y) for axis in range(3)]

            keys.append({"name": f"key{len(keys) + 1}", "direction": [sign * (axis == along) for axis in range(3)],
                         "on": {"box": point(index * pitch + gap, -reach, 0) + point((index + 1) * pitch - gap, reach, panel.thickness)},
                         "center": point((index + 0.5) * pitch, 0, panel.thickness / 2), "free": ["ux" if across == 0 else "uz", "ry"],
                         **({"lever_with": "key1", "load_ratio": 1} if keys else {})})
    return keys


def panel_job(whole: Panel) -> Job:
    """Two wires of each layer of mesh end in each block."""
    panel = replace(whole, side=PANEL_SHARE * whole.side)
    wires, side, thickness = 2 * KEYS_ON_A_SIDE, panel.side, panel.thickness
    pitch = side / wires

    def layer(steel: Steel, y: float, is_along_x: bool) -> Table:
        ends = [[end, y, pitch / 2] if is_along_x else [pitch / 2, y, end] for end in (0, side)]
        return bar(steel.ratio * thickness * pitch / 2, steel.yield_stress, points=ends, count=wires, spacing=[0, 0, pitch] if is_along_x else [pitch, 0, 0])

    bars = [layer(steel, thickness * share, is_along_x) for steel, depth, is_along_x in ((panel.along_x, 0.15, True), (panel.along_z, 0.25, False))
            if steel.ratio for share in (depth, 1 - depth)]
    greatest_strain = 0.02
    stage = {"actions": [{"on": "key1", "displacement": greatest_strain * side * KEYS_ON_A_SIDE}], "until": {"load_fallen_to": FAILED_AT}}
    return Job({**concrete(panel, thickness / PARTICLES_IN_DEPTH[Slab], thickness), "specimen.shape": "box", "specimen.size": [side, thickness, side], "specimen.symmetry": ["y"], "bars": bars,
                "test.kind": "custom", "test.platens": shear_keys(panel), "test.stages": [stage]}, "peak_load_N", PANEL_SHARE / KEYS_ON_A_SIDE)


def job_for(member: Member) -> Job:
    return beam_job(member) if isinstance(member, Beam) else slab_job(member) if isinstance(member, Slab) else panel_job(member)
