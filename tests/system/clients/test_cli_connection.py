"""Logins, TLS, restarts and shell completion."""

import json
import os
import signal
import subprocess
import termios

import pytest
from harness import wait_until


def certificate(folder, name):
    files = folder / f"{name}.pem", folder / f"{name}.key"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=ldpm"
    options = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", files[0], "-keyout", files[1]]
    subprocess.run([*request.split(), *options], check=True, capture_output=True)
    return files


def login(ldpm, token, *arguments, expect=0):
    (ldpm.folder / "token").write_text(token, encoding="utf-8-sig", newline="\r\n")
    with open(ldpm.folder / "token") as typed:
        return ldpm("login", *arguments, stdin=typed, expect=expect)


def test_a_user_from_add_to_logout(ldpm, ldpm_remote, server, tmp_path):
    config = tmp_path / "home/.config/ldpm/config.toml"
    token = ldpm_remote("user", "add", "ann").stdout
    assert "refused the token" in login(ldpm, "wrong", server.address, expect=1).stderr
    assert not config.exists()
    assert "as ann" in login(ldpm, token, server.address).stderr
    assert config.stat().st_mode & 0o777 == 0o600
    ldpm("user", "list", expect=1)
    ldpm_remote("user", "set-role", "ann", "admin")
    assert {"name": "ann", "role": "ADMIN"} in json.loads(ldpm("user", "list", "--json").stdout)
    ldpm_remote("user", "disable", "ann")
    ldpm("list", expect=1)
    ldpm_remote("user", "enable", "ann")
    spare = json.loads(ldpm("token", "create", "--label", "laptop", "--json").stdout)
    ldpm("list", env={"LDPM_TOKEN": spare["secret"]})
    ldpm("token", "revoke", spare["id"])
    ldpm("list", env={"LDPM_TOKEN": spare["secret"]}, expect=1)
    assert "revoked" in ldpm("token", "list").stdout
    ldpm("logout")
    assert not config.exists()


def test_a_typed_token_is_not_echoed(ldpm, server):
    keyboard, terminal = os.openpty()
    with ldpm.start("login", server.address, stdin=terminal) as process:
        assert process.stderr.read(7) == "Token: "
        os.write(keyboard, server.token.encode() + b"\n")
        assert process.wait() == 0
    assert os.read(keyboard, 4096).strip() == b""
    assert termios.tcgetattr(terminal)[3] & termios.ECHO
    os.close(keyboard)
    os.close(terminal)


def test_tls_needs_a_trusted_certificate(ldpm, start_server, tmp_path):
    cert, key = certificate(tmp_path, "lab")
    server = start_server("--tls-cert", cert, "--tls-key", key)
    env = {"LDPM_SERVER": server.address, "LDPM_TOKEN": server.token}
    assert "with TLS" in ldpm("info", env={**env, "LDPM_CA": str(cert)}).stdout
    assert "--ca" in ldpm("info", env=env, expect=1).stderr
    assert "TLS failed" in ldpm("info", "--ca", certificate(tmp_path, "other")[0], env=env, expect=1).stderr
    assert "TLS failed" in ldpm("info", env={**env, "LDPM_SERVER": f"tls://{server.address}"}, expect=1).stderr
    assert "no certificate" in ldpm("info", "--ca", key, env=env, expect=2).stderr
    login(ldpm, server.token, server.address, "--ca", "lab.pem")
    assert "with TLS" in ldpm("info", cwd=tmp_path / "home").stdout


def test_a_token_goes_in_the_clear_only_by_choice(ldpm, server):
    # This spelling leads to our own server on loopback, but the client takes it for another machine.
    env = {"LDPM_SERVER": f"ipv4:{server.address}", "LDPM_TOKEN": server.token}
    assert "--insecure" in ldpm("list", env=env, expect=1).stderr
    ldpm("list", "--insecure", env=env)


def test_watchers_and_submit_ride_out_a_restart(ldpm_remote, server, tmp_path, long_job):
    (tmp_path / "job.toml").write_text(long_job)
    ldpm_remote("submit", "job.toml", "--seeds", "1")
    wait_until(lambda: "RUNNING" in ldpm_remote("status", 1).stdout)
    with open(tmp_path / "rows.csv", "w") as rows:
        clients = [ldpm_remote.start("watch", 1, "--csv", stdout=rows)]
    clients += [ldpm_remote.start(*words) for words in (["watch", "s1"], ["wait", 1])]
    try:
        wait_until((tmp_path / "rows.csv").read_text)
        clients[1].stderr.readline()
        server.stop(signal.SIGKILL)
        clients.append(ldpm_remote.start("submit", "job.toml"))
        assert "trying again" in clients[3].stderr.readline()
        server.start()
        assert clients[3].communicate()[0] == "2\n"
        ldpm_remote("cancel", "1-2")
        for watcher in clients[:3]:
            assert "cancelled" in watcher.communicate()[1]
    finally:
        for client in clients:
            client.kill()
    ldpm_remote("get", 1, "--out", "out")
    watched, saved = ((tmp_path / name).read_text().split()[1:] for name in ("rows.csv", "out/curve.csv"))
    assert [float(row.split(",")[0]) for row in watched] == [float(row.split(",")[0]) for row in saved]


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("wa", "watch wait"),
        ("user ''", "add list set-role disable enable"),
        ("user set-role ann a", "admin"),
        ("submit job.toml --s", "--set --seeds --sweep"),
        ("list --state f", "failed"),
        ("token list --u", "--user"),
        ("run ''", ""),
    ],
)
def test_bash_completes(ldpm, line, offered):
    ask = f'COMP_WORDS=(ldpm {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _ldpm; echo "${{COMPREPLY[*]}}"'
    script = ldpm("completion", "bash").stdout + ask
    assert subprocess.check_output(["bash", "-c", script], text=True).strip() == offered
