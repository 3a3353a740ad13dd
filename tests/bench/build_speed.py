"""Time `mochi build`: cold beside `go build` of a twin, unchanged, after an edit, and at ten times the size."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from timing import HERE, MOCHI, Command, Ratios, require_same

SOURCES = HERE / "builds"
GROWTHS: dict[str, tuple[int, Callable[[int], str]]] = {
    "literal rows": (
        250,
        lambda n: "let rows = [\n"
        + "".join(f'{{"id": {i}, "size": {i % 7}, "weight": {i * 3}}},\n' for i in range(n))
        + ']\nprint(sum(from row in rows select row["size"]))',
    ),
    "stores": (
        300,
        lambda n: "var m: map<string, int> = {}\nvar xs = range(9)\n"
        + "".join(f'm["key {i}"] = len(m)\nxs[{i % 9}] = len(m)\n' for i in range(n))
        + "print(m, xs)",
    ),
    "calls": (
        500,
        lambda n: "fun show(name: string, n: int) { print(name + str(n), len(args())) }\n"
        + "".join(f'show("line number {i}", {i})\n' for i in range(n)),
    ),
    "arms": (
        300,
        lambda n: "fun name(code: string): string => match code {\n"
        + "".join(f'"code number {i}" => "name " + str({i} + len(code))\n' for i in range(n))
        + '_ => "none"\n}\nprint(name(input()))',
    ),
}


def repeated(suffix: str, copies: int) -> str:
    """The kernels, so many times. Each copy has its own number in place of 777."""
    start, part, end = (SOURCES / f"kernels{suffix}").read_text().split("// --\n")
    call = "total += all777(size)\n"
    return (
        start
        + "".join(part.replace("777", str(700 + i)) for i in range(copies))
        + end.replace(call, "".join(call.replace("777", str(700 + i)) for i in range(copies)))
    )


def seconds(command: Command, folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, cwd=folder, env={**os.environ, "XDG_CACHE_HOME": str(folder / "cache")})
    return time.perf_counter() - start


def build(folder: Path, text: str, cold: bool = True) -> float:
    if cold:
        shutil.rmtree(folder / "cache/mochi", ignore_errors=True)
    (folder / "main.mochi").write_text(text)
    return seconds([MOCHI, "build", "main.mochi", "-o", "ours"], folder)


def go_build(folder: Path, text: str) -> float:
    (folder / "main.go").write_text(text)
    return seconds(["go", "build", "-o", "theirs", "main.go"], folder)


def main() -> None:
    ratios = Ratios()
    copies = 2000 // (SOURCES / "kernels.mochi").read_text().split("// --\n")[1].count("\n")
    ours, theirs = repeated(".mochi", copies), repeated(".go", copies)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        go_build(folder, theirs)
        go = min(go_build(folder, theirs.replace("% 1009", f"% {prime}", 1)) for prime in (1013, 1019, 1009 * 2))
        go_build(folder, theirs)
        cold = min(build(folder, ours) for _ in range(3))
        require_same("the twins", *(subprocess.check_output([folder / program]) for program in ("ours", "theirs")))
        print(f"{ours.count(chr(10))} lines: {cold:.2f} s cold; go build {go:.2f} s")
        ratios.at_most("a cold build, over go build after an edit", cold / go, 4)
        ratios.at_most("unchanged, over cold", min(build(folder, ours, False) for _ in range(3)) / cold, 0.1)
        edits = [
            ours.replace("% 1009\n", f'% 1009\n    if i == -{i} {{ print("never seen", i) }}\n', 1) for i in (1, 2, 3)
        ]
        ratios.at_most("after an edit, over cold", min(build(folder, edit, False) for edit in edits) / cold, 0.4)
        ratios.at_most("ten times the lines", build(folder, repeated(".mochi", 10 * copies)) / cold, 12)
        for what, (count, program) in GROWTHS.items():
            small, large = build(folder, program(count)), build(folder, program(10 * count))
            ratios.at_most(f"ten times the {what} ({small:.2f} s at {count})", large / small, 12)
    ratios.finish()


if __name__ == "__main__":
    main()
