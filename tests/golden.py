"""Run each fixtures/FEATURE/NAME.mochi, and compare what it does with the files beside it.

docs/testing.md describes the fixtures.
"""

import argparse
import difflib
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from harness import MOCHI, ROOT, SECONDS, finish
from target_systems import TARGETS

FIXTURES = ROOT / "fixtures"
DIRECTIVE = re.compile(r"^// (command|flags|args|env|exit|stderr|rejected|memory|needs|not in): (.*?)\r?$", re.M)
REFUSAL = re.compile(r"\.mochi:\d+:\d+: error: .* \[E090[12]\]")
FIRST_ERROR = re.compile(r"\.mochi:(\d+):\d+: error")
MOST_DIFF_LINES = 30
# AddressSanitizer says this of any program that switches stacks, whether or not anything is wrong.
STACK_SWITCH_NOTICE = re.compile(r"==\d+==WARNING: ASan doesn't fully support makecontext/swapcontext .*\n")

# For each mode that builds, the options of `mochi build`.
BUILDS = {
    "build": [],
    "sanitize": ["--sanitize"],
    **{mode: target.options for mode, target in TARGETS.items()},
}
# These build the output of --emit=c, and allow no warning. The first compiler makes the program, and any other only
# reads the C. Optimising brings out a few more warnings, at several times the cost.
PORTABLE = {
    "portable": [["clang", "-O0"], ["gcc", "-fsyntax-only"]],
    "gcc": [["gcc", "-O2"]],
    "clang": [["clang", "-O2"]],
    "threads": [["clang", "-O1", "-g", "-fsanitize=thread"]],
}
# These need no C compiler. Each has its options for `mochi run`.
IN_MEMORY = {"run": [], "no-optimise": ["--no-optimise"], "sanitized-compiler": []}
MODES = [*IN_MEMORY, "repl", *BUILDS, *PORTABLE]

MODE_ENVIRONMENTS = {
    # Unoptimised C is the quickest to compile, and keeps every access for the sanitizers to see.
    "sanitize": {"CC": "clang", "CFLAGS": "-O0"},
    # A command leaves its memory to the exit. tests/unit/recompile.c looks for the compiler's leaks.
    "sanitized-compiler": {"ASAN_OPTIONS": "detect_leaks=0"},
    **{mode: target.environment for mode, target in TARGETS.items()},
}


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str
    megabytes: int


def decode(data):
    return data.decode("utf-8", "surrogateescape")


class Fixture:
    def __init__(self, source):
        self.source = source
        self.name = str(source.relative_to(FIXTURES).with_suffix(""))
        self.directives = DIRECTIVE.findall(source.read_bytes().decode("utf-8-sig", "replace"))
        self.command = "check" if self.values("rejected") else self.value("command")

    def values(self, key):
        return [value for name, value in self.directives if name == key]

    def value(self, key):
        return " ".join(self.values(key))

    def words(self, key):
        return shlex.split(self.value(key))

    def expected(self, suffix):
        path = self.source.with_suffix(suffix)
        return decode(path.read_bytes()) if path.exists() else None

    def expected_status(self):
        is_rejected = self.values("rejected") or (
            self.command == "check" and ": error" in (self.expected(".err") or "")
        )
        return int(self.value("exit") or bool(is_rejected))

    def excluded_modes(self):
        for value in self.values("not in"):
            modes, _, reason = value.partition(", because ")
            if not reason or not set(modes.split()) <= set(MODES):
                sys.exit(f"{self.source}: expected `// not in: MODE..., because REASON`")
            yield from modes.split()

    def runs_in(self, mode):
        if mode in self.excluded_modes():
            return False
        if mode == "repl":
            return not (self.command or self.expected_status() or self.values("args") or self.values("flags"))
        if self.command == "test":
            return mode in IN_MEMORY
        return not self.command or mode in ("run", "sanitized-compiler")

    def is_refused_in(self, mode):
        return mode in TARGETS and bool(TARGETS[mode].lacks.intersection(self.words("needs")))

    def measures_memory(self, mode):
        return bool(self.values("memory")) and mode in ("run", "build")


def standard_input(fixture, mode):
    given = fixture.source.with_suffix(".in")
    file = tempfile.TemporaryFile()  # noqa: SIM115
    file.write(f":load {fixture.source.name}\n".encode() if mode == "repl" else b"")
    file.write(given.read_bytes() if given.exists() else b"")
    file.seek(0)
    return file


def execute(fixture, mode, command):
    environment = {**os.environ, "MOCHI_NOW_SEED": "1", "LLM_PROVIDER": "echo", **MODE_ENVIRONMENTS.get(mode, {})}
    # The checked heap has a lock, which would hide races.
    if not fixture.values("memory") and not fixture.name.startswith("scale/") and mode != "threads":
        environment["MOCHI_CHECK_HEAP"] = "1"
    environment.update(word.split("=", 1) for word in fixture.words("env"))
    with (
        standard_input(fixture, mode) as stdin,
        tempfile.TemporaryFile() as stdout,
        tempfile.TemporaryFile() as stderr,
    ):
        child = subprocess.Popen(
            command,
            stdin=stdin,
            stdout=stdout,
            stderr=stderr,
            cwd=fixture.source.parent,
            env=environment,
            start_new_session=True,
        )
        timer = threading.Timer(SECONDS, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        errors = STACK_SWITCH_NOTICE.sub("", decode(stderr.read()))
        return Outcome(child.returncode, decode(stdout.read()), errors, usage.ru_maxrss // 1024)


def build(fixture, mode, program):
    options, output = (["--emit=c"], f"{program}.c") if mode in PORTABLE else (BUILDS[mode], program)
    built = execute(
        fixture, mode, [MOCHI, "build", *fixture.words("flags"), *options, fixture.source.name, "-o", output]
    )
    if built.status or mode not in PORTABLE:
        return built
    libraries = re.search(r"program\.c (.*)", decode(Path(output).read_bytes()))[1].split()
    for compiler in PORTABLE[mode]:
        # Endless recursion is a fault of the program, and not of its translation.
        strict = [*compiler, "-std=gnu11", "-Wall", "-Wextra", "-Werror", "-Wno-infinite-recursion"]
        compiled = execute(fixture, mode, [*strict, output, "-o", program, *libraries])
        if compiled.status:
            return compiled
    return built


def outcome_of(fixture, mode, repeat):
    arguments = fixture.words("args")
    if mode == "repl":
        return execute(fixture, mode, [MOCHI, "repl"])
    if mode in IN_MEMORY:
        options = [*IN_MEMORY[mode], *fixture.words("flags")]
        return execute(fixture, mode, [MOCHI, fixture.command or "run", *options, fixture.source.name, *arguments])
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/program.exe"
        built = build(fixture, mode, program)
        if built.status:
            return built
        command = TARGETS[mode].command(program, fixture.source.parent) if mode in TARGETS else [program]
        for _ in range(repeat):
            outcome = execute(fixture, mode, [*command, *arguments])
            outcome.stderr = built.stderr + outcome.stderr
            if any(problems(fixture, mode, outcome)):
                break
        return outcome


def difference(what, expected, actual):
    lines = difflib.unified_diff(expected.split("\n"), actual.split("\n"), "expected", "actual", lineterm="", n=1)
    return "\n".join([f"{what} differs", *list(lines)[:MOST_DIFF_LINES]])


def problems(fixture, mode, outcome):
    errors = "\n".join(outcome.stderr.splitlines()[:MOST_DIFF_LINES])
    if fixture.is_refused_in(mode):
        if outcome.status != 1 or not REFUSAL.search(outcome.stderr):
            yield f"it needs what the target lacks, and was not refused for that\n{errors}"
        return
    if outcome.status != fixture.expected_status():
        yield f"exit status {outcome.status}, not {fixture.expected_status()}\n{errors}"
    elif "Sanitizer" in outcome.stderr or "runtime error:" in outcome.stderr:
        yield errors
    if outcome.stdout != (fixture.expected(".out") or ""):
        yield difference("standard output", fixture.expected(".out") or "", outcome.stdout)
    # The other modes show more warnings and no chain of calls.
    if mode in ("run", "sanitized-compiler") and fixture.expected(".err") not in (None, outcome.stderr):
        yield difference("standard error", fixture.expected(".err"), outcome.stderr)
    for text in fixture.values("stderr"):
        if text not in outcome.stderr:
            yield f"standard error lacks {text!r}\n{errors}"
    if fixture.values("rejected") and FIRST_ERROR.findall(outcome.stderr)[:1] != fixture.values("rejected"):
        yield f"the first error is not on line {fixture.value('rejected')}\n{errors}"
    if fixture.measures_memory(mode) and outcome.megabytes > int(fixture.value("memory")):
        yield f"used {outcome.megabytes} MB, over {fixture.value('memory')}"


def rewrite(fixture, outcome):
    is_described = fixture.values("stderr") or fixture.values("rejected")
    for suffix, text, is_wanted in (
        (".out", outcome.stdout, outcome.stdout),
        (".err", outcome.stderr, outcome.stderr and not is_described),
    ):
        if is_wanted or fixture.expected(suffix) is not None:
            fixture.source.with_suffix(suffix).write_bytes(text.encode("utf-8", "surrogateescape"))


def try_fixture(fixture, mode, update, repeat):
    outcome = outcome_of(fixture, mode, repeat)
    if update and mode == "run":
        rewrite(fixture, outcome)
    return "\n".join(problems(fixture, mode, outcome))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only fixtures whose FEATURE/NAME starts with one of these")
    parser.add_argument("--mode", action="append", choices=MODES, help="may be repeated (default: run and build)")
    parser.add_argument("--update", action="store_true", help="rewrite the expected files from `mochi run`")
    parser.add_argument("--repeat", type=int, default=1, help="how often to run each program that is built")
    options = parser.parse_args()

    modes = ["run"] if options.update else options.mode or ["run", "build"]
    fixtures = [Fixture(source) for source in sorted(FIXTURES.glob("*/*.mochi"))]
    chosen = [fixture for fixture in fixtures if fixture.name.startswith(tuple(options.names or [""]))]
    trials = [(fixture, mode) for mode in modes for fixture in chosen if fixture.runs_in(mode)]
    for mode in TARGETS.keys() & modes:
        TARGETS[mode].prepare()
    failed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for (fixture, mode), problem in zip(
            trials, pool.map(lambda t: try_fixture(*t, options.update, options.repeat), trials), strict=True
        ):
            if problem:
                failed += 1
                print(f"FAIL {fixture.name} ({mode})\n{problem}\n".encode(errors="replace").decode(), flush=True)
    finish(len(trials) - failed, failed)


if __name__ == "__main__":
    main()
