"""The C of `mochi build --emit=c`, as a reader meets it."""

import re

from harness import FolderTest, main


class Bodies(FolderTest):
    def body(self, function):
        """The lines of the C for a function, which is kept as a value."""
        name = re.search(r"fun (\w+)", function)[1]
        self.write("a.mochi", f"{function}\nlet kept: any = {name}\nprint(kept)\n")
        c = self.mochi("build", "--emit=c", "a.mochi").stdout
        return re.search(rf"(?ms)^static [^\n]* main_{name}(_closure)?\([^\n]*{{$(.*?)^}}", c)[2]

    def test_a_local_is_declared_where_it_is_first_set(self):
        body = self.body("""fun total(rows: list<list<int>>): int {
          var sum = 0
          for row in rows {
            let first = len(row) * 3
            sum += first * first
          }
          return sum
        }""")
        self.assertRegex(body, r"\n    mochi_int sum = 0;\n")
        self.assertRegex(body, r"\n    for \(mochi_int i = 0; ")
        self.assertRegex(body, r"\n        mochi_int first = ")
        self.assertNotRegex(body, r"(?m)^ *mochi_\w+ \*?\w+;$")

    def test_conditions_stay_expressions(self):
        body = self.body("""fun find(xs: list<int>, text: string, at: int): int {
          var i = at
          while i < 9 && xs[i] != 7 { i += 1 }
          if i > 3 || contains(text, "q") || (at > 2 && text[at] == "x") { print(i) } else { print(at, 1) }
          return i
        }""")
        self.assertRegex(body, r"while \(i < 9 && .*xs\)\[MOCHI_INDEX\(i, ")
        self.assertRegex(body, r"(?s)if \(i > 3 \|\| mochi_str_contains\(.*\|\|\s+\(at > 2 &&")
        self.assertNotRegex(body, r"\bbool\b|goto")

    def test_names_and_separators(self):
        body = self.body("""fun report(text: string) {
          for word in split(lower(text), ",") { print(word, len(word)) }
        }""")
        self.assertIn("mochi_str lower = mochi_str_lower(", body)
        self.assertRegex(body, r"(?s)' '\);.*'\\n'\);")
        self.assertNotRegex(body, r"\bt\d+\b")

    def test_each_line_stands_above_its_c_and_stays_a_comment(self):
        self.write("a.mochi", 'print(len(args())) // */ ??/\nprint("two") // \\\nprint("three") // \\ \n')
        self.mochi("build", "--emit=c", "a.mochi", "-o", "a.c")
        self.assertRegex((self.folder / "a.c").read_text(), r'// 2: print\("two"\).*\n +mochi_print_str\(.*"two"')
        self.execute("cc", "-std=gnu11", "-trigraphs", "-Wall", "-Werror", "a.c", "-lm")
        self.assertEqual(self.execute("./a.out").stdout, "0\ntwo\nthree\n")


if __name__ == "__main__":
    main()
