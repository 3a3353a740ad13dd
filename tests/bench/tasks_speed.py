"""Time tasks: their gain on two processors, and their cost beside Go's."""

import tempfile
from pathlib import Path

from timing import HERE, Ratios, built, least_costs, require_same

SOURCES = HERE / "tasks"


def main() -> None:
    ratios = Ratios()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        trees = built(SOURCES / "trees.mochi", folder)
        in_turn, at_once = least_costs([[*trees, "in turn"], trees], 5)
        require_same("trees", in_turn.output, at_once.output)
        ratios.at_least("four tasks that allocate, times as fast as in turn", in_turn.elapsed / at_once.elapsed, 1.7)
        ours, go = built(SOURCES / "costs.mochi", folder), built(SOURCES / "costs.go", folder)
        for what, arguments in {
            "100,000 small tasks": ["tasks", "0"],
            "a million messages, capacity 100": ["messages", "100"],
            "a million messages, capacity 1": ["messages", "1"],
            "a million messages, capacity 0": ["messages", "0"],
        }.items():
            mine, theirs = least_costs([[*ours, *arguments], [*go, *arguments]], 5)
            require_same(what, mine.output, theirs.output)
            ratios.at_most(f"{what} ({mine.elapsed:.3f} s), over Go", mine.elapsed / theirs.elapsed, 2)
    ratios.finish()


if __name__ == "__main__":
    main()
