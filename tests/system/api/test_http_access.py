"""Who may use the HTTP gateway, and how much they may send."""

import http.client
import json
import signal
import ssl
import subprocess

import pytest
from harness import PATIENCE, Cli, wait_until
from lab import FIGURE_FIT
from web_client import MULTIPART, OWN_PAGE, Web, events_of, multipart

HTTP = ("--http", "127.0.0.1:0")


@pytest.fixture
def server(start_server):
    return start_server(*HTTP, "--max-upload-mib", 1)


@pytest.fixture
def admin(server):
    return Web(server, server.token)


@pytest.fixture
def add_user(ldpm_remote):
    return lambda name: ldpm_remote("user", "add", name).stdout.strip()


def routes_of(web):
    routes = [(route["method"], route["path"]) for route in web("GET", "/api")["routes"]]
    assert len(routes) > 20
    return routes


def filled(path):
    return path.replace("ID", "1").replace("NAME", "curve.csv")


def revoke_tokens(server, binaries, folder, token):
    own = Cli(binaries, folder, LDPM_SERVER=server.address, LDPM_TOKEN=token)
    listed = json.loads(own("token", "list", "--json").stdout)
    own("token", "revoke", (listed["tokens"] if isinstance(listed, dict) else listed)[0]["id"])


def test_every_route_refuses_a_missing_revoked_or_foreign_token(server, admin, add_user, start_server, binaries, tmp_path):
    other = start_server(*HTTP)
    revoked = add_user("ann")
    revoked_cookie, foreign_cookie, own_cookie = Web(server), Web(other), Web(server)
    revoked_cookie.sign_in(revoked)
    revoke_tokens(server, binaries, tmp_path, revoked)
    own_name = own_cookie.sign_in(server.token).partition("=")[0]
    foreign_name, _, foreign_value = foreign_cookie.sign_in(other.token).partition(";")[0].partition("=")
    assert own_name != foreign_name
    renamed_cookie = Web(server)
    renamed_cookie.headers = {"Cookie": f"{own_name}={foreign_value}"}
    callers = [(Web(server, token), token) for token in ("", revoked, other.token)]
    for method, path in routes_of(admin):
        for web, token in [*callers, (revoked_cookie, ""), (renamed_cookie, "")]:
            web(method, filled(path), {"token": token}, OWN_PAGE, expect=401)
    both = {"Cookie": foreign_cookie.headers["Cookie"] + "; " + own_cookie.headers["Cookie"]}
    assert Web(server)("GET", "/api/session", headers=both) == Web(other)("GET", "/api/session", headers=both)


def test_no_route_reaches_another_users_work(server, admin, add_user, tiny_job):
    admin("POST", "/api/studies?seeds=1", tiny_job)
    admin.await_end({"id": 1})
    admin("POST", "/api/fits", FIGURE_FIT)
    ann = Web(server, add_user("ann"))
    for method, path in routes_of(admin):
        if "ID" in path:
            ann(method, filled(path), expect=404)
    assert ann("GET", "/api/jobs") == ann("GET", "/api/studies") == ann("GET", "/api/fits") == {}
    ann("GET", "/api/fits/1/files/fit.json", expect=404)
    assert ann("GET", "/api/jobs?fit_id=1") == {} != admin("GET", "/api/jobs?fit_id=1")
    assert admin("GET", "/api/jobs/1/files/curve.csv")


def test_a_cookie_changes_nothing_from_another_site(server, admin):
    browser = Web(server)
    cookie = browser.sign_in(server.token)
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie and server.token not in cookie
    for method, path in routes_of(admin):
        if method == "GET":
            continue
        for headers in [{}, *({**OWN_PAGE, "Origin": origin} for origin in ("null", "http://127.0.0.1", server.web + "0"))]:
            browser(method, filled(path), {"token": server.token}, headers, expect=403)
    with browser.open("DELETE", "/api/session", headers={**OWN_PAGE, "Origin": server.web}) as response:
        assert response.status == 200 and "Max-Age=0" in response.getheader("Set-Cookie")
        assert "default-src 'none'" in response.getheader("Content-Security-Policy")


def test_a_session_survives_a_restart_and_ends_with_its_token(server, add_user, long_job, binaries, tmp_path):
    browser, token = Web(server), add_user("ann")
    browser.sign_in(token)
    server.restart(signal.SIGKILL)
    browser("POST", "/api/jobs", long_job, OWN_PAGE)
    response = browser.open("GET", "/api/jobs/1/events")
    next(events_of(response))
    revoke_tokens(server, binaries, tmp_path, token)
    with pytest.raises(http.client.IncompleteRead):
        response.read()
    browser("GET", "/api/session", expect=401)


def test_a_proxys_basic_authentication_leaves_the_cookie_in_force(server, tiny_job):
    basic = {"Authorization": "Basic YW5uOnNlY3JldA=="}
    browser = Web(server)
    browser("GET", "/api/session", headers=basic, expect=401)
    browser.sign_in(server.token)
    assert browser("GET", "/api/session", headers=basic)["name"] == "admin"
    browser("POST", "/api/validate", tiny_job, basic, expect=403)
    browser("POST", "/api/validate", tiny_job, {**basic, **OWN_PAGE})
    browser("GET", "/api/session", headers={"Authorization": "Bearer wrong"}, expect=401)


def test_signing_out_ends_every_copy_of_that_cookie_and_no_other(server, long_job):
    browser, other_browser, respelt = Web(server), Web(server), Web(server)
    browser.sign_in(server.token)
    other_browser.sign_in(server.token)
    name, _, value = browser.headers["Cookie"].partition("=")
    respelt.headers = {"Cookie": f"{name}={value.upper()}"}
    browser("POST", "/api/jobs", long_job, OWN_PAGE)
    response = browser.open("GET", "/api/jobs/1/events")
    next(events_of(response))
    browser("DELETE", "/api/session", headers=OWN_PAGE)
    with pytest.raises(http.client.IncompleteRead):
        response.read()
    server.restart(signal.SIGKILL)
    for copy in (browser, respelt):
        assert "signed out" in copy("GET", "/api/session", expect=401)["error"]
    assert other_browser("GET", "/api/session")["name"] == "admin"


@pytest.mark.parametrize("chunked", [False, True])
def test_every_route_limits_its_body(server, admin, tiny_job, chunked):
    def sent(body):
        return (body[at : at + 50000] for at in range(0, len(body), 50000)) if chunked else body

    for method, path in routes_of(admin):
        assert "limit" in admin(method, filled(path), sent(b" " * (3 << 20)), OWN_PAGE, expect=413)["error"]
    too_large = multipart(tiny_job, ("a", b"x" * (1 << 20)), ("b", b"x"))
    assert "--max-upload-mib" in admin("POST", "/api/jobs", sent(too_large), MULTIPART, expect=413)["error"]
    admin("POST", "/api/jobs", sent(multipart("#" * (2 << 20))), MULTIPART, expect=413)
    assert "estimate" in admin("POST", "/api/validate", sent(multipart(tiny_job, ("a", b"x" * (1 << 20)))), MULTIPART)
    wait_until(lambda: not any((server.data / "staging").iterdir()))


def test_headers_and_nesting_are_limited(admin):
    admin("GET", "/api/load", headers={"X-Padding": "x" * 40000}, expect=431)
    assert "nested" in admin("POST", "/api/convert", '{"spec":' + "[" * 100000, expect=400)["error"]
    assert "not JSON" in admin("POST", "/api/convert", b'{"toml": "\xff', expect=400)["error"]


def test_tls(start_server, tmp_path, tiny_job):
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split()
    subprocess.run([*make, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    server = start_server(*HTTP, "--tls-cert", certificate, "--tls-key", key)
    browser = Web(server, tls=ssl.create_default_context(cafile=certificate))
    assert server.web.startswith("https://") and "; Secure" in browser.sign_in(server.token)
    browser("POST", "/api/jobs", tiny_job, {**OWN_PAGE, "Origin": server.web})
    assert list(events_of(browser.open("GET", "/api/jobs/1/events")))[-1]["event"] == "end"


def test_going_beyond_loopback_needs_tls(binaries, tmp_path):
    # With no worker the server stops before it listens, whatever it makes of the address.
    command = [binaries / "ldpm-server", "--data", tmp_path, "--worker", tmp_path / "none", "--http", "0.0.0.0:0"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert result.returncode == 2 and "--http" in result.stderr and "--tls-cert" in result.stderr
