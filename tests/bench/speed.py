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
from functools import cache
from pathlib import Path
from statistics import geometric_mean

from build_speed import repeated
from timing import HERE, MOCHI, Command, built, least_costs, peak_kilobytes, require_same

CC = os.environ.get("CC", "cc")
STARTS_PER_RUN = 40
# The bounds on the time over C's: the mean and the worst of `mochi build`, and those of `mochi run`.
KERNEL_SETS = {
    "kernels": (0.85, 1.6, 4, 12),
    "further": (1.0, 1.5, 5, 12),
    "more": (0.95, 1.35, 2.5, 8),
    "untuned": (1.05, 2, 5, 12),
}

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


@cache
def time_kernels(folder: Path, scratch: Path, runs: int) -> list[list[float]]:
    """The ratios to C: of the built program's time, of its memory, and of the time of `mochi run`."""
    ratios = []
    print(f"{folder.name:16}{'C, s':>8}{'build':>8}{'memory':>8}{'run':>8}")
    for kernel in sorted(folder.glob("*.mochi")):
        twin, ours = built(kernel.with_suffix(".c"), scratch), built(kernel, scratch)
        given = kernel.with_suffix(".in")
        c, build, run = least_costs([twin, ours, [MOCHI, "run", kernel]], runs, given)
        require_same(kernel.stem, kernel.with_suffix(".out").read_bytes(), c.output, build.output, run.output)
        memory = peak_kilobytes(ours, given) / peak_kilobytes(twin, given)
        ratios.append([build.processor / c.processor, memory, run.processor / c.processor])
        print(f"{kernel.stem:16}{c.processor:8.3f}" + "".join(f"{ratio:8.2f}" for ratio in ratios[-1]), flush=True)
    print()
    return [list(column) for column in zip(*ratios, strict=True)]


def against_c(name: str, folders: list[str], scratch: Path, runs: int, most: tuple[float, ...]) -> Iterator[Figure]:
    sets = [time_kernels(HERE / folder, scratch, runs) for folder in folders]
    build, memory, run = (sum(columns, []) for columns in zip(*sets, strict=True))
    yield Figure(f"{name}: `mochi build` over C, mean", geometric_mean(build), most[0])
    yield Figure(f"{name}: the worst", max(build), most[1])
    yield Figure(f"{name}: peak memory over C, mean", geometric_mean(memory), most=1.3)
    yield Figure(f"{name}: `mochi run` over C, mean", geometric_mean(run), most[2])
    yield Figure(f"{name}: the worst", max(run), most[3])


def kernels(scratch: Path, runs: int) -> Iterator[Figure]:
    for folder, most in KERNEL_SETS.items():
        yield from against_c(f"`{folder}`", [folder], scratch, runs, most)
    yield from against_c("All kernels", list(KERNEL_SETS), scratch, runs, (1.05, 2.5, 4, 16))


def peers(scratch: Path, runs: int) -> Iterator[Figure]:
    for go in sorted((HERE / "peers").glob("*.go")):
        kernel = HERE / "untuned" / f"{go.stem}.mochi"
        commands = [built(kernel, scratch), built(go, scratch), [MOCHI, "run", kernel]]
        commands += [["luajit", go.with_suffix(".lua")], ["node", go.with_suffix(".js")]]
        build, theirs, run, luajit, node = costs = least_costs(commands, runs, kernel.with_suffix(".in"))
        require_same(go.stem, *(cost.output for cost in costs))
        yield Figure(f"{go.stem}: `mochi build` over Go", build.processor / theirs.processor, most=1.2)
        yield Figure(f"{go.stem}: `mochi run` over LuaJIT", run.processor / luajit.processor, most=6)
        yield Figure(f"{go.stem}: `mochi run` over Node", run.processor / node.processor, most=6)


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
    dense = scratch / "dense.mochi"
    dense.write_text(repeated(".mochi", 100).replace("size = 100", "size = 10"))
    seconds = least_costs([[MOCHI, "run", dense]], runs)[0].elapsed
    yield Figure("the same for kernel-like code", dense.read_text().count("\n") / seconds, least=40_000)
    yield Figure("the time of 50,000 lines over that of 5,000", long.elapsed / short.elapsed, most=13)


def main() -> None:
    parts = {part.__name__: part for part in (kernels, peers, lua, start, compiling)}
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
