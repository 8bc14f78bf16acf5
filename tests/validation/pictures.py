"""Draws the cracks of a snapshot: pictures.py RESULTS PICTURE.png [SNAPSHOT [VIEW]]"""

import sys
from pathlib import Path

import meshio
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

# The axes that point right, up and along the line of sight.
VIEWS = {"front": (0, 2, 1), "side": (1, 2, 0), "top": (0, 1, 2)}
COLOURS = LinearSegmentedColormap.from_list("cracks", ["#fde7b0", "#f59e3b", "#c2260c", "#2b0505"])


def draw_cracks(
    result_folder: Path | str,
    snapshot: str,
    axes_or_png: Axes | Path | str,
    view: str = "front",
    *,
    depth: tuple[float, float] = (0.35, 0.65),
    threshold: float = 0.15,
    title: str = "",
) -> None:
    """Draws the facets of a slab as seen from the front, side or top, the widest cracks uppermost.

    `snapshot` is "peak", "end" or a number such as "0003". `depth` bounds the slab, in shares of the specimen's extent
    along the line of sight. Facets that have opened less than `threshold` times the widest cracks are left out.
    """
    axes = axes_or_png if isinstance(axes_or_png, Axes) else Figure(figsize=(6, 6), layout="constrained").subplots()
    folder = Path(result_folder) / "snapshots"
    particles = meshio.read(folder / f"{snapshot}-particles.vtu")
    cracks = meshio.read(folder / f"{snapshot}-cracks.vtu")
    right, up, away = VIEWS[view]
    low, high = particles.points.min(axis=0), particles.points.max(axis=0)
    near, far = low[away] + np.array(depth) * (high - low)[away]

    triangles = cracks.points[cracks.cells_dict["triangle"]]
    distance = triangles[:, :, away].mean(axis=1)
    opening = np.where((near <= distance) & (distance <= far), cracks.cell_data["crack_opening"][0], 0)
    # A few loose chips open far more than any crack.
    widest = np.percentile(opening[opening > 0], 99) if opening.any() else 1
    shown = np.flatnonzero(opening > threshold * widest)
    shown = shown[np.argsort(opening[shown])]

    surface = particles.points[particles.point_data["diameter"] == 0]
    axes.scatter(surface[:, right], surface[:, up], s=1, color="#c8c8c8", linewidths=0, rasterized=True, zorder=0)
    facets = PolyCollection(
        triangles[shown][:, :, [right, up]],
        array=opening[shown],
        cmap=COLOURS,
        norm=Normalize(threshold * widest, widest),
        edgecolors="face",
        linewidths=0.3,
        rasterized=True,
    )
    axes.add_collection(facets)
    axes.set(xlim=(low[right], high[right]), ylim=(low[up], high[up]), aspect="equal", title=title)
    axes.set(xlabel=f"{'xyz'[right]} (mm)", ylabel=f"{'xyz'[up]} (mm)")
    is_wide = (high - low)[right] > 1.5 * (high - low)[up]
    place = "bottom" if is_wide else "right"
    axes.figure.colorbar(facets, ax=axes, label="crack opening (mm)", location=place, shrink=0.6, extend="max")
    if axes is not axes_or_png:
        axes.figure.savefig(axes_or_png, dpi=130, bbox_inches="tight")


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    draw_cracks(sys.argv[1], sys.argv[3] if sys.argv[3:] else "end", sys.argv[2], *sys.argv[4:])
