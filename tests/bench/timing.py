"""Time commands side by side. They take turns, so that all meet the same load."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
MOCHI = os.environ.get("MOCHI", str(HERE.parent.parent / "build/mochi"))

Command = list[str | Path]


@dataclass
class Cost:
    processor: float
    elapsed: float
    output: bytes


def cost_of(command: Command, given: Path | str) -> Cost:
    with open(given, "rb") as stdin, tempfile.TemporaryFile() as stdout:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=stdin, stdout=stdout)
        _, status, usage = os.wait4(child.pid, 0)
        elapsed = time.perf_counter() - start
        child.returncode = status
        if status:
            sys.exit(f"failed: {command}")
        stdout.seek(0)
        return Cost(usage.ru_utime + usage.ru_stime, elapsed, stdout.read())


def least_costs(commands: list[Command], runs: int, given: Path | str = os.devnull) -> list[Cost]:
    rounds = [[cost_of(command, given) for command in commands] for _ in range(runs)]
    return [
        Cost(min(cost.processor for cost in costs), min(cost.elapsed for cost in costs), costs[0].output)
        for costs in zip(*rounds, strict=True)
    ]


def peak_kilobytes(command: Command, given: Path) -> int:
    """Through GNU time, since a child of this process would start with Python's own peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        cost_of(["time", "-f", "%M", "-o", report.name, *command], given)
        return int(report.read())


def require_same(name: str, *outputs: bytes) -> None:
    if len(set(outputs)) != 1:
        sys.exit(f"{name}: the outputs differ: {outputs}")


def built(source: Path, folder: Path) -> Command:
    """Compile a program in Mochi, C or Go, and give the command that runs it."""
    program = folder / source.name.replace(".", "-")
    commands: dict[str, Command] = {
        ".mochi": [MOCHI, "build", source, "-o", program],
        ".c": ["cc", "-O2", source, "-o", program, "-lm"],
        ".go": ["go", "build", "-o", program, source],
    }
    subprocess.run(commands[source.suffix], check=True)
    return [program]


class Ratios:
    """Prints each measure beside its target. The run fails at the end if one was missed."""

    def __init__(self) -> None:
        self.missed = False

    def note(self, name: str, value: float, bound: str, holds: bool) -> None:
        print(f"{name:60} {value:8.2f}  ({bound}){'' if holds else '  MISSED'}", flush=True)
        self.missed |= not holds

    def at_most(self, name: str, value: float, most: float) -> None:
        self.note(name, value, f"at most {most:.3g}", value <= most)

    def at_least(self, name: str, value: float, least: float) -> None:
        self.note(name, value, f"at least {least:.3g}", value >= least)

    def finish(self) -> None:
        sys.exit(int(self.missed))
