"""Runs the named studies, or all. It lists the misses that docs/validation/ states, and exits with 1 if a claim there no longer holds."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "system"))

import benchmark  # noqa: F401  Importing a module registers its studies.
import calibration  # noqa: F401
import concrete  # noqa: F401
import coupling  # noqa: F401
import datasheet  # noqa: F401
import fibre_series  # noqa: F401
import impact  # noqa: F401
import in_time  # noqa: F401
import laboratory  # noqa: F401
import members  # noqa: F401
import pace  # noqa: F401
import predictions  # noqa: F401
import real_members  # noqa: F401
import regions  # noqa: F401
import reinforcement  # noqa: F401
import rock  # noqa: F401
import struts  # noqa: F401
import voronoi  # noqa: F401
from study import STUDIES, run_studies

if __name__ == "__main__":
    sys.exit(run_studies(STUDIES, sys.argv[1:]))
