"""Nearly well-typed programs: a generated one with a few tokens exchanged, dropped or doubled.

Each may be refused, or run and fail. It may not crash the compiler, reach the C compiler as bad C, or crash itself.
"""

from __future__ import annotations

import os
import random
import re
import subprocess

from .program import source_of
from .runner import ENVIRONMENT, generate

TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|\w+|[-+*/%<>=!&|?.]+|\S')
VALUES = ["[]", "{}", "none", "0", "0.5", '"a"', "[1]", "{a: 1}", "true", "(fun(x) => x)", "set{}", "print", "panic(1)"]
TYPES = ["any", "int", "float", "string", "list", "map", "int?", "bigint", "bytes", "fun(int)", "unit"]
OPERATORS = ["+", "-", "*", "/", "%", "==", "<", "in", "??", "&&", "union", "..", "**"]
CRASH = re.compile(r"internal error|heap check|crashed")
SECONDS_ALLOWED = 10


def replacement(generator: random.Random, token: str, neighbours: list[str]) -> str:
    if token in OPERATORS:
        return generator.choice(OPERATORS)
    if token in TYPES:
        return generator.choice(TYPES)
    names = [each for each in neighbours if re.fullmatch(r"\w*\d\w*", each)]
    wrapped = generator.choice(["[{}]", "({} as any)", "{}[0]", "{}.a", "{}()", "({} ?? 0)", "{{a: {}}}"]).format(token)
    return generator.choice([generator.choice(VALUES), generator.choice(names or VALUES), wrapped])


def mutate(seed: int) -> str:
    generator, text = random.Random(seed), source_of([generate(seed)])
    for _ in range(generator.choice([1, 1, 2])):
        tokens = list(TOKEN.finditer(text))
        targets = [t for t in tokens if t[0] in OPERATORS or t[0] in TYPES or re.fullmatch(r'\w*\d\w*|".*"', t[0])]
        target = generator.choice(targets)
        text = text[: target.start()] + replacement(generator, target[0], [t[0] for t in tokens]) + text[target.end() :]
    return text


def fault_of(seed: int) -> str | None:
    command = [os.path.abspath(os.environ.get("MOCHI", "build/mochi")), "run", "-"]
    try:
        done = subprocess.run(
            command,
            input=mutate(seed).encode(),
            capture_output=True,
            env=ENVIRONMENT,
            timeout=SECONDS_ALLOWED,
            check=False,
        )
    except subprocess.TimeoutExpired:
        command[1] = "check"  # the change may have made a loop endless
        done = subprocess.run(
            command, input=mutate(seed).encode(), capture_output=True, timeout=SECONDS_ALLOWED, check=False
        )
    errors = done.stderr.decode(errors="replace")
    is_exhausted = re.search("stack overflow|out of memory", errors)
    has_crashed = done.returncode < 0 or CRASH.search(errors) or (done.returncode == 70 and not is_exhausted)
    return f"status {done.returncode}: {errors[-600:]}" if has_crashed else None


def run_seeds(seeds: range) -> tuple[int, int]:
    faults = 0
    for seed in seeds:
        if fault := fault_of(seed):
            print(f"FAIL near miss, seed {seed}: {fault}", flush=True)
            faults += 1
    return len(seeds) - faults, faults
