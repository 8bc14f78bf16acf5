"""How the validations and benchmarks write into the manual. Nothing is simulated."""

import re
import sys

import pytest
from harness import ROOT

sys.path[:0] = [str(ROOT / "tests/validation"), str(ROOT / "tests/bench")]

import regenerate
import speed
import study
from fits import Fitted


@pytest.mark.parametrize("names, pages", [(regenerate.STUDIES, study.PAGES), (speed.PARTS, [speed.PAGE])], ids=["validation", "performance"])
def test_each_study_has_one_block_and_each_block_a_study(names, pages):
    blocks = {name: page for page in pages for name in re.findall(r"<!-- (?!end )(\w+) -->", page.read_text())}
    assert {name: study.page_of(name, pages) for name in names} == blocks


def test_a_study_without_a_block_is_refused_before_it_runs():
    with pytest.raises(LookupError, match="<!-- unknown -->, and has 0"):
        study.run_studies({"unknown": lambda _: pytest.fail("it ran")}, [])


def test_a_study_changes_only_its_own_energy_error(tmp_path):
    page = "Before\n<!-- energy -->\n\n| study | error |\n| --- | --- |\n{}\n<!-- end -->\nAfter\n"
    summary = tmp_path / "summary.md"
    summary.write_text(page.format("| `b` | 0.05% |\n"))
    for error, row in ((0.0018, "| `a` | 0.18% |\n"), (0.0002, "| `a` | 0.02% |\n"), (0.00014, "")):
        study.record_energy_error(summary, "a", error)
        assert summary.read_text() == page.format(row + "| `b` | 0.05% |\n")


def test_a_fit_is_worded_with_units_and_without_exponents(tmp_path):
    parameters = {"normal_modulus": {"value": 40289.3, "deviation": 5812.0, "unit": "MPa"}, "alpha": {"value": 0.25, "deviation": 0.01, "unit": ""}}
    words = Fitted({"runs": 80, "matches": True, "parameters": parameters}, tmp_path, 42).words()
    assert words.splitlines()[2:] == ["- `normal_modulus` = 40,289 ± 5,810 MPa", "- `alpha` = 0.25 ± 0.01"]
