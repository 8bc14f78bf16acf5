"""A server beside another one, and a backup from another host."""

import signal
import subprocess

import pytest
from harness import PATIENCE, Server


@pytest.mark.parametrize("spelling", ["unix:{}/socket", "unix://{}/socket", "unix:socket"])
def test_a_live_socket_is_not_taken_over(start_server, connect, binaries, tmp_path, spelling):
    first = start_server(address=f"unix:{tmp_path}/socket")
    second = Server(binaries, tmp_path, address=spelling.format(tmp_path))
    result = subprocess.run(second.command, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE)
    assert result.returncode == 1 and "in use by another server" in result.stderr
    assert connect(first).ask("GetSelf").name == "admin"


def test_a_killed_servers_socket_is_used_again(start_server, connect, tmp_path):
    server = start_server(address=f"unix:{tmp_path}/socket")
    server.restart(signal.SIGKILL)
    assert connect(server).ask("GetSelf").name == "admin"


@pytest.fixture
def back_up_elsewhere(server, tmp_path):
    """Runs a backup under another host name."""
    as_another_host = ["unshare", "--map-root-user", "--uts", "sh", "-c", 'hostname login2 && exec "$@"', "sh"]
    if subprocess.run([*as_another_host, "true"], capture_output=True).returncode:
        pytest.skip("namespaces are not allowed here")
    command = [*as_another_host, server.program, "backup", "--data", server.data, "--to", tmp_path / "backup"]
    return lambda: subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


def test_a_backup_from_another_host_waits_for_the_server_to_stop(server, back_up_elsewhere, tmp_path):
    result = back_up_elsewhere()
    assert result.returncode == 1 and "another host" in result.stderr and not (tmp_path / "backup").exists()
    server.stop()
    assert back_up_elsewhere().returncode == 0 and (tmp_path / "backup/backup.db").exists()


def test_a_free_lock_does_not_prove_that_another_hosts_server_is_dead(server, back_up_elsewhere):
    server.stop(signal.SIGKILL)
    assert f"delete {server.data}/server.lock" in back_up_elsewhere().stderr
    (server.data / "server.lock").unlink()
    assert back_up_elsewhere().returncode == 0


def test_two_hosts_of_one_name_are_told_apart(server, tmp_path):
    command = [server.program, "backup", "--data", server.data, "--to", tmp_path / "backup"]
    state, host, _ = (server.data / "server.lock").read_text().splitlines()
    (server.data / "server.lock").write_text(f"{state}\n{host}\nanother boot\n")
    assert "another host" in subprocess.run(command, capture_output=True, text=True).stderr
    server.stop(signal.SIGKILL)  # Now it looks like this host before it was started again.
    subprocess.run(command, check=True)
