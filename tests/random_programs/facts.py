"""Statements that stand by themselves, on the edges of values: NaN, the extreme ints, `is`, and globals read early."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from fractions import Fraction

from .tree import Node
from .values import show

MOST = 2**63 - 1
FLOATS = {"(0.0 / 0.0)": math.nan, "(-(0.0 / 0.0))": math.nan, "1.5": 1.5, "2.5": 2.5}
# Each value with the types that it is.
TYPED_VALUES = {
    "[1]": {"list", "list<int>", "list<int?>"},
    '["a"]': {"list", "list<string>"},
    'parse_json("[1, 2]")': {"list", "list<int>", "list<int?>"},
    'parse_json("[1, null]")': {"list", "list<int?>"},
    "[[1]]": {"list", "list<list<int>>"},
    '{"a": 1}': {"map<string, int>"},
    '{1: "a"}': {"map<int, string>"},
    'Pair { left: 1, right: "a" }': {"Pair", "Pair<int, string>"},
    "Pair { left: 1, right: 1 }": {"Pair", "Pair<int, int>"},
}

Case = tuple[str, list[object]]  # statements, and the values that they print on one line


def nan_keys(generator: random.Random, suffix: str) -> Case:
    keys = generator.choices(list(FLOATS), k=4)
    distinct = len({repr(FLOATS[key]) for key in keys})
    form, key_type = generator.choice(
        [("{}", "float"), ("{{x: {}}}", "{x: float}"), ("[{}]", "list<float>"), ("{}", "any")]
    )
    rows = ", ".join(form.format(key) for key in keys)
    return (
        f"let keys{suffix}: list<{key_type}> = [{rows}]\nvar seen{suffix}: map<{key_type}, int> = {{}}\n"
        f"for k in keys{suffix} {{ seen{suffix}[k] = (seen{suffix}[k] ?? 0) + 1 }}\n"
        f"print(len(seen{suffix}), sum(values(seen{suffix} as map<{key_type}, float>)), len(distinct(keys{suffix})), "
        f"len(from k in keys{suffix} group by k into g select 1), "
        f"len(from a in keys{suffix} join b in keys{suffix} on a == b select 1))",
        [distinct, 4, distinct, distinct, sum(FLOATS[a] == FLOATS[b] for a in keys for b in keys)],
    )


def nan_order(generator: random.Random, _suffix: str) -> Case:
    left, right = generator.choices(list(FLOATS), k=2)
    a, b = FLOATS[left], FLOATS[right]
    tests = ", ".join(f"({left} as any) {sign} ({right} as any)" for sign in ("<", "<=", ">", ">=", "=="))
    return f"print({tests})", [a < b, a <= b, a > b, a >= b, a == b]


def extreme_range(generator: random.Random, suffix: str) -> Case:
    first = generator.choice([MOST - 2, MOST, -MOST - 1, 0])
    last = min(MOST, max(-MOST - 1, first + generator.randint(-1, 2)))
    span = f"first{suffix}..=last{suffix}"
    return (
        f"var first{suffix} = {first}\nvar last{suffix} = {last}\nvar turns{suffix} = 0\n"
        f"for _i in {span} {{ turns{suffix} += 1 }}\nprint(turns{suffix}, {span}, from i in {span} select i)",
        [last + 1 - first, *[tuple(range(first, last + 1))] * 2],
    )


def large_mean(generator: random.Random, _suffix: str) -> Case:
    values = [generator.choice([MOST, -MOST - 1, MOST // 2, 1]) for _ in range(4)]
    mean = repr(float(Fraction(sum(values), 4)))
    return f"print(avg({values}) == {mean}, avg(from x in {values} select x) == {mean})", [True, True]


def rounding(generator: random.Random, _suffix: str) -> Case:
    below_half = math.nextafter(generator.randrange(5, 1000, 10) / 100, 0)
    return f"print(round({below_half!r}, 1))", [round(below_half, 1)]


def type_tests(generator: random.Random, suffix: str) -> Case:
    value = generator.choice(list(TYPED_VALUES))
    types = generator.sample(sorted(set().union(*TYPED_VALUES.values())), 4)
    tests = ", ".join(f"(value{suffix} is {type_})" for type_ in types)
    return f"let value{suffix}: any = {value}\nprint({tests})", [type_ in TYPED_VALUES[value] for type_ in types]


def early_global(generator: random.Random, suffix: str) -> Case:
    read = generator.choice(["len({})", "{}[0]", "{}[-1]"]).format(f"late{suffix}")
    return (
        f"fun total{suffix}(n: int): int {{\nvar t = 0\nfor i in 0..n {{ if i > 9 {{ t += {read} }} }}\nreturn t\n}}\n"
        f"let early{suffix} = total{suffix}(3)\nvar late{suffix} = [2]\npush(late{suffix}, 2)\n"
        f"print(early{suffix}, total{suffix}(12))",
        [0, 4],
    )


MAKERS: list[Callable[[random.Random, str], Case]] = [
    nan_keys,
    nan_order,
    extreme_range,
    large_mean,
    rounding,
    type_tests,
    early_global,
]


def statement(generator: random.Random, suffix: str) -> Node:
    text, values = generator.choice(MAKERS)(generator, suffix)
    return Node(text, [], lambda _, frame: frame.machine.output.append(" ".join(map(show, values))))
