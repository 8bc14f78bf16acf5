"""Has the server read a job or a fit, and finds the files that it names."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ldpm._connection import Connection
from ldpm._errors import Choice, InputError, Problem, ServerError, bad_file, bad_key, warn
from ldpm._toml import to_document, to_value
from ldpm.v1 import report_pb2
from ldpm.v1.job_files_pb2 import JobFileReading, ReadJobFileRequest, TomlFile

Source = str | os.PathLike[str] | Mapping[str, Any]

DICT_NAME = "<dict>"
MAX_TOML_BYTES = 1 << 20
MAX_REQUEST_BYTES = 4 << 20  # gRPC's limit for a message


def load(path: Path) -> TomlFile:
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_TOML_BYTES + 1)  # Enough for the server to refuse it.
    except OSError as error:
        raise bad_file(path, f"cannot read the file ({error.strerror}); check its path") from None
    return TomlFile(name=os.fsencode(path).decode(errors="replace"), content=content)


def _shown(place: str) -> str:
    """The lines of the text that was made of a dict mean nothing to its author."""
    return "" if place.startswith(DICT_NAME) else place


def _choice(choice: report_pb2.Problem.Choice) -> Choice:
    return Choice(choice.label, {key: tomllib.loads(f"value = {value}")["value"] for key, value in sorted(choice.settings.items())})


def _check_named_files(request: ReadJobFileRequest, reading: JobFileReading) -> None:
    """A server may ask only for the files that the text names. Letters and digits read alike in every encoding."""
    texts = [request.file.content, request.study.table.content, *(job.content for job in request.jobs.values())]
    texts += [setting.encode() for setting in (*request.overrides, *request.study.sweeps)]
    sent = b" ".join(texts).replace(b"\0", b"")
    for named in (*reading.missing_jobs, *reading.uploads):
        if any(word not in sent for word in re.findall(rb"[A-Za-z0-9]+", named.path.encode())):
            raise ServerError(f"the server asked for {named.path!r}, which the job does not name; nothing was uploaded")


class JobFile:
    """A job, study or fit that meets the schema, ready to upload."""

    def __init__(self, connection: Connection, source: Source, overrides: Mapping[str, Any] | None, request: ReadJobFileRequest) -> None:
        """`request` says only what to read it as."""
        self.path = None if isinstance(source, Mapping) else Path(source)
        self._folder = self.path.parent if self.path else Path()
        if isinstance(source, Mapping):
            request.file.CopyFrom(TomlFile(name=DICT_NAME, content=to_document(source).encode()))
        else:
            request.file.CopyFrom(load(Path(source)))
        request.overrides.extend(f"{key}={to_value(value, key)}" for key, value in (overrides or {}).items())
        self._read(connection, request)
        if self._reading.missing_jobs:
            for job in self._reading.missing_jobs:
                request.jobs[job.path].CopyFrom(load(self._find(job)))
            self._read(connection, request)
        self.header = self._reading.header
        self.uploads: dict[str, Path] = {}
        self._roots: dict[str, Path] = {}
        for named in self._reading.uploads:
            self._add(named)

    @property
    def warnings(self) -> list[str]:
        return list(self._reading.warnings)

    def locate(self, problem: report_pb2.Problem) -> Problem:
        """Points a problem that the server found into the user's own files."""
        choices = tuple(map(_choice, problem.choices))
        if problem.file:
            path = self.uploads.get(problem.file) or self._roots.get(problem.file) or problem.file
            return Problem(problem.field, f"{path}:{problem.line}" if problem.line else str(path), problem.message, choices)
        return Problem(problem.field, self._place_of(problem.field), f"{problem.field} {problem.message}".lstrip(), choices)

    def _read(self, connection: Connection, request: ReadJobFileRequest) -> None:
        if request.ByteSize() > MAX_REQUEST_BYTES:
            raise bad_file(self.path or "the dict", "with its overrides, sweeps and jobs, is larger than the limit of 4 MiB; shorten its lists")
        self._reading: JobFileReading = connection.ask(connection.job_files.ReadJobFile, request)
        _check_named_files(request, self._reading)
        if self._reading.faults or not self._reading.missing_jobs:
            warn(self._reading.warnings)  # A wrong encoding may be why a file is not found.
        if self._reading.faults:
            raise InputError([Problem(fault.key, _shown(fault.place), fault.text) for fault in self._reading.faults])

    def _place_of(self, key: str) -> str:
        """Where a key stands or, if it was left out, the nearest table around it."""
        while key and key not in self._reading.places:
            key = key[: max(key.rfind("."), key.rfind("["), 0)]
        return _shown(self._reading.places.get(key, ""))

    def _refusal(self, named: JobFileReading.NamedFile, message: str) -> InputError:
        return bad_key(named.key, message, self._place_of(named.key))

    def _find(self, named: JobFileReading.NamedFile) -> Path:
        path = self._folder / named.path
        if not os.path.exists(path):
            path = self._folder / named.path.replace("\\", "/")  # A job written on Windows.
        if not os.path.exists(path):
            base = "the job file" if self.path else "the working folder"
            raise self._refusal(named, f"names {path}, which does not exist; give a path relative to {base}, or an absolute one")
        if not (path.is_dir() if named.is_folder else path.is_file()):
            kind = "folder" if named.is_folder else "file"
            raise self._refusal(named, f"must name a {kind}, and {path} is not a {kind}")
        return path

    def _add(self, named: JobFileReading.NamedFile) -> None:
        root = self._roots[named.upload_name] = self._find(named)
        files = self._files_in(root, named) if named.is_folder else {named.upload_name: root}
        for name, path in files.items():
            if any(letter < " " or letter in "\\\x7f" or "\ud800" <= letter <= "\udfff" for letter in name):
                raise self._refusal(named, f"includes {str(path)!r}, whose name cannot be uploaded; rename it")
            if not os.access(path, os.R_OK):
                raise self._refusal(named, f"includes {path}, which cannot be read; check its permissions")
        self.uploads |= files

    def _files_in(self, folder: Path, named: JobFileReading.NamedFile) -> dict[str, Path]:
        suffixes = tuple(suffix.lower() for suffix in named.suffixes) or ("",)
        try:
            # Hidden files include the "._NAME" twins that macOS leaves in archives.
            wanted = [path for path in folder.iterdir() if path.name.lower().endswith(suffixes) and not path.name.startswith(".")]
            files = {f"{named.upload_name}/{path.name}": path for path in sorted(wanted) if path.is_file()}
        except OSError as error:
            raise self._refusal(named, f"names {folder}, which cannot be read ({error.strerror}); check the path") from None
        if not files:
            raise self._refusal(named, f"names {folder}, which holds no file *{' or *'.join(named.suffixes)}; name the folder that does")
        return files
