"""A server for one call, where none is configured."""

import contextlib
import os
import select
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ldpm._errors import ServerError
from ldpm._settings import Server

START_SECONDS = 60
STOP_SECONDS = 20
WHOLE_DISK_MIB = 10**12  # Its one user need leave no room for others.


def _find_program() -> str:
    command = shutil.which("ldpm")
    beside = command and shutil.which("ldpm-server", path=Path(command).resolve().parent)
    if program := beside or shutil.which("ldpm-server"):
        return program
    raise ServerError("there is no ldpm-server beside ldpm or on PATH; install it, or set LDPM_SERVER")


def _make_folder() -> Path:
    parent = os.environ.get("TMPDIR", "")
    # The socket's path must fit in 108 bytes, and is parsed as a URI.
    is_fit = parent.startswith("/") and len(os.fsencode(parent)) <= 80 and not set(parent) & set("%?#,")
    try:
        return Path(tempfile.mkdtemp(prefix="ldpm-", dir=parent if is_fit else "/tmp"))
    except OSError as error:
        raise ServerError(f"cannot make a folder for the private server ({error}); check TMPDIR") from None


def _has_started(keeper: subprocess.Popen[bytes]) -> bool:
    assert keeper.stdout
    waiting = select.poll()
    waiting.register(keeper.stdout, select.POLLIN)
    return bool(waiting.poll(1000 * START_SECONDS)) and keeper.stdout.readline().startswith(b"listening on ")


def _stop(keeper: subprocess.Popen[bytes], folder: Path) -> None:
    try:
        # Closing the pipe would not do, since a process that has been forked meanwhile holds it too.
        keeper.communicate(b"\n", STOP_SECONDS)
    except subprocess.TimeoutExpired:
        os.killpg(keeper.pid, signal.SIGKILL)
        keeper.communicate()
    shutil.rmtree(folder, ignore_errors=True)


@contextlib.contextmanager
def private_server() -> Iterator[Server]:
    program, folder = _find_program(), _make_folder()
    address = f"unix:{folder / 'socket'}"
    flags = ["--data", str(folder), "--listen", address]
    # The user's variables are meant for a shared server. Ours is a variable too, since an older server would refuse the flag.
    variables = {name: value for name, value in os.environ.items() if not name.startswith("LDPM_SERVER_")}
    variables["LDPM_SERVER_MAX_USER_DISK_MIB"] = str(WHOLE_DISK_MIB)
    command = ["/bin/sh", str(Path(__file__).with_name("keeper.sh")), str(folder), program, *flags]
    with open(folder / "private.log", "wb") as log:
        # In a session of its own, so that Ctrl-C leaves it to deliver the results so far.
        keeper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=variables, start_new_session=True)
    try:
        if not _has_started(keeper):
            raise ServerError("the private server did not start: " + (folder / "private.log").read_text(errors="replace").strip())
        yield Server(address, (folder / "admin.token").read_text().strip())
    finally:
        _stop(keeper, folder)
