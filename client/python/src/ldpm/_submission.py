"""Uploads a job, a study or a fit, and sees that none is left running when its caller gives up."""

import contextlib
import math
import numbers
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Protocol

import grpc

from ldpm._connection import Connection, wait_for_end
from ldpm._errors import Error, InputError, Problem, ServerError, bad_file, bad_key
from ldpm._job_file import JobFile
from ldpm.v1.report_pb2 import Problem as ProblemMessage, Validation
from ldpm.v1.service_pb2 import FileChunk, JobHeader, JobUpload

CHUNK_BYTES = 1 << 20
RECALL_SECONDS = 5
MAX_BROKEN_UPLOADS = 3  # A proxy may never let one through.


class Uploads(Protocol):
    uploads: dict[str, Path]

    def locate(self, problem: ProblemMessage) -> Problem:
        """Points a problem that the server found into the user's own files."""


def new_header(threads: int, priority: int, time_limit: float | None) -> JobHeader:
    """Its id makes the submission safe to repeat."""
    for key, value, least, most in (("threads", threads, 0, 65535), ("priority", priority, -10, 10)):
        if not isinstance(value, numbers.Integral) or not least <= value <= most:
            raise bad_key(key, f"must be a whole number from {least} to {most}, not {value!r}")
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and 0 < float(time_limit) < math.inf):
        raise bad_key("time_limit", f"must be a number of seconds above 0, not {time_limit!r}")
    return JobHeader(threads=int(threads), priority=int(priority), time_limit_seconds=float(time_limit or 0), request_id=uuid.uuid4().hex)


def upload(connection: Connection, method: Any, header: JobHeader, file: Uploads) -> Any:
    unreadable: list[OSError] = []

    def parts() -> Iterator[JobUpload]:
        yield JobUpload(header=header)
        for name, path in file.uploads.items():
            try:
                with open(path, "rb") as stream:
                    yield JobUpload(chunk=FileChunk(name=name, data=stream.read(CHUNK_BYTES)))
                    while data := stream.read(CHUNK_BYTES):
                        yield JobUpload(chunk=FileChunk(name=name, data=data))
            except OSError as error:
                unreadable.append(error)  # gRPC runs this on a thread of its own, and only cancels the call.
                raise

    def attempt() -> Any:
        size = sum(path.stat().st_size for path in file.uploads.values())  # Too large is then refused unsent.
        call = method.future(parts(), metadata=[*connection.metadata, ("ldpm-upload-bytes", str(size))])
        try:
            wait_for_end(call)
            return call.result()
        except (grpc.RpcError, grpc.FutureCancelledError):
            if unreadable:
                raise bad_file(unreadable[0].filename or "an upload", f"cannot read the file ({unreadable[0].strerror})") from None
            if verdict := dict(call.trailing_metadata() or ()).get("ldpm-validation-bin"):
                if problems := Validation.FromString(verdict).problems:
                    raise InputError([file.locate(problem) for problem in problems]) from None
            if call.code() == grpc.StatusCode.INVALID_ARGUMENT:
                raise InputError([Problem("", "", call.details())]) from None
            raise
        finally:
            call.cancel()

    return connection.repeat(attempt, MAX_BROKEN_UPLOADS)


@contextlib.contextmanager
def submitted(connection: Connection, method: Any, header: JobHeader, file: JobFile, abandon: Callable[[Any], object]) -> Iterator[Any]:
    """Gives the server's answer. If the block is left by an exception, such as Ctrl-C's, `abandon` gets it too.

    A fault of the connection or of the server abandons nothing: the work may well be sound.
    """
    header.MergeFrom(file.header)
    try:
        made = upload(connection, method, header, file)
    except KeyboardInterrupt:
        # The answer may have been on its way. If so the id alone gets it again, and otherwise it is refused.
        with contextlib.suppress(grpc.RpcError, Error):
            recall = JobUpload(header=JobHeader(request_id=header.request_id))
            abandon(method(iter([recall]), metadata=connection.metadata, timeout=RECALL_SECONDS))
        raise
    try:
        yield made
    except ServerError as error:
        if not connection.is_private:
            error.add_note(f"{made.DESCRIPTOR.name} {made.id} may still be running there; see `ldpm list`.")
        raise
    except BaseException as error:
        try:
            abandon(made)
        except (Error, OSError) as failure:
            error.add_note(f"Cancelling {made.DESCRIPTOR.name.lower()} {made.id} and keeping its results failed: {failure}")
        raise
