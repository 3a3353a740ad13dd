"""Expressions of a wanted type: literals, places, conversions and choices."""

from __future__ import annotations

from dataclasses import replace

from . import functions, matches, operations
from .kinds import BIGINT, BOOL, FLOAT, INT, STRING, TABLES, Type, any_of, optional_of
from .scope import Path, Scope
from .tree import Frame, Node, apply, constant, converted, exact, hinted, slots, step, variable
from .values import Record, Table, Value, Variant, remainder

# On both sides of the length that a string holds inline, and not all ASCII.
TEXTS = [
    "",
    "a",
    "b",
    "key",
    "naïve",
    "seven c",
    "eight ch",
    "a text that is too long to be inline",
    "日本語のテキスト",
]


def integer(value: int) -> Node:
    return constant(f"({value})" if value < 0 else str(value), INT, value)


def text(value: str) -> Node:
    return constant(f'"{value}"', STRING, value)


def key(scope: Scope, type_: Type) -> Node:
    """Mostly one of a few values, so that look-ups hit."""
    if type_.kind == "index":
        if scope.chance(0.8):
            return integer(scope.pick([0, 0, -1, -1, 1]))
        return apply("($0 % 2)", INT, lambda value: remainder(value, 2), operand(scope, INT))
    if type_ in (INT, STRING) and scope.chance(0.8):
        choice = scope.pick([0, 0, 0, 1, 2])
        return integer(choice) if type_ == INT else text(TEXTS[-2 - choice])
    return operand(scope, type_)


def place(scope: Scope, path: Path) -> Node:
    node = variable(path.root.name, path.root.type)
    for selector, type_ in path.steps:
        if isinstance(selector, str):
            node = step(f"$0.{selector}", type_, node, text(selector))
        else:
            node = replace(step("$0[$1]", type_, node, key(scope, selector)), needs_hint=selector.kind != "index")
            # Once a step can fail, a later key must not, or the order of the two errors would matter.
            scope = scope.pure()
    return node


def read(scope: Scope, type_: Type) -> Node | None:
    path = scope.pick_path(lambda found: found == type_)
    return place(scope, path) if path else None


def table_literal(scope: Scope, type_: Type, count: int) -> Node:
    keys = [key(scope, type_.parts[0]) for _ in range(count)]
    keys = list({str(node): node for node in keys}.values())
    if type_.kind == "set":
        return apply(f"set{{{slots(len(keys))}}}", type_, lambda *items: Table("set", dict.fromkeys(items)), *keys)
    pairs = ", ".join(f"(${2 * index}): ${2 * index + 1}" for index in range(len(keys)))
    return apply(
        f"{'omap' if type_.kind == 'omap' else ''}{{{pairs}}}",
        type_,
        lambda *items: Table(type_.kind, dict(zip(items[::2], items[1::2], strict=True))),
        *(node for each in keys for node in (each, expression(scope.deeper(), type_.element))),
    )


def record_literal(scope: Scope, type_: Type) -> Node:
    fields = type_.fields()
    names = tuple(name for name, _ in fields)
    written = scope.random.sample(fields, len(fields)) if type_.declaration else fields
    positions = [[name for name, _ in written].index(name) for name in names]
    body = ", ".join(f"{name}: ${index}" for index, (name, _) in enumerate(written))
    return apply(
        f"({type_} {{ {body} }})" if type_.declaration else f"({{{body}}})",
        type_,
        lambda *items: Record(names, tuple(items[position] for position in positions)),
        *(expression(scope.deeper(), part) if type_.declaration else operand(scope, part) for _, part in written),
    )


def variant_literal(scope: Scope, type_: Type) -> Node:
    variants = list(type_.variants().items())
    name, fields = scope.pick(variants + variants[1:]) if scope.depth > 0 else variants[0]
    items = [operand(scope, part) for _, part in fields]
    node = apply(f"{name}({slots(len(items))})" if items else name, type_, lambda *parts: Variant(name, parts), *items)
    return hinted(node) if type_.parts else node


def scalar_literal(scope: Scope, type_: Type) -> Node | None:
    if type_ == INT:
        return integer(scope.random.randint(-2, 9))
    if type_ == STRING:
        return text(scope.pick(TEXTS))
    if type_ == BOOL:
        return constant("true", BOOL, True) if scope.chance(0.6) else constant("false", BOOL, False)
    if type_ == FLOAT:
        number = scope.random.randint(1, 9) / 2
        return constant(str(number), FLOAT, number)
    if type_ == BIGINT:
        big = scope.pick([3, 1 << 62, 10**30])
        return constant(f'("{big}" as bigint)', BIGINT, big)
    return None


def literal(scope: Scope, type_: Type) -> Node:
    count = scope.pick([0, 1, 2, 2, 3, 3]) if scope.depth > 0 else int(scope.depth > -2)
    if type_.kind == "list":
        items = [expression(scope.deeper(), type_.element) for _ in range(count)]
        node = apply(f"[{slots(count)}]", type_, lambda *parts: parts, *items)
        return hinted(node) if not items or any(item.needs_hint for item in items) else node
    if type_.kind in TABLES:
        return hinted(table_literal(scope, type_, count))
    if type_.kind == "record":
        return record_literal(scope, type_)
    if type_.kind == "sum":
        return variant_literal(scope, type_)
    if type_.kind == "optional":
        is_present = scope.depth > 0 and scope.chance(0.75)
        return converted(operand(scope, type_.element), type_) if is_present else hinted(constant("none", type_, None))
    if type_.kind == "any":
        held = type_.element if type_.parts else scope.pick(plain_types(scope) if scope.depth > 0 else [INT])
        return converted(widened(scope, held) or operand(scope, held), type_)
    if type_.kind == "function":
        return functions.function_value(scope, type_)
    value = scalar_literal(scope, type_) or read(scope.pure(), type_)
    assert value, f"no value of the type parameter {type_} is in scope"
    return value


def plain_types(scope: Scope) -> list[Type]:
    return [type_ for type_ in scope.types if not type_.holds("function", "any")]


def widened(scope: Scope, type_: Type) -> Node | None:
    """A value of a narrower type, whose elements or result are then converted."""
    if type_.kind not in ("list", "map", "function") or type_.element.kind != "any":
        return None
    element = type_.element.element if type_.element.parts else scope.pick([INT, STRING, FLOAT])
    return operand(scope, replace(type_, parts=(*type_.parts[:-1], element)))


def conversion(scope: Scope, type_: Type) -> Node | None:
    source = widened(scope, type_) or (read(scope, any_of(type_)) if type_.kind != "any" else None)
    return converted(source, type_) if source else None


def conditional(scope: Scope, type_: Type) -> Node:
    def meaning(children: list[Node], frame: Frame) -> Value:
        return children[1 if children[0].run(frame) else 2].run(frame)

    children = [operand(scope, BOOL), operand(scope, type_), operand(scope, type_)]
    return Node("(if $0 { $1 } else { $2 })", children, meaning, type_)


def coalesce(scope: Scope, type_: Type) -> Node | None:
    def meaning(children: list[Node], frame: Frame) -> Value:
        value = children[0].run(frame)
        return children[1].run(frame) if value is None else value

    if type_.kind in ("optional", "any"):
        return None
    table = scope.pick_path(lambda found: found.kind in ("map", "omap") and found.element == type_)
    if table:
        operands = exact(place(scope, table)), key(scope, table.type.parts[0])
        source = apply("$0[$1]", optional_of(type_), lambda whole, at: whole.entries.get(at), *operands)
    elif optional_of(type_) in scope.types:
        source = operand(scope, optional_of(type_))
    else:
        return None
    return Node("($0 ?? $1)", [source, operand(scope, type_)], meaning, type_)


def expression(scope: Scope, type_: Type) -> Node:
    """For a position where the compiler expects this type."""
    if scope.depth <= 0:
        return (read(scope.pure(), type_) if scope.chance(0.8) else None) or literal(scope, type_)
    node = scope.first_of(
        [
            (10, lambda: read(scope, type_)),
            (3, lambda: literal(scope, type_)),
            (5, lambda: operations.operation(scope, type_)),
            (6, lambda: functions.call(scope, type_)),
            (1, lambda: conversion(scope, type_)),
            (1, lambda: coalesce(scope, type_)),
            (0.5, lambda: conditional(scope, type_)),
            (0.5, lambda: matches.match_expression(scope, type_)),
        ]
    )
    assert node
    return node


def operand(scope: Scope, type_: Type) -> Node:
    """A smaller expression, for any position."""
    return exact(expression(scope.deeper(), type_))
