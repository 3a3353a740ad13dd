"""docs/lowering.md lists every kind of type, and is true of the C that the compiler writes."""

import re
from collections import defaultdict

import harness

ROW = re.compile(r"^\| (\w+) \| .* \| `(\w+)` \| (\d+) \| `([\w/]+)` \|$", re.MULTILINE)
ROWS = ROW.findall((harness.ROOT / "docs/lowering.md").read_text(encoding="utf-8"))


def kinds_after_checking():
    header = (harness.ROOT / "compiler/types/type.h").read_text(encoding="utf-8")
    return {kind.lower() for kind in re.findall(r"TYPE_(\w+),", header.split("never leave the checker")[0])}


class Lowering(harness.FolderTest):
    def c_of(self, source):
        self.mochi("build", "--emit=c", source, "-o", "program.c")
        return (self.folder / "program.c").read_text(encoding="utf-8")

    def test_each_kind_has_a_row(self):
        self.assertEqual({kind for kind, *_ in ROWS}, kinds_after_checking())

    def test_each_row_has_its_size_in_its_fixture(self):
        assertions = defaultdict(str)
        for _, c_type, size, fixture in ROWS:
            assertions[fixture] += f'_Static_assert(sizeof({c_type}) == {size}, "{c_type}");\n'
        for fixture, text in assertions.items():
            with self.subTest(fixture):
                self.assertTrue((harness.ROOT / f"fixtures/{fixture}.out").exists())
                self.write("sizes.c", self.c_of(harness.ROOT / f"fixtures/{fixture}.mochi") + text)
                self.execute("cc", "-std=gnu11", "-fsyntax-only", "sizes.c")

    def test_helpers_and_instantiations_only_where_used(self):
        text = """
        type Book { pages: int }
        type Song { seconds: int }
        type Tree = Leaf | Node(next: Tree)
        fun repeated<T>(value: T, times: int): T => if times == 0 then value else same(repeated(value, times - 1))
        fun same<T>(value: T): T => value
        fun unreached(): Song => repeated(Song { seconds: 1 }, 2)
        let n = len(args())
        print(repeated(Book { pages: n }, n) == repeated(Book { pages: 1 }, n), Song { seconds: n }, Node(Leaf))
        """
        c = self.c_of(self.write("a.mochi", text))
        self.assertIn("main_Book__eq(", c)
        self.assertIn("MAIN_TREE_TAG__Leaf", c)
        self.assertEqual(len(re.findall(r"^static \w+ main_repeated\w*\(.*\{$", c, re.MULTILINE)), 1)
        self.assertNotRegex(c, "main_Song__eq|main_Book__hash|unreached")

    def test_closure_that_does_not_escape_is_on_the_stack(self):
        text = """
        fun times(f: fun(int): int, n: int): int => if n == 0 then 0 else 1 + f(times(f, n - 1))
        let step = len(args())
        fun total(k: int): int => times(fun(x: int): int => x + k, 5)
        print(total(step))
        """
        c = self.c_of(self.write("a.mochi", text))
        self.assertIn("_env_;", c)
        self.assertNotIn("MOCHI_NEW(made_)", c)


if __name__ == "__main__":
    harness.main()
