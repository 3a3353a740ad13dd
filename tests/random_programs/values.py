"""Mochi's values in the model. All are immutable, so the model cannot share by mistake: a list is a tuple."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

Value = Any
INDEX_ERROR, DIVISION_ERROR = -4, -5
LARGEST_VALUE = 300  # parts and characters


class Raised(Exception):
    """A Mochi error."""

    def __init__(self, code: int) -> None:
        self.code = code


class Unsuitable(Exception):
    """The program runs too long, grows too large, or does what the language leaves open."""


@dataclass(frozen=True, eq=False)
class Table:
    kind: str
    entries: dict[Value, Value]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self.entries == other.entries

    def __hash__(self) -> int:
        return len(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def ordered_keys(self) -> tuple[Value, ...]:
        return tuple(self.entries if self.kind == "omap" else sorted(self.entries))

    def without(self, key: Value) -> Table:
        return Table(self.kind, {other: value for other, value in self.entries.items() if other != key})


@dataclass(frozen=True, order=True)
class Record:
    names: tuple[str, ...]
    items: tuple[Value, ...]


@dataclass(frozen=True)
class Variant:
    name: str
    items: tuple[Value, ...]


def get(whole: Value, key: Value) -> Value:
    if isinstance(whole, Record):
        return whole.items[whole.names.index(key)]
    if isinstance(whole, Table):
        if key not in whole.entries:
            raise Raised(INDEX_ERROR)
        return whole.entries[key]
    if not -len(whole) <= key < len(whole):
        raise Raised(INDEX_ERROR)
    return whole[key]


def put(whole: Value, key: Value, value: Value) -> Value:
    if isinstance(whole, Record):
        return Record(whole.names, put(whole.items, whole.names.index(key), value))
    if isinstance(whole, Table):
        return Table(whole.kind, {**whole.entries, key: value})
    get(whole, key)
    position = key % len(whole)
    return (*whole[:position], value, *whole[position + 1 :])


def update(whole: Value, keys: list[Value], value: Value) -> Value:
    if not keys:
        return value
    return put(whole, keys[0], update(get(whole, keys[0]), keys[1:], value) if keys[1:] else value)


def quotient(left: int, right: int) -> int:
    if right == 0:
        raise Raised(DIVISION_ERROR)
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def remainder(left: int, right: int) -> int:
    return left - right * quotient(left, right)


def size(value: Value) -> int:
    if isinstance(value, str):
        return 1 + len(value) // 4
    if isinstance(value, tuple):
        return 1 + sum(map(size, value))
    if isinstance(value, Record | Variant):
        return size(value.items)
    if isinstance(value, Table):
        return size(tuple(value.entries.items()))
    return 1 + value.bit_length() // 8 if isinstance(value, int) else 1


def checked(value: Value) -> Value:
    if size(value) > LARGEST_VALUE:
        raise Unsuitable
    return value


def show_inside(value: Value) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return repr(value) if isinstance(value, float) else show(value)


def show(value: Value) -> str:
    """What `print` writes."""
    if value is None:
        return "nil"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, tuple):
        return f"[{', '.join(map(show_inside, value))}]"
    if isinstance(value, Variant):
        return f"{value.name}({', '.join(map(show_inside, value.items))})" if value.items else value.name
    if isinstance(value, Record):
        pairs = zip(value.names, value.items, strict=True)
        return "{" + ", ".join(f'"{name}": {show_inside(item)}' for name, item in pairs) + "}"
    if isinstance(value, Table):
        if value.kind == "set":
            return "{" + ", ".join(map(show_inside, value.ordered_keys())) + "}"
        return (
            "{" + ", ".join(f'"{show(key)}": {show_inside(value.entries[key])}' for key in value.ordered_keys()) + "}"
        )
    return str(value)
