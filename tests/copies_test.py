"""Natural ways to update or walk a value copy in step with its size, and `--copies` shows those that do not."""

import itertools
import re

from harness import FolderTest, main

# A type, its empty value, and the ways to make the next value from X.
KINDS = {
    "list": (
        "list<int>",
        "[]",
        ["append(X, i)", "X + [len(X)]", "[i] + X", "grown(X, len(X))", "ways[i % 2](X)", "list.insert_at(X, 0, i)"],
    ),
    "words": ("list<string>", "[]", ['append(X, first(X) ?? "a long first word")', '(X + ["a", "b"])[1:]']),
    "text": ("string", '""', ['X + "some more text"', 'X + str(len(X)) + ","']),
    "set": ("set<int>", "set{}", ["X union {i}", "(X union {i, -i}) except {-i}"]),
}
# Where the value lives: its declaration, the path that reads it, and a statement that stores NEXT.
HOMES = {
    "variable": ("var v: T = EMPTY", "v", "v = NEXT"),
    "field": ("var a = Acct { log: EMPTY }", "a.log", "a.log = NEXT"),
    "spread": ("var a = Acct { log: EMPTY }", "a.log", "a = Acct { ...a, log: NEXT }"),
    "spread that reads": ("var a = Acct { log: EMPTY }", "a.log", "a = Acct { ...a, log: NEXT, total: len(a.log) }"),
    "nested spread": (
        "var b = Bank { acct: Acct { log: EMPTY } }",
        "b.acct.log",
        "b = Bank { ...b, acct: Acct { ...b.acct, log: NEXT } }",
    ),
    "element": ("var xs: list<T> = [EMPTY]", "xs[0]", "xs[0] = NEXT"),
    "spread element": ("var xs = [Acct { log: EMPTY }]", "xs[0].log", "xs[0] = Acct { ...xs[0], log: NEXT }"),
    "default": ("var m: map<int, T> = {}", "(m[1] ?? EMPTY)", "m[1] = NEXT"),
    "named default": ("var m: map<int, T> = {}", "old", "let old = m[1] ?? EMPTY\nm[1] = NEXT"),
    "spread entry": ("var m = {1: Acct { log: EMPTY }}", "m[1].log", "m[1] = Acct { ...m[1], log: NEXT }"),
    "named entry": ("var m = {1: Acct { log: EMPTY }}", "a.log", "let a = m[1]\nm[1] = Acct { ...a, log: NEXT }"),
    "function": (
        "fun step(a: Acct, i: int): Acct => Acct { ...a, log: NEXT, total: a.total + 1 }\nvar s = Acct { log: EMPTY }",
        "a.log",
        "s = step(s, i)",
    ),
    "reduce": (
        "let start: T = EMPTY\nprint(len(reduce(range(N), start, fun(v: T, i: int): T => NEXT)))",
        "v",
        "",
    ),
    "read later": ("var v: T = EMPTY\nvar sum = 0", "v", "let next = NEXT\nsum += len(v)\nv = next"),
}
PRELUDE = """import "std/list"
type Acct { log: T, total: int = 0, name: string = "a name on the heap" }
type Bank { acct: Acct, others: list<int> = [] }
fun grown(xs: list<int>, x: int): list<int> => append(xs, x)
let ways = [fun(xs: list<int>): list<int> => append(xs, 1), fun(xs: list<int>): list<int> => xs + [2]]
"""
WALKS = {
    "tail": """fun total(xs: list<int>): int => if len(xs) == 0 then 0 else xs[0] + total(xs[1:])
        print(total(range(N)))""",
    "text tail": """fun count(s: string): int => if s == "" then 0 else count(s[1:]) + len(s[0])
        print(count(repeat("é", N)))""",
    "suffixes": 'let s = repeat("ab ", N)\nvar at = 0\nwhile at < len(s) { at += indexOf(s[at:], " ") + 1 }',
    "list suffixes": "let xs = range(N)\nvar t = 0\nfor i in 0..N { t += first(xs[i:]) + len(xs[i:]) }\nprint(t)",
    "rest of text": """type P { head: string, rest: string }
        fun token(s: string): P => P { rest: s[2:], head: s[:2] }
        var s = repeat("ab", N)
        while s != "" { let p = token(s); s = p.rest }""",
    "list pattern": """fun size(xs: list<int>): int => match xs { [] => 0, [_, ...rest] => size(rest) + 1 }
        print(size(range(N)))""",
    "keys": "var m: map<int, int> = {}\nfor i in 0..N { if !(i in keys(m)) { m[i] = len(values(m)) } }",
    "cache": """var cache: omap<int, int> = omap{}
        for i in 0..N {
          remove(cache, i * 7 % N); cache[i * 7 % N] = i; cache[N + i] = i
          if i % 2 == 0 { remove(cache, keys(cache)[0]) }
        }""",
    "least key": "var m = {0: 0}\nfor i in 1..N { m[2 * i] = 0; m[2 * i + 1] = 0; remove(m, min(keys(m))) }",
    "first in a loop": "var s = {0}\nfor i in 1..N { add(s, i); add(s, -i); for k in s { remove(s, k); break } }",
    "first in a query": "var s = {0}\nfor i in 1..N { add(s, i); add(s, -i); remove(s, first(from k in s select k)) }",
    "remove at both ends": """import "std/list"
        var xs = range(N)
        while len(xs) > 1 { xs = list.remove_at(list.remove_at(xs, -1), 0) }""",
}


def habits():
    for (kind, (type_name, empty, steps)), (home, (start, path, store)) in itertools.product(
        KINDS.items(), HOMES.items()
    ):
        for step in steps:
            program = f"{PRELUDE}{start}\nfor i in 0..N {{\n{store}\n}}\n".replace("NEXT", re.sub(r"\bX\b", path, step))
            yield f"{kind}, {home}: {step}", re.sub(r"\bT\b", type_name, program.replace("EMPTY", empty))
    yield from WALKS.items()


class Copies(FolderTest):
    def report(self, program, *options):
        self.write("main.mochi", program)
        return self.mochi("run", "--copies", *options, "main.mochi", env={"MOCHI_CHECK_HEAP": "1"}).stderr

    def bytes_copied(self, program, size):
        report = self.report(re.sub(r"\bN\b", str(size), program))
        return sum(int(count) for count in re.findall(r"(?m)^ *\d+ +(\d+)  main", report))

    def test_habits_stay_linear(self):
        quadratic = [
            name
            for name, program in habits()
            if self.bytes_copied(program, 4000) > 25 * self.bytes_copied(program, 400) + 99_999
        ]
        self.assertEqual(quadratic, [])

    def test_a_real_copy_is_shown_with_its_keeper(self):
        program = """var grid = range(1000)
            var total = 0
            for i in 0..50 {
              let before = grid
              grid[i] = 0
              total += before[i]
              total += len(append(before, 1)) + len(append(before, 2)[:2])
            }
            print(total)"""
        expected = [
            "      copies           bytes  line",
            "          50          400000  main.mochi:5, while `before` still held the old value",
        ]
        self.assertEqual([line for line in self.report(program).splitlines() if ":7" not in line], expected)
        self.mochi("build", "--copies", "main.mochi", "-o", "main")
        self.assertIn(expected[1], self.execute("./main").stderr)
        self.assertEqual(self.mochi("run", "main.mochi").stderr, "")
        self.assertEqual(self.report("print(1)"), "nothing was copied\n")


if __name__ == "__main__":
    main()
