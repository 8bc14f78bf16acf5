"""Reports and pictures of cracks, which a server writes."""

import os
import re
from pathlib import Path
from typing import Any

from ldpm._connection import Connection, connect
from ldpm._errors import Error, Problem, ServerError, bad_key
from ldpm._result_files import ResultFiles
from ldpm._settings import Server
from ldpm._submission import upload
from ldpm.v1 import report_pb2
from ldpm.v1.document_pb2 import DocumentRequest
from ldpm.v1.service_pb2 import JobHeader

File = str | os.PathLike[str]
NEEDED = re.compile(r"job\.toml|summary\.json|[a-z]+\.svg|inputs/.*|snapshots/(index\.csv|(peak|end)\.view)")


def _write(file: File, content: bytes) -> Path:
    path = Path(file)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def picture_request(file: File, snapshot: str, face: str | None) -> DocumentRequest:
    formats = {".png": DocumentRequest.CRACKS_PNG, ".svg": DocumentRequest.CRACKS_SVG}
    if Path(file).suffix.lower() not in formats:
        raise bad_key("file", f"must end in .png or .svg, not {os.fspath(file)!r}")
    return DocumentRequest(format=formats[Path(file).suffix.lower()], snapshot=snapshot, face=face or "")


class _NeededFiles:
    def __init__(self, files: ResultFiles, snapshot: str) -> None:
        self.uploads = {name: files.path(name) for name in sorted(files.names) if NEEDED.fullmatch(name) or name == f"snapshots/{snapshot}.view"}

    def locate(self, problem: report_pb2.Problem) -> Problem:
        return Problem(problem.field, problem.file, f"{problem.field} {problem.message}".lstrip())


def write_from_files(file: File, request: DocumentRequest, files: ResultFiles, server: Server | None) -> Path:
    with connect(server) as connection:
        document = upload(connection, connection.documents.WriteDocument, JobHeader(document=request), _NeededFiles(files, request.snapshot))
    return _write(file, document.content)


class Report:
    """Of a study or a fit. It is fetched when it is asked for, unless the server will have gone by then."""

    def __init__(self, connection: Connection, **subject: Any) -> None:
        self._subject, self._server = subject, connection.lasting_server
        self._content, self._fault = b"", ""
        if connection.is_private:
            try:
                self._fetch(connection)
            except ServerError as error:
                self._fault = str(error)  # The results matter more.

    def _fetch(self, connection: Connection) -> None:
        self._content = connection.ask(connection.documents.GetDocument, DocumentRequest(**self._subject)).content

    def save(self, file: File) -> Path:
        if self._fault:
            raise Error(f"there is no report: {self._fault}")
        if not self._content:
            with connect(self._server) as connection:
                self._fetch(connection)
        return _write(file, self._content)


def report(subject: int | str, file: File, *, server: Server | str | None = None) -> Path:
    """Writes the HTML report of what a shared server holds: a job such as 3, a study or a prediction such as "s3", or a fit such as "f3"."""
    found = re.fullmatch(r"([sf]?)(\d{1,18})", str(subject).strip().lower())
    if not found:
        raise bad_key("subject", f'must be an id such as 3, "s3" or "f3", not {subject!r}')
    wanted: dict[str, Any] = {{"": "job_id", "s": "study_id", "f": "fit_id"}[found[1]]: int(found[2])}
    with connect(server, may_be_private=False) as connection:
        return _write(file, connection.ask(connection.documents.GetDocument, DocumentRequest(**wanted)).content)
