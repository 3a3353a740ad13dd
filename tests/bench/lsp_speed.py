"""Time the language server on 5,000 lines, beside `mochi check`, and watch its memory over 10,000 edits."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from build_speed import repeated
from timing import HERE, MOCHI, Ratios, least_costs

sys.path.append(str(HERE.parent))
from lsp_client import CURSOR, Client

LINES = 5000
RUNS = 21
EDITS = 10_000
PROBE = f"fun probe(rows: list<{{size: int}}>) {{\n  for row in rows {{ print(row.si{CURSOR}ze) }}\n}}\n"
SPACE = {"range": {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 0}}, "text": " "}
BACKSPACE = {"range": {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 1}}, "text": ""}


def seconds_after_edits(client, wait):
    """The first answer after a change, when nothing is known of the new text."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        client.change("main.mochi", SPACE)
        wait()
        times.append(time.perf_counter() - start)
        client.change("main.mochi", BACKSPACE)
        client.diagnostics("main.mochi")
    return times


def seconds_at_rest(wait):
    start = time.perf_counter()
    wait()
    return time.perf_counter() - start


def growth_of_memory(client):
    place = client.show("small.mochi", PROBE)
    sizes = []
    for edit in range(EDITS):
        client.change("small.mochi", BACKSPACE if edit % 2 else SPACE)
        client.diagnostics("small.mochi")
        if edit % 10 == 0:
            client.ask("textDocument/completion", place)
        if edit in (EDITS // 10, EDITS - 10):
            sizes.append(client.resident_bytes())
    return sizes[1] / sizes[0]


def main():
    copies = next(n for n in range(1, LINES) if repeated(".mochi", n).count("\n") >= LINES)
    text = repeated(".mochi", copies) + PROBE
    ratios = Ratios()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "main.mochi")
        source.write_text(text.replace(CURSOR, ""))
        (check,) = least_costs([[MOCHI, "check", source]], RUNS)
        print(f"{text.count(chr(10))} lines: `mochi check` takes {check.elapsed * 1000:.0f} ms")
        client = Client(folder)
        place = client.show("main.mochi", text)
        client.diagnostics("main.mochi")

        def hover():
            assert "size: int" in client.ask("textDocument/hover", place)["contents"]["value"]

        def complete():
            assert client.ask("textDocument/completion", place)[0]["label"] == "size"

        diagnosing = seconds_after_edits(client, lambda: client.diagnostics("main.mochi"))
        ratios.at_most("diagnostics after an edit, over `mochi check`", min(diagnosing) / check.elapsed, 1.5)
        ratios.at_most("hover, ms", 1000 * statistics.median(seconds_at_rest(hover) for _ in range(RUNS)), 50)
        ratios.at_most(
            "completion after an edit, ms", 1000 * statistics.median(seconds_after_edits(client, complete)), 50
        )
        client.close("main.mochi")
        source.unlink()
        ratios.at_most("memory after 10,000 edits, over that after 1,000", growth_of_memory(client), 1.05)
        client.end()
    ratios.finish()


if __name__ == "__main__":
    main()
