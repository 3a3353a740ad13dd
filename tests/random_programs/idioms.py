"""The habits that the compiler turns into changes in place, with other statements mixed in to upset it."""

from __future__ import annotations

import operator
from dataclasses import replace

from . import expressions, functions, matches, statements
from .kinds import BOOL, INT, STRING, Type
from .scope import Scope
from .tree import Frame, Node, apply, block, constant, exact, hinted, slots, step, variable
from .values import Variant


def count_to(limit: Node) -> Node:
    return replace(apply("0..$0", Type("range"), lambda end: tuple(range(end)), limit), is_pinned=True)


def small(scope: Scope, *choices: int) -> Node:
    return expressions.integer(scope.pick(choices))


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


def rebuilt(scope: Scope, old: Node) -> Node:
    """A match whose arms make their own variant again, from the same parts, other parts, or new ones."""
    type_ = old.type

    def arm(name: str) -> matches.Arm:
        inner, fields = scope.inner(), type_.variants()[name]
        parts = [variable(inner.declare("part", part).name, part) for _, part in fields]
        items = []
        for part in parts:
            alike = [other for other in [*parts, exact(old)] if other.type == part.type]
            changed = grown(inner, part) if part.type.kind in ("list", "string") else scope.pick(alike)
            items.append(scope.pick([part, part, changed, expressions.operand(inner, part.type)]))
        made = apply(f"{name}({slots(len(items))})" if items else name, type_, lambda *new: Variant(name, new), *items)
        pattern = matches.named_pattern(name, [part.variable for part in parts])
        return matches.Arm(pattern, None, exact(hinted(made)))

    return matches.match_node(exact(old), [arm(name) for name in type_.variants()], type_)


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
            (4, lambda: rebuilt(scope, old) if old.type.kind == "sum" else None),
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


def while_node(test: Node, turn: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        while children[0].run(frame) and statements.run_turn(children[1], frame):
            pass

    return Node("while $0 $1", [test, turn], meaning)


def counted_while(scope: Scope) -> Node | None:
    """One or two counters that step through a list or a string, whose range is tested outside the loop."""
    path = scope.pick_path(lambda found: found.kind in ("list", "string") and not found.holds("function"))
    if not path:
        return None
    outer, whole = scope.inner(), exact(expressions.place(scope.pure(), path))
    size = apply("(len($0) - $1)", INT, lambda items, less: len(items) - less, whole, small(scope, 0, 1, 1, 1))
    lines = [statements.declaration(outer, small(scope, 0, 0, 1, -1), True)]
    low = variable(outer.paths[-1].root.name, INT)
    lines.append(statements.declaration(outer, size, True))
    high = variable(outer.paths[-1].root.name, INT)
    moving = scope.pick([[low], [high], [low, high]])
    inner, turn = statements.loop_scope(outer), []
    for counter in moving:
        index = apply("$0 + $1", INT, operator.add, counter, small(scope, 0, 0, 0, 1, -1))
        element = step("$0[$1]", STRING if path.type == STRING else path.type.element, whole, index)
        turn.append(statements.print_node([element]))
        sign, move = ("+", operator.add) if counter is low else ("-", operator.sub)
        turn.append(statements.assign(counter, apply(f"$0 {sign} $1", INT, move, counter, small(scope, 1, 1, 2))))
    if scope.chance(0.3):
        scope.random.shuffle(turn)
    turn += statements.sequence(inner, scope.pick([0, 0, 1]))
    tests = [("$0 < $1", operator.lt), ("$0 <= $1", operator.le), ("$1 > $0", operator.lt), ("$1 >= $0", operator.le)]
    template, holds = scope.pick(tests)
    lines.append(while_node(apply(template, BOOL, holds, low, high), block(turn)))
    return statements.if_node(constant("true", BOOL, True), block(lines))
