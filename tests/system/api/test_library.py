"""Saved concretes, and sharing, through the command and HTTP."""

import http.client
import json
import tomllib

import numpy as np
import pytest
from harness import Cli
from web_client import Web, events_of

CONCRETE = '''preset = "concrete-benchmark"
mix = { min_size = 5 }
material = { tensile_strength = %s }
provenance = { fit = "Ours", matches = true, keys = ["tensile_strength", "characteristic_length"], deviations = [0.4, 50], correlations = [1, -0.9, -0.9, 1] }
'''


@pytest.fixture
def server(start_server):
    return start_server("--http", "127.0.0.1:0")


@pytest.fixture
def people(ldpm_remote, binaries, server, tiny_job):
    """Each has the command and an HTTP client."""
    (ldpm_remote.folder / "job.toml").write_text(tiny_job.replace("concrete-benchmark", "Deck"))
    for strength in (3, 4):
        (ldpm_remote.folder / f"{strength}.toml").write_text(CONCRETE % strength)
    tokens = [ldpm_remote("user", "add", name).stdout.strip() for name in ("alice", "bob", "carol")]
    return [(Cli(binaries, ldpm_remote.folder, LDPM_SERVER=server.address, LDPM_TOKEN=token), Web(server, token)) for token in tokens]


def used(user, *flags):
    job = json.loads(user("status", user("submit", "job.toml", *flags).stdout.strip(), "--json").stdout)
    return job["concrete"], job["spec"]["material"]["tensile_strength"], job["given"]["preset"]


def test_a_concrete_has_versions_and_a_job_records_its_own(people, server):
    (alice, _), *_ = people
    assert [alice("material", "save", "Deck", file).stdout.split()[2] for file in ("3.toml", "3.toml", "4.toml")] == ["1", "1", "2"]
    server.restart()
    assert used(alice) == ("alice/Deck@2", 4, "deck")
    assert used(alice, "--set", "preset=deck@1") == ("alice/Deck@1", 3, "deck@1")
    assert used(alice, "--set", "material.tensile_strength=5")[1] == 5
    assert "it has 1 to 2" in alice("check", "job.toml", "--set", "preset=deck@3", expect=2).stderr
    assert "was fitted with mix.min_size = 5" in alice("check", "job.toml", "--set", "mix.min_size=6").stderr
    assert tomllib.loads(alice("material", "get", "deck@1").stdout)["provenance"]["deviations"] == [0.4, 50]
    alice("material", "delete", "deck")
    alice("wait", "1")
    alice("get", "1", "--out", "first")
    assert "is not known" in alice("check", "job.toml", expect=2).stderr
    alice("run", "first/job.toml", "--out", "again")
    assert (alice.folder / "again/curve.csv").read_bytes() == (alice.folder / "first/curve.csv").read_bytes()


def test_a_prediction_draws_from_the_saved_covariance(people):
    (alice, web), *_ = people
    alice("material", "save", "Deck", "4.toml")
    study = web("GET", "/api/studies/" + alice("submit", "job.toml", "--predict").stdout.strip()[1:])
    drawn = np.log([[float(setting["value"]) for setting in point["settings"]] for point in study["points"]])
    assert np.corrcoef(drawn.T)[0, 1] == pytest.approx(-0.9, abs=0.001)
    assert (np.exp(drawn[:, 0].mean()), drawn[:, 0].std(ddof=1)) == pytest.approx((4, 0.1), rel=0.001)


def test_what_cannot_be_a_concrete_is_refused(people):
    (alice, _), *_ = people
    (alice.folder / "half.toml").write_text("[mix]\nmax_size = 10\n")
    assert "built-in preset" in alice("material", "save", "C30/37", "3.toml", expect=1).stderr
    assert "ASCII letters" in alice("material", "save", "a/b", "3.toml", expect=1).stderr
    assert "does not belong" in alice("material", "save", "x", "job.toml", expect=2).stderr
    assert "is missing" in alice("material", "save", "x", "half.toml", expect=2).stderr


def test_a_name_means_ones_own_concrete_and_never_a_guess(people):
    (alice, _), (bob, _), (carol, _) = people
    alice("material", "save", "Deck", "3.toml")
    assert "is not known" in carol("check", "job.toml", expect=2).stderr
    alice("share", "material:deck", "--everyone")
    assert used(carol)[0] == "alice/Deck@1"
    assert "only let you read" in carol("material", "delete", "deck", expect=1).stderr
    bob("material", "save", "deck", "4.toml")
    bob("share", "material:deck", "carol")
    assert used(bob)[0] == "bob/deck@1"
    assert "several users" in carol("check", "job.toml", expect=2).stderr
    assert used(carol, "--set", "preset=bob/deck")[1] == 4
    assert [line.split()[0] for line in carol("list", "--shared").stdout.splitlines()[1:]] == ["material:bob/deck", "material:alice/Deck"]


def test_a_watch_ends_when_its_job_is_taken_back(people, long_job):
    (alice, owner), (_, reader), _ = people
    job = owner("POST", "/api/jobs", long_job)
    assert "there is no user dave" in alice("share", job["id"], "bob", "dave", expect=1).stderr
    reader("GET", f"/api/jobs/{job['id']}", expect=404)
    assert alice("share", job["id"], "bob").stdout == "1 is shared with bob\n"
    with reader.open("GET", f"/api/jobs/{job['id']}/events") as response:
        events = events_of(response)
        next(events)
        assert alice("unshare", job["id"]).stdout == "1 is shared with nobody\n"
        try:
            assert all(event.get("event") != "end" for event in events)
        except (OSError, http.client.IncompleteRead):
            pass  # The server may also just hang up.
    assert "end_time" not in owner("GET", f"/api/jobs/{job['id']}")


def test_a_reader_cannot_pass_a_job_on_in_a_comparison(people, tiny_job):
    (alice, owner), (bob, reader), (_, third) = people
    job = owner("POST", "/api/jobs", tiny_job)["id"]
    reader("POST", "/api/comparisons", {"name": "Mine", "job_ids": [job]}, expect=404)
    alice("share", job, "bob")
    saved = reader("POST", "/api/comparisons", {"name": "Mine", "job_ids": [job]})["id"]
    bob("share", f"comparison:{saved}", "--everyone")
    assert third("GET", f"/api/comparisons/{saved}")["name"] == "Mine"
    third("GET", f"/api/jobs/{job}", expect=404)
    third("POST", "/api/comparisons", {"id": saved, "name": "Taken"}, expect=403)
