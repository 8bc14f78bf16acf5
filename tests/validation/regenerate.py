"""Runs the named studies, or all, and exits with 1 if a claim of docs/validation.md no longer holds."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "system"))

import benchmark  # noqa: F401  Importing a module registers its studies.
import concrete  # noqa: F401
import coupling  # noqa: F401
import rock  # noqa: F401
import struts  # noqa: F401
import voronoi  # noqa: F401
from study import STUDIES, Study


def main(names: list[str]) -> int:
    if unknown := set(names) - set(STUDIES):
        print(f"no study is called {', '.join(unknown)}; there are {', '.join(STUDIES)}", file=sys.stderr)
        return 2
    misses = []
    for name in names or STUDIES:
        print(f"{name} ...", flush=True)
        study = Study(name)
        STUDIES[name](study)
        study.publish()
        misses += study.misses
    for miss in misses:
        print(f"missed: {miss}")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
