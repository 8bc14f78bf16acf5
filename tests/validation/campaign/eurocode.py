"""The strengths of EN 1992-1-1:2004 in N, with the mean strength for fck, and with no safety factor. We know the code at second hand."""

import math

from campaign.parts import Beam, Member, Panel, Slab
from campaign.recipe import height_of, yield_stress_of


def shear_stress(depth: float, steel_ratio: float, strength: float) -> float:
    """Eq. 6.2 and 6.47."""
    size = min(2, 1 + math.sqrt(200 / depth))
    return max(0.18 * size * (100 * min(steel_ratio, 0.02) * strength) ** (1 / 3), 0.035 * size**1.5 * math.sqrt(strength))


def strut_strength(strength: float) -> float:
    """Eq. 6.6, which ends at 90 MPa."""
    return 0.6 * (1 - min(strength, 90) / 250) * strength


def shear_at_yield(beam: Beam) -> float:
    """When the section has reached its plastic moment, or its cracking moment if that is more."""
    force, height = beam.steel_area * yield_stress_of(beam), height_of(beam)
    block = min(force / (beam.width * beam.strength), beam.effective_depth / 2)
    rupture = 0.3 * max(beam.strength - 8, 0) ** (2 / 3) * max(1, 1.6 - height / 1000)
    return max(block * beam.width * beam.strength * (beam.effective_depth - block / 2), rupture * beam.width * height**2 / 6) / beam.shear_span


def beam_shear(beam: Beam) -> float:
    """Clauses 6.2.2 and 6.2.3, with their allowance for a load near the support. Fibres do not count."""
    depth, section = beam.effective_depth, beam.width * beam.effective_depth
    clear_span = beam.shear_span - ((beam.load_plate or 0) + (beam.support_plate or 0)) / 2
    share = min(1, max(0.25, clear_span / (2 * depth)))
    shear = shear_stress(depth, beam.steel_ratio, beam.strength) * section / share
    strut = strut_strength(beam.strength)
    if beam.stirrups:
        clamping = beam.stirrups.ratio * beam.stirrups.yield_stress
        cotangent = min(2.5, math.sqrt(max(1, strut / clamping - 1)))
        near_support = clamping * beam.width * 0.75 * clear_span / share if share < 1 else 0
        shear = max(shear, 0.9 * section * min(clamping * cotangent, strut / 2), near_support)
    return min(shear, section * strut / 2, shear_at_yield(beam))


def punching_load(slab: Slab) -> float:
    """Clause 6.4.4, and the limit at the column's face."""
    face = math.pi * slab.column[0] if len(slab.column) == 1 else 2 * sum(slab.column)
    depth = slab.effective_depth
    return depth * min(shear_stress(depth, slab.steel_ratio, slab.strength) * (face + 4 * math.pi * depth), strut_strength(slab.strength) / 2 * face)


def panel_shear(panel: Panel) -> float:
    """Annex F: both meshes yield, or the struts crush. With no steel one way, the panel fails as it cracks."""
    steel = math.sqrt(math.prod(mesh.ratio * mesh.yield_stress for mesh in (panel.along_x, panel.along_z)))
    cracking = 0.3 * (panel.strength - 8) ** (2 / 3)
    return max(cracking, min(steel, strut_strength(panel.strength) / 2)) * panel.side * panel.thickness


def strength_of(member: Member) -> float:
    return beam_shear(member) if isinstance(member, Beam) else punching_load(member) if isinstance(member, Slab) else panel_shear(member)
