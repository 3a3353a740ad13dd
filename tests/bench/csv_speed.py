"""Time loading and grouping a CSV file in Mochi and with Python's csv module, and at a tenth of the size.

It fails unless Mochi is at least three times as fast, and its time grows in step with the rows.
"""

import argparse
import csv
import os
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
MOCHI = os.environ.get("MOCHI", str(HERE.parent.parent / "build/mochi"))
LEAST_SPEEDUP = 3
MOST_GROWTH = 13  # for ten times the rows
REGIONS = ["north", "south", "east", "west", "centre", "north-east", "south-west", "overseas"]
ITEMS = ["tea", "coffee", "tea, green", "oat milk", "café crème", 'nails, 2"', "sparkling water"]


def write_sales(path: Path, rows: int) -> None:
    chance = random.Random(1)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "region", "item", "quantity", "price"])
        for number in range(rows):
            price = chance.randrange(1, 10000) / 100
            writer.writerow([number, chance.choice(REGIONS), chance.choice(ITEMS), chance.randrange(1, 20), price])


def group_in_python(path: str) -> None:
    """The fastest plain way: it keeps no rows, and converts only the two numbers that it needs."""
    totals: dict[str, list[float]] = {}
    with open(path, newline="", encoding="utf-8") as file:
        reader = csv.reader(file)
        next(reader)
        for _, region, _, quantity, price in reader:
            total = totals.get(region)
            if total is None:
                total = totals[region] = [0, 0.0]
            total[0] += 1
            total[1] += int(quantity) * float(price)
    for region, (rows, amount) in sorted(totals.items()):
        print(region, rows, round(100 * amount))


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(commands: dict[str, list[str]], runs: int) -> tuple[dict[str, float], dict[str, bytes]]:
    """The least processor time and the output of each command. They take turns, so that all meet the same load."""
    seconds = dict.fromkeys(commands, float("inf"))
    outputs = {}
    for _ in range(runs):
        for name, command in commands.items():
            before = processor_seconds()
            outputs[name] = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
            seconds[name] = min(seconds[name], processor_seconds() - before)
    return seconds, outputs


def compare(folder: Path, rows: int, runs: int) -> bool:
    large, small, program = str(folder / "large.csv"), str(folder / "small.csv"), str(folder / "group")
    source = str(HERE / "csv_group.mochi")
    write_sales(Path(large), rows)
    write_sales(Path(small), rows // 10)
    subprocess.run([MOCHI, "build", source, "-o", program], check=True)
    commands = {
        "python": [sys.executable, __file__, "--group", large],
        "mochi build": [program, large],
        "mochi run": [MOCHI, "run", source, large],
        "a tenth": [program, small],
    }
    seconds, outputs = measure(commands, runs)
    if not outputs["python"] == outputs["mochi build"] == outputs["mochi run"]:
        sys.exit(f"the totals differ: {outputs}")
    print(f"{rows} rows; python {seconds['python']:.3f} s")
    speedups = {name: seconds["python"] / seconds[name] for name in ("mochi build", "mochi run")}
    for name, speedup in speedups.items():
        print(f"{name:12} {seconds[name]:.3f} s, {speedup:.1f} times as fast")
    growth = seconds["mochi build"] / seconds["a tenth"]
    print(f"ten times the rows take {growth:.1f} times as long")
    return min(speedups.values()) >= LEAST_SPEEDUP and growth <= MOST_GROWTH


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--group", metavar="FILE", help="only group this file in Python")
    arguments = parser.parse_args()
    if arguments.group:
        group_in_python(arguments.group)
        return
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if compare(Path(folder), arguments.rows, arguments.runs) else 1)


if __name__ == "__main__":
    main()
