"""Functions, methods, lambdas, and calls of them."""

from __future__ import annotations

from dataclasses import replace

from . import expressions, statements
from .kinds import INT, UNIT, T, Type, any_of, list_of, optional_of
from .scope import Scope, Symbol
from .tree import Closure, Frame, Node, apply, block, exact, slots, variable
from .values import Value


def signature(scope: Scope, first: Type | None = None, has_result: bool = False) -> Type:
    parameters = ([first] if first else []) + [scope.pick(scope.types) for _ in range(scope.pick([0, 1, 1, 2]))]
    in_out = tuple(statements.is_writable(type_) and scope.chance(0.5) for type_ in parameters)
    result = scope.pick(scope.types + parameters * 3) if has_result or scope.chance(0.8) else UNIT
    return Type("function", (*parameters, result), in_out=in_out)


def definition(outer: Scope, type_: Type, has_receiver: bool = False, itself: Symbol | None = None) -> Node:
    """The text from the parameters on; it evaluates to a closure."""
    scope = replace(outer.inner(), result=type_.element, is_in_loop=False, depth=min(outer.depth, 2))
    symbols = []
    for index, (parameter, is_in_out) in enumerate(zip(type_.parts, type_.in_out, strict=False)):
        name = "self" if has_receiver and index == 0 else scope.name("arg")
        symbols.append(scope.add(Symbol(name, parameter, is_in_out, stays=is_in_out)))
    lines = []
    for symbol in symbols:
        if symbol.is_mutable:
            lines.append(statements.write_into(scope, symbol))
        elif symbol.name != "self" and not symbol.type.holds("function") and scope.chance(0.3):
            # One that holds functions could come to hold a closure that captures it, which is never freed.
            lines.append(statements.make_local(scope, symbol))
    if itself:
        lines.append(recursion(scope, itself, symbols[0]))
    lines += statements.sequence(scope, scope.random.randint(1, 4) if scope.nesting >= 0 else 0)
    if type_.element != UNIT:
        lines.append(replace(statements.return_statement(scope), is_pinned=True))

    names = [symbol.name for symbol in symbols]
    written = ", ".join(f"{symbol.name}: {symbol.type}" for symbol in symbols[has_receiver:])
    template = f"({written}){'' if type_.element == UNIT else f': {type_.element}'} $0"
    node = Node(template, [block(lines)], lambda body, frame: Closure(names, type_.in_out, body[0], frame), type_)
    node.is_pinned = True
    return node


def recursion(scope: Scope, itself: Symbol, counter: Symbol) -> Node:
    """Calls the function again while its first parameter counts down."""
    inner = scope.inner()
    count = variable(counter.name, INT)
    again = call_node(inner, variable(itself.name, itself.type), itself.type, "")
    again.children[1] = apply("$0 - 1", INT, lambda value: value - 1, count)
    first = again if again.type == UNIT else statements.declaration(inner, again)
    test = apply("$0 > 0 && $0 < 4", INT, lambda value: 0 < value < 4, count)
    test.is_pinned = True
    return statements.if_node(test, block([first, *statements.sequence(inner, 2)]))


def declare_function(scope: Scope, receiver: Type | None = None) -> Node:
    inner = scope.inner()
    inner.nesting += 1
    is_generic = scope.is_global and not receiver and scope.chance(0.3)
    recurses = not is_generic and not receiver and scope.chance(0.25)
    if is_generic:
        inner.types = [*scope.types, *[T, list_of(T), optional_of(T), list_of(list_of(T))] * 3]
    type_ = signature(inner, receiver or (T if is_generic else INT if recurses else None))
    sees_staying = any(symbol.stays for symbol in (*scope.functions, *(path.root for path in scope.paths)))
    stays = sees_staying and scope.chance(0.7)
    symbol = Symbol(scope.name("fn"), type_, is_generic=is_generic, is_method=bool(receiver), stays=stays)
    code = definition(inner if stays else escaping(inner), type_, bool(receiver), symbol if recurses else None)
    scope.functions.append(symbol)

    def meaning(children: list[Node], frame: Frame) -> None:
        frame.declare(symbol.name, children[0].run(frame))

    return Node(f"fun {symbol.name}{'<T>' if is_generic else ''}$0", [code], meaning)


def escaping(scope: Scope) -> Scope:
    return replace(
        scope,
        paths=[path for path in scope.paths if not path.root.stays],
        functions=[symbol for symbol in scope.functions if not symbol.stays],
    )


def bind(scope: Scope, symbol: Symbol, count: int, type_: Type) -> Node:
    """A function's name, a method of a value, or a call with too few arguments."""
    bound = [expressions.operand(scope, part) for part in symbol.type.parts[:count]]
    template = f"$1.{symbol.name}" if symbol.is_method else f"$0({slots(count, 1)})" if count else "$0"
    callee = replace(variable(symbol.name, symbol.type), is_pinned=True)
    return apply(template, type_, lambda closure, *values: replace(closure, bound=values), callee, *bound)


def function_value(scope: Scope, type_: Type) -> Node:
    scope = escaping(scope)
    for symbol in scope.random.sample(scope.functions, len(scope.functions)):
        count = len(symbol.type.parts) - len(type_.parts)
        fits = count >= 0 and (symbol.type.parts[count:], symbol.type.in_out[count:]) == (type_.parts, type_.in_out)
        can_bind = count == 1 if symbol.is_method else count == 0 or bool(type_.in_out)
        if fits and can_bind and not symbol.is_generic and not any(symbol.type.in_out[:count]) and scope.depth > -2:
            return bind(scope, symbol, count, type_)
    # What a lambda does is charged to a query's condition that passes it, so there it stays pure.
    inner = replace(scope.deeper(), nesting=-1 if scope.is_pure or scope.depth < 1 else min(scope.nesting, 1))
    return apply("(fun$0)", type_, lambda closure: closure, definition(inner, type_))


def in_out_argument(scope: Scope, type_: Type) -> Node:
    held = type_.element if type_.kind == "any" else type_
    path = scope.pick_path(lambda found: found in (held, any_of(held), type_), is_written=True)
    if path and scope.chance(0.95):
        return replace(expressions.place(scope, path), is_pinned=True)
    if type_.kind != "any" and scope.chance(0.8):
        return replace(exact(expressions.literal(scope.deeper(), type_)), is_pinned=True)
    temporary = expressions.operand(scope, type_)
    return replace(apply(f"same<{type_}>($0)", type_, lambda value: value, temporary), is_pinned=True)


def call_node(scope: Scope, callee: Node, type_: Type, template: str) -> Node:
    arguments = []
    for parameter, is_in_out in zip(type_.parts, type_.in_out, strict=False):
        argument = in_out_argument(scope, parameter) if is_in_out else expressions.operand(scope, parameter)
        arguments.append(argument)

    def meaning(children: list[Node], frame: Frame) -> Value:
        return children[0].run(frame).call(children[1:], type_.parts[:-1], frame)

    callee.is_pinned = True
    return Node(template or f"$0({slots(len(arguments), 1)})", [callee, *arguments], meaning, type_.element)


def call_named(scope: Scope, symbol: Symbol, result: Type | None) -> Node | None:
    type_, template = symbol.type, ""
    if symbol.is_generic:
        candidates = [
            each for each in scope.types if each.kind != "optional" and not each.holds("function", "any", "T")
        ]
        candidates = [each for each in candidates if result in (None, type_.element.substitute({T: each}))]
        if not candidates:
            return None
        argument = scope.pick(candidates)
        type_ = type_.substitute({T: argument})
        template = f"$0<{argument}>({slots(len(type_.in_out), 1)})"
    elif result not in (None, type_.element):
        return None
    elif symbol.is_method:
        template = f"$1.{symbol.name}({slots(len(type_.in_out) - 1, 2)})"
    return call_node(scope, variable(symbol.name, type_), type_, template)


def call_value(scope: Scope, result: Type | None) -> Node | None:
    def fits(found: Type) -> bool:
        if found.kind == "any" and found.parts and found.element.kind == "function":
            return result in (None, any_of(found.element.element)) and found.element.element.kind != "optional"
        return found.kind == "function" and result in (None, found.element)

    path = scope.pick_path(fits)
    if not path:
        return None
    callee = exact(expressions.place(scope, path))
    if path.type.kind == "function":
        return call_node(scope, callee, path.type, "")
    held = path.type.element
    return call_node(scope, callee, replace(held, parts=tuple(map(any_of, held.parts))), "")


def call(scope: Scope, result: Type | None) -> Node | None:
    """A call that gives this type, or any type for None."""
    if scope.is_pure:
        return None
    if scope.chance(0.4) and (node := call_value(scope, result)):
        return node
    for symbol in scope.random.sample(scope.functions, len(scope.functions)):
        if node := call_named(scope, symbol, result):
            return node
    return call_value(scope, result)
