"""Time a line filter against Python and Go, and `format` against snprintf."""

import random
import sys
import tempfile
from pathlib import Path

from timing import HERE, Ratios, built, least_costs, require_same

SOURCES = HERE / "library"


def write_log(path: Path) -> None:
    chance = random.Random(1)
    with path.open("w") as file:
        for number in range(2_000_000):
            method, page = chance.choice(["GET", "POST", "PUT"]), chance.choice(["/api/users", "/index", "/api/carts"])
            status = chance.choice([200] * 9 + [404, 503])
            file.write(f"2025-03-03T10:00:00 192.0.2.{number % 250} {method} {page} {status} {number % 9000} bytes\n")


def main() -> None:
    ratios = Ratios()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_log(folder / "log")
        filters = [built(SOURCES / "filter.mochi", folder), built(SOURCES / "filter.go", folder)]
        ours, go, python = least_costs([*filters, [sys.executable, SOURCES / "filter.py"]], 3, folder / "log")
        require_same("the filter", ours.output, go.output, python.output)
        ratios.at_most("a line filter, over Python", ours.processor / python.processor, 1 / 3)
        ratios.at_most("a line filter, over Go", ours.processor / go.processor, 1.2)
        ours, c = least_costs([built(SOURCES / "floats.mochi", folder), built(SOURCES / "floats.c", folder)], 3)
        require_same("the floats", ours.output, c.output)
        ratios.at_most("format of floats, over snprintf", ours.processor / c.processor, 1)
    ratios.finish()


if __name__ == "__main__":
    main()
