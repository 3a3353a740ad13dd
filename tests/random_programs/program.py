"""Whole programs: their types, their top level, and what they must print."""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from . import expressions, functions, statements
from .kinds import (
    ANYTHING,
    BIGINT,
    BOOL,
    FLOAT,
    INT,
    MAYBE,
    PAIR,
    PREAMBLE,
    STRING,
    TREE,
    Declaration,
    Type,
    any_of,
    declaration_text,
    list_of,
    optional_of,
)
from .scope import Scope
from .tree import Frame, Machine, Node, block, variable
from .values import Raised, Unsuitable


@dataclass
class Program:
    seed: int
    is_local: bool  # its statements are in a function, so that its variables are captured and not global
    declarations: list[tuple[Declaration, Node]] = field(default_factory=list)  # each with a block of methods
    body: Node = field(default_factory=lambda: block([]))

    def __str__(self) -> str:
        lines = [
            declaration_text(declaration, "".join(f"\n{method}" for method in methods.children))
            for declaration, methods in self.declarations
        ]
        lines.append(f'print("program {self.seed}")')
        if self.is_local:
            lines += [f"fun main_{self.seed}() {self.body}", f"main_{self.seed}()"]
        else:
            lines += map(str, self.body.children)
        return "\n".join(lines) + "\n"

    def start(self) -> Frame:
        frame = Frame(Machine([f"program {self.seed}"]))
        for _, methods in self.declarations:
            for method in methods.children:
                method.run(frame)
        return frame

    def expected_output(self) -> str:
        frame = self.start()
        self.body.run(frame)
        return "\n".join(frame.machine.output) + "\n"


def source_of(programs: list[Program]) -> str:
    return PREAMBLE + "".join(map(str, programs))


def declare_record(scope: Scope, program: Program) -> Type:
    declaration = Declaration(scope.name("Rec"))
    type_ = Type("record", declaration=declaration)
    fields = [(name, scope.pick(scope.types[-4:] + scope.types)) for name in "abc"[: scope.random.randint(1, 3)]]
    if scope.chance(0.2):
        fields.append(("next", scope.pick([optional_of(type_), list_of(type_)])))
    declaration.variants[declaration.name] = fields
    program.declarations.append((declaration, block([])))
    return type_


def declare_sum(scope: Scope, program: Program) -> Type:
    declaration = Declaration(scope.name("Sum"))
    type_ = Type("sum", declaration=declaration)
    for index in range(scope.random.randint(2, 3)):
        parts = scope.types + [type_, type_, list_of(type_)] if index else scope.types
        name = scope.name("Case")
        declaration.variants[name] = [
            (f"f{index}{each}", scope.pick(parts)) for each in range(scope.pick([0, 1, 1, 2]))
        ]
    program.declarations.append((declaration, block([])))
    return type_


def new_type(scope: Scope, program: Program) -> Type:
    part, other = scope.pick(scope.types[-2:] + scope.types), scope.pick(scope.types)
    key, present = scope.pick([INT, STRING]), part.element if part.kind == "optional" else part
    compound_key = scope.pick([key, key, list_of(INT), Type("record", (INT, STRING), PAIR)])
    makers: list[tuple[float, Callable[[], Type]]] = [
        (6, lambda: list_of(part)),
        (2.5, lambda: Type(scope.pick(["map", "map", "omap"]), (key, present))),
        (0.7, lambda: Type("set", (compound_key,))),
        (1.5, lambda: optional_of(part)),
        (3, lambda: declare_record(scope, program)),
        (1.5, lambda: declare_sum(scope, program)),
        (1, lambda: Type("record", (part, other), PAIR)),
        (0.7, lambda: Type("record", (part, other), names=("p", "q"))),
        (1.5, lambda: Type("sum", (part,), scope.pick([MAYBE, TREE]))),
        (2, lambda: functions.signature(scope, has_result=True)),
        (1, lambda: any_of(present)),
        (0.4, lambda: any_of(list_of(ANYTHING))),
        (0.6, lambda: scope.pick([FLOAT, BIGINT, BOOL])),
    ]
    return scope.random.choices(makers, [weight for weight, _ in makers])[0][1]()


def add_types(scope: Scope, program: Program) -> None:
    for _ in range(scope.random.randint(3, 6)):
        scope.types += [part for part in new_type(scope, program).contents() if part not in scope.types]
    scope.types += scope.types[2:]  # favours those with parts
    for declaration, methods in program.declarations:
        if declaration.name in declaration.variants and scope.chance(0.5):
            methods.children.append(functions.declare_function(scope, Type("record", declaration=declaration)))


def variable_for_call(scope: Scope) -> Node | None:
    """Gives an in-out parameter of the latest function something to work on."""
    type_ = scope.functions[-1].type
    wanted = [part for part, is_in_out in zip(type_.parts, type_.in_out, strict=False) if is_in_out]
    if not wanted or wanted[-1].holds("T"):
        return None
    holder = scope.pick([wanted[-1], wanted[-1], list_of(wanted[-1])])
    return statements.declaration(scope, expressions.literal(scope, holder), is_mutable=True)


def add_statements(scope: Scope, program: Program) -> None:
    """Runs each statement as it is made. One that fails goes into a `try`; an unsuitable one ends the program."""
    frame = program.start()
    makers: list[Callable[[Scope], Node | None]] = [statements.new_variable] * 3
    makers += [functions.declare_function, variable_for_call] * scope.random.randint(1, 3)
    makers += scope.random.choices([statements.statement, statements.call_statement], [2, 1], k=8)
    for make in makers:
        trial = replace(scope, paths=[*scope.paths], functions=[*scope.functions])
        node = make(trial)
        if not node:
            continue
        try:
            node.run(frame)
            scope.paths, scope.functions = trial.paths, trial.functions
        except Raised:
            node = statements.try_node(scope, block([node]), lambda _: [])
        except (Unsuitable, RecursionError):  # the latter, for a value too deep for Python
            return
        program.body.children.append(node)


def generate(seed: int) -> Program:
    generator = random.Random(seed)
    while True:
        program = Program(seed, is_local=generator.random() < 0.5)
        scope = Scope(generator, f"_{seed}", [INT, STRING], depth=2, nesting=2, is_global=not program.is_local)
        add_types(scope, program)
        add_statements(scope, program)
        # Printing a variable at the end keeps it alive, so some are left to die early.
        for path in scope.paths:
            if not path.steps and not path.type.holds("function") and scope.chance(0.7):
                program.body.children.append(statements.print_node([variable(path.root.name, path.type)]))
        try:
            program.expected_output()
        except (Unsuitable, RecursionError):  # the latter, for a value too deep for Python
            continue
        return program
