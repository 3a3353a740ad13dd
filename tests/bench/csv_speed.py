"""Time loading and grouping a CSV file in Mochi and with Python's csv module, and at a tenth of the size.

It fails unless Mochi is at least three times as fast, and its time grows in step with the rows.
"""

import argparse
import csv
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import HERE, MOCHI, Command, least_costs, require_same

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


def compare(folder: Path, rows: int, runs: int) -> bool:
    large, small, program = str(folder / "large.csv"), str(folder / "small.csv"), str(folder / "group")
    source = str(HERE / "csv_group.mochi")
    write_sales(Path(large), rows)
    write_sales(Path(small), rows // 10)
    subprocess.run([MOCHI, "build", source, "-o", program], check=True)
    commands: dict[str, Command] = {
        "python": [sys.executable, __file__, "--group", large],
        "mochi build": [program, large],
        "mochi run": [MOCHI, "run", source, large],
        "a tenth": [program, small],
    }
    costs = least_costs(list(commands.values()), runs)
    require_same("the totals", *(cost.output for cost in costs[:3]))
    seconds = {name: cost.processor for name, cost in zip(commands, costs, strict=True)}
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
