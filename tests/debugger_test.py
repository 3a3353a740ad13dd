"""Drives gdb over a program built with -g."""

import re

import harness

PROGRAM = """type Point {
  x: int
  label: string
}
type Tree = Leaf | Node(left: Tree, value: float)

fun describe(names: list<string>, ages: map<string, int>, point: Point): int {
  let title = "a rather long title"
  let grid = [[1, 2], []]
  let order = omap{"b": {10, 9}, "a": {3}}
  let absent: string? = none
  let tree = Node(Leaf, 2.5)
  let loose: any = point
  var total = len(names) + len(ages) + point.x
  total = total * 2
  print(total, title, grid, order, absent, tree, loose)
  return total
}

fun outer(): int {
  let result = describe(["ann", "bo"], {"bo": 4, "ann": 3}, Point { x: 1, label: "é" })
  return result + 1
}

print(outer())
"""


FAILING = """let MOST = 3
let rate = 20
let towns = ["Kraków", "Gdańsk"]
var count = 1

fun fill(xs: list<int>, rate: int) {
  var total = 0
  let add = fun(n: int) { total += n }
  for i in 0..rate { push(xs, i * MOST) }
  for i in 0..rate {
    let label = "n" + str(i + count)
    add(xs[i + 2] + len(label))
  }
  let later = total
  print(later)
}

try { print(towns[rate]) } catch e { count += 1 }
var numbers = [1]
fill(numbers, 2)
"""


class Debugger(harness.FolderTest):
    def debug(self, *commands, options=(), setup="add-auto-load-safe-path .", program=PROGRAM):
        self.write("src/shapes.mochi", program)
        self.mochi("build", "-g", *options, "src/shapes.mochi")
        arguments = [word for command in commands for word in ("-ex", command)]
        environment = {"LC_ALL": "C.UTF-8", "DEBUGINFOD_URLS": ""}
        return self.execute("gdb", "-batch", "-nx", "-iex", setup, *arguments, "shapes", env=environment).stdout

    def test_breaks_and_steps_by_mochi_lines(self):
        shown = self.debug("break shapes.mochi:21", "run", "step", "next", "until 14", "step", "step", "backtrace")
        self.assertEqual(re.findall(r"^(\d+)\t", shown, re.MULTILINE), ["21", "8", "9", "14", "15", "16"], shown)
        self.assertIn("15\t  total = total * 2\n", shown)
        self.assertRegex(shown, r"#0 .*main_describe .*shapes.mochi:16\n#1 .*main_outer .*shapes.mochi:21\n")

    def test_shows_values_as_mochi_writes_them(self):
        shown = self.debug("break shapes.mochi:14", "run", "info args", "info locals")
        for line in [
            'names = ["ann", "bo"]',
            'ages = {"ann": 3, "bo": 4}',
            'point = Point {x: 1, label: "é"}',
            'title = "a rather long title"',
            "grid = [[1, 2], []]",
            'order = {"b": {9, 10}, "a": {3}}',
            "absent = none",
            "tree = Node(Leaf, 2.5)",
            'loose = Point {x: 1, label: "é"}',
        ]:
            self.assertIn(line, shown.splitlines())

    def test_the_installed_script_does_the_same_within_the_limit(self):
        script = f"source {harness.ROOT}/runtime/mochi-gdb.py"
        shown = self.debug("break main_describe", "run", "set print elements 1", "print names", setup=script)
        self.assertIn('$1 = ["ann", ...]', shown)

    def test_stops_at_an_uncaught_error_with_the_users_variables_alone(self):
        shown = self.debug("run", "echo ==\\n", "info locals", "echo ==\\n", "info args", "continue", program=FAILING)
        stop, variables, arguments = shown.split("==\n")
        self.assertRegex(stop, r"Stopped at an uncaught error.\n.*main_fill .*shapes.mochi:12\n")
        self.assertEqual(variables.splitlines(), ["i = 1", 'label = "n3"', "total = 5", "add = <fun(int): unit>"])
        self.assertRegex(arguments, r"^xs = \[1, 0, 3\]\nrate = 2\n.*exited with code 04")
        self.assertNotRegex(self.debug("run", "backtrace full", program=FAILING), r"(?m)^ +_\w+ = ")

    def test_globals_have_their_own_names(self):
        shown = self.debug("run", "print MOST", "print towns", "print count", "info globals", program=FAILING)
        self.assertIn('$1 = 3\n$2 = ["Kraków", "Gdańsk"]\n$3 = 2\nMOST = 3\nrate = 20\ntowns = ', shown)

    def test_optimised_build_keeps_lines(self):
        shown = self.debug("break shapes.mochi:16", "run", options=["--release"])
        self.assertRegex(shown, r"Breakpoint 1(\.\d+)?, main_\w+ .*shapes.mochi:16")


if __name__ == "__main__":
    harness.main()
