"""Compares random queries with the plainest evaluation of them: nested loops, and a list after every clause.

The planner moves conditions, hashes and reorders joins, folds aggregates and bounds sorts. None of it may show.
Give a range of seeds to try more programs than the two that the tests run: `queries_test.py 0 200`.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

QUERIES_PER_PROGRAM = 120
FIELDS = ["k", "m", "n"]
MISSING = -1

Row = dict[str, Any]


@dataclass
class Term:
    """An expression as Mochi text, and as a function of the variables in scope."""

    text: str
    value: Callable[[Row], Any]


OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": lambda a, b: a + b,
    "==": lambda a, b: a == b,
    "!=": lambda a, b: a != b,
    "<": lambda a, b: a < b,
    ">=": lambda a, b: a >= b,
    "&&": lambda a, b: a and b,
    "||": lambda a, b: a or b,
}

AGGREGATES: dict[str, Callable[[list[int]], int]] = {
    "sum": sum,
    "count": len,
    "min": lambda values: min(values, default=0),
    "max": lambda values: max(values, default=0),
}


def constant(number: int) -> Term:
    return Term(str(number), lambda _: number)


def combined(left: Term, operator: str, right: Term) -> Term:
    apply = OPERATORS[operator]
    return Term(f"({left.text} {operator} {right.text})", lambda row: apply(left.value(row), right.value(row)))


def joined(rows: list[Row], name: str, table: list[Row], kind: str, condition: Term) -> list[Row]:
    result, matched = [], set()
    for row in rows:
        matches = [i for i, other in enumerate(table) if condition.value({**row, name: other})]
        matched.update(matches)
        result += [{**row, name: table[i]} for i in matches]
        if not matches and kind in ("left", "outer"):
            result.append(row)
    if kind in ("right", "outer"):
        result += [{name: other} for i, other in enumerate(table) if i not in matched]
    return result


class Generator:
    def __init__(self, seed: int, is_typed: bool) -> None:
        self.random = random.Random(seed)
        self.is_typed = is_typed
        self.tables = {
            f"t{i}": [{field: self.random.randrange(4) for field in FIELDS} for _ in range(size)]
            for i, size in enumerate([0, 1, 4, 6, 9, 12])
        }
        self.may_be_missing: dict[str, bool] = {}

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def table(self) -> str:
        return self.random.choices(list(self.tables), weights=[1, 1, 6, 6, 6, 6])[0]

    def field(self, variable: str | None = None, prefix: str = "") -> Term:
        name = variable or self.random.choice(list(self.may_be_missing))
        field = self.random.choice(FIELDS)
        text = f"({prefix}{name}?.{field} ?? {MISSING})" if self.may_be_missing[name] else f"{prefix}{name}.{field}"
        return Term(text, lambda row: row[name][field] if name in row else MISSING)

    def subquery(self) -> Term:
        table, outer, aggregate = self.table(), self.field(), self.random.choice(list(AGGREGATES))
        if self.chance(0.3):
            outer = constant(2)
        return Term(
            f"{aggregate}(from s in {table} where s.k == {outer.text} && s.m != 1 select s.n)",
            lambda row: AGGREGATES[aggregate](
                [s["n"] for s in self.tables[table] if s["k"] == outer.value(row) and s["m"] != 1]
            ),
        )

    def number(self) -> Term:
        if self.chance(0.1):
            return self.subquery()
        return combined(self.field(), "+", self.field()) if self.chance(0.2) else self.field()

    def guarded_division(self) -> Term:
        divisor = self.field()
        return Term(
            f"({divisor.text} > 0 && 6 / {divisor.text} >= 3)",
            lambda row: divisor.value(row) > 0 and 6 // divisor.value(row) >= 3,
        )

    def condition(self, variable: str | None = None) -> Term:
        if self.chance(0.1):
            test = self.guarded_division()
        elif self.chance(0.6):
            test = combined(self.field(variable), "==", self.number())
        else:
            other = self.number() if self.chance(0.5) else constant(self.random.randrange(4))
            test = combined(self.field(variable), self.random.choice(["==", "!=", "<", ">="]), other)
        if self.chance(0.45):
            return combined(test, "||" if self.chance(0.2) else "&&", self.condition())
        return test

    def sources(self) -> tuple[str, list[Row]]:
        self.may_be_missing = {}
        text, rows = "", [{}]
        for name in "abcd"[: self.random.randint(1, 4)]:
            table = self.table()
            kind = self.random.choice(["from"] * 5 + ["inner", "inner", "left", "right", "outer"]) if text else "from"
            self.may_be_missing[name] = False
            condition = constant(1) if kind == "from" else self.condition(name)
            keyword = {"from": "from", "inner": "join"}.get(kind, f"{kind} join")
            text += f"{keyword} {name} in {table} " + ("" if kind == "from" else f"on {condition.text} ")
            rows = joined(rows, name, self.tables[table], kind, condition)
            if kind in ("right", "outer"):
                self.may_be_missing = dict.fromkeys(self.may_be_missing, True)
            self.may_be_missing[name] = kind in ("left", "outer")
        if self.chance(0.8):
            condition = self.condition()
            text += f"where {condition.text} "
            rows = [row for row in rows if condition.value(row)]
        return text, rows

    def of_group(self) -> Term:
        if self.chance(0.25):
            return Term("g.key", lambda group: group["key"])
        if self.chance(0.2):
            return Term("count(g)", lambda group: len(group["rows"]))
        name, prefix = ("r", "r.") if len(self.may_be_missing) > 1 else ("a", "")
        value, filtered = self.field(prefix=prefix), self.field(prefix=prefix)
        aggregate = self.random.choice(list(AGGREGATES))
        # Comparing with the key makes the group keep its rows.
        other = Term("g.key", lambda group: group["key"]) if self.chance(0.15) else constant(1)
        return Term(
            f"{aggregate}(from {name} in g where {filtered.text} != {other.text} select {value.text})",
            lambda group: AGGREGATES[aggregate](
                [value.value(row) for row in group["rows"] if filtered.value(row) != other.value(group)]
            ),
        )

    def grouped(self, rows: list[Row]) -> tuple[str, list[Row]]:
        key = self.number()
        by_key: dict[int, list[Row]] = {}
        for row in rows:
            by_key.setdefault(key.value(row), []).append(row)
        text = f"group by {key.text} into g "
        groups = [{"key": value, "rows": members} for value, members in by_key.items()]
        if self.chance(0.4):
            having = combined(self.of_group(), ">=", constant(2))
            return f"{text}having {having.text} ", [group for group in groups if having.value(group)]
        return text, groups

    def ordered(self, rows: list[Row], term: Callable[[], Term]) -> tuple[str, list[Row]]:
        text = ""
        if self.chance(0.5):
            keys = [(self.random.choice([1, -1]), term()) for _ in range(self.random.randint(1, 2))]
            text += "sort by " + ", ".join(("-" if sign < 0 else "") + key.text for sign, key in keys) + " "
            rows = sorted(rows, key=lambda row: [sign * key.value(row) for sign, key in keys])
        for keyword in ("skip", "take"):
            if self.chance(0.35):
                count = self.random.randint(-1, 7)
                text += f"{keyword} ({count}) "
                rows = rows[max(count, 0) :] if keyword == "skip" else rows[: max(count, 0)]
        return text, rows

    def query(self) -> tuple[str, str]:
        """An expression, and what it prints as."""
        text, rows = self.sources()
        term = self.number
        if self.chance(0.4):
            clause, rows = self.grouped(rows)
            text, term = text + clause, self.of_group
        clause, rows = self.ordered(rows, term)
        first, second, is_distinct = term(), term(), self.chance(0.2)
        text += f"{clause}select {'distinct ' * is_distinct}{first.text} * 100 + {second.text}"
        values = [first.value(row) * 100 + second.value(row) for row in rows]
        if is_distinct:
            values = list(dict.fromkeys(values))
        consumer = self.random.choice([""] * 10 + ["exists", "first", *AGGREGATES])
        if consumer == "exists":
            return f"exists({text})", str(bool(values)).lower()
        if consumer == "first":
            return f"first({text})", str(values[0]) if values else "nil"
        return f"{consumer}({text})", str(AGGREGATES[consumer](values) if consumer else values)

    def declarations(self) -> str:
        row_type = "Row" if self.is_typed else "any"
        lines = ["type Row { k: int, m: int, n: int }"]
        for name, table in self.tables.items():
            rows = ", ".join(f"{{k: {row['k']}, m: {row['m']}, n: {row['n']}}}" for row in table)
            lines.append(f"let {name}: list<{row_type}> = [{rows}]")
        return "\n".join(lines) + "\n"


def failures_for(seed: int, folder: Path) -> int:
    generator = Generator(seed, is_typed=seed % 2 == 0)
    cases = [generator.query() for _ in range(QUERIES_PER_PROGRAM)]
    program = folder / f"queries_{seed}.mochi"
    program.write_text(generator.declarations() + "".join(f"print({text})\n" for text, _ in cases))
    mochi = os.environ.get("MOCHI", "build/mochi")
    run = subprocess.run([mochi, "run", program], capture_output=True, text=True, timeout=120, check=False)
    lines = run.stdout.splitlines()
    lines += ["nothing"] * (len(cases) - len(lines))
    wrong = [(text, expected, line) for (text, expected), line in zip(cases, lines, strict=False) if line != expected]
    if wrong:
        text, expected, line = wrong[0]
        print(f"seed {seed}:\n{generator.declarations()}print({text})\nexpected {expected}\ngot      {line}")
        print(run.stderr[:2000])
    return len(wrong)


def main() -> int:
    seeds = range(*map(int, sys.argv[1:])) if sys.argv[1:] else range(2)
    with tempfile.TemporaryDirectory() as folder:
        failed = sum(failures_for(seed, Path(folder)) for seed in seeds)
    print(f"{len(seeds) * QUERIES_PER_PROGRAM - failed} passed, {failed} failed, 0 skipped")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
