"""The project's own checks fail when they should."""

import sys

import harness


class Structure(harness.FolderTest):
    def lint(self, *objects, status):
        return self.execute(sys.executable, harness.ROOT / "mk/structure.py", *objects, status=status).stdout

    def setUp(self):
        super().setUp()
        for header in ("support/vec.h", "check/check.h", "check/names/scope.h", "driver/options.h"):
            self.write(f"compiler/{header}", "")

    def test_includes_in_the_right_direction_pass(self):
        self.write("compiler/mono/a.c", '#include <stdio.h>\n#include "support/vec.h"\n#include "check/check.h"\n')
        self.write("compiler/check/a.c", '#include "check/names/scope.h"\n')
        self.write("compiler/syntax/a.c", "#include <tree_sitter/api.h>\n")
        self.assertEqual(self.lint(status=0), "")

    def test_each_wrong_include_is_caught(self):
        for source, header, message in [
            ("compiler/backend/a.c", '"driver/options.h"', "driver/ comes after backend/"),
            ("compiler/tools/lsp/a.h", '"../../driver/options.h"', "driver/ comes after tools/"),
            ("compiler/mono/a.c", '"check/names/scope.h"', "only check/check.h"),
            ("compiler/tools/a.c", "<tree_sitter/api.h>", "only syntax/"),
            ("runtime/core/a.c", '"support/vec.h"', "nothing of the compiler"),
            ("compiler/extra/a.c", "<stdio.h>", "no place in LAYERS"),
        ]:
            with self.subTest(source):
                path = self.write(source, f"#include {header}\n")
                self.assertIn(message, self.lint(status=1))
                path.unlink()

    def test_a_crowded_folder_is_caught(self):
        for number in range(30):
            self.write(f"runtime/part{number}.c", "")
        self.assertIn("30 C files", self.lint(status=1))

    def test_writable_data_is_caught(self):
        self.write(
            "a.c",
            'int total = 1; _Thread_local int mine; const char *const NAMES[] = {"a"};\n'
            "int next(void) { static int calls; return ++calls; }\n",
        )
        self.execute("cc", "-c", "a.c")
        report = self.lint("a.o", status=1)
        for name in ("total", "mine", "calls"):
            self.assertIn(name, report)
        self.assertNotIn("NAMES", report)


class Skips(harness.FolderTest):
    def test_a_skip_is_no_pass_and_fails_in_ci(self):
        self.write(
            "a.py",
            "import harness\n"
            "class Tests(harness.FolderTest):\n"
            "    def test_runs(self): pass\n"
            "    def test_cannot(self): self.skipTest('no tool')\n"
            "harness.main()\n",
        )
        for refuses, status in (("", 0), ("1", 1)):
            environment = {"PYTHONPATH": str(harness.ROOT / "tests"), "MOCHI_NO_SKIPS": refuses}
            report = self.execute(sys.executable, "-B", "a.py", env=environment, status=status).stdout
            self.assertIn("no tool", report)
            self.assertTrue(report.endswith("1 passed, 0 failed, 1 skipped\n"), report)


if __name__ == "__main__":
    harness.main()
