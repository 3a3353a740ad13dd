"""The command line, for long runs: PYTHONPATH=tests python3 -m random_programs --count 10000."""

import argparse
import sys

from . import near_misses
from .program import source_of
from .runner import MODES, generate, run_seeds


def main() -> int:
    parser = argparse.ArgumentParser(prog="random_programs", description="Check the compiler on generated programs.")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="how many programs")
    parser.add_argument("--batch", type=int, default=20, help="how many programs share a file")
    parser.add_argument("--mode", action="append", choices=MODES, help="may be repeated; the default is all")
    parser.add_argument("--shrink", action="store_true", help="reduce each failing program, and print it")
    parser.add_argument("--print", action="store_true", help="print the programs, and run nothing")
    parser.add_argument("--near-misses", action="store_true", help="damage each program, and look only for crashes")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    if options.print:
        damaged = options.near_misses
        print("".join(map(near_misses.mutate, seeds)) if damaged else source_of([*map(generate, seeds)]), end="")
        return 0
    if options.near_misses:
        passed, failed = near_misses.run_seeds(seeds)
    else:
        passed, failed = run_seeds(seeds, options.mode or list(MODES), options.batch, options.shrink)
    print(f"{passed} passed, {failed} failed, 0 skipped")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
