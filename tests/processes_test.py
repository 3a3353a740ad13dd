"""A program, a test and the formatter as processes: how they end, and what they leave behind."""

import os
import signal
import subprocess
import time
from pathlib import Path

import harness

SPIN = "var n = 0\nwhile n >= 0 { n = (n + 1) % 1000 }"


def wait_until(holds):
    deadline = time.monotonic() + harness.SECONDS
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.02)
    return holds()


def descendants(parent):
    listed = "".join(path.read_text() for path in Path(f"/proc/{parent}/task").glob("*/children"))
    return [each for child in map(int, listed.split()) for each in (child, *descendants(child))]


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def has_handler(process, number):
    caught = Path(f"/proc/{process}/status").read_text().partition("SigCgt:")[2].split()[0]
    return int(caught, 16) >> (number - 1) & 1


class Processes(harness.FolderTest):
    def test_a_signal_flushes_the_output_and_still_ends_the_program(self):
        self.write("p.mochi", f'print("started")\n{SPIN}')
        self.mochi("build", "p.mochi")
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            for command in ([harness.MOCHI, "run", "p.mochi"], ["./p"]):
                with self.subTest(number=number, command=command):
                    child = subprocess.Popen(
                        command,
                        cwd=self.folder,
                        stdout=subprocess.PIPE,
                        preexec_fn=lambda number=number: signal.signal(number, signal.SIG_DFL),
                    )
                    self.assertTrue(wait_until(lambda child=child, number=number: has_handler(child.pid, number)))
                    child.send_signal(number)
                    self.assertEqual((child.communicate()[0], child.returncode), (b"started\n", -number))

    def test_an_exit_before_the_tests_end_is_a_failure(self):
        for text in ('test "a" { os.exit(0) }', 'os.exit(0)\ntest "a" { expect true }', 'test "a" { os.exit(123) }'):
            with self.subTest(text):
                done = self.mochi("test", self.write("p.mochi", f'import "std/os"\n{text}'), status=1)
                self.assertIn("exited before its tests had ended", done.stderr)

    def test_tests_end_with_their_runner(self):
        self.write("p.mochi", f'test "spins" {{ write_file("began", "")\n{SPIN} }}')
        runner = subprocess.Popen([harness.MOCHI, "test", "p.mochi"], cwd=self.folder)
        self.assertTrue(wait_until((self.folder / "began").exists))
        children = descendants(runner.pid)
        runner.terminate()
        runner.wait()
        self.assertEqual(len(children), 2)
        self.assertTrue(wait_until(lambda: not any(map(is_running, children))))

    def test_standard_input_has_one_buffer(self):
        for rest, expected in (('len(read_file("/dev/stdin"))', "4"), ('load "/dev/stdin"', '[{"n": 1}]')):
            done = self.mochi("run", self.write("p.mochi", f"print(input(), {rest})"), stdin="title\nn\n1\n")
            self.assertEqual(done.stdout, f"title {expected}\n")

    def test_fmt_keeps_links_and_mode(self):
        source = self.write("p.mochi", "print(  1 )\n")
        source.chmod(0o600)
        os.link(source, self.folder / "twin")
        self.mochi("fmt", source)
        self.assertEqual(((self.folder / "twin").read_text(), source.stat().st_mode & 0o777), ("print(1)\n", 0o600))

    def test_a_list_times_what_is_unknown_is_no_fault_of_the_compiler(self):
        self.mochi("run", self.write("p.mochi", "var xs = []\nfor x in xs { print(x * [1]) }"))

    def test_generate_says_once_that_it_only_echoes(self):
        self.write("p.mochi", 'for _i in 0..2 { print(generate text { prompt: "hi" }) }')
        self.assertEqual(self.mochi("run", "p.mochi", env={"LLM_PROVIDER": ""}).stderr.count("only echoes"), 1)
        self.assertEqual(self.mochi("run", "p.mochi", env={"LLM_PROVIDER": "echo"}).stderr, "")


if __name__ == "__main__":
    harness.main()
