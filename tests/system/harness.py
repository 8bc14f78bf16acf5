"""Starts the real programs for black-box tests."""

import contextlib
import os
import pty
import select
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import grpc
import pytest

ROOT = Path(__file__).resolve().parents[2]
# Only a test that has already failed waits this long.
PATIENCE = 60


def wait_until(condition):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return value


def generate_stubs(folder):
    """Generates Python code from our proto files, and makes `ldpm.v1` importable."""
    plugin = f"--plugin=protoc-gen-grpc={shutil.which('grpc_python_plugin')}"
    protoc = ["protoc", plugin, f"--python_out={folder}", f"--pyi_out={folder}", f"--grpc_out={folder}"]
    subprocess.run([*protoc, f"-I{ROOT / 'proto'}", *(ROOT / "proto").rglob("*.proto")], check=True)
    (folder / "ldpm/__init__.py").touch()  # Without it, an installed ldpm package would come first.
    sys.path.insert(0, str(folder))
    return folder


class Server:
    """An ldpm-server on loopback. It keeps its addresses and data folder over restarts."""

    def __init__(self, binaries, folder, *flags, address="127.0.0.1:0"):
        folder.mkdir(parents=True, exist_ok=True)
        self.program = binaries / "ldpm-server"
        self.data = folder / "data"
        self.log = folder / "server.log"
        self.flags = [str(flag) for flag in flags]
        self.address = address
        self.web = None
        self.process = None

    @property
    def command(self):
        return [self.program, "--data", self.data, "--listen", self.address, *self.flags]

    @property
    def token(self):
        return (self.data / "admin.token").read_text().strip()

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, stdout=subprocess.PIPE, stderr=log, text=True)
        ready, _, _ = select.select([self.process.stdout], [], [], PATIENCE)
        line = self.process.stdout.readline() if ready else ""
        assert line.startswith("listening on "), self.log.read_text()
        self.address = line.removeprefix("listening on ").strip()
        if "--http" in self.flags:
            self.web = self.process.stdout.readline().removeprefix("web on ").strip()
            self.flags[self.flags.index("--http") + 1] = self.web.partition("://")[2]
        return self

    def stop(self, how=signal.SIGTERM):
        """Returns the exit code."""
        self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.process.stdout.close()

    def restart(self, how=signal.SIGTERM):
        self.stop(how)
        self.start()

    def job_folder(self, job_id):
        return self.data / "jobs" / str(job_id)

    def worker_pid(self, job_id):
        """The live worker that this server process has started for the job."""
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                is_child = f"PPid:\t{self.process.pid}\n" in (process / "status").read_text()
                if is_child and bytes(self.job_folder(job_id)) in (process / "cmdline").read_bytes().split(b"\0"):
                    return int(process.name)
        raise AssertionError(f"job {job_id} has no worker")


class Cli:
    """Runs `ldpm` in `folder`, with none of the caller's settings."""

    def __init__(self, binaries, folder, **variables):
        self.program = binaries / "ldpm"
        self.folder = folder
        home = folder / "home"
        home.mkdir(exist_ok=True)
        self.environment = {"PATH": os.defpath, "HOME": str(home), "LANG": "C.UTF-8", **variables}

    def start(self, *arguments, env=None, **options):
        """Returns the running process. `env` adds variables; the other options go to Popen."""
        defaults = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        options = {**defaults, "cwd": self.folder, "env": {**self.environment, **(env or {})}, **options}
        return subprocess.Popen([self.program, *map(str, arguments)], **options)

    def __call__(self, *arguments, expect=0, timeout=300, **options):
        """Returns the finished process, having checked its exit code unless `expect` is None."""
        with self.start(*arguments, **options) as process:
            try:
                stdout, stderr = process.communicate(timeout=timeout)
            finally:
                process.terminate()
        assert expect in (None, process.returncode), f"exit code {process.returncode}\n{stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def in_terminal(self, *arguments):
        """Returns all that a command which succeeds has sent to the screen."""
        screen, terminal = pty.openpty()
        shown = b""
        with self.start(*arguments, stderr=terminal, stdout=terminal) as process:
            os.close(terminal)
            with contextlib.suppress(OSError):  # Reading fails once the command has ended.
                while chunk := os.read(screen, 65536):
                    shown += chunk
        os.close(screen)
        assert process.returncode == 0, shown[-2000:]
        return shown.decode()


@contextlib.contextmanager
def refused(code, words=""):
    """Expects a gRPC call to fail with the named status code."""
    with pytest.raises(grpc.RpcError) as caught:
        yield caught
    assert caught.value.code().name == code, caught.value.details()
    assert words in caught.value.details()
