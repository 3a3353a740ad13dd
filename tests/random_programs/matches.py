"""`match`, as an expression and as a statement."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from . import expressions, statements
from .kinds import BOOL, INT, STRING, UNIT, Type
from .scope import Scope
from .tree import Frame, Node, apply, block, constant
from .values import Value

Bindings = dict[str, Value]
Matcher = Callable[[Value, Bindings], bool]
Pattern = tuple[str, Matcher]


@dataclass
class Arm:
    pattern: Pattern
    guard: Node | None
    body: Node


def name_pattern(name: str) -> Pattern:
    def bind(value: Value, bindings: Bindings) -> bool:
        bindings[name] = value
        return True

    return name, bind


def binding(scope: Scope, type_: Type) -> Pattern:
    return name_pattern("_" if scope.chance(0.2) else scope.declare("part", type_).name)


def pattern_of(name: str, parts: list[Pattern]) -> Pattern:
    def matches(value: Value, bindings: Bindings) -> bool:
        return value.name == name and all(
            test(item, bindings) for (_, test), item in zip(parts, value.items, strict=True)
        )

    return f"{name}({', '.join(text for text, _ in parts)})" if parts else name, matches


def named_pattern(name: str, parts: list[str]) -> Pattern:
    return pattern_of(name, [name_pattern(part) for part in parts])


def variant_pattern(scope: Scope, type_: Type, name: str, part: Callable[[Scope, Type], Pattern]) -> Pattern:
    return pattern_of(name, [part(scope, each) for _, each in type_.variants()[name]])


def narrow_pattern(scope: Scope, type_: Type) -> Pattern:
    if type_.kind == "sum" and scope.chance(0.8):
        return variant_pattern(scope, type_, scope.pick(list(type_.variants())), narrow_or_binding)
    if type_ not in (INT, STRING):
        return binding(scope, type_)
    expected = scope.random.randrange(3) if type_ == INT else scope.pick(expressions.TEXTS)
    return str(expected) if type_ == INT else f'"{expected}"', lambda value, _bindings: value == expected


def narrow_or_binding(scope: Scope, type_: Type) -> Pattern:
    return narrow_pattern(scope, type_) if scope.chance(0.4) else binding(scope, type_)


def complete_patterns(type_: Type) -> list[Callable[[Scope], Pattern]]:
    def of_variant(name: str) -> Callable[[Scope], Pattern]:
        return lambda scope: variant_pattern(scope, type_, name, binding)

    if type_.kind == "sum":
        return [of_variant(name) for name in type_.variants()]
    if type_.kind == "optional":
        return [lambda _: ("none", lambda value, _: value is None), lambda scope: binding(scope, type_.element)]
    return [lambda scope: binding(scope, type_)]


def match(scope: Scope, type_: Type, body: Callable[[Scope, bool], Node]) -> Node | None:
    """Guarded arms with nested patterns come first, then one arm for each case."""
    subject_type = scope.pick_type("sum", "optional") if scope.chance(0.85) else scope.pick([INT, STRING])
    if not subject_type:
        return None
    subject = expressions.operand(scope, subject_type)
    if subject_type.kind == "optional":  # the call keeps the arms from narrowing a variable
        subject = apply(f"same<{subject_type}>($0)", subject_type, lambda value: value, subject)
    guarded = 0 if subject_type.kind == "optional" else scope.pick([0, 1, 1, 2])
    makers: list[Callable[[Scope], Pattern]] = [lambda arm: narrow_pattern(arm, subject_type)] * guarded
    makers += complete_patterns(subject_type)
    arms = []
    for index, make in enumerate(makers):
        arm = scope.inner()
        pattern = make(arm)
        # A guard is never a constant, which could hide a later arm.
        guard = apply("$0 == true", BOOL, bool, expressions.operand(arm, BOOL)) if index < guarded else None
        arms.append(Arm(pattern, guard, body(arm, index == len(makers) - 1)))
    return match_node(subject, arms, type_)


def match_node(subject: Node, arms: list[Arm], type_: Type) -> Node:
    children, lines = [subject], []
    for arm in arms:
        guard = arm.guard or constant("true", BOOL, True)
        guard.is_pinned = True
        lines.append(f"{arm.pattern[0]}{f' if ${len(children)}' if arm.guard else ''} => ${len(children) + 1}")
        children += [guard, arm.body]

    def meaning(nodes: list[Node], frame: Frame) -> Value:
        value = nodes[0].run(frame)
        for arm, test, result in zip(arms, nodes[1::2], nodes[2::2], strict=True):
            bindings: Bindings = {}
            if arm.pattern[1](value, bindings) and test.run(inner := frame.inner(bindings)):
                return result.run(inner)
        raise AssertionError("the last arms take every value")

    template = "match $0 { " + ", ".join(lines) + " }"
    return Node(template if type_ == UNIT else f"({template})", children, meaning, type_)


def match_expression(scope: Scope, type_: Type) -> Node | None:
    """An arm may leave, while the operands before the match still hold their values."""

    def body(arm: Scope, is_last: bool) -> Node:
        leaves = not is_last and not arm.is_pure and arm.chance(0.3)
        jump = statements.jump(arm.deeper()) if leaves else None
        return block([jump]) if jump else expressions.operand(arm, type_)

    return match(scope, type_, body)


def match_statement(scope: Scope) -> Node | None:
    return match(scope, UNIT, lambda arm, _is_last: statements.body(arm))
