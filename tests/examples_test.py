"""Use each program in examples/ as its first comment says, from memory and built."""

import struct

from harness import MOCHI, ROOT, FolderTest, main

EXAMPLES = ROOT / "examples"
DATA = EXAMPLES / "data"


class InMemory(FolderTest):
    def command(self, name):
        return [MOCHI, "run", EXAMPLES / f"{name}.mochi"]

    def output(self, name, *arguments, **options):
        done = self.execute(*self.command(name), *arguments, **options)
        self.assertNotIn("warning", done.stderr)
        return done.stdout

    def test_wc(self):
        self.write("a", "één two\n\nthree")
        self.assertEqual(self.output("wc", "a").split(), ["3", "3", "12", "a"])
        self.assertEqual(self.output("wc", "-l", "a", "a").split(), ["3", "a", "3", "a", "6", "total"])
        self.assertEqual(self.output("wc", "-w", stdin="a b\n").split(), ["2"])
        self.assertIn("-w, --words       Count words\n", self.output("wc", "--help"))
        self.output("wc", "--wrods", status=2)

    def test_sizes(self):
        for name, size in {"top/a/x": 1024, "top/a/b/y": 512, "top/c": 7, "top/d": 1}.items():
            self.write(name, "x" * size)
        self.assertEqual(self.output("sizes", "--top=2", "top"), "   1.5 KiB       2  a\n       7 B       1  c\n")

    def test_logs(self):
        report = self.output("logs", stdin=(DATA / "access.log").read_text())
        self.assertIn("2025-03-03 09:00      3 " + "#" * 40, report)
        self.assertTrue(report.endswith("Failures\n       2 404 /favicon.ico\n       1 500 /orders\n"), report)

    def test_sales(self):
        lines = self.output("sales", DATA / "sales.csv").splitlines()
        self.assertEqual(lines[1], "south       315     2,246.25   69.3%")
        self.assertEqual(lines[-1], "Total       560     3,240.75")

    def test_todo(self):
        self.output("todo", "add", "buy", "Bob's tea")
        self.output("todo", "add", "rest")
        self.output("todo", "done", "1")
        self.output("todo", "done", "9", status=2)
        self.assertEqual(self.output("todo"), "  2 [ ] rest\n")
        self.assertEqual(self.output("todo", "--all"), "  1 [x] buy Bob's tea\n  2 [ ] rest\n")

    def test_route(self):
        way = self.output("route", DATA / "roads.csv", "Paris", "Lisbon")
        self.assertEqual(way.split()[2::3], ["Paris", "Bordeaux", "Madrid", "Lisbon"])
        self.assertIn("1,900 km", way)
        self.output("route", DATA / "roads.csv", "Paris", "Oslo", status=1)

    def test_fractal(self):
        self.output("fractal", "-w", "30", "-o", "set.bmp")
        image = (self.folder / "set.bmp").read_bytes()
        self.assertEqual(struct.unpack_from("<2s4I4H", image), (b"BM", len(image), 0, 26, 12, 30, 20, 1, 24))
        self.assertEqual(len(image), 26 + 92 * 20)
        self.assertGreater(len(set(image[26:])), 10)


class Built(InMemory):
    def command(self, name):
        if not (self.folder / name).exists():
            self.mochi("build", EXAMPLES / f"{name}.mochi", "-o", name, env={"CFLAGS": "-O0"})
        return [self.folder / name]


if __name__ == "__main__":
    main()
