"""What the test scripts share: the compiler under test, a folder for each test, and the closing count."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOCHI = os.path.abspath(os.environ.get("MOCHI", ROOT / "build/mochi"))
SECONDS = 120


class FolderTest(unittest.TestCase):
    """Each test runs its commands in an empty folder of its own."""

    def setUp(self):
        holder = tempfile.TemporaryDirectory()
        self.addCleanup(holder.cleanup)
        self.folder = Path(holder.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def execute(self, *command, status=0, stdin="", env=None, cwd="."):
        """Run a command and check its exit status. `env` adds to the environment."""
        done = subprocess.run(
            [str(word) for word in command],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            cwd=self.folder / cwd,
            env={**os.environ, **(env or {})},
            timeout=SECONDS,
            check=False,
        )
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}{done.stderr}")
        return done

    def mochi(self, *arguments, **options):
        return self.execute(MOCHI, *arguments, **options)


def finish(passed, failed, skipped=0):
    """End with the count. CI sets MOCHI_NO_SKIPS, since it has all that the tests need."""
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    sys.exit(1 if failed or not (passed or skipped) or (skipped and os.environ.get("MOCHI_NO_SKIPS")) else 0)


class CountingResult(unittest.TextTestResult):
    passed = 0

    def addSuccess(self, test):
        super().addSuccess(test)
        self.passed += 1


def main():
    result = unittest.main(
        exit=False, testRunner=unittest.TextTestRunner(verbosity=0, resultclass=CountingResult)
    ).result
    failed = {getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors}
    for test, reason in result.skipped:
        print(f"SKIP {test.id()}: {reason}")
    finish(result.passed, len(failed), len(result.skipped))
