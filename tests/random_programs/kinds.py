"""The types of generated programs. Unlike Mochi's, they tell what an `any` holds, and which parameters are in-out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

Fields = list[tuple[str, "Type"]]


@dataclass(eq=False)
class Declaration:
    """A named record, which has one variant, or a sum type, whose first variant does not recurse."""

    name: str
    parameters: tuple[Type, ...] = ()
    variants: dict[str, Fields] = field(default_factory=dict)


@dataclass(frozen=True)
class Type:
    kind: str
    parts: tuple[Type, ...] = ()  # a function's result comes last; an `any` without a part holds any data
    declaration: Declaration | None = None
    names: tuple[str, ...] = ()  # of an anonymous record's fields
    in_out: tuple[bool, ...] = ()

    def __str__(self) -> str:
        parts = [str(part) for part in self.parts]
        if self.kind == "any":
            return "any"
        if self.kind == "optional":
            return f"({parts[0]})?" if self.parts[0].kind == "function" else f"{parts[0]}?"
        if self.kind == "function":
            return f"fun({', '.join(parts[:-1])}): {parts[-1]}"
        if self.names:
            return "{" + ", ".join(f"{name}: {part}" for name, part in zip(self.names, parts, strict=True)) + "}"
        name = self.declaration.name if self.declaration else self.kind
        return f"{name}<{', '.join(parts)}>" if parts else name

    @property
    def element(self) -> Type:
        return self.parts[-1]

    def variants(self) -> dict[str, Fields]:
        if not self.declaration:
            return {"": list(zip(self.names, self.parts, strict=True))}
        arguments = dict(zip(self.declaration.parameters, self.parts, strict=True))
        return {
            name: [(label, part.substitute(arguments)) for label, part in fields]
            for name, fields in self.declaration.variants.items()
        }

    def fields(self) -> Fields:
        return next(iter(self.variants().values()))

    def substitute(self, arguments: dict[Type, Type]) -> Type:
        if self in arguments:
            return arguments[self]
        return replace(self, parts=tuple(part.substitute(arguments) for part in self.parts)) if self.parts else self

    def contents(self) -> Iterator[Type]:
        """Itself and every type in it."""
        seen = [self]
        for whole in seen:
            yield whole
            fields = [part for fields in whole.variants().values() for _, part in fields] if whole.declaration else []
            for part in (*whole.parts, *fields):
                if part not in seen:
                    seen.append(part)

    def holds(self, *kinds: str) -> bool:
        return any(part.kind in kinds for part in self.contents())


INT, BOOL, STRING, FLOAT, BIGINT, UNIT = (Type(name) for name in ("int", "bool", "string", "float", "bigint", "unit"))
ANYTHING = Type("any")
T, U = Type("T"), Type("U")
TABLES = ("map", "omap", "set")


def list_of(element: Type) -> Type:
    return Type("list", (element,))


def optional_of(element: Type) -> Type:
    return element if element.kind in ("optional", "any") else Type("optional", (element,))


def any_of(held: Type) -> Type:
    if held.kind == "any":
        return held
    return Type("any", (held,))


PAIR = Declaration("Pair", (T, U), {"Pair": [("left", T), ("right", U)]})
MAYBE = Declaration("Maybe", (T,), {"Nothing": [], "Just": [("it", T)]})
TREE = Declaration("Tree", (T,))
TREE.variants = {"Leaf": [], "Node": [("low", Type("sum", (T,), TREE)), ("item", T), ("high", Type("sum", (T,), TREE))]}


def declaration_text(declaration: Declaration, methods: str = "") -> str:
    def fields_text(fields: Fields) -> str:
        return ", ".join(f"{name}: {part}" for name, part in fields)

    head = f"type {Type('sum', declaration.parameters, declaration)}"
    if declaration.name in declaration.variants:
        return f"{head} {{ {fields_text(declaration.variants[declaration.name])}{methods} }}"
    variants = (f"{name}({fields_text(fields)})" if fields else name for name, fields in declaration.variants.items())
    return f"{head} = {' | '.join(variants)}"


PREAMBLE = "".join(declaration_text(declaration) + "\n" for declaration in (PAIR, MAYBE, TREE))
PREAMBLE += "fun same<T>(value: T): T { return value }\n"
