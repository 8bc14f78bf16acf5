"""Writes Python values as TOML, so that dicts, overrides and sweeps reach the same reader as files do."""

import json
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ldpm._errors import bad_key

MAX_DEPTH = 16
MAX_ITEMS = 1 << 19  # More cannot fit in a job's 1 MiB.


def _quoted(text: str, key: str) -> str:
    if any("\ud800" <= letter <= "\udfff" for letter in text):
        raise bad_key(key, f"holds {text!a}, which is not valid Unicode; retype it, or rename the file")
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _assignments(table: Mapping[Any, object], prefix: str, depth: int) -> list[str]:
    """A key whose value is None is left out."""
    return [
        f"{_quoted(str(name), 'a key')} = {to_value(value, f'{prefix}{name}', depth + 1)}"
        for name, value in table.items()
        if value is not None
    ]


def _is_too_long(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.size > MAX_ITEMS
    # A slice, since a range may be too long to have a length.
    return isinstance(value, (list, tuple, range)) and bool(value[MAX_ITEMS : MAX_ITEMS + 1])


def to_value(value: object, key: str, depth: int = 0) -> str:
    """On one line. `key` is for messages."""
    if depth > MAX_DEPTH:
        raise bad_key(key, f"nests deeper than the limit of {MAX_DEPTH}; check that it does not hold itself")
    if _is_too_long(value):
        raise bad_key(key, f"has more than {MAX_ITEMS} values, which no job can hold; shorten it")
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays.
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, str):
        return _quoted(value, key)
    if isinstance(value, os.PathLike):
        return _quoted(os.path.join(os.getcwd(), os.fsdecode(value)), key)
    if isinstance(value, Mapping):
        return "{" + ", ".join(_assignments(value, f"{key}.", depth)) + "}"
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray)):
        return "[" + ", ".join(to_value(item, f"{key}[{i}]", depth + 1) for i, item in enumerate(value)) + "]"
    raise bad_key(key, f"must be a number, text, path, list or dict, not {type(value).__name__}")


def to_document(table: Mapping[str, object]) -> str:
    return "\n".join(_assignments(table, "", 0))
