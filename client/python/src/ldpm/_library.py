"""The concretes that a server keeps, and who may read what is yours."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ldpm._connection import Connection, connect
from ldpm._errors import bad_key
from ldpm._fits import FitResult
from ldpm._job_file import load
from ldpm._messages import to_dict
from ldpm._settings import Server
from ldpm.v1 import library_pb2
from ldpm.v1.library_pb2 import ConcreteRequest, Item, ListAllRequest, SaveConcreteRequest, SharingChange

KINDS = {"": Item.JOB, "s": Item.STUDY, "f": Item.FIT, "comparison:": Item.COMPARISON}


@dataclass(frozen=True)
class Concrete:
    """One version of a saved concrete."""

    name: str
    owner: str
    version: int
    keys: dict[str, Any] = field(repr=False)
    """Its mix, its material, and their provenance with the covariance."""
    files: dict[str, str] = field(repr=False)
    """material.toml, and the files of its fit. A list leaves them out."""

    @property
    def preset(self) -> str:
        """Gives a job this very version."""
        return f"{self.owner}/{self.name}@{self.version}"


def _concrete(message: library_pb2.Concrete) -> Concrete:
    return Concrete(message.name, message.owner, message.version, to_dict(message.keys), dict(message.files))


def save_material(name: str, source: str | os.PathLike[str] | FitResult, *, server: Server | str | None = None) -> Concrete:
    """Saves a material file or a fit, so that a job's preset can be `name`. A name that you have used gets a new version."""
    with connect(server, may_be_private=False) as connection:
        if isinstance(source, FitResult) and source._server == connection.server:
            request = SaveConcreteRequest(name=name, fit_id=source.id)
        elif isinstance(source, FitResult):
            files = {file: source._files.text(file) for file in ("fit.json", "fit.svg")}
            request = SaveConcreteRequest(name=name, file=load(source._files.path("material.toml")), files=files)
        else:
            request = SaveConcreteRequest(name=name, file=load(Path(source)))
        return _concrete(connection.ask(connection.library.SaveConcrete, request))


def material(name: str, *, server: Server | str | None = None) -> Concrete:
    """`name` is as a job's preset has it."""
    with connect(server, may_be_private=False) as connection:
        return _concrete(connection.ask(connection.library.GetConcrete, ConcreteRequest(name=name)))


def materials(*, server: Server | str | None = None) -> list[Concrete]:
    """The newest version of each concrete that you can use."""
    with connect(server, may_be_private=False) as connection:
        return [_concrete(each) for each in connection.ask(connection.library.ListConcretes, ListAllRequest()).concretes]


def delete_material(name: str, *, server: Server | str | None = None) -> None:
    """With all its versions."""
    with connect(server, may_be_private=False) as connection:
        connection.ask(connection.library.DeleteConcrete, ConcreteRequest(name=name))


def _item(connection: Connection, subject: int | str) -> Item:
    text = str(subject).strip().lower()
    if text.startswith("material:"):
        return Item(kind=Item.CONCRETE, id=connection.ask(connection.library.GetConcrete, ConcreteRequest(name=text.removeprefix("material:"))).id)
    if found := re.fullmatch(r"(s|f|comparison:|)(\d{1,18})", text):
        return Item(kind=KINDS[found[1]], id=int(found[2]))
    raise bad_key("subject", f'must be such as 3, "s3", "f3", "material:NAME" or "comparison:3", not {subject!r}')


def share(subject: int | str, users: Iterable[str] = (), *, everyone: bool = False, server: Server | str | None = None) -> None:
    """Lets just these users, or everyone, read a job (3), a study ("s3"), a fit ("f3"), "material:NAME" or "comparison:3".

    It replaces the earlier readers, so with none it takes the sharing back.
    """
    with connect(server, may_be_private=False) as connection:
        change = SharingChange(item=_item(connection, subject), clear=True, add=[users] if isinstance(users, str) else users, everyone=everyone)
        connection.ask(connection.library.ChangeSharing, change)
