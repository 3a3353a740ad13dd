"""What is particular to building for another target. It needs the cross toolchains, so `make test` leaves it out."""

import os
import pty
import re
import select
import subprocess
import time
import tty

import harness
from target_systems import TARGETS

AARCH64, WASM32, MUSL, WINDOWS = (TARGETS[mode] for mode in ("aarch64", "wasm32", "musl", "windows"))


class TargetTest(harness.FolderTest):
    def build(self, source, target, *options, **environment):
        self.write("a.mochi", source)
        self.mochi("build", *target.options, *options, "a.mochi", env={"CFLAGS": "-O0", **environment})


class Targets(TargetTest):
    def test_static_aarch64_ignores_a_compiler_for_this_machine(self):
        self.build('print("hello")\n', AARCH64, "--static", CC="gcc")
        self.assertIn("AArch64", self.execute("readelf", "--file-header", "a").stdout)
        self.assertEqual(self.execute(AARCH64.runner[0], "./a").stdout, "hello\n")

    def test_wasm32_has_arguments_input_and_files(self):
        self.write("note.txt", "from a file")
        self.build('print(args(), input(), read_file("note.txt"))\nwrite_file("out.txt", "x")\n', WASM32)
        printed = self.execute(*WASM32.runner, "a.wasm", "one", stdin="typed\n").stdout
        self.assertEqual(printed, '["one"] typed from a file\n')
        self.assertEqual((self.folder / "out.txt").read_text(), "x")

    def test_what_a_target_lacks_is_an_error_where_it_is_used(self):
        for target, source, message in [
            (WASM32, 'print(fetch "http://127.0.0.1/")', "2:.*wasm32-wasi cannot load libraries.*E0901"),
            (WASM32, 'import "std/process"\nprocess.run(["x"])', "3:1.*cannot start programs.*E0901"),
            (WINDOWS, 'import python "os" as os auto\nprint(os.getcwd())', "cannot call other languages.*E0901"),
            (MUSL, 'import "std/regex"\nprint(regex.matches("a", "a"))', "3:7.*cannot load libraries.*E0901"),
            (WINDOWS, 'print(load "rows.yaml")', "2:.*needs libyaml.*E0902"),
        ]:
            with self.subTest(source):
                self.write("a.mochi", f"// The first line.\n{source}\n")
                self.assertRegex(self.mochi("build", *target.options, "a.mochi", status=1).stderr, message)

    def test_other_encodings_convert_or_fail_on_every_target(self):
        (self.folder / "in.csv").write_bytes("word\nжук\n".encode("cp1251"))
        source = """
            let rows = load "in.csv" with {encoding: "windows-1251"}
            print(rows)
            save rows to "out.csv" with {encoding: "koi8-r"}
            try { save [{word: "é"}] to "lost.csv" with {encoding: "koi8-r"} } catch e { print(e) }
            """
        WINDOWS.prepare()
        for target, program in (WASM32, "a.wasm"), (MUSL, "./a"), (WINDOWS, "a.exe"):
            with self.subTest(target.name):
                self.build(source, target)
                printed = self.execute(*target.runner, program, env=target.environment).stdout
                self.assertRegex(printed, r'\[{"word": "жук"}\]\n.*has no "é"')
                self.assertEqual((self.folder / "out.csv").read_bytes(), "word\nжук\n".encode("koi8-r"))
                (self.folder / "out.csv").unlink()

    def test_musl_starts_programs_and_calls_python(self):
        source = """
            import "std/process"
            import python "os.path" as path auto
            print(trim(process.run(["echo", "a b"]).output), path.basename("x/y"))
            """
        self.build(source, MUSL)
        self.assertEqual(self.execute("./a").stdout, "a b y\n")


class Libraries(TargetTest):
    def assert_host_passes(self, target, compiler, pattern):
        sources = harness.ROOT / "tests/library"
        libraries = [pattern.format(name) for name in ("workers", "kinds")]
        for name, output in zip(("workers", "kinds"), libraries, strict=True):
            self.mochi(
                "build", "--library", *target.options, sources / f"{name}.mochi", "-o", output, env={"CFLAGS": "-O0"}
            )
        self.execute(compiler, "-I.", sources / "host.c", *libraries, "-static", "-pthread", "-o", "host.exe")
        target.prepare()
        command = [*target.runner, "./host.exe"]
        for part in self.execute(*command, env=target.environment).stdout.split():
            with self.subTest(part):
                self.assertRegex(self.execute(*command, part, env=target.environment).stdout, r"done\n$")

    def test_windows(self):
        self.assert_host_passes(WINDOWS, "x86_64-w64-mingw32-gcc", "lib{}.a")

    def test_musl(self):
        self.assert_host_passes(MUSL, "musl-gcc", "lib{}.a")

    def test_a_dll(self):
        example = harness.ROOT / "examples/library"
        self.mochi(
            "build", "--library", *WINDOWS.options, example / "geo.mochi", "-o", "geo.dll", env={"CFLAGS": "-O0"}
        )
        self.execute("x86_64-w64-mingw32-gcc", "-I.", example / "use_geo.c", "geo.dll")
        WINDOWS.prepare()
        self.assertIn("negative\nKraków 5.0\n", self.execute("wine", "a.exe", env=WINDOWS.environment).stdout)


class Windows(TargetTest):
    def setUp(self):
        super().setUp()
        WINDOWS.prepare()

    def wine(self, *arguments, env=None, **options):
        return self.execute("wine", "a.exe", *arguments, env={**WINDOWS.environment, **(env or {})}, **options)

    def test_arguments_environment_and_input_are_utf8(self):
        source = """
            import "std/os"
            for word in args() { print(word) }
            print(os.getenv("GREETING"), input(), input())
            os.exit(3)
            """
        self.build(source, WINDOWS)
        words = ["żółć", "日本 語", "🍡", 'a"b\\', "", "*"]
        printed = self.wine(*words, env={"GREETING": "привет"}, stdin="één\r\ntwee\n", status=3).stdout
        self.assertEqual(printed.split("\n"), [*words, "привет één twee", ""])

    def test_files_and_folders(self):
        source = r"""
            import "std/fs"
            import "std/os"
            import "std/path"
            fs.mkdir("данные/深い")
            write_file("данные\\深い\\é.txt", "a\nb\r\n\x1ac")
            fs.rename("данные/深い/é.txt", "данные/🍡.txt")
            write_file("данные/🍡.txt", read_file("данные/🍡.txt") + "!")
            print(os.system(), fs.list("данные"), fs.stat("данные/🍡.txt").size, path.base("C:\\a\\b.txt"))
            let far = join(from i in 0..30 select "folder-" + str(i), "/")
            fs.mkdir(far)
            write_file(far + "/x", "far")
            print(read_file(far + "/x"))
            try { read_file("данные/no") } catch e { print(e) }
            """
        self.build(source, WINDOWS)
        self.assertEqual(
            self.wine().stdout,
            'windows ["深い", "🍡.txt"] 8 b.txt\nfar\ncannot read "данные/no": No such file or directory\n',
        )
        self.assertEqual((self.folder / "данные/🍡.txt").read_bytes(), b"a\nb\r\n\x1ac!")

    def test_processes(self):
        source = r"""
            import "std/io"
            import "std/os"
            import "std/process"
            if len(args()) > 0 {
              print(join(args(), "|"), len(io.read_all()), os.getenv("WORD"))
              eprint("aside")
              os.exit(5)
            }
            let words = ["a b", "\"", "c\\", "", "é & %PATH%"]
            let done = process.run(["./a"] + words, input: repeat("x", 300000), env: {"WORD": "ü"})
            print(done.status, trim(done.output) == join(words, "|") + " 300000 ü", trim(done.errors))
            write_file("script.bat", "echo run")
            for name in ["no-such-program", "./script.bat"] {
              try { process.run([name]) } catch e { print(split(e.message, ":")[0]) }
            }
            """
        self.build(source, WINDOWS)
        self.assertEqual(self.wine().stdout, '5 true aside\ncannot run "no-such-program"\ncannot run "./script.bat"\n')

    def test_the_clock(self):
        source = """
            import "std/time"
            let before = time.now()
            time.sleep(time.millisecond * 50)
            print(time.to_unix(before), time.now() - before >= time.millisecond * 45)
            """
        self.build(source, WINDOWS)
        before = int(time.time())
        seconds, has_slept = self.wine().stdout.split()
        self.assertTrue(before <= int(seconds) <= time.time())
        self.assertEqual(has_slept, "true")

    def test_the_console_shows_and_reads_any_script(self):
        self.build('print("привет")\nprint("length=" + str(len(input())))\n', WINDOWS)
        ours, theirs = pty.openpty()
        tty.setraw(theirs)
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        settings = {"stdin": theirs, "stdout": theirs, "stderr": theirs, "cwd": self.folder}
        with subprocess.Popen(["wine", "a.exe"], env={**os.environ, **WINDOWS.environment}, **settings) as program:
            self.addCleanup(program.kill)
            shown = b""
            for expected, typed in ("привет", "żółć\r"), ("length=4", ""):
                while expected not in re.sub(r"\x1b\[[\d;?]*\w", "", shown.decode(errors="replace")):
                    if not select.select([ours], [], [], harness.SECONDS)[0]:
                        program.kill()
                        self.fail(shown)
                    shown += os.read(ours, 4096)
                os.write(ours, typed.encode())

    def test_portable_c_for_no_target_builds_without_warnings(self):
        self.write("a.mochi", 'import "std/fs"\nprint(await async len(args()), fs.exists("a.c"), load "rows.csv")\n')
        self.write("rows.csv", "a\nb\n")
        self.mochi("build", "--emit=c", "a.mochi", "-o", "a.c")
        self.execute("x86_64-w64-mingw32-gcc", "-std=gnu11", "-Wall", "-Wextra", "-Werror", "-static", "a.c")
        self.assertEqual(self.wine("x").stdout, '1 true [{"a": "b"}]\n')


if __name__ == "__main__":
    harness.main()
