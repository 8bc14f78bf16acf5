#!/usr/bin/python3
"""Writes docs/keys.md, the reference of every key, from the `rule` options of the schema in proto/."""

import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from google.protobuf import descriptor_pb2, message_factory
from google.protobuf.descriptor import Descriptor, FieldDescriptor

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/keys.md"

INTRODUCTION = """\
<!-- tests/manual/keys.py writes this page from proto/ldpm/v1. Change those, and run it. -->

# Every key

This page lists every key of a [job file](job-file.md) and of a [fit file](calibration.md), with the values that it takes.
Each table links to the page that explains it.

- A bare number is in the unit shown. A string may carry [another unit](job-file.md#units), such as `"30 GPa"`.
- The bounds are those of the key alone. `ldpm check` also applies the rules between keys.
- A key is refused outside the cases under *only if*. A name there without a dot is a key of the same table.
- A **required** key must be given whenever its table is. Others may be needed by a shape, a test or a law.
"""

# The page that explains each table. One that is left out is explained with the table that holds it.
GUIDES = {
    "JobSpec": "[The job file](job-file.md)",
    "Specimen": "[The job file](job-file.md#specimen)",
    "Notch": "[The job file](job-file.md#notches)",
    "Hole": "[Members](members.md#holes-and-cut-outs)",
    "Sheet": "[Reinforcing bars](bars.md#sheets-jackets-and-sleeves)",
    "Mix": "[The job file](job-file.md#mix)",
    "Material": "the pages of [concrete](model.md#parameters), [granular rock](rock.md#the-law), the "
                "[confinement-shear lattice](confinement-shear.md#the-law) and the [Voronoi model](voronoi.md#the-law)",
    "Region": "[More than one material](regions.md#regions)",
    "Interface": "[More than one material](regions.md#interfaces)",
    "RandomField": "[More than one material](regions.md#random-fields)",
    "ImposedStrain": "[More than one material](regions.md#imposed-strains)",
    "Fibres": "[Fibres](fibres.md)",
    "Bar": "[Reinforcing bars](bars.md)",
    "Bond": "[Reinforcing bars](bars.md#bond)",
    "Test": "[Tests and loading](loading.md)",
    "Friction": "[The concrete law and its solver](model.md#boundaries)",
    "Pad": "[Tests and loading](loading.md#contact)",
    "Stage": "[Tests and loading](loading.md#stages)",
    "Stop": "[Tests and loading](loading.md#stages)",
    "Gauge": "[Tests and loading](loading.md#gauges)",
    "Plate": "[Elastic parts](elastic-parts.md#deformable-platens)",
    "Solver": "[The job file](job-file.md#solver)",
    "Output": "[The job file](job-file.md#output)",
    "Elastic": "[Elastic parts](elastic-parts.md)",
    "Voronoi": "[The static Voronoi model](voronoi.md)",
    "FitSpec": "[Fitting your concrete](calibration.md#the-fit-file)",
    "Datasheet": "[A concrete from its strength](datasheet.md)",
}


class Schema:
    """The messages of proto/, in a pool of their own, so that no generated module is needed."""

    def __init__(self) -> None:
        with tempfile.NamedTemporaryFile() as compiled:
            subprocess.run(["protoc", f"-I{ROOT / 'proto'}", "--include_imports", f"--descriptor_set_out={compiled.name}",
                            ROOT / "proto/ldpm/v1/fit.proto"], check=True)
            files = descriptor_pb2.FileDescriptorSet.FromString(compiled.read())
        self.classes = message_factory.GetMessages(files.file)

    def message(self, name: str) -> Descriptor:
        return self.classes[f"ldpm.v1.{name}"].DESCRIPTOR

    def rule(self, field: FieldDescriptor) -> Any:
        options = self.classes["google.protobuf.FieldOptions"].FromString(field.GetOptions().SerializeToString())
        return options.Extensions[self.message("Rule").file.extensions_by_name["rule"]]


@dataclass
class Table:
    """The one place where a message's keys are listed."""

    title: str
    path: str
    guide: str

    @property
    def link(self) -> str:
        anchor = "".join(letter for letter in self.title.lower().replace(" ", "-") if letter.isalnum() or letter in "-_")
        return f"[{self.title}](#{anchor})"


def is_list(field: FieldDescriptor) -> bool:
    return field.label == field.LABEL_REPEATED


def find_tables(root: Descriptor, title: str, tables: dict[Descriptor, Table]) -> None:
    """Adds the messages below `root`. One that several keys share is listed at the shortest path to it."""
    tables[root] = Table(title, "", GUIDES[root.name])
    queue = [root]
    for parent in queue:
        for field in parent.fields:
            child = field.message_type
            if child is not None and child not in tables:
                path = f"{tables[parent].path}.{field.name}".lstrip(".")
                heading = f"`[[{path}]]`" if is_list(field) else f"`[{path}]`"
                tables[child] = Table(heading, path, GUIDES.get(child.name, tables[parent].guide))
                queue.append(child)


def in_reading_order(message: Descriptor, tables: dict[Descriptor, Table]) -> Iterator[Descriptor]:
    yield message
    for field in message.fields:
        if field.message_type is not None and tables[field.message_type].path == f"{tables[message].path}.{field.name}".lstrip("."):
            yield from in_reading_order(field.message_type, tables)


def either(words: Iterable[str]) -> str:
    *first, last = (f'`"{word}"`' for word in words)
    return f"{', '.join(first)} or {last}" if first else last


def number(value: float) -> str:
    text = f"{value:,.0f}" if value == int(value) and f"{abs(value):.0f}".rstrip("0") != "1" else f"{value:g}"
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def bounds(rule: Any) -> str:
    if rule.HasField("min") and rule.HasField("max"):
        return f"{number(rule.min)} to {number(rule.max)}"
    sides = {"min": "at least", "above": "above", "max": "at most", "below": "below"}
    return ", ".join(f"{words} {number(getattr(rule, side))}" for side, words in sides.items() if rule.HasField(side))


def one_value(field: FieldDescriptor, rule: Any, tables: dict[Descriptor, Table]) -> str:
    if field.message_type is not None:
        shorthand = f", or its `{rule.shorthand}` alone" if rule.shorthand else ""
        return f"table, as {tables[field.message_type].link}{shorthand}"
    if field.enum_type is not None:
        unset, *choices = field.enum_type.values
        prefix = unset.name.removesuffix("UNSPECIFIED")
        return either(choice.name.removeprefix(prefix).lower().replace("_", "-") for choice in choices)
    if field.type == field.TYPE_BOOL:
        return "`true` or `false`"
    if field.type == field.TYPE_STRING:
        kind = {rule.UPLOAD_FILE: "path of a file", rule.UPLOAD_FOLDER: "path of a folder"}.get(rule.upload, "text")
        return f"{kind}, up to {rule.max_count:,} bytes" if rule.max_count and not is_list(field) else kind
    kind = rule.unit.replace("m3", "m³") or ("number" if field.type == field.TYPE_DOUBLE else "whole number")
    return ", ".join(filter(None, (kind, bounds(rule))))


def values(field: FieldDescriptor, rule: Any, tables: dict[Descriptor, Table]) -> str:
    if not is_list(field):
        return one_value(field, rule, tables)
    length = f" of {rule.count}" if rule.count else f" of up to {rule.max_count:,}" if rule.max_count else ""
    groups = f", in groups of {rule.group}" if rule.group else ""
    return f"list{length}{groups}: {one_value(field, rule, tables)}"


def condition(given: Any) -> str:
    wanted, unwanted = list(getattr(given, "is")), list(given.is_not)
    parts = []
    if wanted:
        parts.append("is left out" if wanted == [""] else f"is {either(wanted)}")
    if unwanted:
        parts.append("is given" if unwanted == [""] else f"is not {either(unwanted)}")
    return f"`{given.key}` {' and '.join(parts)}"


def section(message: Descriptor, schema: Schema, tables: dict[Descriptor, Table]) -> str:
    rows = [["key", "meaning", "value", "only if"], ["---"] * 4]
    for field in message.fields:
        rule = schema.rule(field)
        rows.append([f"`{field.name}`" + (" **required**" if rule.required else ""), rule.help, values(field, rule, tables),
                     "; ".join(map(condition, rule.only_if))])
    width = 4 if any(row[3] for row in rows[2:]) else 3
    table = tables[message]
    lines = [f"{'###' if table.path else '##'} {table.title}", "", f"See {table.guide}.", ""]
    return "\n".join([*lines, *(f"| {' | '.join(row[:width])} |" for row in rows), ""])


def page() -> str:
    schema = Schema()
    tables: dict[Descriptor, Table] = {}
    sections = [INTRODUCTION]
    for name, title in (("JobSpec", "Job file"), ("FitSpec", "Fit file")):
        earlier = set(tables)
        find_tables(schema.message(name), title, tables)
        sections += [section(message, schema, tables) for message in in_reading_order(schema.message(name), tables) if message not in earlier]
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
