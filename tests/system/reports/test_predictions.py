"""Predictions, reports and pictures, through the command."""

import csv
import html.parser
import json
import statistics
import subprocess
import xml.etree.ElementTree

import pytest
from harness import Cli
from matplotlib import image
from pytest import approx

HOSTILE = "<script>alert(1)</script> & <img src=x> żółć"
CUBE = f"""name = "{HOSTILE}"
datasheet = {{ compressive_strength = 40 }}
specimen = {{ shape = "box", size = [70, 70, 140] }}
test = {{ kind = "compression", ends = "sliding", displacement = 0.6, until.load_fallen_to = 0.8 }}
"""


class Page(html.parser.HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_data(self, data):
        self.text += data


def check_page(file, *phrases):
    page = Page(file)
    assert not page.tags & {"script", "link", "iframe", "object"}
    assert page.links and all(link.startswith("data:image/") for link in page.links)
    for phrase in (HOSTILE, "To reproduce it", "Warnings", "Assumptions", *phrases):
        assert phrase in page.text


@pytest.fixture(scope="module")
def user(binaries, tmp_path_factory):
    user = Cli(binaries, tmp_path_factory.mktemp("prediction"))
    (user.folder / "cube.toml").write_text(CUBE, encoding="utf-8")
    user("predict", "cube.toml", "--out", "cube")
    return user


def test_a_cylinders_characteristic_strength_is_about_the_codes(user):
    prediction = json.loads((user.folder / "cube/prediction.json").read_text())
    strength = prediction["figures"]["compressive_strength_MPa"]
    assert (prediction["runs"], prediction["tested_kind"], prediction["warnings"]) == (20, "compression", [])
    assert strength["low"] < strength["characteristic"] < strength["mean"] < strength["high"]
    assert strength["mean"] == approx(40, rel=0.1)
    assert 7 < strength["mean"] - strength["characteristic"] < 11  # The Code's 8 MPa, and the model's error.
    assert strength["sources"][0]["name"] == "datasheet.compressive_strength"
    assert sum(source["share"] for source in strength["sources"]) == approx(1)
    assert "compression tests" in prediction["advice"]
    band = prediction["band"]
    assert all(low <= mean <= high for low, mean, high in zip(band["low_N"], band["mean_N"], band["high_N"], strict=True))


def test_the_report_prints_to_a_pdf_with_the_users_text(user):
    report = user.folder / "cube/report.html"
    check_page(report, "95% interval", "from a datasheet", "Sources of doubt")
    pdf = user.folder / "report.pdf"
    subprocess.run(["chromium", "--headless", "--no-sandbox", f"--user-data-dir={user.folder}/browser", f"--print-to-pdf={pdf}", report.as_uri()], check=True, capture_output=True, timeout=120)
    text = subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True, text=True).stdout
    assert "<script>alert(1)</script>" in text and "characteristic value" in " ".join(text.split())
    assert text.count("\f") <= 8


def test_a_folder_of_results_gives_a_report_and_pictures(user):
    user("report", "cube/job-1", "--out", "job.html")
    check_page(user.folder / "job.html", "Compressive strength", "seed = 1")
    user("cracks", "cube/job-1", "--out", "cracks.png")
    pixels = image.imread(user.folder / "cracks.png")
    assert (pixels[..., 0] - pixels[..., 2] > 0.3).mean() > 0.02  # Cracks are red or orange.
    user("cracks", "cube/job-1", "--out", "peak.svg", "--snapshot", "peak", "--face", "top")
    assert xml.etree.ElementTree.parse(user.folder / "peak.svg").getroot().tag.endswith("svg")
    assert "is not among the results" in user("cracks", "cube/job-1", "--out", "x.png", "--snapshot", "../0007", expect=1).stderr
    view = user.folder / "cube/job-2/snapshots/end.view"
    view.write_bytes(view.read_bytes()[:5000])
    assert "is damaged" in user("cracks", "cube/job-2", "--out", "x.png", expect=1).stderr
    assert ".html" in user("report", "cube/job-1", "--out", "job.pdf", expect=2).stderr


def test_a_prediction_warns_of_what_it_assumes(ldpm, tiny_job):
    (ldpm.folder / "job.toml").write_text(tiny_job.replace("0.15", "0.01"))
    done = ldpm("predict", "job.toml", "--runs", 6, "--out", "out")
    prediction = json.loads((ldpm.folder / "out/prediction.json").read_text())
    assert {notice["code"] for notice in prediction["notices"]} == {"assumed-doubt", "outside-validation", "no-peak"}
    assert "compressive_strength_MPa" not in prediction["figures"] and "only the greatest so far" in done.stderr
    assert "must be from 6 to 200" in ldpm("predict", "job.toml", "--runs", 5, "--out", "out", expect=2).stderr


def test_a_study_draws_any_key(ldpm, tiny_job):
    (ldpm.folder / "job.toml").write_text(tiny_job.replace("Tiny cube", HOSTILE), encoding="utf-8")
    ldpm("run", "job.toml", "--sweep", "specimen.size[2]=normal(5 cm, 10%)", "--runs", 8, "--out", "out", "--report")
    jobs = list(csv.DictReader((ldpm.folder / "out/jobs.csv").open()))
    heights = [float(job["volume_mm3"]) / 1600 for job in jobs]
    assert (statistics.mean(heights), statistics.stdev(heights)) == approx((50, 5), rel=1e-4)
    assert len({job["seed"] for job in jobs}) == 8
    (overall,) = csv.DictReader((ldpm.folder / "out/overall.csv").open())
    assert float(overall["volume_mm3_deviation"]) == approx(8000, rel=1e-4)
    assert "lateral_strain_mean" in (ldpm.folder / "out/curves.csv").read_text()
    check_page(ldpm.folder / "out/report.html", "8 of the jobs")
    assert "give a distribution" in ldpm("run", "job.toml", "--sweep", "seed=1,2", "--sweep", "test.displacement=uniform(1, 2)", "--out", "x", expect=2).stderr


def test_a_prediction_outlives_a_restart_and_is_the_same(ldpm_remote, ldpm, server, tiny_job):
    (ldpm.folder / "job.toml").write_text(tiny_job)
    study = ldpm_remote("submit", "job.toml", "--predict", "--runs", 6).stdout.strip()
    server.restart()
    ldpm_remote("wait", study)
    ldpm_remote("get", study, "--out", "later")
    ldpm("predict", "job.toml", "--runs", 6, "--out", "at-once")
    assert (ldpm.folder / "later/prediction.json").read_text() == (ldpm.folder / "at-once/prediction.json").read_text()
