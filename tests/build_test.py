"""`mochi build`: its outputs, the C compiler's environment, and what a failure leaves behind."""

import os
import signal
import subprocess
import time

import harness
from harness import MOCHI

HELLO = 'print("hello")\n'
MIXED = """import "./lib/words" as words
var counts: map<string, int> = {}
for word in split(words.text(), " ") {
  counts[upper(word)] = len(word)
}
print(counts, [0.1 * 3.0], lower("ΩЖ"))
"""
MIXED_OUTPUT = '{"ÉTÉ": 3, "ĀĂ": 2} [0.30000000000000004] ωж\n'
BIG = "var n: bigint = 1\nfor i in 1..26 {\n  n = n * i\n}\nprint(n)\n"


class BuildTest(harness.FolderTest):
    def setUp(self):
        super().setUp()
        self.write("hello.mochi", HELLO)

    def write_mixed(self, folder):
        self.write(f"{folder}/mixed.mochi", MIXED)
        self.write(f"{folder}/lib/words.mochi", 'export fun text(): string { return "été āă" }\n')

    def compiler(self, script):
        self.write("fake-cc", f"#!/bin/sh\n{script}\n").chmod(0o755)
        (self.folder / "tmp").mkdir(exist_ok=True)
        return {"CC": "./fake-cc", "TMPDIR": str(self.folder / "tmp")}

    def libraries(self, program):
        dynamic = self.execute("readelf", "--dynamic", program).stdout
        return {line.split("[")[1].split(".")[0] for line in dynamic.splitlines() if "NEEDED" in line}


class Outputs(BuildTest):
    def test_hello_is_small_and_needs_only_the_c_library(self):
        self.mochi("build", "hello.mochi")
        self.assertEqual(self.execute("./hello").stdout, "hello\n")
        self.assertLess((self.folder / "hello").stat().st_size, 100_000)
        self.assertLessEqual(self.libraries("hello"), {"libc", "libm"})

    def test_static(self):
        self.write("big.mochi", BIG)
        self.mochi("build", "--static", "big.mochi")
        self.assertEqual(self.execute("./big").stdout, "15511210043330985984000000\n")
        self.assertEqual(self.libraries("big"), set())

    def test_static_reads_json_and_refuses_to_load_libraries(self):
        self.write("todo.mochi", 'type Task { title: string }\nprint(load "todo.json" as Task)\n')
        self.write("todo.json", '[{"title": "ship"}]')
        self.mochi("build", "--static", "todo.mochi", env={"CFLAGS": "-O0"})
        self.assertEqual(self.execute("./todo").stdout, '[{"title": "ship"}]\n')
        self.assertEqual(self.libraries("todo"), set())
        self.write("get.mochi", 'print(1)\nprint(fetch "http://127.0.0.1/")\n')
        refusal = self.mochi("build", "--static", "get.mochi", status=1).stderr
        self.assertRegex(refusal, r"get.mochi:2:\d+: error: a --static executable cannot load libraries.*E0901")

    def test_zig_serves_where_a_target_has_no_compiler(self):
        self.write("bin/zig", f'#!/bin/sh\necho "$@" >> {self.folder}/arguments\nexit 1\n').chmod(0o755)
        for target in "aarch64-macos", "x86_64-windows-gnu":
            self.mochi("build", "--target", target, "hello.mochi", env={"PATH": str(self.folder / "bin")}, status=1)
            self.assertIn(f"cc --target={target}", (self.folder / "arguments").read_text())

    def test_folder_and_standard_input(self):
        self.write("app/main.mochi", HELLO)
        self.mochi("build", "app")
        self.mochi("build", "-", stdin=HELLO)
        self.assertEqual(self.execute("app/app").stdout + self.execute("./main").stdout, "hello\nhello\n")

    def test_awkward_paths_reach_no_shell(self):
        name = '-it\'s a "$(touch pwned)"; `x` \\ %s'
        self.write(f"{name}.mochi", "print([1][len(args()) + 1])\n")
        self.mochi("build", "-g", "--debug", "--", f"{name}.mochi")
        self.assertIn(f"{name}.mochi:1:", self.execute(f"./{name}", status=4).stderr)
        self.assertIn(f"{name}.mochi:1:", self.mochi("run", "--", f"{name}.mochi", status=4).stderr)
        self.assertFalse((self.folder / "pwned").exists())

    def test_never_overwrites_a_source(self):
        self.write("script", HELLO)
        self.write("other.mochi", HELLO)
        (self.folder / "link").symlink_to("other.mochi")
        for arguments in ["script"], *(["hello.mochi", "-o", out] for out in ("hello.mochi", "other.mochi", "link")):
            self.assertIn("source file", self.mochi("build", *arguments, status=1).stderr)
        self.assertEqual({(self.folder / name).read_text() for name in os.listdir(self.folder)}, {HELLO})

    def test_a_pipe_is_written_to_and_not_replaced(self):
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.mochi("build", "--emit=ast", "hello.mochi", "-o", "pipe")
        self.assertIn(b"hello", os.read(reader, 1000))

    def test_same_bytes_in_any_folder(self):
        self.write_mixed("one")
        self.write_mixed("two/deeper")
        for name, options in ("out", []), ("out.c", ["--emit=c"]):
            self.mochi("build", *options, "mixed.mochi", "-o", name, cwd="one")
            self.mochi("build", *options, self.folder / "two/deeper/mixed.mochi", "-o", name)
            self.assertEqual((self.folder / "one" / name).read_bytes(), (self.folder / name).read_bytes())


class PortableC(BuildTest):
    def test_builds_alone_without_warnings(self):
        self.write_mixed(".")
        self.mochi("build", "--emit=c", "mixed.mochi", "-o", "p.c")
        for compiler in "gcc", "clang":
            self.execute(compiler, "-std=gnu11", "-O2", "-Wall", "-Wextra", "-Werror", "p.c", "-lm")
            self.assertEqual(self.execute("./a.out").stdout, MIXED_OUTPUT)

    def test_first_comment_gives_the_command(self):
        self.write("big.mochi", BIG)
        self.mochi("build", "--emit=c", "big.mochi", "-o", "program.c")
        command = (self.folder / "program.c").read_text().splitlines()[1].split()[1:]
        self.assertIn("-lgmp", command)
        self.execute(*command, "-O0")
        self.assertEqual(self.execute("./a.out").stdout, "15511210043330985984000000\n")

    def test_case_tables_agree_with_utf8proc(self):
        letters = "".join(chr(c) for c in range(0x20, 0x1F000) if not 0xD800 <= c < 0xE000)
        self.write("case.mochi", "let text = input()\nprint(upper(text))\nprint(lower(text))\n")
        self.mochi("build", "--emit=c", "case.mochi", "-o", "p.c")
        self.execute("cc", "p.c", "-lm")
        self.assertTrue(self.execute("./a.out", stdin=letters).stdout == self.mochi("case.mochi", stdin=letters).stdout)


class Failures(BuildTest):
    def assert_nothing_changed(self):
        self.assertEqual((self.folder / "hello").read_text(), "old")
        self.assertEqual(os.listdir(self.folder / "tmp"), [])
        self.assertLessEqual(set(os.listdir(self.folder)), {"hello.mochi", "hello", "fake-cc", "tmp", "started"})

    def test_cc_and_cflags_are_honoured(self):
        environment = self.compiler('printf "%s\\n" "$@" > arguments\nexec cc "$@"')
        self.mochi("build", "hello.mochi", env={**environment, "CC": "./fake-cc -DA", "CFLAGS": "-O0 '-DB=$x y'"})
        arguments = (self.folder / "arguments").read_text().splitlines()
        self.assertLessEqual({"-DA", "-DB=$x y"}, set(arguments))
        self.assertGreater(arguments.index("-O0"), arguments.index("-O2"))

    def test_missing_toolchain_names_its_package(self):
        for options, package in [
            ([], "gcc"),
            (["--target=aarch64-linux-gnu"], "gcc-aarch64-linux-gnu"),
            (["--target=wasm32-wasi"], "wasi-libc"),
            (["--target=x86_64-windows-gnu"], "gcc-mingw-w64-x86-64"),
            (["--target=x86_64-linux-musl"], "musl-tools"),
        ]:
            done = self.mochi("build", *options, "hello.mochi", env={"PATH": str(self.folder)}, status=1)
            self.assertRegex(done.stderr, f"(?s)cannot run the C compiler.*apt-get install .*{package}")

    def test_missing_library_names_its_package(self):
        self.write("big.mochi", BIG)
        environment = self.compiler('case "$*" in *-lgmp*) exit 1 ;; esac\nexec cc "$@"')
        self.assertIn("install libgmp-dev", self.mochi("build", "big.mochi", env=environment, status=1).stderr)

    def test_bad_cflags_are_not_our_bug(self):
        done = self.mochi("build", "hello.mochi", env={"CFLAGS": "--no-such-option"}, status=1)
        self.assertRegex(done.stderr, "(?s)empty program.*--no-such-option.*check CC, CFLAGS")

    def test_rejected_c_is_our_bug(self):
        self.write("hello", "old")
        environment = self.compiler('exec cc -Dmochi_main=1 "$@"')
        done = self.mochi("build", "hello.mochi", env=environment, status=70)
        self.assertRegex(done.stderr, "(?s)internal error.*bug in the compiler.*report it")
        self.assert_nothing_changed()

    def stop_build(self, signal_number):
        self.write("hello", "old")
        environment = self.compiler('touch "$TMPDIR/litter"\necho $$ > started\nexec sleep 20')
        command = [MOCHI, "build", "hello.mochi"]
        started = self.folder / "started"
        with subprocess.Popen(
            command, cwd=self.folder, env={**os.environ, **environment}, stderr=subprocess.PIPE, text=True
        ) as build:
            while build.poll() is None and not (started.exists() and started.read_text()):
                time.sleep(0.01)
            build.send_signal(signal_number)
            errors = build.communicate(timeout=10)[1]
        self.assert_nothing_changed()
        return build.returncode, errors

    def test_interrupted_build(self):
        self.assertEqual(self.stop_build(signal.SIGTERM), (-signal.SIGTERM, ""))
        self.assertRaises(ProcessLookupError, os.kill, int((self.folder / "started").read_text()), 0)


class Sanitizers(BuildTest):
    def test_the_runtime_is_cached_only_in_a_private_folder(self):
        environment = {"XDG_CACHE_HOME": str(self.folder), "CFLAGS": "-O0"}

        def compiles_runtime():
            done = self.mochi("build", "-v", "--sanitize", "hello.mochi", env=environment)
            self.assertEqual(self.execute("./hello").stdout, "hello\n")
            return "compile the runtime" in done.stderr

        self.assertEqual([compiles_runtime(), compiles_runtime()], [True, False])
        self.assertIn("__asan_report", self.execute("nm", "hello").stdout)
        (self.folder / "mochi").chmod(0o777)
        self.assertTrue(compiles_runtime())


if __name__ == "__main__":
    harness.main()
