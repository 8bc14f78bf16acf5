"""Turns a job or a fit from the server back into the keys of its file."""

from typing import Any

from ldpm.v1 import rule_pb2


def _word(enum: Any, number: int) -> str | int:
    """SHAPE_BOX is "box". The first value, PREFIX_UNSPECIFIED, gives the prefix."""
    if number not in enum.values_by_number:
        return number
    prefix = enum.values[0].name.rpartition("_")[0] + "_"
    return str(enum.values_by_number[number].name).removeprefix(prefix).lower().replace("_", "-")


def _item(field: Any, value: Any) -> Any:
    if field.message_type:
        return to_dict(value)
    return _word(field.enum_type, value) if field.enum_type else value


def _value(field: Any, value: Any) -> Any:
    if isinstance(value, (str, int, float)) or hasattr(value, "ListFields"):
        return _item(field, value)
    items = [_item(field, item) for item in value]
    group = field.GetOptions().Extensions[rule_pb2.rule].group
    return [items[start : start + group] for start in range(0, len(items), group)] if group else items


def to_dict(message: Any) -> dict[str, Any]:
    return {field.name: _value(field, value) for field, value in message.ListFields()}
