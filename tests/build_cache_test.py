"""The cache of builds never changes a result: when it is warm, damaged, shared, full or not to be had."""

import os
import subprocess

from harness import MOCHI, FolderTest, main

FUNCTIONS = 60
FUNCTION = """
fun work{n}(size: int): int {{
  var seen: map<string, list<int>> = {{}}
  for i in 0..size {{
    let key = "key " + str(i % {n})
    seen[key] = append(seen[key] ?? [], i)
  }}
  return sum(from key in seen select len(seen[key])) + {n}
}}
total += work{n}(len(args()) + 2)
"""
PROGRAM = "var total = 0\n" + "".join(FUNCTION.format(n=n + 1) for n in range(FUNCTIONS)) + "print(total)\n"
TOTAL = sum(n + 3 for n in range(FUNCTIONS))


class Cache(FolderTest):
    def setUp(self):
        super().setUp()
        self.write("main.mochi", PROGRAM)
        self.write("hello.mochi", 'print("hello")\n')
        self.environment = {"XDG_CACHE_HOME": str(self.folder / "cache"), "CFLAGS": "-O0"}

    def entries(self):
        return sorted((self.folder / "cache/mochi").glob("*.o"))

    def compilations(self, source="main.mochi", output=f"{TOTAL}\n", **environment):
        """Build and run the program, and count the units that were compiled."""
        done = self.mochi("build", "-v", source, "-o", "out", env={**self.environment, **environment})
        self.assertEqual(self.execute("./out").stdout, output)
        return done.stderr.count(" -c -o ")

    def test_only_what_changed_is_compiled_again(self):
        cold = self.compilations()
        self.assertGreater(cold, 3)
        first = (self.folder / "out").read_bytes()
        self.assertEqual(self.compilations(), 0)
        self.assertEqual((self.folder / "out").read_bytes(), first)
        self.write("main.mochi", PROGRAM.replace(")) + 30\n", ")) + 1030\n"))
        self.assertEqual(self.compilations(output=f"{TOTAL + 1000}\n"), 1)
        self.assertEqual(self.compilations(output=f"{TOTAL + 1000}\n", CFLAGS="-O0 -DOTHER"), cold)

    def test_damaged_entries_are_not_used(self):
        cold = self.compilations()
        for index, entry in enumerate(self.entries()):
            content = entry.read_bytes()
            entry.write_bytes([b"", content[:-40], content[:200] + b"damaged" + content[207:]][index % 3])
        self.assertEqual(self.compilations(), cold)
        self.assertEqual(self.compilations(), 0)

    def test_builds_at_the_same_time(self):
        environment = {**os.environ, **self.environment}
        commands = [[MOCHI, "build", "main.mochi", "-o", f"out{n}"] for n in range(3)] + [[MOCHI, "clean"]]
        builds = [subprocess.Popen(c, cwd=self.folder, env=environment, stdout=subprocess.DEVNULL) for c in commands]
        self.assertEqual([build.wait() for build in builds], [0] * len(builds))
        self.assertEqual({self.execute(f"./out{n}").stdout for n in range(3)}, {f"{TOTAL}\n"})

    def test_a_cache_that_cannot_be_written(self):
        self.write("cache", "a file stands where the folder should")
        for _ in range(2):
            self.assertEqual(self.compilations("hello.mochi", "hello\n"), 1)

    def test_the_least_recently_used_go_first(self):
        self.compilations("hello.mochi", "hello\n")
        old = self.folder / "cache/mochi/old.o"
        with open(old, "wb") as file:
            file.truncate(256 << 20)
        os.utime(old, (0, 0))
        self.write("other.mochi", "print(1)\n")
        self.compilations("other.mochi", "1\n")
        self.assertFalse(old.exists())
        self.assertEqual(self.compilations("hello.mochi", "hello\n"), 0)

    def test_clean_keeps_the_replies_of_models(self):
        self.compilations("hello.mochi", "hello\n")
        reply = self.write("cache/mochi/llm/reply.json", "{}")
        self.assertTrue(self.entries())
        self.mochi("clean", env=self.environment)
        self.assertEqual(self.entries(), [])
        self.assertTrue(reply.exists())

    def test_run_writes_no_file_unless_it_is_native(self):
        self.write("sum.mochi", "print(args(), input())\nprint(9223372036854775806 + len(args()))\n")
        for options in [], ["--native"]:
            self.assertFalse((self.folder / "cache").exists())
            done = self.mochi("run", *options, "sum.mochi", "a", "b c", stdin="line\n", env=self.environment, status=6)
            self.assertEqual(done.stdout, '["a", "b c"] line\n')
            self.assertIn("sum.mochi:2", done.stderr)
        self.assertTrue(self.entries())


if __name__ == "__main__":
    main()
