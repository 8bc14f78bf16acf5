"""What the package raises, and how it warns."""

import inspect
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any


class Error(Exception):
    """The base of all of ldpm's exceptions."""


@dataclass(frozen=True)
class Choice:
    """One of several ways to read a file that are equally plausible."""

    label: str
    settings: dict[str, Any]
    """The keys that settle on it, with their values."""


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with the input."""

    key: str
    """Such as "material.tensile_strength"; empty if no one key is at fault."""
    place: str
    """Such as "beam.toml:14"; empty in a dict."""
    text: str
    """The key, the cause and the remedy."""
    choices: tuple[Choice, ...] = field(default=(), compare=False)
    """The rival readings, if the input is ambiguous."""

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


class InputError(Error, ValueError):
    """A job, a fit, an argument or the configuration is at fault, so nothing was run."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @property
    def key(self) -> str:
        """That of the first problem."""
        return self.problems[0].key


def bad_key(key: str, message: str, place: str = "") -> InputError:
    """`message` is worded to follow the key."""
    return InputError([Problem(key, place, f"{key} {message}")])


def bad_file(file: object, message: str) -> InputError:
    return InputError([Problem("", str(file), message)])


class RunError(Error):
    """A job, study or fit failed or was cancelled. `result` holds what it got to."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class ServerError(Error):
    """The server could not be started or reached, or it refused the call."""


class RunWarning(UserWarning):
    """A reason to doubt a result."""


@dataclass(frozen=True)
class Notice:
    """A warning in a form for programs, which should go by its code: its text may be reworded."""

    code: str
    """Such as "no-peak"."""
    key: str
    """The key of the job that causes it or would mend it; empty if there is none."""
    text: str


def warn(messages: Iterable[str]) -> None:
    """Warns at the user's own line, and every time: warnings.warn would be silent from a loop's second run on."""
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    file, line, module = (frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__")) if frame else ("ldpm", 0, None)
    for message in messages:
        warnings.warn_explicit(message, RunWarning, file, line, module or file, registry={})
