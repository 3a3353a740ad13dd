"""`mochi run -e`, `doc`, `init`, and the ways of naming what `test` runs."""

import re
import subprocess

from harness import MOCHI, ROOT, FolderTest, main


class SmallCommands(FolderTest):
    def test_code_on_the_command_line(self):
        self.write("geo.mochi", "export let side = 3\n")
        code = 'import "./geo"; print(geo.side, args(), input())'
        self.assertEqual(self.mochi("run", "-e", code, "-x", stdin="in").stdout, '3 ["-x"] in\n')
        self.assertIn("<code>:1:7: error", self.mochi("-e", "print(x)", status=1).stderr)

    def test_init_makes_a_package_that_runs_and_passes(self):
        self.mochi("init", "new/tool")
        self.assertEqual(self.mochi("new/tool", "Ann").stdout, "Hello, Ann!\n")
        self.assertIn("1 passed, 0 failed", self.mochi("test", "new/...").stdout)
        self.mochi("fmt", "--check", "new")
        self.mochi("check", "--deny-warnings", "new/tool")

    def test_init_replaces_nothing(self):
        mine = self.write("greeting.mochi", "// mine\n")
        self.mochi("init", status=1)
        self.assertEqual((mine.read_text(), list(self.folder.iterdir())), ("// mine\n", [mine]))

    def test_doc(self):
        self.write("geo.mochi", "// Of a square.\nexport fun area(side: int): int => side * side\nfun hidden() {}\n")
        own = self.mochi("doc", "./geo").stdout
        self.assertRegex(own, r"(?s)fun area\(side: int\): int.*Of a square\.")
        self.assertNotIn("hidden", own)
        self.assertIn("fun walk(", self.mochi("doc", "fs.walk").stdout)
        self.assertIn("format(", self.mochi("doc", "format").stdout)
        self.assertEqual(self.mochi("doc", "queries").stdout, (ROOT / "docs/queries.md").read_text())
        self.assertIn("std/fs", self.mochi("doc").stdout)
        self.assertIn("`std/fs`", self.mochi("doc", "std/fz", status=2).stderr)

    def test_each_builtin_of_the_compiler_is_described(self):
        table = set(re.findall(r'\{"(\w+)", .*, false\}', (ROOT / "compiler/check/calls/builtin.c").read_text()))
        described = set(re.findall(r"(?m)^extern fun (\w+)", (ROOT / "stdlib/builtins.mochi").read_text()))
        self.assertIn("print", table)
        self.assertEqual(table, described)

    def test_a_program_keeps_its_name_from_a_newer_command(self):
        for name in "repl", "init", "doc", "lsp", "serve":
            self.write(f"{name}/main.mochi", f'print("my {name}")\n')
            self.assertEqual(self.mochi(name).stdout, f"my {name}\n")

    def test_watching_follows_imports_and_outlasts_a_test_that_hangs(self):
        self.write("lib.mochi", "export let n = 1\n")
        self.write(
            "app/main.mochi",
            'import "../lib"\ntest "one" { eprint("begun"); while lib.n == 2 {}; expect lib.n == 1 }\n',
        )
        command = [MOCHI, "test", "--watch", "app"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as watch:
            try:
                for value, awaited in (2, b"1 passed, 0 failed"), (33, b"begun"), (1, b"0 passed, 1 failed"):
                    self.assertTrue(any(awaited in line for line in watch.stdout), awaited)
                    self.write("lib.new", f"export let n = {value}\n").replace(self.folder / "lib.mochi")
            finally:
                watch.kill()


if __name__ == "__main__":
    main()
