"""The commands as a person types them: options, mistakes, help, and the ways to name a program."""

import contextlib
import json
import os
import pty
import re
import subprocess

import harness
from harness import MOCHI, ROOT

OVERFLOW = "var n = 9223372036854775807\nn = n + len(args()) + 1\nprint(n)\n"
UNUSED = "fun f() {\n  let spare = 1\n}\nf()\n"


def on_terminal(command, folder, **environment):
    """What a command writes to a terminal."""
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    subprocess.run(command, stderr=theirs, cwd=folder, env=environment, timeout=harness.SECONDS, check=False)
    os.write(theirs, b".")
    os.close(theirs)
    # A terminal hands its output over in pieces, and fails the read that follows the last.
    written = b""
    with contextlib.suppress(OSError):
        while piece := os.read(ours, 1 << 16):
            written += piece
    os.close(ours)
    return written.decode()


class Mistakes(harness.FolderTest):
    def test_each_gets_status_2_and_a_hint(self):
        for arguments, message in [
            ([], "Usage: mochi"),
            (["biuld", "a.mochi"], "did you mean `build`?"),
            (["help", "chek"], "did you mean `check`?"),
            (["build", "--relase", "a.mochi"], "did you mean `--release`?"),
            (["build", "--target", "wasm32-wsi", "a.mochi"], "did you mean `wasm32-wasi`?"),
            (["check", "--emit=asm", "a.mochi"], "takes one of ast|typed|ir|c"),
            (["run", "--static", "a.mochi"], "it is an option of `mochi build`"),
            (["run", "--debug", "--release", "a.mochi"], "cannot be used together"),
            (["build", "--static=yes", "a.mochi"], "takes no value"),
            (["build", "a.mochi", "-o"], "needs a value"),
            (["build", "a.mochi", "b.mochi"], "does not expect `b.mochi`"),
            (["run"], "needs a file"),
            (["explain", "E9999"], "no diagnostic code"),
        ]:
            with self.subTest(arguments):
                self.assertIn(message, self.mochi(*arguments, status=2).stderr)

    def test_missing_file(self):
        self.assertRegex(self.mochi("gone.mochi", status=1).stderr, "gone.mochi.*No such file")

    def test_full_disk(self):
        done = self.execute("sh", "-c", '"$0" help > /dev/full', MOCHI, status=1)
        self.assertIn("No space left", done.stderr)


class Help(harness.FolderTest):
    def test_both_forms_agree(self):
        self.assertEqual(self.mochi("help").stdout, self.mochi("--help").stdout)
        self.assertEqual(self.mochi("help", "build").stdout, self.mochi("build", "-h").stdout)
        self.assertRegex(self.mochi("--version").stdout, r"^mochi \d+\.\d+\.\d+\n$")

    def test_the_manuals_tell_of_every_command_and_option(self):
        page = self.execute("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", ROOT / "mochi.1")
        self.assertEqual(page.stderr, "")
        for manual in page.stdout, (ROOT / "docs/commands.md").read_text():
            for command in re.findall(r"^  ([a-z]+) ", self.mochi("help").stdout, re.MULTILINE):
                self.assertIn(f"mochi {command}", manual.replace("[run]", "run"))
                for option in re.findall(r"--[a-z-]+", self.mochi("help", command).stdout):
                    self.assertIn(option, manual)


class Running(harness.FolderTest):
    def test_arguments_after_the_file_go_to_the_program(self):
        self.write("echo.mochi", "print(args())\n")
        for start in ["run", "echo.mochi"], ["echo.mochi"], ["--release", "echo.mochi"]:
            self.assertEqual(self.mochi(*start, "--help", "a b").stdout, '["--help", "a b"]\n')

    def test_script(self):
        self.write("script", "#!/usr/bin/env mochi\nprint(args())\n").chmod(0o755)
        done = self.execute("./script", "x", env={"PATH": os.path.dirname(MOCHI)})
        self.assertEqual(done.stdout, '["x"]\n')

    def test_standard_input(self):
        self.assertEqual(self.mochi("-", stdin="print(6 * 7)").stdout, "42\n")
        self.assertIn("<stdin>:1:7: error", self.mochi("check", "-", stdin="print(x)", status=1).stderr)

    def test_folder(self):
        self.write("app/main.mochi", "print(twice(4))\n")
        self.write("app/twice.mochi", "fun twice(n: int): int { return n * 2 }\n")
        self.assertEqual(self.mochi("app").stdout, "8\n")

    def test_needs_no_tool_and_writes_no_file(self):
        self.write("a.mochi", 'print("hello")\n')
        done = self.mochi("a.mochi", env={"PATH": "", "TMPDIR": "/nowhere", "HOME": "/nowhere"})
        self.assertEqual(done.stdout, "hello\n")
        self.assertEqual(os.listdir(self.folder), ["a.mochi"])

    def test_debug_is_the_default(self):
        self.write("a.mochi", OVERFLOW)
        self.mochi("run", "a.mochi", status=6)
        self.assertEqual(self.mochi("run", "--release", "a.mochi").stdout, "-9223372036854775808\n")

    def test_closed_pipe_is_quiet(self):
        self.write("yes.mochi", 'while true {\n  print("y")\n}\n')
        done = self.execute("sh", "-c", '"$0" yes.mochi | head -n 1', MOCHI)
        self.assertEqual((done.stdout, done.stderr), ("y\n", ""))

    def test_each_stage_can_be_shown(self):
        self.write("a.mochi", "fun answer(n: int): int { return answer(n) }\nprint(answer(1))\n")
        outputs = {self.mochi("run", f"--emit={stage}", "a.mochi").stdout for stage in ("ast", "typed", "ir", "c")}
        self.assertEqual(len([output for output in outputs if "answer" in output]), 4)
        times = self.mochi("check", "-v", "--emit=c", "a.mochi").stderr
        self.assertRegex(times, r"(?s)parse +[\d.]+ ms.*check +[\d.]+ ms.*emit +[\d.]+ ms")
        self.assertNotIn("optimise", self.mochi("check", "-v", "--emit=c", "--no-optimise", "a.mochi").stderr)

    def test_the_example(self):
        example = ROOT / "examples/orders.mochi"
        self.assertEqual(self.mochi("run", "--deny-warnings", example).stdout, "north 1800\nsouth 4500\n")
        self.assertIn("1 passed, 0 failed", self.mochi("test", example).stdout)


class Diagnostics(harness.FolderTest):
    def test_run_hides_lints_unless_they_are_denied(self):
        self.write("a.mochi", UNUSED)
        self.assertIn("warning", self.mochi("check", "a.mochi").stderr)
        self.assertEqual(self.mochi("run", "a.mochi").stderr, "")
        self.assertIn("spare", self.mochi("run", "--deny-warnings", "a.mochi", status=1).stderr)

    def test_json_for_several_files(self):
        self.write("a.mochi", "print(x)\n")
        self.write("b.mochi", UNUSED)
        lines = self.mochi("check", "--diagnostics=json", "a.mochi", "b.mochi", status=1).stderr.splitlines()
        self.assertEqual([json.loads(line)["severity"] for line in lines], ["error", "warning"])

    def test_colour_only_on_a_terminal(self):
        self.write("a.mochi", "print(x)\n")
        command = [MOCHI, "check", "a.mochi"]
        self.assertIn("\033[", on_terminal(command, self.folder))
        self.assertNotIn("\033[", on_terminal(command, self.folder, NO_COLOR="1"))
        self.assertNotIn("\033[", self.execute(*command, status=1).stderr)

    def test_long_build_shows_its_stage(self):
        self.write("a.mochi", "print(1)\n")
        self.write("slow-cc", '#!/bin/sh\nsleep 0.6\nexec cc "$@"\n').chmod(0o755)
        shown = on_terminal([MOCHI, "build", "a.mochi"], self.folder, CC="./slow-cc")
        self.assertRegex(shown, r"mochi: C compiler\.+\r\033\[Kmochi: link.*\r\033\[K\.$")


class Tests(harness.FolderTest):
    def setUp(self):
        super().setUp()
        self.write("sums.mochi", 'test "adds" { expect 1 + 1 == 2 }\ntest "subtracts" { expect 3 - 1 == 2 }\n')
        self.write("script.mochi", 'print("not a test")\n')
        self.write("stack/stack.mochi", "package stack\nfun top(): int { return 1 }\n")
        self.write("stack/stack_test.mochi", 'package stack\ntest "top" { expect top() == 1 }\n')

    def test_folders_are_searched(self):
        report = self.mochi("test").stdout
        self.assertTrue(report.endswith("\n3 passed, 0 failed\n"), report)
        self.assertEqual(report.count("passed"), 1)
        self.assertNotIn("not a test", report)

    def test_filter(self):
        self.assertTrue(self.mochi("test", "--filter", "tract", ".").stdout.endswith("\n1 passed, 0 failed\n"))

    def test_each_kind_of_failure_counts_once(self):
        self.write("bad/expect.mochi", 'test "wrong" { expect 1 + 1 == 3 }\n')
        self.write("bad/start.mochi", 'panic("early")\ntest "never" { expect true }\n')
        self.write("bad/syntax.mochi", 'test "open" {\n')
        done = self.mochi("test", "bad", "sums.mochi", "gone.mochi", status=1)
        self.assertTrue(done.stdout.endswith("\n2 passed, 4 failed\n"), done.stdout)
        self.assertEqual(done.stderr.count("bad/syntax.mochi:"), 1)


class Formatting(harness.FolderTest):
    def test_check_changes_nothing(self):
        self.write("neat.mochi", "print(1)\n")
        untidy = self.write("in/untidy.mochi", "print( 1 )")
        self.assertEqual(self.mochi("fmt", "--check", status=1).stdout, "in/untidy.mochi\n")
        self.assertEqual(untidy.read_text(), "print( 1 )")

    def test_keeps_links_and_permissions(self):
        real = self.write("real.mochi", "print(1)\r\n")
        real.chmod(0o750)
        (self.folder / "link.mochi").symlink_to("real.mochi")
        self.mochi("fmt", "link.mochi")
        self.assertEqual((real.read_bytes(), real.stat().st_mode & 0o777), (b"print(1)\n", 0o750))
        self.assertTrue((self.folder / "link.mochi").is_symlink())

    def test_leaves_a_syntax_error_alone_and_goes_on(self):
        broken, untidy = self.write("a.mochi", "print( 1"), self.write("b.mochi", "print( 1 )")
        self.mochi("fmt", ".", status=1)
        self.assertEqual((broken.read_text(), untidy.read_text()), ("print( 1", "print(1)\n"))

    def test_failed_write_keeps_the_file(self):
        untidy = self.write("a.mochi", "print( 1 )")
        done = self.execute("sh", "-c", 'trap "" XFSZ; ulimit -f 0; "$0" fmt a.mochi', MOCHI, status=1)
        self.assertIn("cannot write a.mochi", done.stderr)
        self.assertEqual((untidy.read_text(), os.listdir(self.folder)), ("print( 1 )", ["a.mochi"]))

    def test_standard_input(self):
        self.assertEqual(self.mochi("fmt", "-", stdin="print( 1 )").stdout, "print(1)\n")


if __name__ == "__main__":
    harness.main()
