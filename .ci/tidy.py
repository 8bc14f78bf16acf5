#!/usr/bin/env python3
"""Runs clang-tidy on all that a change can affect. It needs a build, which knows what each file includes.

The change is what differs from the commit in LDPM_BASE, or else from origin/main. With no such commit, or no
difference, everything is checked.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
# A change to one of these can affect any file: the checks, the flags, the libraries or the generated headers.
GLOBAL_INPUTS = (".clang-tidy", "tidy.py", "CMakeLists.txt", "CMakePresets.json", ".cmake", ".proto", "packages.txt")


def lines_of(*command: str) -> list[str]:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()


def changed_files() -> set[Path] | None:
    """None if everything must be checked."""
    try:
        (base,) = lines_of("git", "merge-base", "HEAD", os.environ.get("LDPM_BASE", "origin/main"))
        names = lines_of("git", "diff", "--name-only", base) + lines_of("git", "ls-files", "--others", "--exclude-standard")
    except (OSError, subprocess.CalledProcessError):
        return None
    if not names or any(name.endswith(GLOBAL_INPUTS) for name in names):
        return None
    return {ROOT / name for name in names}


def units() -> dict[Path, set[Path]]:
    """Each file that is compiled, with those of our own files that it is or includes. Generated code is left out."""
    includes: dict[str, set[Path]] = {}
    for line in lines_of("ninja", "-C", str(BUILD), "-t", "deps"):
        if not line.startswith(" "):
            own = includes.setdefault(line.partition(":")[0], set())
        elif not line.strip().startswith("/usr/"):
            path = (BUILD / line.strip()).resolve()
            if path.is_relative_to(ROOT) and not path.is_relative_to(BUILD):
                own.add(path)
    found = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = entry["command"].split()
        if own := includes[words[words.index("-o") + 1]]:
            found[Path(entry["file"])] = own
    return found


def passes(unit: Path) -> bool:
    done = subprocess.run(["clang-tidy", "-p", BUILD, "--quiet", unit], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    everything = units()
    changed = changed_files()
    chosen = [unit for unit, own in everything.items() if changed is None or own & changed]
    chosen.sort(key=lambda unit: len(everything[unit]), reverse=True)  # so that no long one is left for the end
    print(f"clang-tidy checks {len(chosen)} of {len(everything)} units", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(passes, chosen))) else 1


if __name__ == "__main__":
    sys.exit(main())
