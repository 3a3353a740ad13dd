"""Runs generated programs through the compiler, many to a file, and reduces those that go wrong."""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import program as general
from . import seams, tasks
from .program import Program, source_of
from .shrink import shrink

MODES = {
    "run": ["run"],
    "no-optimise": ["run", "--no-optimise"],
    "build": ["build"],
    "sanitize": ["build", "--sanitize"],
    "tasks": ["run"],
    "threads": ["build", "--emit=c", "-o", "random.c"],
}
WITH_TASKS = ("tasks", "threads")
SECONDS_ALLOWED = 120
ENVIRONMENT = {**os.environ, "MOCHI_VERIFY": "1", "MOCHI_CHECK_HEAP": "1"}
# Five times as fast to compile as gcc's -O1, and a second C compiler beside that of the mode `build`.
SANITIZER_ENVIRONMENT = {**ENVIRONMENT, "CC": "clang", "CFLAGS": "-O0"}


@dataclass(frozen=True)
class Failure:
    kind: str  # the same for every program that shows one fault
    details: str


def generate(seed: int, mode: str = "run") -> Program:
    if mode in WITH_TASKS:
        return tasks.with_tasks(general.generate(seed))
    return (seams if seed % 2 else general).generate(seed)


def execute(command: list[str], folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=folder,
        env=SANITIZER_ENVIRONMENT if "--sanitize" in command else None if "./racing" in command else ENVIRONMENT,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=SECONDS_ALLOWED,
        check=False,
    )


def first_difference(expected: str, actual: str) -> str:
    for number, (wanted, got) in enumerate(
        zip([*expected.split("\n"), ""], [*actual.split("\n"), ""], strict=False), 1
    ):
        if wanted != got:
            return f"line {number}: expected {wanted!r}, got {got!r}"
    return ""


def check(programs: list[Program], mode: str) -> Failure | None:
    mochi = os.path.abspath(os.environ.get("MOCHI", "build/mochi"))
    with tempfile.TemporaryDirectory() as folder:
        source = source_of(programs) + (tasks.PREAMBLE if mode in WITH_TASKS else "")
        Path(folder, "random.mochi").write_text(source, encoding="utf-8")
        try:
            result = execute([mochi, *MODES[mode], "random.mochi"], folder)
            if mode == "threads" and result.returncode == 0:
                compiler = ["clang", "-g", "-fsanitize=thread", "random.c", "-o", "racing", "-lgmp", "-lm"]
                subprocess.run(compiler, cwd=folder, check=True)
                result = execute(["./racing"], folder)
            elif MODES[mode][0] == "build" and result.returncode == 0:
                result = execute(["./random"], folder)
        except subprocess.TimeoutExpired:
            return Failure("does not end", "")
    if result.returncode != 0:
        cause = re.search(r"(?im)error\b.*", result.stderr)
        kind = re.sub(r"`[^`]*`|'[^']*'|\w*\d\w*", "_", cause[0])[:60] if cause else ""
        return Failure(f"exit status {result.returncode} {kind}", result.stderr[cause.start() if cause else 0 :][:1500])
    difference = first_difference("".join(program.expected_output() for program in programs), result.stdout)
    return Failure("wrong output", difference) if difference else None


def fails_as(programs: list[Program], mode: str, failure: Failure) -> bool:
    found = check(programs, mode)
    return found is not None and found.kind == failure.kind


def culprits(programs: list[Program], mode: str, failure: Failure) -> list[Program]:
    """Usually one, but programs that share a file share their types too."""
    while len(programs) > 1:
        half = len(programs) // 2
        parts = [programs[:half], programs[half:]]
        parts += ([other for other in programs if other is not left_out] for left_out in programs)
        smaller = next((part for part in parts if fails_as(part, mode, failure)), None)
        if not smaller:
            break
        programs = smaller
    return programs


def report(seeds: range, mode: str, failure: Failure, shrinks: bool) -> str:
    """Generates the programs afresh, since shrinking changes them."""
    programs = culprits([generate(seed, mode) for seed in seeds], mode, failure)
    for program in programs if shrinks else []:
        shrink(program, lambda _: fails_as(programs, mode, failure))
    failure = check(programs, mode) or failure
    heading = f"FAIL {mode}, seed {', '.join(str(program.seed) for program in programs)}: {failure.kind}"
    return f"{heading}\n{failure.details}\n{source_of(programs) if shrinks else ''}"


def run_seeds(seeds: range, modes: list[str], batch: int, shrinks: bool = False) -> tuple[int, int]:
    """Prints each failure, and returns how many files passed and failed."""
    passed = failed = 0
    for start in range(0, len(seeds), batch):
        part = seeds[start : start + batch]
        plain = [generate(seed) for seed in part] if set(modes) - set(WITH_TASKS) else []
        for mode in modes:
            programs = [generate(seed, mode) for seed in part] if mode in WITH_TASKS else plain
            if failure := check(programs, mode):
                print(report(part, mode, failure, shrinks), flush=True)
                failed += 1
                break
        else:
            passed += 1
    return passed, failed
