"""Check the shape of the source: who includes whom, how full a folder is, and what state outlives a compilation.

Usage: structure.py [OBJECT...], from the top of the tree. The objects are the compiler's.
"""

import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

# The folders of compiler/. Each may include itself and those before it.
LAYERS = """
    support syntax types typed check review query mono flow ir lower opt own emit system backend pipeline tools driver
""".split()

# Other folders see one header of these.
FRONT_DOORS = {"check": "check/check.h"}

MOST_C_FILES = 22

# All the writable data that the compiler may define. Other state belongs to the compilation, or to one pass.
WRITABLE = {
    "support/compilation.o": "current_compilation",  # the way to all other state
    "system/progress.o": "progress",  # read by the handlers of the status timer and of a crash
    "backend/native/workshop.o": "workshop",  # what the handler of an interrupt must stop and remove
}

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)')
COMPILER = Path("compiler")


def header_in_compiler(source: Path, name: str) -> Path | None:
    """Where an included name leads, relative to compiler/, if it leads there."""
    own_folders = [source.parent] if COMPILER in source.parents else [source.parent, Path("runtime/include")]
    for folder in [*own_folders, COMPILER]:
        path = Path(os.path.normpath(folder / name))
        if path.is_file():
            return path.relative_to(COMPILER) if COMPILER in path.parents else None
    return None


def include_fault(source: Path, name: str) -> str | None:
    layer = source.parts[1] if COMPILER in source.parents else None
    if "tree_sitter/" in name and layer != "syntax":
        return "only syntax/ sees tree-sitter"
    header = header_in_compiler(source, name)
    if header is None or header.parts[0] == layer:
        return None
    if layer is None:
        return "the runtime includes nothing of the compiler"
    other = header.parts[0]
    if layer in LAYERS and other in LAYERS[LAYERS.index(layer) :]:
        return f"{other}/ comes after {layer}/"
    if other in FRONT_DOORS and header != Path(FRONT_DOORS[other]):
        return f"outside {other}/, only {FRONT_DOORS[other]} is included"
    return None


def source_faults() -> Iterator[str]:
    sources = sorted(
        path for top in ("compiler", "runtime") for path in Path(top).rglob("*") if path.suffix in (".c", ".h", ".def")
    )
    for name in sorted({path.parts[1] for path in sources if COMPILER in path.parents} - set(LAYERS)):
        yield f"compiler/{name}: it has no place in LAYERS"
    for folder, count in Counter(path.parent for path in sources if path.suffix == ".c").items():
        if count > MOST_C_FILES:
            yield f"{folder}: it holds {count} C files, and the most is {MOST_C_FILES}"
    for source in sources:
        for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
            if (include := INCLUDE.match(line)) and (fault := include_fault(source, include[1])):
                yield f"{source}:{number}: includes {include[1]}, but {fault}"


def is_writable(section: str) -> bool:
    # Constants that hold addresses go in .data.rel.ro, which only the loader writes.
    return section.startswith((".data", ".bss", ".tdata", ".tbss", "*COM*")) and not section.startswith(".data.rel.ro")


def state_faults(objects: list[str]) -> Iterator[str]:
    command = [os.environ.get("NM", "nm"), "--print-file-name", "--format=sysv", *objects]
    for line in subprocess.check_output(command, text=True).splitlines():
        columns = [column.strip() for column in line.split("|")]
        if len(columns) > 1 and is_writable(columns[-1]):
            path, _, symbol = columns[0].rpartition(":")
            if WRITABLE.get(path.rpartition("compiler/")[2]) != symbol:
                yield f"{path}: `{symbol}` is writable; make it const, or part of the compilation or of its pass"


def main(objects: list[str]) -> int:
    faults = [*source_faults(), *(state_faults(objects) if objects else [])]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
