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


class TypeScript(FolderTest):
    def test_a_module_with_types_classes_and_promises(self):
        self.write("lib/unit.ts", "export const unit: string = 'cm';\n")
        self.write(
            "lib/shapes.ts",
            "import { unit } from './unit';\n"
            "interface Size { w: number; h: number }\n"
            "export const label = `in ${unit}`;\n"
            "export async function area(s: Size): Promise<number> { console.log('measuring'); return s.w * s.h; }\n"
            "export function fail(): never { throw new RangeError('too wide'); }\n"
            "export class Tally { n = 0; add(k: number): number { return this.n += k; } }\n",
        )
        self.write(
            "main.mochi",
            'import typescript "./lib/shapes.ts" as shapes\nimport typescript "node:path" as path\n'
            "extern type Tally\nextern fun shapes.area(size: {w: int, h: int}): int\n"
            "extern fun shapes.Tally(): Tally\nextern fun Tally.add(k: int): int\n"
            'print("first")\nlet tally = shapes.Tally()\n'
            'print(shapes.area({w: 2, h: 3}), shapes.label, tally.add(2), tally.add(3), path.extname("a.txt"))\n'
            "try { shapes.fail() } catch e { print(e.code, e.message) }\n",
        )
        lines = ["first", "measuring", "6 in cm 2 5 .txt", "-7 typescript: shapes.fail: RangeError: too wide"]
        self.assertEqual(self.mochi("run", "main.mochi").stdout.splitlines(), lines)


class Companions(FolderTest):
    def test_each_language_has_its_own(self):
        self.write(
            "app/main.py",
            "import json, sys\nfor line in sys.stdin:\n    asked = json.loads(line)\n"
            "    print(json.dumps({'result': asked['args'][::-1]}"
            " if asked['fn'] == 'flip' else {'error': 'no such'}))\n",
        )
        self.write(
            "app/main.js",
            "let calls = 0;\nrequire('readline').createInterface({ input: process.stdin })\n"
            "  .on('line', () => console.log(JSON.stringify({ result: ++calls })));\n",
        )
        self.write(
            "app/main.go",
            'package main\nimport ("bufio"; "fmt"; "os")\nfunc main() {\n'
            "for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {\n"
            'fmt.Printf("{\\"result\\": %q}\\n", lines.Text()) } }\n',
        )
        self.write(
            "app/main.mochi",
            "extern python fun flip(a: string, b: string): list<string>\nextern python fun absent()\n"
            "extern js fun count(): int\nextern go fun echo(n: float): string\n"
            'print(flip("a\\nb", "é"), count(), count(), echo(1.5))\n'
            "try { absent() } catch e { print(e.code, e.message) }\n",
        )
        lines = ['["é", "a\\nb"] 1 2 {"fn":"echo","args":[1.5]}', "-7 python: absent: no such"]
        self.assertEqual(self.mochi("run", "app/main.mochi").stdout.splitlines(), lines)


class C(FolderTest):
    def test_a_c_file_of_the_same_stem(self):
        self.write("twice.h", "#define FACTOR 2\n")
        self.write(
            "calc.c",
            '#include <stdio.h>\n#include "twice.h"\nlong long calls;\n'
            'int twice(int n, const char *who) { calls++; printf("%s asks\\n", who); return FACTOR * n; }\n',
        )
        declarations = "extern fun twice(n: int32, who: string): int32\nextern let calls: int\n"
        self.write(
            "calc.mochi", declarations + 'print(twice(4, "Ada"), calls)\ntest "t" { expect twice(1, "") == 2 }\n'
        )
        self.assertEqual(self.mochi("run", "calc.mochi").stdout, "Ada asks\n8 1\n")
        self.assertIn("1 passed", self.mochi("test", "calc.mochi").stdout)
        self.mochi("build", "calc.mochi")
        self.assertEqual(self.execute("./calc").stdout, "Ada asks\n8 1\n")
        self.assertIn("source file", self.mochi("build", "--emit=c", "calc.mochi", "-o", "calc.c", status=1).stderr)
        for text, complaint in ("long long calls;\n", "twice"), ("int twice(\n", "calc.c:1"):
            self.write("calc.c", text)
            for command in "run", "build":
                errors = self.mochi(command, "calc.mochi", status=1).stderr
                self.assertIn(complaint, errors)
                self.assertNotIn("bug", errors)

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
