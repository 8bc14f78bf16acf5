"""Tokens, the standard services, and starting the server."""

import json
import sqlite3
import subprocess

import grpc_services
import pytest
from harness import PATIENCE, refused


def run_to_exit(command):
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


def every_rpc(api):
    """Those of every service that the server itself lists, so that a new one cannot be missed."""
    from google.protobuf import descriptor_pool

    names = [name for name in grpc_services.service_names(api.channel) if not name.startswith("grpc.")]
    rpcs = [rpc for name in names for rpc in descriptor_pool.Default().FindServiceByName(name).methods]
    assert len(rpcs) >= 32
    return rpcs


@pytest.mark.parametrize("header", [None, "Bearer", "Bearer {revoked}", "Bearer {token}x", "{token}", "Basic {token}"])
def test_every_rpc_needs_a_valid_token(scripted, header):
    api = scripted()
    revoked = api.ask("CreateToken")
    api.ask("RevokeToken", id=revoked.id)
    metadata = [("authorization", header.format(token=api.server.token, revoked=revoked.secret))] if header else []
    for rpc in every_rpc(api):
        # On the wire, every kind of RPC is a stream each way, and no bytes are a valid message.
        call = api.channel.stream_stream(f"/{rpc.containing_service.full_name}/{rpc.name}")
        with refused("UNAUTHENTICATED", "token"):
            list(call(iter([b""]), metadata=metadata, timeout=PATIENCE))


def test_no_rpc_reaches_what_is_another_users(scripted):
    admin = scripted()
    ann, bob = admin.new_user("ann"), admin.new_user("bob")
    job = ann.wait(ann.submit(ann.spec("ann's"), request_id="shared").id)
    study = ann.submit_study([ann.spec("ann's")], request_id="shared")
    ann.wait(study.points[0].members[0].job_id)
    fit = ann.submit_fit(ann.fit_spec("ann's"), request_id="shared")
    fit = ann.wait_for_fit(fit.id)
    (token,) = ann.ask("ListTokens").tokens
    concrete = ann.ask("SaveConcrete", name="ann-c30", file={"content": b'preset = "C30/37"'})
    comparison = ann.ask("SaveComparison", name="ann's", job_ids=[job.id])

    job_rpcs = ("GetJob", "WatchJob", "CancelJob", "DownloadResults", "GetJobLog", "DeleteJob")
    refusals = {
        **dict.fromkeys(job_rpcs, ("NOT_FOUND", {"id": job.id})),
        **dict.fromkeys(("GetStudy", "GetStudyReport", "CancelStudy", "DeleteStudy"), ("NOT_FOUND", {"id": study.id})),
        **dict.fromkeys(("GetFit", "WatchFit", "GetFitFiles", "CancelFit", "DeleteFit"), ("NOT_FOUND", {"id": fit.id})),
        **dict.fromkeys(("CreateToken", "ListTokens"), ("PERMISSION_DENIED", {"user": "ann"})),
        **dict.fromkeys(("GetConcrete", "DeleteConcrete"), ("NOT_FOUND", {"id": concrete.id})),
        **dict.fromkeys(("GetComparison", "DeleteComparison"), ("NOT_FOUND", {"id": comparison.id})),
        "SaveConcrete": ("NOT_FOUND", {"name": "taken", "fit_id": fit.id}),
        "SaveComparison": ("NOT_FOUND", {"name": "taken", "job_ids": [job.id]}),
        "GetDocument": ("NOT_FOUND", {"job_id": job.id}),
        "GetSharing": ("NOT_FOUND", {"kind": "JOB", "id": job.id}),
        "ChangeSharing": ("NOT_FOUND", {"item": {"kind": "JOB", "id": job.id}, "everyone": True}),
        "RevokeToken": ("NOT_FOUND", {"id": token.id}),
        "CreateUser": ("PERMISSION_DENIED", {"name": "cy"}),
        "ListUsers": ("PERMISSION_DENIED", {}),
        "UpdateUser": ("PERMISSION_DENIED", {"name": "bob", "role": "ADMIN"}),
    }
    answers = {
        "ListJobs": lambda: [bob.list(), bob.list(owner="ann"), bob.list(study_id=study.id), bob.list(fit_id=fit.id)],
        **{name: lambda name=name: bob.ask(name) for name in ("ListConcretes", "ListComparisons", "ListShared")},
        "ListFits": lambda: bob.ask("ListFits"),
        "ListStudies": lambda: bob.ask("ListStudies"),
        "GetSelf": lambda: bob.ask("GetSelf"),
        "GetServerLoad": lambda: bob.ask("GetServerLoad"),
        "ReadTable": lambda: bob.ask("ReadTable", content=b"0,0\n1,2\n"),
        "ReadJobFile": lambda: bob.ask("ReadJobFile", file={"content": b"seed = 2"}),
        "DrawJob": lambda: bob.call("DrawJob", bob.parts(bob.spec())),
        "ValidateJob": lambda: bob.validate(bob.spec()),
        "SubmitJob": lambda: bob.submit(request_id="shared"),
        "ValidateFit": lambda: bob.validate_fit(bob.fit_spec()),
        "SubmitFit": lambda: bob.submit_fit(request_id="shared"),
        "SubmitStudy": lambda: bob.submit_study([bob.spec()], request_id="shared"),
    }
    for rpc in every_rpc(admin):
        if rpc.name == "WriteDocument":  # It reads only what is uploaded.
            with refused("INVALID_ARGUMENT"):
                bob.call(rpc.name, iter([]))
        elif rpc.name in answers:
            assert "ann" not in str(answers[rpc.name]())
        else:
            code, fields = refusals[rpc.name]  # A new RPC must be added to one of the two.
            with refused(code):
                list(bob.ask(rpc.name, **fields))
    assert ann.wait(job.id) == admin.wait(job.id) == job and ann.ask("GetStudy", id=study.id).succeeded == 1
    assert ann.ask("GetFit", id=fit.id) == admin.ask("GetFit", id=fit.id) == fit


@pytest.mark.parametrize("how", ["revoke", "disable"])
def test_losing_access_ends_an_open_watch(scripted, how):
    admin = scripted()
    ann = admin.new_user("ann")
    events = ann.watch(ann.submit(ann.spec("gated")).id)
    next(events)
    if how == "revoke":
        admin.ask("RevokeToken", id=ann.ask("ListTokens").tokens[0].id)
    else:
        admin.ask("UpdateUser", name="ANN", disabled=True)
    for call in (lambda: list(events), ann.list):
        with refused("UNAUTHENTICATED"):
            call()


def test_the_last_admin_cannot_be_locked_out(scripted):
    admin = scripted()
    (token,) = admin.ask("ListTokens").tokens
    for change in ({"role": "USER"}, {"disabled": True}):
        with refused("FAILED_PRECONDITION", "last admin"):
            admin.ask("UpdateUser", name="admin", **change)
    with refused("FAILED_PRECONDITION", "last admin"):
        admin.ask("RevokeToken", id=token.id)
    admin.new_user("ann", "ADMIN").ask("RevokeToken", id=token.id)
    admin.server.restart()
    admin.reconnect()
    with refused("UNAUTHENTICATED"):
        admin.list()


def test_user_names_are_plain_and_unique(scripted):
    admin = scripted()
    for name in ("", "a b", "-x", "é", "x" * 65):
        with refused("INVALID_ARGUMENT", "name"):
            admin.new_user(name)
    with refused("ALREADY_EXISTS"):
        admin.new_user("Admin")


def test_tls(start_server, connect, tmp_path):
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split()
    subprocess.run([*make, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    server = start_server("--tls-cert", certificate, "--tls-key", key)
    assert connect(server, authority=certificate.read_bytes()).ask("GetSelf").name == "admin"
    with refused("UNAVAILABLE"):
        connect(server).list()
    result = run_to_exit([certificate if word == str(key) else word for word in server.command])
    assert result.returncode == 1 and "no private key" in result.stderr


@pytest.mark.parametrize("host", ["0.0.0.0", "[::]", "127.example.invalid", "[::ffff:0.0.0.0]", "localhost.invalid"])
def test_going_beyond_loopback_needs_tls_or_a_flag(binaries, tmp_path, host):
    # With no worker the server stops before it listens, whatever it makes of the address.
    command = [binaries / "ldpm-server", "--data", tmp_path, "--worker", tmp_path / "none", "--listen", f"{host}:0"]
    result = run_to_exit(command)
    assert result.returncode == 2 and "--allow-insecure" in result.stderr
    assert "cannot run" in run_to_exit([*command, "--allow-insecure"]).stderr


def test_the_json_log_keeps_users_text_as_text(scripted):
    api = scripted("--log-format", "json")
    api.submit(api.spec(name := 'a "b" \\ %v {} größe'))
    api.server.stop()
    entries = [json.loads(line) for line in api.server.log.read_text().splitlines()]
    assert [(e["name"], e["user"], e["job"]) for e in entries if e["event"] == "job submitted"] == [(name, "admin", 1)]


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
    channel = scripted().channel
    assert grpc_services.is_serving(channel, "") and grpc_services.is_serving(channel, "ldpm.v1.JobService")
    assert "ldpm.v1.JobService" in grpc_services.service_names(channel)
    assert b"SubmitJob" in grpc_services.file_that_declares(channel, "ldpm.v1.JobService")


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


@pytest.mark.parametrize("only_in_the_log", [False, True])
def test_a_newer_data_folder_is_refused_untouched(scripted, only_in_the_log):
    server = scripted().server
    assert server.stop() == 0
    (server.data / "server.lock").unlink()
    database = sqlite3.connect(server.data / "ldpm.db")
    database.execute("PRAGMA user_version = 1000")
    if not only_in_the_log:
        database.close()

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in server.data.rglob("*")}

    before = contents()
    result = run_to_exit(server.command)
    assert result.returncode == 1 and "newer ldpm" in result.stderr
    assert contents() == before


@pytest.mark.parametrize("address", ["7411", "localhost", "127.0.0.1:70000", "unix:"])
def test_a_malformed_address_is_bad_usage(binaries, tmp_path, address):
    result = run_to_exit([binaries / "ldpm-server", "--data", tmp_path, "--listen", address])
    assert result.returncode == 2 and "--listen" in result.stderr
