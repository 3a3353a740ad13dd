"""Long but ordinary programs run. Absurd ones get a diagnostic, in little memory."""

import random

import harness

MEMORY_KB = 1 << 20


class LongPrograms(harness.FolderTest):
    def prints(self, text, expected):
        self.assertEqual(self.mochi("run", self.write("long.mochi", text)).stdout, expected)

    def test_list(self):
        items = ", ".join(map(str, range(100_000)))
        self.prints(f"let xs = [{items}]\nprint(len(xs), xs[-1])", "100000 99999\n")

    def test_sum(self):
        self.prints("var n = len(args())\nprint(" + " + ".join(["n", "1"] * 2500) + ")", "2500\n")

    def test_else_if(self):
        chain = " else ".join(f"if n == {i} {{ return {2 * i} }}\n" for i in range(2001))
        self.prints(f"fun twice(n: int): int {{\n{chain}return -1\n}}\nprint(twice(2000), twice(2001))", "4000 -1\n")

    def test_match(self):
        arms = "".join(f"{i} => {2 * i}\n" for i in range(20_000))
        self.prints(f"print(match 19_999 + len(args()) {{\n{arms}_ => -1\n}})", "39998\n")

    def test_string(self):
        self.prints(f'let s = "{"aé" * 350_000}"\nprint(len(s), s[-1])', "700000 é\n")

    def test_deepest_nesting(self):
        blocks = "if len(args()) == 0 {\n" * 190
        self.prints(blocks + "print(1)" + "\n}" * 190, "1\n")

    def test_empty_file(self):
        self.prints("", "")


class AbsurdPrograms(harness.FolderTest):
    def test_each_gets_a_diagnostic(self):
        for code, text in [
            ("E0104", b"let x = " + b"(" * 100_000),
            ("E0104", b"let x = " + b"[" * 100_000 + b"]" * 100_000),
            ("E0104", b"let x = " + b"!" * 200_000 + b"true"),
            ("E0120", b",\n" * 100_000),
            ("E0102", random.Random(1).randbytes(1 << 20)),
            ("E0111", b'let s = "' + b"a" * (1 << 20)),
            ("E0319", b"fun twice<T>(x: T) => {a: x, b: x}\nlet v = 1\n" + b"let v = twice(v)\n" * 60),
        ]:
            with self.subTest(start=text[:12]):
                (self.folder / "absurd.mochi").write_bytes(text)
                capped = f'ulimit -v {MEMORY_KB} && exec "$0" check absurd.mochi'
                report = self.execute("sh", "-c", capped, harness.MOCHI, status=1).stderr
                self.assertRegex(report, rf"^absurd\.mochi:\d+:\d+: error: .*\[{code}\]")
                self.assertLess(len(report), 10_000)


if __name__ == "__main__":
    harness.main()
