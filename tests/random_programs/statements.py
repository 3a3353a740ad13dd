"""Statements: declarations, changes, output and control flow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from . import expressions, functions, idioms, matches
from .kinds import BOOL, INT, STRING, TABLES, UNIT, Type, any_of
from .scope import Path, Scope, Symbol
from .tree import Exit, Frame, Node, apply, block, constant, exact, locate, slots, step, variable
from .values import Raised, Value, put, show


def declaration(scope: Scope, value: Node, is_mutable: bool | None = None) -> Node:
    symbol = scope.declare("v", value.type, scope.chance(0.75) if is_mutable is None else is_mutable)
    # An inferred container that is later given an `any` would itself hold `any`.
    may_widen = value.type.holds("list", *TABLES) and any(type_.holds("any") for type_ in scope.types)
    is_inferred = not (value.needs_hint or may_widen or value.type.holds("any", "optional")) and scope.chance(0.4)
    template = f"{'var' if symbol.is_mutable else 'let'} {symbol.name}{'' if is_inferred else f': {value.type}'} = $0"
    return Node(template, [value], lambda children, frame: frame.declare(symbol.name, children[0].run(frame)))


def new_variable(scope: Scope) -> Node:
    return declaration(scope, expressions.expression(scope, scope.pick(scope.types)))


def assign(place: Node, value: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        result = children[1].run(frame)
        locate(children[0], frame).assign(result)

    return Node("$0 = $1", [replace(place, is_pinned=True), value], meaning)


def is_assignable(path: Path) -> bool:
    return bool(path.steps) or path.root.name != "self"


def assignment(scope: Scope) -> Node | None:
    path = scope.pick_path(lambda _: True, is_written=True)
    if not path or not is_assignable(path):
        return None
    return assign(expressions.place(scope, path), expressions.expression(scope, path.type))


def change(name: str, function: Callable[[Value, Value], Value], place: Node, argument: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        target = locate(children[0], frame)
        value = children[1].run(frame)
        target.write(function(target.read(), value))

    return Node(f"{name}($0, $1)", [replace(place, is_pinned=True), argument], meaning)


def is_writable(type_: Type) -> bool:
    if type_.kind == "any":
        return bool(type_.parts) and type_.element.kind == "list"
    return type_.kind in ("list", "record", *TABLES)


def write_at(scope: Scope, path: Path) -> Node:
    place, type_ = expressions.place(scope, path), path.type
    if type_.kind == "record":
        name, part = scope.pick(type_.fields())
        return assign(step(f"$0.{name}", part, place, expressions.text(name)), expressions.expression(scope, part))
    if type_.kind not in TABLES:
        element = any_of(type_.element.element) if type_.kind == "any" else type_.element
        return change("push", lambda whole, item: (*whole, item), place, expressions.expression(scope, element))
    key = expressions.key(scope, type_.parts[0])
    if scope.chance(0.25):
        return change("remove", lambda whole, item: whole.without(item), place, key)
    if type_.kind == "set":
        return change("add", lambda whole, item: put(whole, item, None), place, key)
    return assign(step("$0[$1]", type_.element, place, key), expressions.expression(scope, type_.element))


def write(scope: Scope) -> Node | None:
    path = scope.pick_path(is_writable, is_written=True)
    return write_at(scope, path) if path else None


def write_into(scope: Scope, parameter: Symbol) -> Node:
    """Makes a parameter in-out. Nothing in the statement can leave the function first."""
    return replace(write_at(replace(scope, result=None), Path(parameter)), is_pinned=True)


def make_local(scope: Scope, parameter: Symbol) -> Node:
    # A closure that wrote into a parameter that is not in-out would make it so.
    stays = is_writable(parameter.type)
    scope.add(replace(parameter, stays=stays))
    value = expressions.expression(scope, parameter.type)
    scope.add(replace(parameter, is_mutable=True, stays=stays))
    return replace(assign(variable(parameter.name, parameter.type), value), is_pinned=True)


def print_node(values: list[Node]) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        frame.machine.output.append(" ".join([show(child.run(frame)) for child in children]))

    return Node(f"print({slots(len(values))})", [exact(value) for value in values], meaning)


def output(scope: Scope) -> Node:
    paths = [scope.pure().pick_path(lambda found: not found.holds("function")) for _ in range(2)]
    values = [expressions.place(scope, path) for path in paths if path]
    if not values or scope.chance(0.4):
        values.append(expressions.operand(scope, scope.pick(expressions.plain_types(scope))))
    return print_node(values)


def call_statement(scope: Scope) -> Node | None:
    node = functions.call(scope, None)
    if not node:
        return None
    if node.type == UNIT or scope.chance(0.2):
        # A line that starts with a bracket would continue the statement before it.
        return node if str(node)[0].isalpha() else if_node(constant("true", BOOL, True), block([node]))
    return print_node([node]) if not node.type.holds("function") and scope.chance(0.5) else declaration(scope, node)


def leave(keyword: str, values: list[Node]) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        raise Exit(keyword, *(child.run(frame) for child in children))

    return Node(f"{keyword} {slots(len(values))}".strip(), values, meaning)


def return_statement(scope: Scope) -> Node:
    assert scope.result
    return leave("return", [] if scope.result == UNIT else [expressions.expression(scope, scope.result)])


def panic(scope: Scope) -> Node:
    code = scope.random.randint(1, 9)

    def meaning(_message: str) -> None:
        raise Raised(code)

    return apply(f"panic({code}, $0)", UNIT, meaning, expressions.operand(scope, STRING))


def jump(scope: Scope) -> Node | None:
    return scope.first_of(
        [
            (3, lambda: return_statement(scope) if scope.result else None),
            (4, lambda: leave(scope.pick(["break", "continue"]), []) if scope.is_in_loop else None),
            (1, lambda: panic(scope)),
        ]
    )


def body(scope: Scope) -> Node:
    return block(sequence(scope.inner(), scope.random.randint(1, 3)))


def if_node(test: Node, *branches: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        for branch in children[1:2] if children[0].run(frame) else children[2:]:
            branch.run(frame)

    return Node("if $0 $1" + (" else $2" if branches[1:] else ""), [test, *branches], meaning)


def if_statement(scope: Scope) -> Node:
    return if_node(expressions.operand(scope, BOOL), *(body(scope) for _ in range(scope.pick([1, 2]))))


def early_exit(scope: Scope) -> Node:
    inner = scope.inner()
    lines = sequence(inner, scope.pick([0, 0, 1]))
    last = jump(inner)
    assert last
    return if_node(expressions.operand(scope, BOOL), block([*lines, last]))


def narrowing(scope: Scope) -> Node | None:
    """The body sees an optional as its element, and cannot assign it."""
    found = [path.root for path in scope.paths if not path.steps and path.type.kind == "optional"]
    found = [symbol for symbol in found if not symbol.is_mutable]
    if not found:
        return None
    symbol, inner = scope.pick(found), scope.inner()
    inner.add(replace(symbol, type=symbol.type.element))
    test = apply("$0 != none", BOOL, lambda value: value is not None, variable(symbol.name, symbol.type))
    for node in (test, *test.children):
        node.is_pinned = True
    return if_node(test, block(sequence(inner, 2)))


def run_turn(turn: Node, frame: Frame) -> bool:
    """Returns whether the loop goes on."""
    try:
        turn.run(frame)
    except Exit as exit_:
        if exit_.keyword == "return":
            raise
        return exit_.keyword == "continue"
    return True


def for_node(name: str, source: Node, turn: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        whole = children[0].run(frame)
        for item in whole.ordered_keys() if hasattr(whole, "entries") else whole:
            if not run_turn(children[1], frame.inner({name: item})):
                break

    return Node(f"for {name} in $0 $1", [source, turn], meaning)


def loop_scope(scope: Scope) -> Scope:
    return replace(scope.inner(), is_in_loop=True)


def for_statement(scope: Scope) -> Node:
    inner = loop_scope(scope)
    walked = scope.pick_type("list", *TABLES)
    if walked and scope.chance(0.7):
        source, item = expressions.operand(scope, walked), walked.parts[0]
    else:
        source, item = idioms.count_to(expressions.integer(scope.random.randint(1, 3))), INT
    name = inner.declare("each", item, scope.chance(0.3)).name
    return for_node(name, source, block(sequence(inner, scope.random.randint(1, 3))))


def while_statement(scope: Scope) -> Node:
    name, inner = scope.name("turn"), loop_scope(scope)
    test = expressions.operand(replace(scope, is_in_loop=False), BOOL)

    def meaning(children: list[Node], frame: Frame) -> None:
        for _ in range(3):
            if not children[0].run(frame) or not run_turn(children[1], frame):
                break

    template = f"var {name} = 0\nwhile {name} < 3 && $0 {{\n  {name} += 1\n  if true $1\n}}"
    return Node(template, [test, block(sequence(inner, scope.random.randint(1, 3)))], meaning)


def try_node(scope: Scope, attempt: Node, handler: Callable[[Scope], list[Node]]) -> Node:
    name, inner = scope.name("e"), scope.inner()
    code = Node(f"{name}.code", [], lambda _children, frame: frame.variables[name].cell.value, INT)

    def meaning(children: list[Node], frame: Frame) -> None:
        try:
            children[0].run(frame)
        except Raised as error:
            children[1].run(frame.inner({name: error.code}))

    return Node(f"try $0 catch {name} $1", [attempt, block([print_node([code]), *handler(inner)])], meaning)


def try_statement(scope: Scope) -> Node:
    inner = scope.inner()
    lines = sequence(inner, scope.random.randint(1, 3))
    if scope.chance(0.4):
        lines.append(panic(inner))
    return try_node(scope, block(lines), lambda handler: sequence(handler, scope.pick([0, 1, 2])))


def statement(scope: Scope) -> Node:
    choices: list[tuple[float, Callable[[], Node | None]]] = [
        (5, lambda: new_variable(scope)),
        (4, lambda: assignment(scope)),
        (4, lambda: write(scope)),
        (4, lambda: idioms.in_place(scope)),
        (4, lambda: output(scope)),
        (6, lambda: call_statement(scope)),
    ]
    if scope.nesting > 0:
        choices += [
            (1.5, lambda: if_statement(scope)),
            (1.5, lambda: early_exit(scope) if scope.result or scope.is_in_loop else None),
            (1, lambda: narrowing(scope)),
            (1.5, lambda: for_statement(scope)),
            (0.5, lambda: while_statement(scope)),
            (1.5, lambda: try_statement(scope)),
            (1, lambda: matches.match_statement(scope)),
            (1.5, lambda: idioms.index_loop(scope)),
            (1.5, lambda: idioms.counted_while(scope)),
            (1.5, lambda: idioms.take_and_put_back(scope)),
            (0.7, lambda: functions.declare_function(scope)),
        ]
    node = scope.first_of(choices)
    assert node
    return node


def sequence(scope: Scope, count: int) -> list[Node]:
    return [statement(scope) for _ in range(count)]
