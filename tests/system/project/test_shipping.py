"""What an admin meets: settings, metrics and the installed files."""

import json
import re
import subprocess

import pytest
from harness import ROOT, Cli
from lab import FIT_EXAMPLES
from prometheus_client.parser import text_string_to_metric_families
from web_client import Web


def load_of(server, binaries, folder):
    return json.loads(Cli(binaries, folder, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)("info", "--json").stdout)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_flags_outrank_variables_which_outrank_the_file(start_server, binaries, tmp_path, monkeypatch, encoding):
    file = tmp_path / "server.toml"
    file.write_bytes("# Prüflabor\r\n\r\nCores = 3\r\nmemory_mib = 100\r\n".encode(encoding))
    monkeypatch.setenv("LDPM_SERVER_CONFIG", str(file))
    assert load_of(start_server(), binaries, tmp_path)["cores"] == 3
    monkeypatch.setenv("LDPM_SERVER_CORES", "5")
    load = load_of(start_server(), binaries, tmp_path)
    assert (load["cores"], int(load["memory_bytes"])) == (5, 100 << 20)
    assert load_of(start_server("--cores", 7), binaries, tmp_path)["cores"] == 7


@pytest.mark.parametrize("text, variables, words", [
    ("\ncoers = 2", {}, "server.toml:2: coers is not a setting; did you mean cores?"),
    ("cores = 0", {}, "server.toml:1: --cores: must be a number from 1"),
    ('tls-cert = "a.pem"', {}, "--tls-cert requires --tls-key"),
    ('listen = "0.0.0.0:0"\nallow-insecure = false', {}, "other machines could reach"),
    ("", {"LDPM_SERVER_RUNNER": "pbs"}, "LDPM_SERVER_RUNNER: --runner"),
])
def test_a_bad_setting_is_named(binaries, tmp_path, text, variables, words):
    (tmp_path / "server.toml").write_text(text)
    command = [binaries / "ldpm-server", "--data", "data", "--config", "server.toml"]
    result = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2 and words in result.stderr


def test_a_private_server_ignores_the_shared_ones_settings(ldpm, tmp_path, tiny_job):
    (tmp_path / "job.toml").write_text(tiny_job)
    assert "facets" in ldpm("check", "job.toml", env={"LDPM_SERVER_RUNNER": "pbs"}).stdout.lower()


def test_prometheus_reads_the_metrics_and_anyone_the_health(start_server, tiny_job):
    server = start_server("--http", "127.0.0.1:0", "--cores", 3)
    web = Web(server, server.token)
    web.await_end(web("POST", "/api/jobs", tiny_job))
    families = text_string_to_metric_families(web("GET", "/metrics").decode())
    values = {(sample.name, sample.labels.get("state")): sample.value for family in families for sample in family.samples}
    assert (values["ldpm_jobs", "succeeded"], values["ldpm_jobs", "queued"], values["ldpm_cores", None]) == (1, 0, 3)
    Web(server)("GET", "/metrics", expect=401)
    assert Web(server)("GET", "/health") == b"ok\n"


def test_the_manual_backs_a_container_up_into_a_folder_that_it_can_write_and_that_outlives_it():
    writable = re.findall(r"^ +- \./\w+:(/[\w/]+)$", (ROOT / "deploy/compose.yaml").read_text(), re.MULTILINE)
    assert re.findall(r"compose .* backup .*--to (/\w+)/", (ROOT / "docs/install.md").read_text()) == writable == ["/backups"]


def test_the_installed_programs_start_a_job_from_an_example(binaries, tmp_path):
    prefix = tmp_path / "usr"
    subprocess.run(["cmake", "--install", binaries.parent, "--prefix", prefix], check=True, capture_output=True)
    ldpm = Cli(prefix / "bin", tmp_path)
    listed = {line.split()[0] for line in ldpm("init", "--list").stdout.splitlines()}
    assert listed == {path.stem for path in ROOT.glob("examples/*.toml")} | set(FIT_EXAMPLES)
    for name in FIT_EXAMPLES:
        assert f"ldpm fit {name}/fit.toml" in ldpm("init", name, "--out", f"{name}/fit.toml").stdout
        assert "Runs" in ldpm("check", f"{name}/fit.toml").stdout
    ldpm("init", "Sieve-Curve", "--out", "mine/job.toml")
    ldpm("check", "mine/job.toml")
    (tmp_path / "mine/job.toml").write_text("my edits")
    assert "exists" in ldpm("init", "--out", "mine/job.toml", expect=2).stderr
    assert (tmp_path / "mine/job.toml").read_text() == "my edits"
    assert "did you mean splitting?" in ldpm("init", "spliting", expect=2).stderr
    for page, words in (("ldpm", "--sweep"), ("ldpm-server", "--slurm-option"), ("ldpm-worker", "JOB_DIR")):
        shown = subprocess.run(["man", "--warnings", "-M", prefix / "share/man", page], capture_output=True, text=True, check=True)
        assert words in shown.stdout and shown.stderr == ""
