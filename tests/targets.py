"""What is particular to building for another target. It needs the cross toolchains, so `make test` leaves it out."""

import harness
from golden import BUILDS

AARCH64, QEMU = BUILDS["aarch64"]
WASM32, NODE = BUILDS["wasm32"]


class Targets(harness.FolderTest):
    def mochi_build(self, source, *options, **environment):
        self.write("a.mochi", source)
        self.mochi("build", *options, "a.mochi", env={"CFLAGS": "-O0", **environment})

    def test_static_aarch64_ignores_a_compiler_for_this_machine(self):
        self.mochi_build('print("hello")\n', *AARCH64, "--static", CC="gcc")
        self.assertIn("AArch64", self.execute("readelf", "--file-header", "a").stdout)
        self.assertEqual(self.execute(QEMU[0], "./a").stdout, "hello\n")

    def test_wasm32_has_arguments_input_and_files(self):
        self.write("note.txt", "from a file")
        self.mochi_build('print(args(), input(), read_file("note.txt"))\nwrite_file("out.txt", "x")\n', *WASM32)
        self.assertEqual(self.execute(*NODE, "a.wasm", "one", stdin="typed\n").stdout, '["one"] typed from a file\n')
        self.assertEqual((self.folder / "out.txt").read_text(), "x")

    def test_wasm32_says_what_it_lacks(self):
        for source, message in [
            ('print(fetch "http://127.0.0.1/")\n', "`fetch`.* which wasm32-wasi lacks"),
            ('import python "os" as os auto\nprint(os.getcwd())\n', "`import python`.* which wasm32-wasi lacks"),
            ('print(load "rows.yaml")\n', "(?s)needs libyaml.*libyaml-dev"),
        ]:
            with self.subTest(source):
                self.write("a.mochi", source)
                self.assertRegex(self.mochi("build", *WASM32, "a.mochi", status=1).stderr, message)


if __name__ == "__main__":
    harness.main()
