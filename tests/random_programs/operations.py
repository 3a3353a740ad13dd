"""Operators, builtins and queries that give a wanted type."""

from __future__ import annotations

import operator
from collections.abc import Callable

from . import expressions
from .kinds import BIGINT, BOOL, FLOAT, INT, STRING, TABLES, Type, list_of
from .scope import Scope
from .tree import Frame, Node, apply, exact, locate
from .values import Record, Value, get, quotient, remainder

Form = tuple[str, Callable[..., Value], list[Type]]


def is_comparable(type_: Type) -> bool:
    return not type_.holds("function", "any", "T")


def number_forms(scope: Scope) -> list[Form]:
    sized = scope.pick_type("list", "string", *TABLES) or STRING
    forms: list[Form] = [
        ("($0 + $1)", operator.add, [INT, INT]),
        ("($0 - $1)", operator.sub, [INT, INT]),
        ("($0 * $1 % 101)", lambda left, right: remainder(left * right, 101), [INT, INT]),
        ("len($0)", len, [sized]),
        ("len($0)", len, [scope.pick_type("list") or STRING]),
    ]
    return forms if scope.is_pure or scope.chance(0.6) else [*forms, ("($0 / $1)", quotient, [INT, INT])]


def bool_forms(scope: Scope) -> list[Form]:
    compared = scope.pick([type_ for type_ in scope.types if is_comparable(type_)])
    ordered = scope.pick([INT, INT, STRING])
    forms: list[Form] = [
        ("($0 == $1)", operator.eq, [compared, compared]),
        ("($0 != $1)", operator.ne, [compared, compared]),
        ("($0 < $1)", operator.lt, [ordered, ordered]),
        ("($0 >= $1)", operator.ge, [ordered, ordered]),
        ("(!$0)", operator.not_, [BOOL]),
    ]
    if table := scope.pick_type(*TABLES):
        forms.append(("($0 in $1)", lambda key, whole: key in whole.entries, [table.parts[0], table]))
    return forms


def sequence_forms(scope: Scope, type_: Type) -> list[Form]:
    start, end = scope.random.randrange(3), scope.random.randint(2, 9)
    return [
        ("($0 + $1)", operator.add, [type_, type_]),
        (f"$0[{start}:]", lambda whole: whole[start:], [type_]),
        (f"$0[{start}:{end}]", lambda whole: whole[start:end], [type_]),
    ]


def list_forms(scope: Scope, type_: Type) -> list[Form]:
    element = type_.element
    forms: list[Form] = [
        *sequence_forms(scope, type_),
        ("append($0, $1)", lambda whole, item: (*whole, item), [type_, element]),
        ("append($0, $1)", lambda whole, item: (*whole, item), [type_, element]),
        ("concat($0, $1)", operator.add, [type_, type_]),
        ("reverse($0)", lambda whole: whole[::-1], [type_]),
    ]
    if element in (INT, STRING):
        forms.append(("sort($0)", lambda whole: tuple(sorted(whole)), [type_]))
    for table in scope.types:
        if table.kind in ("map", "omap") and table.parts[0] == element:
            forms.append(("keys($0)", lambda whole: whole.ordered_keys(), [table]))
        if table.kind in ("map", "omap") and table.element == element:
            forms.append(("values($0)", lambda whole: tuple(map(whole.entries.get, whole.ordered_keys())), [table]))
    return forms


def forms_for(scope: Scope, type_: Type) -> list[Form]:
    if type_ == INT:
        return number_forms(scope)
    if type_ == BOOL:
        return bool_forms(scope)
    if type_ == STRING:
        return [*sequence_forms(scope, STRING), ("($0 + str($1))", lambda left, right: f"{left}{right}", [STRING, INT])]
    if type_ in (FLOAT, BIGINT):
        return [("($0 + $1)", operator.add, [type_, type_]), ("($0 - $1)", operator.sub, [type_, INT])]
    return list_forms(scope, type_) if type_.kind == "list" else []


def strict_operation(scope: Scope, type_: Type) -> Node | None:
    forms = forms_for(scope, type_)
    if not forms:
        return None
    template, function, operands = scope.pick(forms)
    return apply(template, type_, function, *(expressions.operand(scope, each) for each in operands))


def logical(scope: Scope) -> Node:
    operands = [expressions.operand(scope, BOOL), expressions.operand(scope, BOOL)]
    if scope.chance(0.5):
        return Node("($0 && $1)", operands, lambda both, frame: both[0].run(frame) and both[1].run(frame), BOOL)
    return Node("($0 || $1)", operands, lambda both, frame: both[0].run(frame) or both[1].run(frame), BOOL)


def pop(scope: Scope, type_: Type) -> Node | None:
    def meaning(children: list[Node], frame: Frame) -> Value:
        place = locate(children[0], frame)
        last = get(place.read(), -1)
        place.write(place.read()[:-1])
        return last

    path = None if scope.is_pure else scope.pick_path(lambda found: found == list_of(type_), is_written=True)
    return Node("pop($0)", [expressions.place(scope, path)], meaning, type_) if path else None


def spread(scope: Scope, type_: Type) -> Node:
    name, part = scope.pick(type_.fields())

    def copy_with(record: Record, value: Value) -> Record:
        return Record(record.names, tuple(value if each == name else get(record, each) for each in record.names))

    operands = expressions.operand(scope, type_), expressions.operand(scope, part)
    return apply(f"({type_} {{ ...$0, {name}: $1 }})", type_, copy_with, *operands)


def part_of_temporary(scope: Scope, type_: Type) -> Node | None:
    """`f().x` or `f()[0]`: the rest of the value must still be released."""
    if list_of(type_) in scope.types and not scope.is_pure and scope.chance(0.5):
        return apply("$0[0]", type_, lambda whole: get(whole, 0), expressions.operand(scope, list_of(type_)))
    record = scope.pick_type("record")
    names = [name for name, part in record.fields() if part == type_] if record else []
    if not record or not names:
        return None
    return apply(f"$0.{names[0]}", type_, lambda whole: get(whole, names[0]), expressions.operand(scope, record))


def query(scope: Scope, type_: Type) -> Node | None:
    """Its clauses are pure, since a query may evaluate them in any order."""
    scope = scope.pure().inner()
    sources, names = [], []
    for _ in range(scope.pick([1, 1, 2])):
        path = scope.pick_path(lambda found: found.kind in ("list", *TABLES))
        if not path:
            return None
        sources.append(exact(expressions.place(scope, path)))
        names.append(scope.declare("row", path.type.parts[0]).name)
    clauses = [expressions.operand(scope, each) for each in (BOOL, scope.pick([INT, STRING]), type_.element)]
    sorts, limit = scope.chance(0.4), scope.pick([None, None, 1, 2])
    is_distinct = limit is None and is_comparable(type_) and scope.chance(0.3)

    def meaning(children: list[Node], frame: Frame) -> Value:
        test, order, selected = children[:3]
        rows = [frame]
        for name, source in zip(names, children[3:], strict=True):
            wholes: list[tuple[Frame, Value]] = [(row, source.run(row)) for row in rows]
            rows = [row.inner({name: item}) for row, whole in wholes for item in getattr(whole, "entries", whole)]
        rows = [row for row in rows if test.run(row)]
        results = [selected.run(row) for row in (sorted(rows, key=order.run) if sorts else rows)[:limit]]
        return tuple(dict.fromkeys(results) if is_distinct else results)

    template = " ".join(f"from {name} in ${3 + index}" for index, name in enumerate(names)) + " where $0"
    template += (" sort by $1" if sorts else "") + (f" take {limit}" if limit else "")
    return Node(f"({template} select {'distinct ' if is_distinct else ''}$2)", clauses + sources, meaning, type_)


def operation(scope: Scope, type_: Type) -> Node | None:
    return scope.first_of(
        [
            (8, lambda: strict_operation(scope, type_)),
            (2, lambda: logical(scope) if type_ == BOOL else None),
            (1.5, lambda: query(scope, type_) if type_.kind == "list" else None),
            (1, lambda: spread(scope, type_) if type_.kind == "record" and type_.declaration else None),
            (0.5, lambda: pop(scope, type_)),
            (0.5, lambda: part_of_temporary(scope, type_)),
        ]
    )
