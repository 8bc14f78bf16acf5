"""The clients behind Debian's nginx, with the configuration of deploy/nginx.conf."""

import contextlib
import itertools
import json
import random
import re
import socket
import ssl
import subprocess
from types import SimpleNamespace

import pytest
from harness import PATIENCE, ROOT, Cli, refused, wait_until
from test_cli_connection import certificate
from test_python_package import python, site, under_way  # noqa: F401
from web_client import MULTIPART, OWN_PAGE, Web, multipart

CONFIGURATION = (ROOT / "deploy/nginx.conf").read_text()
MAIN_FILE = """\
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
access_log access.log;
client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
{}
}}
"""
MIB = 1 << 20
SHORT_SILENCE = {"read_timeout 1h": "read_timeout 1s"}


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"127.0.0.1:{probe.getsockname()[1]}"


def is_open(address):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(address.rpartition(":")[2]))) == 0


@pytest.fixture
def nginx(tmp_path_factory):
    """Puts nginx before a server, with some words of its configuration changed. What it returns stands in for the server."""
    with contextlib.ExitStack() as stack:
        def start(server, changes=None):
            folder = tmp_path_factory.mktemp("nginx")
            cert, key = certificate(folder, "nginx")
            address, web = free_address(), free_address()
            text = CONFIGURATION
            for old, new in {
                "127.0.0.1:7411": server.address, "http://127.0.0.1:7412": server.web, "listen 8411": f"listen {address}", "listen 8412": f"listen {web}",
                "/etc/nginx/tls/cert.pem": cert, "/etc/nginx/tls/key.pem": key, **(changes or {}),
            }.items():
                assert old in text
                text = text.replace(old, str(new))
            (folder / "nginx.conf").write_text(MAIN_FILE.format(text))
            process = stack.enter_context(subprocess.Popen(["/usr/sbin/nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log"]))
            stack.callback(process.kill)
            wait_until(lambda: is_open(address) and is_open(web))
            variables = {"LDPM_SERVER": address, "LDPM_TOKEN": server.token, "LDPM_CA": str(cert)}
            return SimpleNamespace(address=address, web=f"https://{web}", token=server.token, cert=cert, variables=variables,
                                   tls=ssl.create_default_context(cafile=cert), calls=(folder / "access.log").read_text)

        yield start


def test_the_manual_shows_the_tested_configuration():
    shown = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/install.md").read_text(), re.DOTALL)[1]
    assert CONFIGURATION.endswith("\n\n" + shown)


def test_large_uploads_long_refusals_and_cookies_pass(scripted, nginx, connect, tiny_job):
    proxy = nginx(scripted("--http", "127.0.0.1:0", "--max-upload-mib", 40).server)
    api = connect(proxy, authority=proxy.cert.read_bytes())
    spec, large = api.spec(), random.Random(1).randbytes(30 * MIB)
    spec.material_file = "large"
    assert api.download(api.submit(spec, [("large", large)]).id, ["inputs/large"]) == {"inputs/large": large}
    with refused("INVALID_ARGUMENT", "problems are not shown"):
        api.submit(api.spec("many problems"))
    with refused("RESOURCE_EXHAUSTED", "--max-upload-mib"):
        api.submit(spec, [("large", 2 * large)])

    web = Web(proxy, tls=proxy.tls)
    assert "; Secure" in web.sign_in(proxy.token)
    page = {**MULTIPART, **OWN_PAGE, "Origin": proxy.web}
    job = web("POST", "/api/jobs", multipart('material_file = "large"\n' + tiny_job, ("large", large)), page)
    assert web("GET", f"/api/jobs/{job['id']}/files/inputs/large") == large
    web("POST", "/api/jobs", multipart(tiny_job), {**page, "Origin": "https://127.0.0.1"}, expect=403)
    # As a browser would, which names the host in another way.
    headers = [word for name, value in {**web.headers, **OWN_PAGE, "Origin": proxy.web}.items() for word in ("-H", f"{name}: {value}")]
    curl = ["curl", "-s", "--noproxy", "*", "--http2", "--cacert", proxy.cert, "-X", "DELETE", "-w", " %{http_version} %{http_code}", *headers]
    assert subprocess.run([*curl, f"{proxy.web}/api/session"], capture_output=True, text=True).stdout.endswith(" 2 200")


def test_heartbeats_keep_silent_watches_open(start_server, nginx, connect):
    server = start_server("--http", "127.0.0.1:0", "--cores", 1, "--heartbeat-seconds", 0.1)
    direct = connect(server)
    direct.start_long_job()
    job, fit = direct.submit().id, direct.submit_fit().id
    proxy = nginx(server, SHORT_SILENCE)
    api, web = connect(proxy, authority=proxy.cert.read_bytes()), Web(proxy, proxy.token, proxy.tls)
    streams = api.watch(job), api.ask("WatchFit", id=fit), web.open("GET", f"/api/jobs/{job}/events"), web.open("GET", f"/api/fits/{fit}/events")
    # Twenty take twice the time for which nginx bears silence.
    jobs, fits = (list(itertools.islice(stream, 20)) for stream in streams[:2])
    assert [(event.job.id, event.job.state, len(event.rows)) for event in jobs] == 20 * [(job, api.Job.QUEUED, 0)]
    assert [(news.id, news.state) for news in fits] == 20 * [(fit, api.Fit.RUNNING)]
    for stream in streams[2:]:
        assert len(list(itertools.islice((line for line in stream if line == b":\n"), 20))) == 20


def test_the_clients_go_on_when_their_watches_are_reset(start_server, nginx, connect, python, binaries, tmp_path):  # noqa: F811
    server = start_server("--http", "127.0.0.1:0", "--cores", 1, "--heartbeat-seconds", 300)
    api = connect(server)
    blocker = api.start_long_job()
    proxy = nginx(server, SHORT_SILENCE)
    python.environment.update(proxy.variables)
    with under_way(python, 'print(ldpm.run("job.toml").state)', "queued") as script:
        with Cli(binaries, tmp_path, **proxy.variables).start("wait", 2) as command:
            wait_until(lambda: all(len(re.findall(f"WatchJob.*grpc-{client}", proxy.calls())) >= 2 for client in ("python", "c\\+\\+")))
            api.cancel(blocker)
            assert command.wait(PATIENCE) == 0
        assert script.communicate(timeout=PATIENCE)[0] == "SUCCEEDED\n"


def test_python_cancels_nothing_when_a_proxy_refuses_its_watch(start_server, nginx, connect, python):  # noqa: F811
    server = start_server("--http", "127.0.0.1:0")
    refusals = "location ~ /WatchJob { return 403; }\nlocation ~ /GetStudy { return 500; }\n# The server has its own"
    proxy = nginx(server, {"# The server has its own": refusals})
    python.environment.update(proxy.variables)
    python("""
        from ldpm import _connection
        _connection.RESTART_SECONDS = 0.5
        assert "Job 1 may still be running" in raised(ldpm.ServerError, ldpm.run, "long.toml").__notes__[0]
        assert "Study 1 may still be running" in raised(ldpm.ServerError, ldpm.study, "long.toml", seeds=[1]).__notes__[0]
    """)
    assert [job.HasField("end_time") for job in connect(server).list().jobs] == [False, False]
    assert "Cancel" not in proxy.calls() and proxy.calls().count("GetStudy") > 1


def test_an_upload_that_a_proxy_refuses_is_soon_given_up(start_server, nginx, binaries, tmp_path, tiny_job):
    proxy = nginx(start_server("--http", "127.0.0.1:0"), {"client_max_body_size 0": "client_max_body_size 1m"})
    (tmp_path / "job.toml").write_text('material_file = "large"\n' + tiny_job)
    (tmp_path / "large").write_bytes(bytes(3 * MIB))
    ldpm = Cli(binaries, tmp_path, **proxy.variables)
    assert "check that proxy's limits" in ldpm("submit", "job.toml", expect=1).stderr
    assert json.loads(ldpm("list", "--json").stdout) == [] and proxy.calls().count("SubmitJob") == 3
