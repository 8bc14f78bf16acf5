"""Keeps a result's files, which may be too large for memory, and copies them where the user wants them."""

import os
import re
import shutil
import tempfile
import weakref
from pathlib import Path

from ldpm._errors import Error, ServerError, bad_key

Folder = str | os.PathLike[str]

# Users may keep files of their own in snapshots/.
SNAPSHOT = re.compile(r"snapshots\.pvd|snapshots/(index\.csv|(peak|end|\d{4})(-(particles|cracks|cells|elastic|bars|fibres)\.vtu|\.view))")


def check_writable(folder: Folder | None) -> None:
    """A long run should not be the way to find out. It makes nothing that stays."""
    if folder is None:
        return
    path = Path(folder).absolute()
    try:
        os.rmdir(tempfile.mkdtemp(dir=next(part for part in (path, *path.parents) if os.path.lexists(part))))
    except OSError as error:
        raise bad_key("out", f"{folder} cannot be written ({error.strerror}); choose another folder") from None


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # A forked process must leave it to its parent.
        shutil.rmtree(folder, ignore_errors=True)


class ResultFiles:
    """A temporary folder that lasts as long as this object."""

    def __init__(self, source: Path | None) -> None:
        """`source` is the file that was run, which is never replaced."""
        self.root = Path(tempfile.mkdtemp(prefix="ldpm-results-"))
        self.names: set[str] = set()
        self._source = source and source.absolute()
        weakref.finalize(self, _remove, self.root, os.getpid())

    def append(self, name: str, data: bytes) -> None:
        if re.search(r"[\\\x00-\x1f]", name) or Path(name).drive or {"", ".", ".."} & set(name.split("/")):
            raise ServerError(f"the server sent a file with the unsafe name {name[:200]!r}; it was refused")
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "ab" if name in self.names else "wb") as file:
            file.write(data)
        self.names.add(name)

    def text(self, name: str) -> str:
        """Empty if there is no such file."""
        return (self.root / name).read_text(encoding="utf-8") if name in self.names else ""

    def path(self, name: str = "") -> Path:
        if not self.root.is_dir():
            raise Error("this result's files went with the process that ran it; give that call an `out`")
        return self.root / name

    def save(self, folder: Folder) -> Path:
        self.path()
        target = Path(folder)
        target.mkdir(parents=True, exist_ok=True)
        renamed = {"job.toml": "job.resolved.toml"} if self._holds_users_job(target) else {}
        for name in sorted(self.names):
            path = target / renamed.get(name, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self.root / name, f"{path}.part")
            os.replace(f"{path}.part", path)
        if "job.toml" in self.names:
            self._remove_stale_snapshots(target)
        return target

    def _holds_users_job(self, folder: Path) -> bool:
        """A job.toml with no curve or sieve curve beside it is the user's own, not an earlier result."""
        job = folder / "job.toml"
        has_results = (folder / "curve.csv").exists() or (folder / "sieve.svg").exists()
        is_source = self._source is not None and self._source.resolve() == job.resolve()
        return job.exists() and (is_source or not has_results or (folder / "job.resolved.toml").exists())

    def _remove_stale_snapshots(self, folder: Path) -> None:
        for path in [*folder.glob("snapshots.pvd"), *folder.glob("snapshots/*")]:
            name = path.relative_to(folder).as_posix()
            if SNAPSHOT.fullmatch(name) and name not in self.names:
                path.unlink()
