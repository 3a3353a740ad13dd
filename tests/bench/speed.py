"""Measure Mochi against C, Lua and an empty process, and print each figure beside its target.

docs/performance.md gives the method. It fails if a target is missed.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from timing import HERE, MOCHI, Command, least_costs, peak_kilobytes, require_same

CC = os.environ.get("CC", "cc")
STARTS_PER_RUN = 40

UNIT = """\
type Item{n} {{ name: string, amount: int }}

fun total{n}(items: list<Item{n}>, least: int): int {{
  var sum = 0
  for item in items {{
    if item.amount > least && item.name != "" {{
      sum = sum + item.amount * {n}
    }}
  }}
  return sum
}}

fun report{n}(count: int): string {{
  var items: list<Item{n}> = []
  while len(items) < count {{
    items = append(items, Item{n} {{ name: "item " + str(count), amount: {n} }})
  }}
  return str(total{n}(items, 1))
}}
if len(args()) > {n} {{ print(report{n}(3)) }}
"""


@dataclass
class Figure:
    measure: str
    value: float
    most: float | None = None
    least: float | None = None

    def holds(self) -> bool:
        return self.value <= self.most if self.most is not None else self.value >= (self.least or 0)

    def row(self) -> str:
        target = f"at most {self.most:g}" if self.most is not None else f"at least {self.least:g}"
        value = f"{self.value:.2f}" if self.value % 1 and self.value < 50 else f"{self.value:.0f}"
        return f"| {self.measure} | {value} | {target}{'' if self.holds() else ': MISSED'} |"


def time_kernels(folder: Path, scratch: Path, runs: int) -> list[list[float]]:
    """The ratios to C: of the built program's time, of its memory, and of the time of `mochi run`."""
    ratios = []
    print(f"{folder.name:16}{'C, s':>8}{'build':>8}{'memory':>8}{'run':>8}")
    for kernel in sorted(folder.glob("*.mochi")):
        twin, built, given = scratch / "twin", scratch / "built", kernel.with_suffix(".in")
        subprocess.run([CC, "-O2", kernel.with_suffix(".c"), "-o", twin], check=True)
        subprocess.run([MOCHI, "build", kernel, "-o", built], check=True)
        c, build, run = least_costs([[twin], [built], [MOCHI, "run", kernel]], runs, given)
        require_same(kernel.stem, kernel.with_suffix(".out").read_bytes(), c.output, build.output, run.output)
        memory = peak_kilobytes([built], given) / peak_kilobytes([twin], given)
        ratios.append([build.processor / c.processor, memory, run.processor / c.processor])
        print(f"{kernel.stem:16}{c.processor:8.3f}" + "".join(f"{ratio:8.2f}" for ratio in ratios[-1]), flush=True)
    print()
    return [list(column) for column in zip(*ratios, strict=True)]


def kernels(scratch: Path, runs: int) -> Iterator[Figure]:
    build, memory, run = time_kernels(HERE / "kernels", scratch, runs)
    yield Figure("`mochi build` over C, mean time", geometric_mean(build), most=1.1)
    yield Figure("the slowest kernel", max(build), most=1.6)
    yield Figure("kernels ahead of C", sum(ratio < 1 for ratio in build), least=2)
    yield Figure("`mochi build` over C, mean peak memory", geometric_mean(memory), most=1.3)
    yield Figure("`mochi run` over C, mean time", geometric_mean(run), most=5)


def further(scratch: Path, runs: int) -> Iterator[Figure]:
    build, _, _ = time_kernels(HERE / "further", scratch, runs)
    yield Figure("`mochi build` over C, mean time of the further kernels", geometric_mean(build), most=1.35)


def lua(_: Path, runs: int) -> Iterator[Figure]:
    for program in sorted((HERE / "lua").glob("*.mochi")):
        ours, theirs = least_costs([[MOCHI, "run", program], ["lua5.4", program.with_suffix(".lua")]], runs)
        require_same(program.stem, ours.output, theirs.output)
        name = program.stem.replace("_", " ")
        yield Figure(f"`mochi run` over Lua 5.4: {name}", ours.processor / theirs.processor, most=1)


def start(scratch: Path, runs: int) -> Iterator[Figure]:
    hello, c_hello, c_empty, output = (scratch / name for name in ("hello.mochi", "hello.c", "empty.c", "output"))
    hello.write_text('print("hello")\n')
    c_hello.write_text('#include <stdio.h>\nint main(void) { puts("hello"); }\n')
    c_empty.write_text("int main(void) {}\n")
    subprocess.run([CC, "-O2", c_empty, "-o", output], check=True)
    ours, empty = least_costs([[MOCHI, "run", hello], [output]], runs * STARTS_PER_RUN)
    yield Figure("`mochi run` of hello world, over an empty process", ours.elapsed / empty.elapsed, most=6)
    theirs, ours = least_costs([[CC, "-O2", c_hello, "-o", output], [MOCHI, "build", hello, "-o", output]], runs)
    yield Figure("`mochi build` of hello world, over `cc -O2`", ours.elapsed / theirs.elapsed, most=3)
    yield Figure("its executable, in KB", output.stat().st_size / 1000, most=100)


def compiling(scratch: Path, runs: int) -> Iterator[Figure]:
    commands: list[Command] = []
    for lines in (5_000, 50_000):
        source = scratch / f"lines_{lines}.mochi"
        source.write_text("".join(UNIT.format(n=n + 1) for n in range(lines // UNIT.count("\n"))))
        commands.append([MOCHI, "run", source])
    short, long = least_costs(commands, runs)
    yield Figure("`mochi run`, lines a second to the first instruction", 50_000 / long.elapsed, least=50_000)
    yield Figure("the time of 50,000 lines over that of 5,000", long.elapsed / short.elapsed, most=13)


def main() -> None:
    parts = {part.__name__: part for part in (kernels, further, lua, start, compiling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)} (default: all)")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    if not set(options.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        figures = [figure for name in options.parts or parts for figure in parts[name](Path(scratch), options.runs)]
    print("| Measure | Figure | Target |\n|---|---|---|", *(figure.row() for figure in figures), sep="\n")
    sys.exit(not all(figure.holds() for figure in figures))


if __name__ == "__main__":
    main()
