"""How a program that was built for another target is run here."""

import atexit
import functools
import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from harness import MOCHI, ROOT, SECONDS

WINE_ENVIRONMENT = {
    "WINEPREFIX": str(Path(MOCHI).parent / "wine"),
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml=",  # or it offers to download them
    "LC_ALL": "C.UTF-8",  # for the names of files and the arguments
}


@functools.cache
def prepare_wine():
    """Its first start talks, and makes a folder that two starts at once would spoil."""
    settings = {"env": {**os.environ, **WINE_ENVIRONMENT}, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run(["wine", "wineboot"], stdin=subprocess.DEVNULL, timeout=SECONDS, check=True, **settings)
    # A program that starts while the server is leaving fails. This shell keeps it, until its input ends with us.
    atexit.register(subprocess.Popen(["wine", "cmd"], stdin=subprocess.PIPE, **settings).communicate)


@dataclass
class Target:
    name: str
    lacks: set  # the words of `// needs:` lines
    runner: list = field(default_factory=list)
    environment: dict = field(default_factory=dict)

    @property
    def options(self):
        return ["--target", self.name]

    def prepare(self):
        pass

    def command(self, program, folder):
        """Gives the command that runs `program` with the files of `folder`."""
        return [*self.runner, program]


class Windows(Target):
    def prepare(self):
        prepare_wine()


class InEmptyRoot(Target):
    def command(self, program, folder):
        root = Path(program).parent
        (root / "tmp").mkdir(exist_ok=True)
        shutil.copytree(folder, root / "work", dirs_exist_ok=True)
        privilege = ["--map-root-user"] if os.getuid() else []
        return ["unshare", *privilege, f"--root={root}", "--wd=/work", f"/{Path(program).name}"]


LIBRARIES = {"yaml", "gzip"}
TARGETS = {
    "aarch64": Target("aarch64-linux-gnu", LIBRARIES, ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]),
    "wasm32": Target(
        "wasm32-wasi",
        {*LIBRARIES, "loader", "processes", "languages", "temporary"},
        ["node", "--no-warnings", str(ROOT / "packaging/run-wasi.mjs")],
    ),
    "musl": InEmptyRoot("x86_64-linux-musl", {*LIBRARIES, "loader"}),
    "windows": Windows("x86_64-windows-gnu", {*LIBRARIES, "languages"}, ["wine"], WINE_ENVIRONMENT),
}
