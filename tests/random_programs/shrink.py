"""Makes a failing program small: drops statements, and puts parts of a node in its place, while it fails alike."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator

from . import expressions
from .program import Program
from .scope import Scope
from .tree import Exit, Node, exact
from .values import Raised, Unsuitable


def replacements(parent: Node, node: Node) -> Iterator[list[Node]]:
    if node.is_pinned or node.is_block:
        return
    if parent.is_block:
        yield []
        yield from (child.children for child in node.children if child.is_block)
        return
    if parent.is_step and node is parent.children[0]:
        return
    if node.children and not node.type.holds("T", "unit", "function"):
        yield [exact(expressions.literal(Scope(random.Random(0), "", depth=0), node.type))]
    yield from ([exact(part)] for part in node.descendants() if part.type == node.type and not part.is_pinned)


def can_run(program: Program) -> bool:
    try:
        program.expected_output()
    except (Raised, Unsuitable, Exit, KeyError, AttributeError, TypeError, ValueError):  # or a declaration is gone
        return False
    return True


def shrink_children(program: Program, parent: Node, still_fails: Callable[[Program], bool]) -> None:
    for index in reversed(range(len(parent.children))):
        before = [*parent.children]
        for nodes in replacements(parent, before[index]):
            if sum(len(str(node)) for node in nodes) >= len(str(before[index])):
                continue
            parent.children[index : index + 1] = nodes
            if can_run(program) and still_fails(program):
                break
            parent.children[:] = before
    for child in reversed(parent.children):
        shrink_children(program, child, still_fails)


def shrink(program: Program, still_fails: Callable[[Program], bool]) -> None:
    length = 0
    while length != len(str(program)):
        length = len(str(program))
        for root in (program.body, *(methods for _, methods in program.declarations)):
            shrink_children(program, root, still_fails)
        for declaration in reversed([each for each in program.declarations if each[0]]):
            if str(program).count(declaration[0].name) == 1 and not declaration[1].children:
                before = [*program.declarations]
                program.declarations.remove(declaration)
                if not still_fails(program):
                    program.declarations = before
