#!/usr/bin/python3
"""Draws the pictures of tutorial.md, how-it-works.md and loading.md from real runs: figures.py [tutorial] [model] [set-up]

They have a white ground of their own, so they read the same on a dark page.
"""

import os
import shutil
import sys
import tempfile
from itertools import combinations
from pathlib import Path

sys.path[:0] = [str(Path(__file__).parents[1] / folder) for folder in ("system", "validation")]

import meshio
import numpy as np
import tutorial
from harness import ROOT, Cli
from lab import Result
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle
from pictures import cut, draw_cracks
from study import pyplot

BLUE, ORANGE, GREY, INK = "#2f6fb3", "#e8842c", "#b9b9b9", "#222222"
SMALL_CUBE = 'preset = "C30/37"\nspecimen = { shape = "box", size = [80, 80, 80] }\n'


def save(figure: Figure, name: str) -> None:
    figure.savefig(ROOT / f"docs/figures/{name}.png", dpi=110, facecolor="white", metadata={"Software": None})


def plot_stress(axes: Axes, folder: Path, label: str, colour: str) -> None:
    curve = Result.read(folder).curve
    axes.plot(100 * curve["strain"], curve["stress_MPa"], color=colour, label=label)
    axes.set(xlabel="Strain (%)", ylabel="Stress (MPa)")
    axes.set_xlim(left=0, auto=None)
    axes.set_ylim(bottom=0, auto=None)


def draw_tutorial(ldpm: Cli) -> None:
    tutorial.follow(ldpm)
    folder = ldpm.folder
    shutil.copy(folder / "beam.svg", ROOT / "docs/figures/tutorial-set-up.svg")

    figure, (curve, cracks) = pyplot.subplots(1, 2, figsize=(8.4, 3.5))
    plot_stress(curve, folder / "cube", "", BLUE)
    draw_cracks(folder / "cube", "end", cracks, title="A cut through the middle, at the end")
    cracks.grid(False)
    save(figure, "tutorial-cube")

    figure, curve = pyplot.subplots(figsize=(5.6, 3.2))
    plot_stress(curve, folder / "cube", "the preset C30/37", "0.55")
    plot_stress(curve, folder / "cube-fitted", "the fitted concrete", BLUE)
    curve.axhline(40, color=ORANGE, ls="--", lw=1, label="the datasheet's cube strength")
    curve.legend(loc="lower right")
    save(figure, "tutorial-fit")

    figure, (curve, cracks) = pyplot.subplots(1, 2, figsize=(8.4, 3.5))
    beams = sorted((folder / "beams").glob("job-*"))
    for seed, beam in enumerate(beams, 1):
        rows = Result.read(beam).curve
        curve.plot(rows["cmod_mm"], rows["load_N"] / 1000, label=f"seed {seed}")
    curve.set(xlabel="Opening of the notch's mouth (mm)", ylabel="Load (kN)", xlim=0, ylim=0)
    curve.legend()
    draw_cracks(beams[0], "end", cracks, title="Seed 1: the part that may crack")
    cracks.add_patch(Rectangle((272.5, 0), 5, 50, facecolor="white", edgecolor=INK, lw=0.8, zorder=3))
    cracks.grid(False)
    save(figure, "tutorial-beam")


def draw_solid(axes: Axes, triangles: np.ndarray, colours: list[str], opacity: float) -> None:
    """Paints triangles from the back to the front. The third coordinate points at the viewer."""
    for index in np.argsort(triangles[:, :, 2].mean(axis=1)):
        a, b, c = triangles[index]
        normal = np.cross(b - a, c - a)
        light = 0.55 * abs(normal @ [0.3, 0.5, 0.81]) / np.linalg.norm(normal)
        colour = light + (1 - light) * np.array(to_rgb(colours[index]))
        axes.add_patch(Polygon(triangles[index, :, :2], facecolor=(*colour, opacity), edgecolor=INK, lw=0.5, zorder=2))


def label(axes: Axes, text: str, point: np.ndarray, place: tuple[float, float]) -> None:
    axes.annotate(text, point[:2], place, textcoords="axes fraction", ha="center", fontsize=10, zorder=5,
                  arrowprops={"arrowstyle": "-", "color": INK, "lw": 0.8, "shrinkB": 0})


def draw_section(axes: Axes, nodes: np.ndarray, diameters: np.ndarray, facets: np.ndarray) -> None:
    level = nodes[:, 1].mean()
    squared_radii = (diameters / 2) ** 2 - (nodes[:, 1] - level) ** 2
    for node in np.flatnonzero(squared_radii > 0):
        axes.add_patch(Circle(nodes[node, [0, 2]], np.sqrt(squared_radii[node]), facecolor=GREY, lw=0))
    axes.add_collection(LineCollection(cut(facets, 1, level)[1][:, :, [0, 2]], colors=BLUE, linewidths=0.9))
    axes.add_patch(Rectangle((0, 0), *nodes.max(axis=0)[[0, 2]], fill=False, edgecolor=INK))


def draw_tet(axes: Axes, corners: np.ndarray, diameters: np.ndarray, facets: np.ndarray) -> None:
    weights = np.linalg.solve((corners[1:] - corners[0]).T, (facets.mean(axis=1) - corners[0]).T).T
    inside = facets[(weights > 0).all(axis=1) & (weights.sum(axis=1) < 1)]
    # Each facet is in the list twice, once for each of its cells.
    inside = inside[np.unique(inside.mean(axis=1).round(3), axis=0, return_index=True)[1]]
    assert len(inside) == 12
    edge = (corners[1] - corners[0]) / np.linalg.norm(corners[1] - corners[0])
    towards = (corners[0] + corners[1]) / 2 - 0.75 * corners[2] - 0.25 * corners[3] + 0.3 * (corners[1] - corners[0])
    towards /= np.linalg.norm(towards)
    right = edge - (edge @ towards) * towards
    right /= np.linalg.norm(right)
    up = np.cross(towards, right)
    view = np.array([right, up * np.sign(up @ (corners[3] - corners[0])), towards]).T
    corners, inside = corners @ view, inside @ view
    off_edge = np.linalg.norm(np.cross(inside - corners[0], edge @ view), axis=2).min(axis=1)
    pair = np.argsort(off_edge)[:2]
    for corner, diameter in zip(corners, diameters):
        axes.add_patch(Circle(corner[:2], diameter / 6, facecolor=GREY, lw=0))
    draw_solid(axes, inside, [ORANGE if index in pair else BLUE for index in range(12)], 0.9)
    for ends in combinations(range(4), 2):
        axes.plot(*corners[list(ends), :2].T, "o--" if 2 in ends else "o-", color=INK, lw=1, ms=4, zorder=1.5 if 2 in ends else 3)
    label(axes, "particle", corners[3] + [-diameters[3] / 9, 0, 0], (0.12, 0.88))
    label(axes, "edge", 0.65 * corners[3] + 0.35 * corners[1], (0.88, 0.72))
    label(axes, "the two facets of the front edge", min(inside[pair].mean(axis=1), key=lambda centre: centre[1]), (0.42, -0.03))


def draw_cell(axes: Axes, node: np.ndarray, diameter: float, facets: np.ndarray) -> None:
    own = facets - node
    draw_solid(axes, own[own[:, :, 2].mean(axis=1) < 0], [BLUE] * len(own), 1)
    axes.add_patch(Circle((0, 0), diameter / 2, facecolor=GREY, edgecolor="0.4", lw=0.6, zorder=2))
    middles = own.mean(axis=1)
    draw_solid(axes, own[(middles[:, 2] >= 0) & ((middles[:, 0] < 0) | (middles[:, 1] < -0.1 * diameter))], [BLUE] * len(own), 1)


def draw_model(ldpm: Cli) -> None:
    (ldpm.folder / "small.toml").write_text(SMALL_CUBE)
    ldpm("mesh", "small.toml", "--out", "mesh")
    particles, tets, cells = (meshio.read(ldpm.folder / f"mesh/{part}.vtu") for part in ("particles", "tets", "cells"))
    nodes, diameters = particles.points.astype(float), particles.point_data["diameter"].ravel()
    owners = cells.cell_data["node"][0].ravel().astype(int)
    pyramids = cells.points[cells.cells_dict["tetra"]].astype(float)
    is_apex = np.linalg.norm(pyramids - nodes[owners][:, None], axis=2) < 1e-3
    facets = pyramids[~is_apex].reshape(-1, 3, 3)

    def room(tet: np.ndarray) -> float:
        """Greatest for a regular tet whose particles hide little of it."""
        lengths = [np.linalg.norm(nodes[a] - nodes[b]) for a, b in combinations(tet, 2)]
        return min(lengths) ** 3 / max(lengths) ** 2 / diameters[tet].max() if diameters[tet].all() else 0

    tet = max(tets.cells_dict["tetra"], key=room)
    middle = np.argmin(np.linalg.norm(nodes - nodes.mean(axis=0), axis=1))
    figure, panels = pyplot.subplots(1, 3, figsize=(10, 4.2), gridspec_kw={"width_ratios": (1, 1.25, 0.85)})
    draw_section(panels[0], nodes, diameters, facets)
    draw_tet(panels[1], nodes[tet], diameters[tet], facets)
    draw_cell(panels[2], nodes[middle], diameters[middle], facets[owners == middle])
    for axes, title in zip(panels, ("a. Particles and cells, on a cut", "b. One tet and its 12 facets", "c. One cell, cut open")):
        axes.autoscale()
        axes.set_aspect("equal", "datalim")
        axes.set_title(title, fontsize=11)
        axes.axis("off")
    save(figure, "particles-and-facets")


def draw_set_up(ldpm: Cli) -> None:
    ldpm("check", ROOT / "examples/reinforced-beam.toml", "--picture", ROOT / "docs/figures/set-up.svg")


if __name__ == "__main__":
    drawings = {"tutorial": draw_tutorial, "model": draw_model, "set-up": draw_set_up}
    if set(sys.argv[1:]) - set(drawings):
        sys.exit(__doc__)
    for name in sys.argv[1:] or drawings:
        with tempfile.TemporaryDirectory() as scratch:
            drawings[name](Cli(Path(os.environ.get("LDPM_BIN", ROOT / "build/bin")).resolve(), Path(scratch)))
