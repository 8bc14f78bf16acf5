"""The campaign of real members. It writes its page, the README's plot, and the statistics that the product keeps."""

import csv
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from campaign import samples, studies
from campaign.parts import Panel
from campaign.rows import COLLECTIONS
from campaign.studies import Outcome
from harness import ROOT
from laboratory import MEASURED, has_data
from study import Study, study

RUNS_FILE = ROOT / "docs/validation/real-members.csv"
STATISTICS_FILE = ROOT / "common/results/member_statistics.h"
# For the coefficient of variation. The mean is to lie within 5% of 1, and each member of the other kinds within 20%.
AIMS = {"slender beams": 0.12, "deep beams": 0.15, "punched slabs": 0.12, "bending": 0.10}
# Their first halves are run again, to show what the errors follow.
STUDIED = ("slender beams", "deep beams")
FEATURE_NAMES = ("d (mm)", "a/d", "steel (%)", "fc (MPa)")
FEATURE_SCALES = np.array([1, 1, 100, 1])

Outcomes = dict[str, list[Outcome]]


def counted(outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if outcome.ratio is not None]


def scatter_of(outcomes: Sequence[Outcome], ratio_of: Callable[[Outcome], float | None] = lambda outcome: outcome.ratio) -> tuple[float, float]:
    """The mean and the coefficient of variation."""
    ratios = np.array([ratio_of(outcome) for outcome in counted(outcomes)])
    return ratios.mean(), ratios.std(ddof=1) / ratios.mean() if len(ratios) > 1 else 0


def code_scatter_of(outcomes: Sequence[Outcome]) -> tuple[float, float]:
    return scatter_of(outcomes, lambda outcome: outcome.code_ratio)


def features_of(outcomes: Sequence[Outcome]) -> np.ndarray:
    return FEATURE_SCALES * [[feature(outcome.specimen.member) for feature in samples.FEATURES] for outcome in counted(outcomes)]


def run_campaign(s: Study) -> tuple[Outcomes, Outcomes]:
    """The first halves and the unseen ones."""
    halves = {kind: samples.draw(kind, MEASURED / "members") for kind in COLLECTIONS}
    plans = {(kind, "unseen"): halves[kind].unseen for kind in COLLECTIONS} | {(kind, "first"): halves[kind].first for kind in STUDIED}
    with studies.queue_for(s.ldpm.program.parent, s.ldpm.folder) as ldpm:
        ids = {key: studies.submit(ldpm, ", ".join(key), specimens) for key, specimens in plans.items()}
        ended = {key: studies.outcomes_of(ldpm, ids[key], specimens) for key, specimens in plans.items()}
    return {kind: ended[kind, "first"] for kind in STUDIED}, {kind: ended[kind, "unseen"] for kind in COLLECTIONS}


def verdict_on(kind: str, outcomes: Sequence[Outcome]) -> str:
    if kind not in AIMS:
        return f"{sum(abs(1 / outcome.ratio - 1) <= 0.2 for outcome in outcomes if outcome.ratio)} of {len(outcomes)} are within 20%"
    mean, variation = scatter_of(outcomes)
    return f"the mean {'meets' if abs(mean - 1) <= 0.05 else 'misses'} 0.95 to 1.05, and the scatter {'meets' if variation <= AIMS[kind] else 'misses'} {AIMS[kind]:.0%}"


def add_summary(s: Study, unseen: Outcomes) -> None:
    def words(mean: float, variation: float) -> str:
        return f"{mean:.2f}, {variation:.0%}" if variation else f"{mean:.2f}"

    s.table(("kind", "runs (failed)", "ldpm: mean, CoV", "least and greatest", "Eurocode 2: mean, CoV", "against the aim", "median seconds on one core"), [
        (kind, f"{len(outcomes)} ({len(outcomes) - len(counted(outcomes))})", words(*scatter_of(outcomes)),
         " to ".join(f"{end(outcome.ratio or 0 for outcome in counted(outcomes)):.2f}" for end in (min, max)), words(*code_scatter_of(outcomes)),
         verdict_on(kind, outcomes), f"{np.median([outcome.seconds for outcome in outcomes]):.0f}") for kind, outcomes in unseen.items()])


def add_trends(s: Study, first: Outcomes, unseen: Outcomes) -> None:
    rows = []
    for label, outcomes in [(f"{kind}, first half", first[kind]) for kind in STUDIED] + [(kind, unseen[kind]) for kind in AIMS]:
        features, ratios = features_of(outcomes), np.log([outcome.ratio or 0 for outcome in counted(outcomes)])
        varies = np.ptp(features, axis=0) > 1e-6
        slopes = iter(np.linalg.lstsq(np.column_stack([np.log2(features[:, varies]), np.ones(len(ratios))]), ratios, rcond=None)[0])
        rows.append((label, "{:.2f}, {:.0%}".format(*scatter_of(outcomes)),
                     *(f"{low:.3g} to {high:.4g}: {np.expm1(next(slopes)):+.0%}" if has_range else f"{low:.3g}"
                       for low, high, has_range in zip(features.min(axis=0), features.max(axis=0).round(1), varies))))
    s.lines += ["Each cell below has the range that was covered, and how measured over computed changes when that quantity doubles.", ""]
    s.table(("kind", "mean, CoV", *FEATURE_NAMES), rows)


def add_plot(s: Study, unseen: Outcomes) -> None:
    panels = s.panels(2, height=3.5)
    for axes, name, ratio_of in zip(panels, ("ldpm", "Eurocode 2"), (lambda outcome: outcome.ratio, lambda outcome: outcome.code_ratio)):
        for kind, outcomes in unseen.items():
            measured = np.array([outcome.specimen.measured for outcome in counted(outcomes)]) / 1000
            axes.loglog(measured / [ratio_of(outcome) for outcome in counted(outcomes)], measured, "o", ms=3, label=kind if name == "ldpm" else None)
        axes.plot([2, 4000], [2, 4000], color="0.4", lw=0.8)
        axes.set(xlabel=f"{name} (kN)", ylabel="Measured (kN)", aspect="equal")
    s.figure("Measured against computed strengths of the unseen members, by ldpm and by Eurocode 2")


def write_runs(first: Outcomes, unseen: Outcomes, file: Path) -> None:
    with file.open("w", encoding="utf-8", newline="") as text:
        table = csv.writer(text, lineterminator="\n")
        table.writerow(["kind", "half", "name", "measured_over_ldpm", "measured_over_eurocode", "remarks"])
        for half, kinds in (("unseen", unseen), ("first", first)):
            table.writerows([kind, half, outcome.specimen.name, f"{outcome.ratio:.3f}" if outcome.ratio else "", f"{outcome.code_ratio:.3f}", "; ".join(outcome.remarks)]
                            for kind, outcomes in kinds.items() for outcome in outcomes)


def write_statistics(unseen: Outcomes, file: Path) -> None:
    lines = []
    for kind, outcomes in unseen.items():
        if len(outcomes) == 1:
            continue
        if isinstance(outcomes[0].specimen.member, Panel):
            strengths = [outcome.specimen.member.strength for outcome in outcomes]
            ranges = ["{}"] * 3 + [f"{{{min(strengths):.4g}, {max(strengths):.4g}}}"]
        else:
            ranges = [f"{{{column.min():.4g}, {column.max():.4g}}}" for column in features_of(outcomes).T]
        figures = ", ".join(f"{figure:.3f}" for figure in scatter_of(outcomes))
        lines.append(f"inline constexpr MemberStatistics k{kind.title().replace(' ', '')} = {{{len(counted(outcomes))}, {figures}, {', '.join(ranges)}}};\n")
    head, rest = file.read_text(encoding="utf-8").split("// clang-format off\n")
    file.write_text(f"{head}// clang-format off\n{''.join(lines)}{rest[rest.index('// clang-format on'):]}", encoding="utf-8")


@study
def real_members(s: Study) -> None:
    if not has_data(s, "members"):
        return
    first, unseen = run_campaign(s)
    add_summary(s, unseen)
    add_plot(s, unseen)
    add_trends(s, first, unseen)
    write_runs(first, unseen, RUNS_FILE)
    write_statistics(unseen, STATISTICS_FILE)
