"""A generated program. Each node knows its text and how to run, so the tree is its own reference interpreter."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from .kinds import FLOAT, INT, UNIT, Type
from .merging import identical, merge
from .values import Raised, Unsuitable, Value, checked, get, update

MOST_STEPS, DEEPEST_CALL = 4000, 12
LARGEST_NUMBER = {INT: 1 << 30, FLOAT: 1 << 16}  # no product overflows, and no float prints with an exponent


@dataclass
class Cell:
    value: Value


@dataclass
class Variable:
    cell: Cell
    is_callers: bool = False  # an in-out parameter, until it is assigned as a whole


@dataclass
class Machine:
    output: list[str] = field(default_factory=list)
    steps: int = 0
    depth: int = 0


@dataclass
class Frame:
    machine: Machine
    variables: dict[str, Variable] = field(default_factory=dict)

    def inner(self, bindings: dict[str, Value] | None = None) -> Frame:
        self.machine.steps += 1
        if self.machine.steps > MOST_STEPS:
            raise Unsuitable
        frame = Frame(self.machine, dict(self.variables))
        for name, value in (bindings or {}).items():
            frame.declare(name, value)
        return frame

    def declare(self, name: str, value: Value) -> None:
        self.variables[name] = Variable(Cell(value))


class Exit(Exception):
    """`return`, `break` or `continue`."""

    def __init__(self, keyword: str, value: Value = None) -> None:
        self.keyword, self.value = keyword, value


@dataclass(eq=False)
class Node:
    template: str  # $0 stands for the first child
    children: list[Node]
    meaning: Callable[[list[Node], Frame], Value]
    type: Type = UNIT
    needs_hint: bool = False  # the compiler gives it this type only where that type is expected
    is_pinned: bool = False  # the shrinker must keep it, since it makes a parameter in-out or local
    variable: str = ""  # set on a variable
    is_step: bool = False  # a field or an element: its children are the whole and the key

    def run(self, frame: Frame) -> Value:
        return self.meaning(self.children, frame)

    def __str__(self) -> str:
        if self.is_block:
            lines = "\n".join(map(str, self.children))
            return "{\n  " + lines.replace("\n", "\n  ") + "\n}" if lines else "{}"
        return re.sub(r"\$(\d+)", lambda found: str(self.children[int(found[1])]), self.template)

    @property
    def is_block(self) -> bool:
        return self.meaning is run_block

    def descendants(self) -> Iterator[Node]:
        for child in self.children:
            yield child
            yield from child.descendants()


def run_block(statements: list[Node], frame: Frame) -> None:
    inner = frame.inner()
    for statement in statements:
        statement.run(inner)


def block(statements: list[Node]) -> Node:
    return Node("", statements, run_block)


def slots(count: int, first: int = 0) -> str:
    return ", ".join(f"${first + index}" for index in range(count))


def apply(template: str, type_: Type, function: Callable[..., Value], *operands: Node) -> Node:
    """An operation that evaluates all of its operands, from left to right."""

    def meaning(children: list[Node], frame: Frame) -> Value:
        value = function(*[child.run(frame) for child in children])
        if type_ in LARGEST_NUMBER and abs(value) > LARGEST_NUMBER[type_]:
            raise Unsuitable
        return checked(value)

    return Node(template, list(operands), meaning, type_)


def constant(text: str, type_: Type, value: Value) -> Node:
    return Node(text, [], lambda _children, _frame: value, type_)


def hinted(node: Node) -> Node:
    return replace(node, needs_hint=True)


def converted(node: Node, type_: Type) -> Node:
    """A conversion without a cast. The model's values carry their own kinds, so it changes nothing."""
    return hinted(apply("$0", type_, lambda value: value, exact(node)))


def exact(node: Node) -> Node:
    return apply(f"($0 as {node.type})", node.type, lambda value: value, node) if node.needs_hint else node


def variable(name: str, type_: Type) -> Node:
    return Node(name, [], lambda _children, frame: frame.variables[name].cell.value, type_, variable=name)


def step(template: str, type_: Type, whole: Node, key: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> Value:
        whole = locate(children[0], frame)
        index = children[1].run(frame)
        return get(whole.read(), index)  # a container is read after its index

    return Node(template, [whole, key], meaning, type_, is_step=True)


@dataclass
class Place:
    """A place whose keys have been evaluated."""

    root: Variable
    keys: list[Value]

    def read(self) -> Value:
        value = self.root.cell.value
        for key in self.keys:
            value = get(value, key)
        return value

    def write(self, value: Value) -> None:
        self.root.cell.value = checked(update(self.root.cell.value, self.keys, value))

    def assign(self, value: Value) -> None:
        if self.root.is_callers and not self.keys:
            self.root.cell, self.root.is_callers = Cell(value), False
        self.write(value)


def locate(node: Node, frame: Frame) -> Place:
    if node.variable:
        return Place(frame.variables[node.variable], [])
    if not node.is_step:
        return Place(Variable(Cell(node.run(frame))), [])
    whole = locate(node.children[0], frame)
    return Place(whole.root, [*whole.keys, node.children[1].run(frame)])


@dataclass(frozen=True)
class Closure:
    parameters: Sequence[str]
    in_out: Sequence[bool]
    body: Node
    frame: Frame
    bound: tuple[Value, ...] = ()

    def enter(self, arguments: list[Variable]) -> Value:
        frame = self.frame.inner()
        frame.variables.update(
            zip(self.parameters, [*(Variable(Cell(value)) for value in self.bound), *arguments], strict=True)
        )
        if frame.machine.depth == DEEPEST_CALL:
            raise Unsuitable
        frame.machine.depth += 1
        try:
            return self.body.run(frame)
        except Exit as exit_:
            return exit_.value
        finally:
            frame.machine.depth -= 1

    def call(self, arguments: list[Node], parameter_types: Sequence[Type], frame: Frame) -> Value:
        flags = self.in_out[len(self.bound) :]
        given = [
            locate(argument, frame) if is_in_out else Variable(Cell(argument.run(frame)))
            for argument, is_in_out in zip(arguments, flags, strict=True)
        ]
        for each, type_ in zip(given, parameter_types, strict=True):
            if isinstance(each, Place) and type_.kind == "any" and not exists(each):
                raise Unsuitable  # a missing key is passed as `none`, which the body does not expect
        converted = [argument.type != type_ for argument, type_ in zip(arguments, parameter_types, strict=True)]
        return self.call_with(given, converted)

    def call_with(self, given: list[Place | Variable], converted: Sequence[bool]) -> Value:
        """A path or a converted variable is read when the call starts. What is written comes back, after errors too."""
        passed: list[Variable] = []
        write_backs: list[tuple[Place, Cell, Value]] = []
        for each, is_converted in zip(given, converted, strict=True):
            if isinstance(each, Variable):
                passed.append(each)
                continue
            cell = each.root.cell
            if each.keys or is_converted:
                cell = Cell(each.read())
                write_backs.append((each, cell, cell.value))
            passed.append(Variable(cell, is_callers=True))
        try:
            return self.enter(passed)
        finally:
            for place, cell, start in write_backs:
                if not identical(start, cell.value):
                    place.write(merge(place.read(), start, cell.value))


def exists(place: Place) -> bool:
    try:
        place.read()
    except Raised:
        return False
    return True
