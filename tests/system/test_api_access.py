"""Tokens, the standard services, and starting the server."""

import sqlite3
import subprocess

import pytest
from harness import PATIENCE, refused


def run_to_exit(command):
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


@pytest.mark.parametrize("header", [None, "Bearer", "Bearer wrong", "Bearer {token}x", "{token}", "Basic {token}"])
def test_every_rpc_needs_the_token(scripted, header):
    api = scripted()
    api.metadata = [("authorization", header.format(token=api.server.token))] if header else []
    methods = api.pb.DESCRIPTOR.services_by_name["JobService"].methods
    assert len(methods) >= 7
    for method in methods:
        # On the wire, every kind of RPC is a stream each way, and no bytes are a valid message.
        call = api.channel.stream_stream(f"/ldpm.v1.JobService/{method.name}")
        with refused("UNAUTHENTICATED", "token"):
            list(call(iter([b""]), metadata=api.metadata, timeout=PATIENCE))


def test_the_token_is_private_and_stored_only_as_a_hash(scripted):
    server = scripted().server
    assert (server.data / "admin.token").stat().st_mode & 0o777 == 0o600
    files = [server.log, *filter(lambda path: path.is_file(), server.data.rglob("*"))]
    assert [file.name for file in files if server.token.encode() in file.read_bytes()] == ["admin.token"]


def test_deleting_the_token_file_replaces_the_token(scripted, connect):
    api = scripted()
    (api.server.data / "admin.token").unlink()
    api.server.restart()
    api.reconnect()
    with refused("UNAUTHENTICATED"):
        api.list()
    assert not connect(api.server).list().jobs


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_token_file_saved_by_an_editor_still_works(scripted, encoding):
    api = scripted()
    (api.server.data / "admin.token").write_bytes(f"{api.server.token} \r\n\r\n".encode(encoding))
    api.server.restart()
    api.reconnect()
    assert not api.list().jobs


def test_health_and_reflection_need_no_token(scripted):
    import health_pb2
    import health_pb2_grpc
    import reflection_pb2
    import reflection_pb2_grpc

    channel = scripted().channel
    for name in ("", "ldpm.v1.JobService"):
        answer = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(service=name))
        assert answer.status == answer.SERVING

    ask = reflection_pb2.ServerReflectionRequest
    questions = [ask(list_services=""), ask(file_containing_symbol="ldpm.v1.JobService")]
    services, file = reflection_pb2_grpc.ServerReflectionStub(channel).ServerReflectionInfo(iter(questions))
    assert "ldpm.v1.JobService" in [service.name for service in services.list_services_response.service]
    assert b"SubmitJob" in file.file_descriptor_response.file_descriptor_proto[0]


def test_it_listens_on_a_unix_socket(scripted, tmp_path_factory):
    address = f"unix:{tmp_path_factory.mktemp('socket')}/s"
    api = scripted(address=address)
    assert api.server.address == address and not api.list().jobs


def test_two_servers_share_neither_a_folder_nor_a_port(scripted, tmp_path):
    server = scripted().server
    second = run_to_exit(server.command)
    assert second.returncode == 1 and "another server is using" in second.stderr
    second = run_to_exit([tmp_path if word == server.data else word for word in server.command])
    assert second.returncode == 1 and "cannot listen" in second.stderr


def test_a_newer_data_folder_is_refused_untouched(scripted):
    server = scripted().server
    assert server.stop() == 0
    database = sqlite3.connect(server.data / "ldpm.db")
    database.execute("PRAGMA user_version = 1000")
    database.close()
    before = (server.data / "ldpm.db").read_bytes()
    result = run_to_exit(server.command)
    assert result.returncode == 1 and "newer ldpm" in result.stderr
    assert (server.data / "ldpm.db").read_bytes() == before


@pytest.mark.parametrize("address", ["7411", "localhost", "127.0.0.1:70000", "unix:"])
def test_a_malformed_address_is_bad_usage(binaries, tmp_path, address):
    result = run_to_exit([binaries / "ldpm-server", "--data", tmp_path, "--listen", address])
    assert result.returncode == 2 and "--listen" in result.stderr
