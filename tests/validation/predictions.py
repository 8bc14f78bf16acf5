"""Whether real tests lie inside the 95% intervals of predictions."""

import json

from campaign import samples
from campaign.recipe import job_for
from campaign.studies import job_text
from fits import rounded
from laboratory import GREGOIRE_BEAMS, MEASURED, fit_gregoire, has_data
from study import Study, study

SAMPLE_SIZES = {"slender beams": 9, "deep beams": 8, "punched slabs": 3}
MEMBER_RUNS = 12
HEADINGS = ("test", "measured (kN)", "mean", "95% interval", "characteristic", "inside", "validated")


def predicted(s: Study, name: str, job: str, *flags: object) -> dict:
    (s.ldpm.folder / f"{name}.toml").write_text(job, encoding="utf-8")
    s.ldpm("predict", f"{name}.toml", "--out", name, "--threads", 1, "--set", "output.snapshots=false", *flags, expect=None, timeout=4 * 3600)
    return json.loads((s.ldpm.folder / name / "prediction.json").read_text(encoding="utf-8"))


def add_verdicts(s: Study, cases: list[tuple[str, float, dict, str, float]]) -> None:
    """Each case has a name, the measured force, the prediction, its figure, and what turns that into kN."""
    rows, below = [], 0
    for name, measured, prediction, key, scale in cases:
        mean, low, high, characteristic = (scale * prediction["figures"][key][part] for part in ("mean", "low", "high", "characteristic"))
        below += measured < characteristic
        rows.append((name, rounded(measured, 3), rounded(mean, 3), f"{rounded(low, 3)} to {rounded(high, 3)}", rounded(characteristic, 3),
                     "yes" if low <= measured <= high else "**no**", "yes" if prediction["validated"] else "no"))
    inside = sum(row[5] == "yes" for row in rows)
    s.lines += [f"**{inside} of {len(rows)} lie inside their interval,** and {below} below their characteristic value.", ""]
    s.table(HEADINGS, rows)
    # A sound interval fails this about one time in sixty.
    s.claim(inside >= 0.85 * len(rows), "nearly all tests lie inside their intervals")


@study
def predicted_members(s: Study) -> None:
    if not has_data(s, "members"):
        return
    cases = []
    for kind, size in SAMPLE_SIZES.items():
        for specimen in samples.draw_others(kind, MEASURED / "members", size):
            job = job_for(specimen.member)
            prediction = predicted(s, f"member-{len(cases)}", job_text(job.keys), "--runs", MEMBER_RUNS)
            cases.append((f"{kind[:-1]} {specimen.name}", specimen.measured / 1000, prediction, job.figure, 1e-3 / job.share))
    add_verdicts(s, cases)


@study
def predicted_gregoire(s: Study) -> None:
    if not has_data(s, "gregoire"):
        return
    material = fit_gregoire(s).material
    add_verdicts(s, [(title, peak, predicted(s, file, job, "--set", f"material_file={material}"), "peak_load_N", 1e-3) for title, file, job, peak in GREGOIRE_BEAMS])
