"""Programs about the places where features meet.

Their types and variables are always the same, so that every function, method, argument and query can get in the way of
every other. What varies is the code: who writes what, and when.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from . import facts
from .kinds import INT, Type
from .program import Program
from .tree import Cell, Closure, Frame, Machine, Node, Place, Variable, apply, block, constant, locate, step, variable
from .values import INDEX_ERROR, Raised, Record, Table, Unsuitable, Value, get, quotient, show

PART = Type("record")  # of all that is not an int, so that the shrinker leaves it alone
TYPE_ERROR = -3
GAME = Record(("score", "best", "log"), (0, None, (1,)))

# `#` stands for the seed, so that programs can share a file.
HEAD = """type Item# { qty: int, tag: int }
agent Counter# {
  var count = 0
  intent next(): int { count += 1; return count }
}
let counter# = Counter# {}
var n# = 1
var xs# = [1, 2, 3]
var game# = Game# { score: 0, log: [1] }
var boxed#: any = game#
var items# = [Item# { qty: 1, tag: 0 }, Item# { qty: 2, tag: 1 }, Item# { qty: 5, tag: 1 }]
var book# = {"a": Item# { qty: 3, tag: 0 }}
var counts# = {0: 4, 1: 5}
var doc# = parse_json("[{\\"qty\\": 1, \\"tag\\": 2, \\"sku\\": 7}, {\\"qty\\": 3, \\"tag\\": 4, \\"sku\\": 8}]")
fun clear#() { xs# = [0, 0]; counts# = {0: 0}; items# = [] }
"""


def item(qty: int, tag: int) -> Record:
    return Record(("qty", "tag"), (qty, tag))


def first_state() -> dict[str, Value]:
    rows = [{"qty": 1, "tag": 2, "sku": 7}, {"qty": 3, "tag": 4, "sku": 8}]
    return {
        "count#": 0,
        "n#": 1,
        "xs#": (1, 2, 3),
        "game#": GAME,
        "boxed#": GAME,
        "items#": (item(1, 0), item(2, 1), item(5, 1)),
        "book#": Table("map", {"a": item(3, 0)}),
        "counts#": Table("map", {0: 4, 1: 5}),
        "doc#": tuple(Table("map", row) for row in rows),
    }


@dataclass
class SeamProgram(Program):
    """Each block in `declarations` holds functions: those of the first are methods of Game."""

    def __str__(self) -> str:
        methods, functions = ("\n".join(map(str, holder.children)) for _, holder in self.declarations)
        game = f"type Game# {{\nscore: int\nbest: int?\nlog: list<int>\n{methods}\n}}\n"
        text = f'print("program #")\n{game}{HEAD}{functions}\n' + "\n".join(map(str, self.body.children))
        return text.replace("#", str(self.seed)) + "\n"

    def start(self) -> Frame:
        frame = Frame(Machine([f"program {self.seed}"]))
        for name, value in first_state().items():
            frame.declare(name, value)
        for _, holder in self.declarations:
            for function in holder.children:
                function.run(frame)
        return frame


def name(text: str) -> Node:
    return variable(text, PART)


def member(whole: Node, key: str, type_: Type = PART) -> Node:
    return step(f"$0.{key}", type_, whole, constant("", PART, key))


def number(value: int) -> Node:
    return constant(str(value), INT, value)


def print_all(*values: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        frame.machine.output.append(" ".join([show(child.run(frame)) for child in children]))

    return Node(f"print({', '.join(f'${i}' for i in range(len(values)))})", list(values), meaning)


def assign(place: Node, value: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        result = children[1].run(frame)
        locate(children[0], frame).assign(result)

    return Node("$0 = $1", [replace(place, is_pinned=True), value], meaning)


def push(place: Node, value: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        target, result = locate(children[0], frame), children[1].run(frame)
        target.write((*target.read(), result))

    return Node("push($0, $1)", [place, value], meaning)


def pop(place: Node) -> Node:
    def meaning(children: list[Node], frame: Frame) -> Value:
        target = locate(children[0], frame)
        last = get(target.read(), -1)
        target.write(target.read()[:-1])
        return last

    return Node("pop($0)", [place], meaning, INT)


def attempt(body: list[Node]) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        try:
            children[0].run(frame)
        except Raised as error:
            frame.machine.output.append(str(error.code))

    return Node("try $0 catch e { print(e.code) }", [block(body)], meaning)


@dataclass
class Writer:
    """Writes the code of one body. It calls only the functions before it, so every program ends."""

    random: random.Random
    functions: dict[str, list[str]]  # by kind
    games: list[Node] = field(default_factory=lambda: [name("game#")])
    own_item: Node | None = None
    ints: list[Node] = field(default_factory=list)

    def pick(self, makers: list[Callable[[], Node | None]]) -> Node:
        while not (node := self.random.choice(makers)()):
            pass
        return node

    def callee(self, kind: str) -> str | None:
        return self.random.choice(self.functions[kind]) if self.functions[kind] else None

    def game(self) -> Node:
        return self.random.choice(self.games)

    def index(self) -> Node:
        plain = number(self.random.choice([0, 0, 1, -1]))
        return plain if self.random.random() < 0.6 else self.parity()

    def parity(self) -> Node:
        return apply("(abs($0) % 2)", INT, lambda value: value % 2, self.integer(1))

    def numbers(self) -> Node:
        return self.random.choice([name("xs#"), member(self.game(), "log")])

    def item(self) -> Node:
        return self.pick(
            [
                lambda: step("$0[$1]", PART, name("items#"), self.index()),
                lambda: step('$0["a"]', PART, name("book#"), constant("", PART, "a")),
                lambda: self.own_item,
                lambda: self.own_item,
            ]
        )

    def int_place(self) -> Node:
        return self.pick(
            [
                lambda: variable("n#", INT),
                lambda: step("$0[$1]", INT, self.numbers(), self.index()),
                lambda: member(self.game(), "score", INT),
                lambda: member(self.item(), self.random.choice(["qty", "tag"]), INT),
            ]
        )

    def integer(self, depth: int = 2) -> Node:
        plain = [lambda: number(self.random.randint(0, 9)), lambda: variable("n#", INT), self.action, self.action]
        plain += [lambda node=node: node for node in self.ints]
        if not depth:
            return self.pick(plain)
        return self.pick(
            [
                *plain,
                self.int_place,
                self.int_place,
                self.count,
                self.lookup,
                lambda: pop(self.numbers()) if self.random.random() < 0.4 else None,
                lambda: apply("($0 + $1)", INT, int.__add__, self.integer(depth - 1), self.integer(depth - 1)),
                lambda: apply("(10 / $0)", INT, lambda by: quotient(10, by), self.integer(depth - 1)),
            ]
        )

    def action(self) -> Node | None:
        callee = self.callee("action")
        if not callee:
            return None
        return Node(f"{callee}()", [], lambda _, frame: frame.variables[callee].cell.value.enter([]), INT)

    def count(self) -> Node:
        def meaning(_children: list[Node], frame: Frame) -> Value:
            frame.variables["count#"].cell.value += 1
            return frame.variables["count#"].cell.value

        return Node("counter#.next()", [], meaning, INT)

    def lookup(self) -> Node:
        def meaning(children: list[Node], frame: Frame) -> Value:
            key = children[0].run(frame)
            return frame.variables["counts#"].cell.value.entries.get(key, 0)

        return Node("(counts#[$0] ?? 0)", [self.integer(0)], meaning, INT)

    def call_on_item(self) -> Node | None:
        """Directly or through a function value, on a typed path or on a map that has more keys than an Item."""
        callee, other = self.callee("item"), self.callee("item")
        if not callee:
            return None
        is_converted = self.random.random() < 0.3
        argument = step("$0[$1]", PART, name("doc#"), self.index()) if is_converted else self.item()

        def meaning(children: list[Node], frame: Frame) -> None:
            frame.variables[callee].cell.value.call_with([locate(children[0], frame)], [is_converted])

        forms = [f"{callee}($0)", f"let _ = [{callee}, {other}][0]($0)"]
        forms += [] if is_converted or "book" in str(argument) else [f"let _ = ({callee} as any)($0)"]
        return Node(self.random.choice(forms), [argument], meaning)

    def call_on_optional(self) -> Node | None:
        callee, key = self.callee("optional"), self.random.choice("aab")

        def meaning(_children: list[Node], frame: Frame) -> None:
            place = Place(frame.variables["book#"], [key])
            frame.variables[callee].cell.value.call_with([place if key == "a" else Variable(Cell(None))], [False])

        return Node(f'{callee}(book#["{key}"])', [], meaning) if callee else None

    def call_method(self) -> Node | None:
        callee = self.callee("method")

        def meaning(children: list[Node], frame: Frame) -> None:
            frame.variables[callee].cell.value.call_with([locate(children[0], frame)], [False])

        return Node(f"$0.{callee}()", [self.game()], meaning) if callee else None

    def call_with_defaults(self) -> Node | None:
        """The parameters are a: any, b: list<int>, c: int, and d with a default. `b` is in-out in some."""
        callee = self.callee("defaults")
        if not callee:
            return None
        order = ["a", "b", "c", "d"][: self.random.choice([3, 3, 4])]
        is_named = self.random.random() < 0.5
        if is_named:
            self.random.shuffle(order)

        def meaning(children: list[Node], frame: Frame) -> None:
            closure, default = frame.variables[callee].cell.value
            given = {}
            for key, child in zip(order, children, strict=True):
                is_in_out = key == "b" and closure.in_out[1]
                given[key] = locate(child, frame) if is_in_out else Variable(Cell(child.run(frame)))
            given["d"] = given.get("d") or Variable(Cell(default.run(closure.frame)))
            closure.call_with([given[key] for key in "abcd"], [False] * 4)

        text = ", ".join(f"{key}: ${i}" if is_named else f"${i}" for i, key in enumerate(order))
        return Node(f"{callee}({text})", [self.numbers() if key == "b" else self.integer(1) for key in order], meaning)

    def narrowing(self) -> Node:
        best = member(self.game(), "best")
        body = [self.statement(), print_all(best)]
        if self.random.random() < 0.5:
            return Node("if true $0", [block([assign(best, self.integer(1)), *body])], lambda c, frame: c[0].run(frame))

        def meaning(children: list[Node], frame: Frame) -> None:
            if children[0].run(frame) is not None:
                children[1].run(frame)

        return Node("if $0 != none $1", [best, block(body)], meaning)

    def refused_write(self) -> Node:
        def meaning(_children: list[Node], _frame: Frame) -> None:
            raise Raised(code)

        text, code = self.random.choice(
            [
                ('push(boxed#.log, "x")', TYPE_ERROR),
                ("boxed#.log[0] = 0.5", TYPE_ERROR),
                ('boxed#.score = "x"', TYPE_ERROR),
                ("boxed#.log[99] = 1", INDEX_ERROR),
                ("doc#[0].missing.x = 1", TYPE_ERROR),
            ]
        )
        return attempt([Node(text, [], meaning)])

    def nested_query(self) -> Node:
        def meaning(children: list[Node], frame: Frame) -> Value:
            return tuple(tuple(children[0].run(frame) for _ in range(2)) for _ in range(2))

        return Node("from _p in 0..2 select from _q in 0..2 select $0", [self.integer(1)], meaning, PART)

    def group_query(self) -> Node:
        def meaning(children: list[Node], frame: Frame) -> Value:
            groups: dict[int, list[int]] = {}
            for row in frame.variables["items#"].cell.value:
                groups.setdefault(get(row, "tag"), []).append(get(row, "qty"))
            return tuple((children[0].run(frame), sum(q + children[1].run(frame) for q in g)) for g in groups.values())

        text = "from r in items# group by r.tag into g select [$0, sum(from x in g select x.qty + $1)]"
        return Node(text, [self.integer(1), self.integer(0)], meaning, PART)

    def join_query(self) -> Node:
        least = self.random.choice([0, 1, 99])

        def meaning(children: list[Node], frame: Frame) -> Value:
            lefts, rights = children[0].run(frame), frame.variables["items#"].cell.value
            n = frame.variables["n#"].cell
            return tuple(
                children[1].run(frame)
                for x in lefts
                for y in rights
                if get(y, "tag") >= least and quotient(10, x) == get(y, "qty") + (n.value if least else 0)
            )

        key = "y.qty + n#" if least else "y.qty"
        text = f"from x in $0 from y in items# where y.tag >= {least} && 10 / x == {key} select $1"
        return Node(text, [self.numbers(), self.integer(1)], meaning, PART)

    def sorted_items(self) -> Node:
        def meaning(_children: list[Node], frame: Frame) -> Value:
            return len(frame.variables["items#"].cell.value)

        return Node("len(sort_by(items#, fun(i: Item#): int { i.qty += 1; return i.tag }))", [], meaning, INT)

    def in_lambda(self) -> Node:
        def meaning(children: list[Node], frame: Frame) -> None:
            for _ in range(2):
                children[0].run(frame)

        return Node("for_each([0, 1], fun(_k) $0)", [block([self.statement(), self.statement()])], meaning)

    def statement(self) -> Node:
        rarer = [self.narrowing, self.in_lambda, self.refused_write, lambda: attempt([self.statement()])]
        queries = [self.nested_query, self.group_query, self.join_query, self.sorted_items]
        return self.pick(
            [
                lambda: assign(self.int_place(), self.integer()),
                lambda: assign(self.int_place(), self.integer()),
                lambda: assign(step("$0[$1]", INT, name("counts#"), self.index()), self.integer(1)),
                lambda: assign(member(self.game(), "best"), constant("none", PART, None)),
                lambda: assign(
                    name("items#"), apply("($0[1:] + $0[:1])", PART, lambda x: x[1:] + x[:1], name("items#"))
                ),
                lambda: push(self.numbers(), self.integer(1)),
                lambda: print_all(self.integer(), self.integer()),
                lambda: print_all(self.random.choice(queries)()),
                lambda: self.random.choice(rarer)(),
                lambda: self.random.choice(rarer)(),
                self.call_on_item,
                self.call_on_item,
                self.call_on_optional,
                self.call_method,
                self.call_with_defaults,
            ]
        )

    def body(self) -> list[Node]:
        return [self.statement() for _ in range(self.random.randint(1, 2))]


def declaration(header: str, key: str, parameters: dict[str, bool], body: Node, default: Node | None = None) -> Node:
    def meaning(children: list[Node], frame: Frame) -> None:
        closure = Closure(list(parameters), list(parameters.values()), children[0], frame)
        frame.declare(key, (closure, children[1]) if default else closure)

    return Node(header, [body, *([default] if default else [])], meaning, is_pinned=True)


def in_out_body(writer: Writer, part: Node) -> Node:
    """Starts with a write that changes nothing, so that the parameter is in-out whatever follows."""
    return block([replace(assign(part, part), is_pinned=True), *writer.body()])


def declare_function(writer: Writer, kind: str, key: str) -> Node:
    if kind == "action":

        def meaning(children: list[Node], frame: Frame) -> Value:
            children[0].run(frame)
            return children[1].run(frame)

        body = Node("{\nif true $0\nreturn $1\n}", [block(writer.body()), writer.integer(1)], meaning, is_pinned=True)
        return declaration(f"fun {key}(): int $0", key, {}, body)
    if kind == "method":
        body = in_out_body(
            replace(writer, games=[*map(name, ["self", "self", "game#"])]), member(name("self"), "score")
        )
        return declaration(f"fun {key}() $0", key, {"self": True}, body)
    if kind == "item":
        writes = writer.random.random() < 0.7
        body = (
            in_out_body(replace(writer, own_item=name("i")), member(name("i"), "qty"))
            if writes
            else block(writer.body())
        )
        return declaration(f"fun {key}(i: Item#) $0", key, {"i": True}, body)
    if kind == "optional":
        body = block([assign(member(name("i"), "qty", INT), writer.integer(1))])
        test = Node("{ if i != none $0 }", [body], lambda c, frame: name("i").run(frame) and c[0].run(frame))
        return declaration(f"fun {key}(i: Item#?) $0", key, {"i": True}, replace(test, is_pinned=True))
    is_in_out = writer.random.random() < 0.5
    body = [print_all(*map(name, "abcd")), *[replace(push(name("b"), number(1)), is_pinned=True)] * is_in_out]
    header = f"fun {key}(a: any, b: list<int>, c: int, d: int = $1) $0"
    return declaration(
        header, key, {"a": False, "b": is_in_out, "c": False, "d": False}, block(body), writer.integer(0)
    )


def write_program(seed: int, generator: random.Random) -> Program:
    methods, functions = block([]), block([])
    program = SeamProgram(seed, is_local=False, declarations=[(None, methods), (None, functions)])
    writer = Writer(generator, {kind: [] for kind in ("action", "method", "item", "optional", "defaults")})
    for index, kind in enumerate(generator.choices(list(writer.functions), [3, 2, 3, 1, 1], k=7)):
        key = f"{kind}{index}_#"
        (methods if kind == "method" else functions).children.append(declare_function(writer, kind, key))
        writer.functions[kind].append(key)
    frame = program.start()
    for index in range(10):
        node = facts.statement(generator, f"{index}_#") if generator.random() < 0.15 else writer.statement()
        try:
            node.run(frame)
        except Raised:
            node = attempt([node])
        program.body.children.append(node)
    program.body.children += [print_all(name(each)) for each in first_state() if each != "count#"]
    return program


def generate(seed: int) -> Program:
    generator = random.Random(seed)
    while True:
        try:
            return write_program(seed, generator)
        except (Unsuitable, RecursionError):
            continue
