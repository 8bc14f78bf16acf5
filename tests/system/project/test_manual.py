"""The manual's links, and the pages that must keep step with the program."""

import os
import re
import subprocess
import sys
import tomllib

import pytest
from harness import ROOT
from lab import run

sys.path.insert(0, str(ROOT / "tests/manual"))

import keys
import results

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def links(page):
    """The file and the anchor of each relative link and picture."""
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
    parts = [target.partition("#") for target in targets if not re.match(r"\w+:", target)]
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in parts]


def anchors(page):
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_resolves(page):
    assert [f"{file}#{anchor}" for file, anchor in links(page) if not file.exists() or (anchor and anchor not in anchors(file))] == []


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    assert set((ROOT / "docs").rglob("*.md")) - {file for file, _ in links(index)} == {index}


def test_the_reference_of_keys_is_up_to_date():
    assert keys.PAGE.read_text(encoding="utf-8") == keys.page(), "run tests/manual/keys.py"


def test_the_reference_has_a_row_for_every_key_of_the_schema():
    schema = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "proto").rglob("*.proto"))
    declared = re.findall(r"(\w+) = \d+ \[\(rule\)", schema)
    assert len(declared) > 200
    assert sorted(re.findall(r"^\| `(\w+)`", prose(keys.PAGE), re.MULTILINE)) == sorted(declared)


def test_the_lists_of_results_are_up_to_date():
    declared = results.declarations()
    assert results.PAGE.read_text(encoding="utf-8") == results.page(declared), "run tests/manual/results.py"
    assert results.WEB_TABLE.read_text(encoding="utf-8") == results.web_table(declared), "run tests/manual/results.py"


def test_the_page_of_results_has_a_row_for_every_declaration():
    rows = set(re.findall(r"^\| `([\w-]+)` \|", prose(results.PAGE), re.MULTILINE))
    assert {entry["name"] for entries in results.declarations().values() for entry in entries} - rows == set()


def test_just_the_figures_of_labs_belong_to_a_standard_test():
    assert [figure["name"] for figure in results.declarations()["figures"] if figure["lab"] != bool(figure["tests"])] == []


def test_the_scripts_of_the_references_are_typed():
    checks = ["--disallow-untyped-defs", "--ignore-missing-imports", "--no-site-packages", f"--cache-dir={os.devnull}"]
    typed = subprocess.run([sys.executable, "-m", "mypy", *checks, keys.__file__, results.__file__], capture_output=True, text=True)
    assert typed.returncode == 0, typed.stdout


def listed(title):
    """The names in the first column of the tables under a heading of the page of results."""
    section = prose(ROOT / "docs/results.md").split(f"\n## `{title}`\n")[1].split("\n## ")[0]
    return {name for cell in re.findall(r"^\| (.*?) \|", section, re.MULTILINE) for name in re.findall(r"`(\w+)`", cell)}


# Between them they have every kind of test, model and element that adds a name. Few steps are enough to write the names.
HURRIED = ("solver.steps=100",)
REPORTING_JOBS = {
    "anchor": HURRIED,
    "biaxial": HURRIED,
    "coupled-beam": HURRIED,
    "creep": ("ageing.steps_per_decade=2", "specimen.diameter=60", "specimen.height=120", "test.load=30000"),
    "custom-torsion": HURRIED,
    "cylinder-tension": HURRIED,
    "drop-weight": ("test.duration=0.0003",),
    "fibre-beam": ("solver.steps=300",),
    "four-point-shear": HURRIED,
    "free-shrinkage": ("ageing.steps_per_decade=2", "ageing.hydration_heat=500"),
    "hopkinson": (),
    "hydrostatic": HURRIED,
    "penetration": ("test.duration=0.00005",),
    "pull-out": HURRIED,
    "punching": ("solver.steps=300",),
    "repair-overlay": HURRIED,
    "ring": ("ageing.steps_per_decade=4", "ageing.creep_factor=0", "solver.accuracy=draft"),
    "sandstone-triaxial": ("solver.steps=300",),
    "shear-beam": (),
    "spalling": (),
    "splitting": HURRIED,
    "tension-shear": HURRIED,
    "uniaxial-strain": HURRIED,
    "voronoi-block": ("solver.steps=10", "test.displacement=2e-5"),
}


def test_the_page_of_results_lists_just_what_the_examples_write(ldpm):
    columns, figures = set(), set()
    for name, settings in REPORTING_JOBS.items():
        example = ROOT / f"examples/{name}.toml"
        flags = [word for setting in (*settings, "output.snapshots=false") for word in ("--set", setting)]
        result = run(ldpm, example, *flags, name=name)
        own_gauges = tuple(gauge["name"] for gauge in tomllib.loads(example.read_text(encoding="utf-8"))["test"].get("gauges", []))
        columns |= {column for column in result.curve.dtype.names if not column.startswith((*own_gauges, "imposed_"))}
        figures |= set(result.summary)
    assert columns == listed("curve.csv")
    assert figures == listed("summary.json")
