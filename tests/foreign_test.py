"""The foreign calls that need more than a fixture has: a Go toolchain, or a C library of the user's own."""

import shutil
import unittest

from harness import FolderTest, main

GO_PACKAGE = """package tally

import "fmt"

type Point struct{ X, Y int }

var total int

func Add(n int) int { total += n; fmt.Println("go has", total); return total }
func Flip(p Point) Point { return Point{p.Y, p.X} }
"""
GO_USER = """
import go "example.test/app/tally"
import go "strconv"
import go "strings" auto
import go "regexp"
import go "encoding/hex"
import go "fmt"
import go "math"

extern type Regexp
extern fun regexp.MustCompile(pattern: string): Regexp
extern fun regexp.Regexp.FindAllString(re: Regexp, text: string, most: int): list<string>
extern fun strconv.Atoi(text: string): int
extern fun tally.Flip(p: {X: int, Y: int}): {X: int, Y: int}

print("before")
print(tally.Add(1), tally.Add(2), tally.Flip({X: 1, Y: 2}).X, math.MaxInt32)
print(strings.Cut("a=b", "="), hex.EncodeToString("hi"), hex.DecodeString("6869"), fmt.Sprintf("%d %.1f", 1, 2.0))
let digits = regexp.MustCompile("[0-9]+")
print(regexp.Regexp.FindAllString(digits, "a1b22", -1), regexp.Regexp.FindAllString(digits, "", -1))
try { print(strconv.Atoi("x")) } catch e { print(e.code, e) }
try { print(tally.Add()) } catch e { print(e.code, e) }
try { regexp.MustCompile("(") } catch e { print(e.code, strconv.Atoi("7")) }
"""
GO_OUTPUT = """before
go has 1
go has 3
1 3 2 2147483647
["a", "b", true] 6869 [104, 105] 1 2.0
["1", "22"] []
-7 go: strconv.Atoi: strconv.Atoi: parsing "x": invalid syntax
-7 go: tally.Add: 0 arguments do not fit func(int) int
-7 7
"""
OFFLINE = {"GOPROXY": "off", "GOTOOLCHAIN": "local"}


@unittest.skipUnless(shutil.which("go"), "Go is not installed")
class Go(FolderTest):
    def test_one_process_serves_every_package(self):
        self.write("go.mod", "module example.test/app\n\ngo 1.18\n")
        self.write("tally/tally.go", GO_PACKAGE)
        self.write("main.mochi", GO_USER)
        (self.folder / "scratch").mkdir()
        done = self.mochi("run", "main.mochi", env={**OFFLINE, "TMPDIR": str(self.folder / "scratch")})
        self.assertEqual(done.stdout, GO_OUTPUT)
        self.assertEqual(list((self.folder / "scratch").iterdir()), [])

    def test_an_unknown_member_is_named(self):
        self.write("main.mochi", 'import go "strings"\nprint(strings.Shout("a"))')
        self.assertRegex(self.mochi("run", "main.mochi", env=OFFLINE, status=7).stderr, r"undefined: .*\.Shout")


class Python(FolderTest):
    def test_a_file_keeps_its_state_and_its_functions_pickle(self):
        for name in ("tools.py", "json.py", "odd-name.py"):
            source = "import pickle\nseen = []\ndef f(): pass\ndef check():\n seen.append(1)\n"
            self.write("lib/" + name, source + " return [pickle.loads(pickle.dumps(f)) is f, len(seen)]\n")
            self.write("main.mochi", f'import python "./lib/{name}" as lib\nlib.check()\nprint(lib.check())')
            self.assertEqual(self.mochi("run", "main.mochi").stdout, "[true, 2]\n")


class C(FolderTest):
    def test_a_library_beside_the_source(self):
        self.write(
            "mean.c",
            """
            double mean(double *xs, long n) { double s = 0; for (long i = 0; i < n; i++) s += xs[i]; return s / n; }
            _Bool is_negative(signed char n) { return n < 0; }
            void *nothing(void) { return 0; }
            """,
        )
        self.write(
            "app/main.mochi",
            """
            import c "./odd \\"name.so" as stats
            extern type Thing
            extern fun stats.mean(xs: list<float>, n: int): float
            extern fun stats.is_negative(n: int8): bool
            extern fun stats.nothing(): Thing
            print(stats.mean([1, 2.5], 2), stats.is_negative(-128), stats.is_negative(127))
            try { stats.nothing() } catch e { print(e.code) }
            """,
        )
        self.execute("cc", "-shared", "-fPIC", "mean.c", "-o", 'app/odd "name.so')
        self.assertEqual(self.mochi("run", "app/main.mochi").stdout, "1.75 true false\n-7\n")


if __name__ == "__main__":
    main()
