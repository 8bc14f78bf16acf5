import os
from pathlib import Path

import pytest
from harness import ROOT, Cli, Server, generate_stubs

TINY_JOB = """\
name = "Tiny cube"
preset = "concrete-benchmark"

[specimen]
shape = "box"
size = [40, 40, 40]

[test]
kind = "compression"
displacement = 0.15
"""


@pytest.fixture
def tiny_job():
    """The text of a job that takes a moment."""
    return TINY_JOB


@pytest.fixture
def long_job():
    """The text of a job that runs until the test stops it."""
    return TINY_JOB.replace("Tiny", "Slow") + "\n[solver]\nsteps = 5000000\n"


@pytest.fixture(scope="session")
def binaries():
    return Path(os.environ.get("LDPM_BIN", ROOT / "build" / "bin")).resolve()


@pytest.fixture(scope="session")
def reference():
    """The folder of published benchmark data."""
    folder = Path(os.environ.get("LDPM_REFERENCE_DATA", ROOT.parent / "shared" / "reference")).resolve()
    if not folder.is_dir():
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(f"no reference data in {folder}; set LDPM_REFERENCE_DATA")
    return folder


@pytest.fixture
def start_server(binaries, tmp_path_factory):
    """Starts a server with the given flags, and stops it after the test."""
    servers = []

    def start(*flags, **options):
        servers.append(Server(binaries, tmp_path_factory.mktemp("server"), *flags, **options))
        return servers[-1].start()

    yield start
    for server in servers:
        server.stop()


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def ldpm(binaries, tmp_path):
    """Runs `ldpm` in tmp_path with no server configured."""
    return Cli(binaries, tmp_path)


@pytest.fixture
def ldpm_remote(binaries, tmp_path, server):
    """Runs `ldpm` in tmp_path as a client of `server`."""
    return Cli(binaries, tmp_path, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)


@pytest.fixture(scope="session")
def stubs(tmp_path_factory):
    return generate_stubs(tmp_path_factory.mktemp("stubs"))


@pytest.fixture
def connect(stubs):
    """Makes a Python gRPC client of a server."""
    from api_client import ApiClient  # It imports the generated code.

    return ApiClient


@pytest.fixture
def api(connect, server):
    return connect(server)


@pytest.fixture
def scripted(start_server, connect, stubs, binaries, monkeypatch):
    """Makes a client of a new server whose worker is scripted_worker.py. Flags go to the server."""
    monkeypatch.setenv("PYTHONPATH", str(stubs))
    monkeypatch.setenv("REAL_WORKER", str(binaries / "ldpm-worker"))
    worker = Path(__file__).with_name("scripted_worker.py")
    return lambda *flags, **options: connect(start_server("--worker", worker, *flags, **options))
