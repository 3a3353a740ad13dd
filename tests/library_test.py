"""`mochi build --library`, called from C, C++ and Python."""

import os
import shutil
import sys

from harness import ROOT, FolderTest, main

SOURCES = ROOT / "tests/library"
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic-errors"]
SANITIZE = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
QUICKLY = {"CFLAGS": "-O0"}


class LibraryTest(FolderTest):
    def library(self, source, *options, env=QUICKLY, **settings):
        return self.mochi("build", "--library", source, *options, env=env, **settings)

    def exported(self, file):
        return {
            line.split()[-1]
            for line in self.execute("nm", "-g", "--defined-only", file).stdout.splitlines()
            if " " in line
        }


class EveryKind(LibraryTest):
    def assert_parts_pass(self, *only):
        parts = only or self.execute("./host").stdout.split()
        self.assertIn("threads", parts)
        for part in parts:
            with self.subTest(part):
                done = self.execute("./host", part)
                self.assertRegex(done.stdout, r"done\n$")
                self.assertEqual(done.stderr, "")

    def link(self, compiler, *inputs):
        self.execute(compiler, "-Wall", "-Wextra", "-Werror", "-I.", SOURCES / "host.c", *inputs, "-lm", "-o", "host")

    def test_archives_under_sanitizers(self):
        for name in "kinds", "workers":
            self.library(SOURCES / f"{name}.mochi", "--sanitize", env={"CC": "clang", **QUICKLY})
        self.link("clang", *SANITIZE, "libworkers.a", "libkinds.a")
        self.assert_parts_pass()
        self.assertEqual(
            self.execute("./host", "numbers_and_strings").stdout, "before\ntop level\nbetween\ninside\ndone\n"
        )
        self.assertEqual(self.execute("./host", "runs_out_of_memory").stdout, "top level\ndone\n")

    def test_shared_and_optimised(self):
        for name in "kinds", "workers":
            self.library(SOURCES / f"{name}.mochi", "-o", f"lib{name}.so", env={})
        self.link("gcc", "-L.", "-lworkers", "-lkinds", "-Wl,-rpath,$ORIGIN")
        self.assert_parts_pass()
        header = (self.folder / "kinds.h").read_text()
        self.assertEqual(
            {name for name in self.exported("libkinds.so") if f"{name}(" not in header}, {"mochi_this_host_thread"}
        )
        used = self.execute("nm", "--undefined-only", "libkinds.so", "libworkers.so").stdout
        self.assertNotRegex(used, r"\b(mallopt|signal|setrlimit|__gmp\w*|_?[eE]xit|makecontext)\b")

    def test_sources_have_no_warning_and_no_race(self):
        for name in "kinds", "workers":
            self.library(SOURCES / f"{name}.mochi", "--emit=c")
            self.execute("gcc", "-std=gnu11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", f"{name}.c")
        self.link("clang", "-std=gnu11", "-fsanitize=thread", "workers.c", "kinds.c")
        self.assert_parts_pass("threads", "two_libraries")

    def test_headers_are_strict_c_and_cpp(self):
        for name in "kinds", "workers":
            self.library(SOURCES / f"{name}.mochi", "--emit=c")
        self.write("both.c", '#include <errno.h>\n#include "kinds.h"\n#include "workers.h"\n#include "kinds.h"\n')
        for compiler in "gcc", "clang":
            for language in ["-std=c11"], ["-x", "c++", "-std=c++11"], ["-x", "c++", "-std=c++20"]:
                self.execute(compiler, *language, *STRICT, "-fsyntax-only", "both.c")


class Example(LibraryTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/library", self.folder, dirs_exist_ok=True)

    def test_from_c_and_cpp(self):
        self.library("geo.mochi", "--sanitize", "-o", "libgeo.a", env={"CC": "gcc", **QUICKLY})
        self.execute("gcc", "-std=c11", *STRICT, *SANITIZE, "use_geo.c", "libgeo.a", "-lm")
        self.assertEqual(self.execute("./a.out").stdout, "area 6.0\nerror: a radius cannot be negative\nKraków 5.0\n")
        self.execute("g++", *STRICT, *SANITIZE, "use_geo.cpp", "libgeo.a")
        self.assertEqual(self.execute("./a.out").stdout, "area 6\nerror: a radius cannot be negative\nKraków 5\n")

    def test_from_python(self):
        self.library("geo.mochi", "--sanitize", "-o", "libgeo.so", env={"CC": "gcc", **QUICKLY})
        checker = self.execute("gcc", "-print-file-name=libasan.so").stdout.strip()
        done = self.execute(sys.executable, "use_geo.py", env={"LD_PRELOAD": checker, "ASAN_OPTIONS": "detect_leaks=0"})
        self.assertEqual(done.stdout, "area 6.0\nerror: a radius cannot be negative\nKraków 5.0\n")

    def test_the_header_has_the_comments(self):
        self.library("geo.mochi", "--emit=c")
        header = (self.folder / "geo.h").read_text()
        self.assertIn("// Plane geometry, for programs in C, C++ and Python.\n", header)
        self.assertIn("// Fails for a shape of negative size.\ndouble geo_area(geo_Shape shape);\n", header)
        self.assertIn("// A place on the map.\nstruct geo_Point {\n    // towards the east\n    double x;\n", header)


class Uses(LibraryTest):
    def run_main(self, source, statements, *options):
        self.write("a.mochi", source)
        self.write("main.c", f'#include <stdio.h>\n#include "a.h"\nint main(void) {{ {statements} }}\n')
        self.library("a.mochi", *options)
        self.execute("cc", "main.c", "liba.a", "-lm")
        return self.execute("./a.out").stdout

    def test_an_error_at_the_top_level_fails_every_call(self):
        source = 'let limit = int("x")\nexport fun get(): int => limit\n'
        statements = 'printf("%d ", a_start()); puts(a_error_place()); a_get(); printf("%d", a_error_code());'
        self.assertRegex(self.run_main(source, statements), r"^(-\d+) a.mochi:1\n\1$")

    def test_overflow_is_an_error_under_debug(self):
        source, statements = (
            "export fun next(n: int): int => n + 1\n",
            'a_next(INT64_MAX); printf("%d", a_error_code());',
        )
        self.assertEqual(self.run_main(source, statements), "0")
        self.assertEqual(self.run_main(source, statements, "--debug"), "-6")

    def test_types_of_other_packages_and_c_files_beside(self):
        self.write("units.mochi", "export type Length { metres: float }\n")
        self.write("a.c", "#include <stdint.h>\nint64_t triple(int64_t n) { return 3 * n; }\n")
        source = """
            import "./units"
            extern fun triple(n: int): int
            export fun stride(n: int): units.Length => units.Length { metres: float(triple(n)) }
            """
        statements = 'a_units_Length length = a_stride(2); printf("%g", length.metres);'
        self.assertEqual(self.run_main(source, statements), "6")

    def test_a_closure_that_comes_back_from_c_cannot_race(self):
        source = """
            export fun counter(): fun(): int {
              var count = 0
              return fun(): int { count += 1; return count }
            }
            export fun in_task(work: fun(): int): int => await async work()
            """
        self.write("a.mochi", source)
        self.assertIn("`count`, which a closure shares", self.library("a.mochi", status=1).stderr)


class Files(LibraryTest):
    def test_names(self):
        self.write("reading-list.mochi", "export fun f() {}\n")
        self.write("app/x.mochi", "package books\nexport fun f() {}\n")
        self.write("out/.keep", "")
        self.library("reading-list.mochi", "--emit=c")
        self.library("app", "--emit=c", "-o", "out/other.c")
        self.assertIn("void reading_list_f(void);", (self.folder / "reading_list.h").read_text())
        self.assertIn("void books_f(void);", (self.folder / "out/books.h").read_text())

    def test_files_of_the_users_are_kept(self):
        self.write("a.mochi", "export fun f() {}\n")
        for name in "a.h", "a.c":
            self.write(name, "mine")
            self.assertIn(f"{name} is in the way", self.library("a.mochi", "--emit=c", status=1).stderr)
            self.assertEqual(sorted(os.listdir(self.folder)), [name, "a.mochi"])
            (self.folder / name).unlink()
        self.library("a.mochi", "--emit=c")
        self.library("a.mochi", "--emit=c")

    def test_wrong_options(self):
        self.write("a.mochi", "export fun f() {}\n")
        for options, message in [
            (["-o", "a"], "not the name of a library"),
            (["--static"], "for executables"),
            (["--target", "wasm32-wasi"], "has no libraries"),
        ]:
            self.assertIn(message, self.library("a.mochi", *options, status=2).stderr)


if __name__ == "__main__":
    main()
