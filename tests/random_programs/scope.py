"""What the generator may use at a point of a program, and the places that it can reach from there."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from .kinds import Type, any_of
from .tree import Node

Item = TypeVar("Item")
Step = str | Type  # a field's name, or the type of a key or an index
LONGEST_PATH = 3


@dataclass(frozen=True)
class Symbol:
    name: str
    type: Type
    is_mutable: bool = False
    is_generic: bool = False
    is_method: bool = False
    # No closure may capture it: an in-out parameter, or a variable in which that closure could be stored.
    stays: bool = False


@dataclass(frozen=True)
class Path:
    root: Symbol
    steps: tuple[tuple[Step, Type], ...] = ()
    can_fail: bool = False

    @property
    def type(self) -> Type:
        return self.steps[-1][1] if self.steps else self.root.type


def paths_from(path: Path) -> Iterator[Path]:
    yield path
    if len(path.steps) == LONGEST_PATH:
        return
    whole = path.type
    is_dynamic = whole.kind == "any" and bool(whole.parts)
    if is_dynamic:
        whole = whole.element
    steps: list[tuple[Step, Type]] = []
    if whole.kind == "record":
        steps += whole.fields()
    elif whole.kind == "list":
        steps.append((Type("index"), whole.element))
    elif whole.kind in ("map", "omap") and not is_dynamic and whole.element.kind != "any":
        steps.append((whole.parts[0], whole.element))
    for key, part in steps:
        if not (is_dynamic and part.kind == "optional"):
            longer = (*path.steps, (key, any_of(part) if is_dynamic else part))
            yield from paths_from(Path(path.root, longer, path.can_fail or not isinstance(key, str)))


@dataclass
class Scope:
    random: random.Random
    prefix: str  # of every name, so that many programs can share a file
    types: list[Type] = field(default_factory=list)
    functions: list[Symbol] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)
    numbers: Iterator[int] = field(default_factory=itertools.count)
    depth: int = 3  # of expressions
    nesting: int = 3  # of blocks
    result: Type | None = None  # of the enclosing function
    is_global: bool = False
    is_in_loop: bool = False
    is_pure: bool = False  # an expression may neither have an effect nor fail

    def inner(self) -> Scope:
        return replace(
            self, functions=[*self.functions], paths=[*self.paths], nesting=self.nesting - 1, is_global=False
        )

    def deeper(self) -> Scope:
        return replace(self, depth=self.depth - 1)

    def pure(self) -> Scope:
        return replace(self, is_pure=True)

    def name(self, stem: str) -> str:
        return f"{stem}{next(self.numbers)}{self.prefix}"

    def add(self, symbol: Symbol) -> Symbol:
        """Hides an earlier symbol of the same name."""
        self.paths = [path for path in self.paths if path.root.name != symbol.name] + list(paths_from(Path(symbol)))
        return symbol

    def declare(self, stem: str, type_: Type, is_mutable: bool = False) -> Symbol:
        stays = is_mutable and not self.is_global and type_.holds("function")
        return self.add(Symbol(self.name(stem), type_, is_mutable, stays=stays))

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, items: Sequence[Item]) -> Item:
        return self.random.choice(items)

    def pick_path(self, wanted: Callable[[Type], bool], is_written: bool = False) -> Path | None:
        """Prefers recent variables, so that what is declared gets used."""
        found = [
            path
            for path in self.paths
            if (path.root.is_mutable or not is_written) and not (path.can_fail and self.is_pure) and wanted(path.type)
        ]
        return found[max(self.random.randrange(len(found)), self.random.randrange(len(found)))] if found else None

    def pick_type(self, *kinds: str) -> Type | None:
        found = [type_ for type_ in self.types if type_.kind in kinds]
        return self.pick(found) if found else None

    def first_of(self, choices: Sequence[tuple[float, Callable[[], Node | None]]]) -> Node | None:
        """Tries the choices in a random order, the heavier ones likely first, until one applies."""
        for _, make in sorted(choices, key=lambda choice: self.random.expovariate(choice[0])):
            if node := make():
                return node
        return None
