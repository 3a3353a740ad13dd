"""The habits that the compiler turns into changes in place, with other statements mixed in to upset it."""

from __future__ import annotations

import operator
from dataclasses import replace

from . import expressions, functions, statements
from .kinds import BOOL, INT, STRING, Type
from .scope import Scope
from .tree import Node, apply, block, constant, exact, step, variable


def count_to(limit: Node) -> Node:
    return replace(apply("0..$0", Type("range"), lambda end: tuple(range(end)), limit), is_pinned=True)


def grown(scope: Scope, old: Node) -> Node:
    type_ = old.type
    if type_.kind != "list":
        sides = [exact(old), expressions.operand(scope, type_)]
        return apply("$0 + $1", type_, operator.add, *scope.random.sample(sides, 2))
    item = expressions.operand(scope, type_.element)
    return scope.pick(
        [
            apply("append($0, $1)", type_, lambda whole, last: (*whole, last), old, item),
            apply("append($0, $1)", type_, lambda whole, last: (*whole, last), old, item),
            apply("$0 + [$1]", type_, lambda whole, last: (*whole, last), exact(old), item),
            apply("[$0] + $1", type_, lambda first, whole: (first, *whole), item, exact(old)),
        ]
    )


def shrunk(scope: Scope, old: Node) -> Node:
    if scope.chance(0.5):
        return apply("$0[1:]", old.type, lambda whole: whole[1:], exact(old))
    return apply("$0[0:len($0) - 1]", old.type, lambda whole: whole[:-1], exact(old))


def threaded(scope: Scope, old: Node) -> Node | None:
    """`h = insert(h, x)`."""
    node = functions.call(scope, old.type)
    for index, argument in enumerate(node.children if node else []):
        if node and index and argument.type == old.type and not argument.is_pinned:
            node.children[index] = exact(old)
            break
    return node


def in_place(scope: Scope) -> Node | None:
    path = scope.pick_path(lambda found: found.kind in ("list", "record", "sum") or found in (INT, STRING), True)
    if not path or not statements.is_assignable(path):
        return None
    old = expressions.place(scope.pure(), path)
    is_sequence = old.type.kind in ("list", "string")
    value = scope.first_of(
        [
            (4, lambda: grown(scope, old) if is_sequence or old.type == INT else None),
            (1, lambda: shrunk(scope, old) if is_sequence else None),
            (2, lambda: threaded(scope, old)),
        ]
    )
    return statements.assign(old, value) if value else None


def take_and_put_back(scope: Scope) -> Node | None:
    """`var row = grid[i]`, changes to `row`, then `grid[i] = row`."""
    path = scope.pick_path(statements.is_writable, is_written=True)
    if not path or not path.steps:
        return None
    inner, home = scope.inner(), expressions.place(scope.pure(), path)
    lines = [statements.declaration(inner, home, is_mutable=True)]
    row = replace(inner.paths[-1], steps=(), can_fail=False)
    lines += statements.sequence(inner, scope.pick([0, 0, 1]))
    lines.append(statements.write_at(inner, row))
    lines += statements.sequence(inner, scope.pick([0, 0, 1]))
    lines.append(statements.assign(home, variable(row.root.name, row.type)))
    return statements.if_node(constant("true", BOOL, True), block(lines))


def index_loop(scope: Scope) -> Node | None:
    """A loop that writes each element, where the list's length and uniqueness are tested outside the loop."""
    path = scope.pick_path(lambda found: found.kind == "list", is_written=True)
    if not path:
        return None
    inner, whole = statements.loop_scope(scope), expressions.place(scope.pure(), path)
    index = variable(inner.declare("i", INT).name, INT)
    element = step("$0[$1]", path.type.element, whole, index)
    lines = [statements.declaration(inner, element)] if scope.chance(0.5) else []
    lines += statements.sequence(inner, scope.pick([0, 0, 1]))
    grows = element.type.kind in ("list", "string", "int") and scope.chance(0.6)
    lines.append(
        statements.assign(element, grown(inner, element) if grows else expressions.operand(inner, element.type))
    )
    lines += statements.sequence(inner, scope.pick([0, 0, 1]))
    return statements.for_node(index.variable, count_to(apply("len($0)", INT, len, whole)), block(lines))
