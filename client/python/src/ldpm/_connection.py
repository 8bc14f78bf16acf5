"""Calls to a server, which are repeated through an outage."""

import contextlib
import math
import queue
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import grpc

from ldpm._errors import ServerError, bad_file
from ldpm._private_server import private_server
from ldpm._settings import Server, configured_server
from ldpm.v1 import document_service_pb2_grpc, fit_service_pb2_grpc, job_files_pb2_grpc, library_pb2_grpc, service_pb2_grpc

Reply = TypeVar("Reply")

FIRST_ANSWER_SECONDS = 10
RESTART_SECONDS = 120
QUERY_SECONDS = 120
RETRY_PAUSE_SECONDS = 0.2
WAIT_SECONDS = 0.1
OUTAGES = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED, grpc.StatusCode.CANCELLED)
# Those of a stream that a proxy resets, or of an answer that is not gRPC. The server marks its own with a trailer.
BREAKS = (grpc.StatusCode.INTERNAL, grpc.StatusCode.UNKNOWN)
CHANNEL_OPTIONS = [
    ("grpc.enable_http_proxy", 0),  # A web proxy might see the token, and cannot reach a lab's server.
    ("grpc.use_local_subchannel_pool", 1),
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.keepalive_time_ms", 6 * 60 * 1000),
    ("grpc.max_receive_message_length", 64 << 20),
]


class HungUp(Exception):
    """A stream ended before its subject did."""


def _read_certificates(file: Path) -> bytes:
    try:
        pem = file.read_bytes()
    except OSError as error:
        raise bad_file(file, f"cannot read the certificate ({error.strerror}); check its path") from None
    if b"-----BEGIN CERTIFICATE-----" not in pem:
        raise bad_file(file, "holds no certificate; give one in PEM form")
    return pem


def _open_channel(server: Server) -> Any:
    target = server.address.removeprefix("tls://")
    if not server.uses_tls:
        # Newer gRPC would name a socket by its escaped path, which the server takes for a malformed host.
        authority = [("grpc.default_authority", "localhost")] if target.startswith("unix") else []
        return grpc.insecure_channel(target, [*CHANNEL_OPTIONS, *authority])
    roots = _read_certificates(Path(server.ca)) if server.ca else None
    return grpc.secure_channel(target, grpc.ssl_channel_credentials(roots), CHANNEL_OPTIONS)


def _relay(call: Any, arrivals: queue.SimpleQueue[Any]) -> None:
    """Passes on a stream's messages, and then its error or None."""
    try:
        for message in call:
            arrivals.put(message)
        arrivals.put(None)
    except Exception as error:
        arrivals.put(error)


def _next_of(arrivals: queue.SimpleQueue[Any]) -> Any:
    """Waits in short spells, since on Windows Ctrl-C does not end a wait for a lock."""
    while True:
        with contextlib.suppress(queue.Empty):
            return arrivals.get(timeout=WAIT_SECONDS)


def wait_for_end(call: Any) -> None:
    """Ctrl-C inside a future's own wait can leave its lock held, so another thread takes that lock."""
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=call.add_done_callback, args=(ended.put,), daemon=True).start()
    _next_of(ended)


class Connection:
    def __init__(self, server: Server, is_private: bool) -> None:
        self.server = server
        self.is_private = is_private
        self.metadata = [("authorization", f"Bearer {server.token}")] if server.token else []
        self.channel = _open_channel(server)
        stubs: Any = service_pb2_grpc.JobServiceStub, fit_service_pb2_grpc.FitServiceStub, job_files_pb2_grpc.JobFileServiceStub
        self.jobs, self.fits, self.job_files = (stub(self.channel) for stub in stubs)
        stubs = document_service_pb2_grpc.DocumentServiceStub, library_pb2_grpc.LibraryServiceStub
        self.documents, self.library = (stub(self.channel) for stub in stubs)
        self._answers = 0

    @property
    def lasting_server(self) -> Server | None:
        """For a later call. A private server will have gone by then."""
        return None if self.is_private else self.server

    def ask(self, method: Any, request: object) -> Any:
        def attempt() -> Any:
            return method(request, metadata=self.metadata, timeout=QUERY_SECONDS)  # gRPC waits in short spells itself.

        return self.repeat(attempt)

    def stream(self, method: Any, request: object, resumes: bool = True) -> Iterator[Any]:
        """For use inside `repeat`. Only a stream that `resumes` earns patience by its messages; another might start over for ever."""
        call = method(request, metadata=self.metadata)
        # Ctrl-C inside gRPC's own iterator can leave a lock of it held, so another thread does the waiting.
        arrivals: queue.SimpleQueue[Any] = queue.SimpleQueue()
        try:
            threading.Thread(target=_relay, args=(call, arrivals), daemon=True).start()
            while (message := _next_of(arrivals)) is not None:
                if isinstance(message, Exception):
                    raise message
                self._answers += resumes
                yield message
        finally:
            call.cancel()

    def repeat(self, attempt: Callable[[], Reply], max_breaks: float = math.inf) -> Reply:
        """Returns what `attempt` does, which must be safe to repeat. Its gRPC errors become ServerError."""
        answers_before, give_up, breaks = -1, 0.0, 0
        while True:
            try:
                reply = attempt()
                self._answers += 1
                return reply
            except HungUp:
                code, cause, trailers = grpc.StatusCode.UNAVAILABLE, "it hung up", {}
            except grpc.RpcError as error:
                code, cause, trailers = error.code(), error.details() or "", dict(error.trailing_metadata() or ())
            broke_off = code in BREAKS and "ldpm-server-fault" not in trailers
            breaks += broke_off
            if self._answers != answers_before:
                answers_before, give_up = self._answers, time.monotonic() + self._patience()
            if not (code in OUTAGES or broke_off or "ldpm-too-fast" in trailers) or time.monotonic() >= give_up or breaks >= max_breaks:
                raise self._refusal(code, cause, broke_off)
            time.sleep(RETRY_PAUSE_SECONDS)

    def _patience(self) -> float:
        if self.is_private:
            return 1  # Nobody restarts it.
        return RESTART_SECONDS if self._answers else FIRST_ANSWER_SECONDS

    def _refusal(self, code: Any, cause: str, broke_off: bool) -> ServerError:
        subject = f"the server at {self.server.address}"
        if (code in OUTAGES or broke_off) and self.is_private:
            return ServerError(f"the private server has died ({cause})")
        if broke_off:
            return ServerError(f"the call to {subject} broke off; if it is behind a proxy, check that proxy's limits of time and size ({cause})")
        if code in OUTAGES:
            return ServerError(f"cannot reach {subject}; {self._remedy(cause.lower())} ({cause})")
        if code == grpc.StatusCode.UNIMPLEMENTED:
            return ServerError(f"{'ldpm-server' if self.is_private else subject} is older than this package; update it")
        if code == grpc.StatusCode.UNAUTHENTICATED:
            fault = "refused the token" if self.server.token else "needs a token"
            return ServerError(f"{subject} {fault}; run `ldpm login` with a valid one, or set LDPM_TOKEN")
        return ServerError(cause or f"{subject} refused with gRPC status {code.name}")

    def _remedy(self, cause: str) -> str:
        if self.server.uses_tls and ("peer certificate" in cause or "hostname" in cause):
            return "use the name that its certificate is for"
        if self.server.uses_tls and "handshake" in cause:
            return ("TLS failed, so the token was not sent. If its certificate is the lab's own, set LDPM_CA; if it has no "
                    "TLS, LDPM_INSECURE=1 sends the token in the clear")
        if not self.server.uses_tls and ("socket closed" in cause or "reset by peer" in cause):
            return "check that it is running; if it uses TLS, set LDPM_CA or write tls://HOST:PORT"
        return "check the address and that it is running"


@contextlib.contextmanager
def connect(given: Server | str | None, may_be_private: bool = True) -> Iterator[Connection]:
    """To the configured server, or else to a private one that ends with the block."""
    server = configured_server(given)
    if not server and not may_be_private:
        raise ServerError("this needs a server that keeps its data; run `ldpm login`, or give `server`")
    with contextlib.nullcontext(server) if server else private_server() as chosen:
        connection = Connection(chosen, is_private=server is None)
        with connection.channel:
            yield connection
