"""What goes wrong around a running program gives a defined result or a clear error, never a signal."""

import os
import pty
import resource
import select
import subprocess

import harness

ENDLESS_OUTPUT = 'while true { print("a line of output") }'

MANY_ALLOCATIONS = [
    """
    type Tree = Leaf | Node(left: Tree, name: string)
    var tree: Tree = Leaf
    var groups: map<string, list<int>> = {}
    for i in 0..9 {
      tree = Node(tree, repeat("é", i))
      groups["group number " + str(i % 5)] = range(0, i)
    }
    print(tree, groups, sort(split(upper(input()), " ")))
    """,
    """
    var loose: any = [1, 2]
    push(loose, {id: 1, name: "a long enough name"})
    var big: bigint = 3
    for i in 0..7 { big = big * big }
    try { try { print(loose[9]) } catch e { panic("after " + e) } } catch e { print(e.cause, big, loose) }
    """,
]


class Faults(harness.FolderTest):
    def start(self, text, limits=None, **options):
        def apply_limits():
            for name, value in (limits or {}).items():
                resource.setrlimit(name, (value, value))

        command = [harness.MOCHI, "run", self.write("main.mochi", text)]
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        child = subprocess.Popen(command, cwd=self.folder, preexec_fn=apply_limits, **options)  # noqa: PLW1509
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def outcome(self, text, stdin=b"", **options):
        child = self.start(text, **options)
        output, errors = child.communicate(stdin, timeout=harness.SECONDS)
        return child.returncode, (output or b"").decode(), errors.decode()

    def assert_exhausts(self, what, text, **options):
        status, output, errors = self.outcome('print("before")\n' + text, **options)
        self.assertEqual((status, output), (70, "before\n"), errors)
        self.assertRegex(errors, f"^error: out of {what}")

    def test_each_allocation_fails_in_turn(self):
        for text in MANY_ALLOCATIONS:
            status, whole, _ = self.outcome(text, b"some words to sort", env={"MOCHI_CHECK_HEAP": "1"})
            self.assertEqual(status, 0)
            for number in range(1, 1000):
                failing = {"MOCHI_FAIL_ALLOCATION": str(number)}
                status, output, errors = self.outcome(text, b"some words to sort", env=failing)
                if status == 0:
                    break
                self.assertEqual((status, errors.splitlines()[0]), (70, "error: out of memory"), number)
                self.assertTrue(whole.startswith(output))
            self.assertEqual(output, whole)
            self.assertGreater(number, 10)

    def test_huge_requests(self):
        for value in [
            'repeat("ab", 9223372036854775807)',
            'repeat("ab", 3000000000)',
            'padStart("a", 9223372036854775807, "xy")',
            "range(0, 1000000000000)",
            "range(-9223372036854775807, 9223372036854775807)",
            "str(pow(3 as bigint, 9223372036854775807))",
        ]:
            with self.subTest(value):
                self.assert_exhausts("memory", f"let huge = {value}\nprint(huge[len(args())])")

    def test_growth_under_a_memory_limit(self):
        for text in ["var xs = [0]\nwhile true { xs = xs + xs }", 'var s = "a"\nwhile true { s = s + s }']:
            self.assert_exhausts("memory", text, limits={resource.RLIMIT_AS: 200 << 20})

    def test_endless_recursion_cannot_be_caught(self):
        text = "fun down(n: int): int { return down(n + 1) % 7 }\ntry { print(down(0)) } catch e { print(e) }"
        self.assert_exhausts("stack", text, limits={resource.RLIMIT_AS: 200 << 20})

    def test_full_disk(self):
        for text in ['print("little")', ENDLESS_OUTPUT]:
            with open("/dev/full", "wb") as full:
                status, _, errors = self.outcome(text, stdout=full)
            self.assertEqual((status, errors), (1, "error: cannot write to standard output: No space left on device\n"))

    def test_closed_pipe(self):
        child = self.start(ENDLESS_OUTPUT)
        self.assertEqual(child.stdout.readline(), b"a line of output\n")
        child.stdout.close()
        self.assertEqual(child.stderr.read(), b"")
        self.assertEqual(child.wait(), 1)

    def test_failed_write_leaves_files_as_they_were(self):
        self.write("old.txt", "precious")
        text = """
        for path in ["old.txt", "new.txt"] { try { write_file(path, repeat("x", 5000)) } catch e { print(e.code, e) } }
        """
        _, output, _ = self.outcome(text, limits={resource.RLIMIT_FSIZE: 1000})
        self.assertEqual(output, "".join(f'-1 cannot write "{name}.txt": File too large\n' for name in ["old", "new"]))
        self.assertEqual(sorted(os.listdir(self.folder)), ["main.mochi", "old.txt"])
        self.assertEqual((self.folder / "old.txt").read_text(), "precious")

    def test_nul_does_not_shorten_a_path(self):
        text = 'print(file_exists("main.mochi\\x00x"))\ntry { read_file("main.mochi\\x00x") } catch e { print(e.code) }'
        self.assertEqual(self.outcome(text), (0, "false\n-1\n", ""))

    def test_invalid_utf8_and_nul_on_input(self):
        text = "for i in 0..5 {\nlet line = input()\nprint(len(line), [line])\n}"
        _, output, _ = self.outcome(text, b"a\0b\r\n\xff\xe6\x97!\n\nno end \xf0\x9f")
        self.assertEqual(output, '3 ["a\\x00b"]\n3 ["\ufffd\ufffd!"]\n0 [""]\n8 ["no end \ufffd"]\n0 [""]\n')

    def test_unreadable_input(self):
        folder = os.open(self.folder, os.O_RDONLY)
        self.addCleanup(os.close, folder)
        child = self.start("print(input())", stdin=folder)
        self.assertIn(b"main.mochi:1:7: error: cannot read standard input: Is a directory", child.stderr.read())
        self.assertEqual(child.wait(), 1)

    def test_line_of_100_megabytes(self):
        text = "let line = input()\nprint(len(line), line[-1], input())"
        self.assertEqual(self.outcome(text, b"x" * 100_000_000 + "é\nnext".encode()), (0, "100000001 é next\n", ""))

    def test_chains_a_million_deep(self):
        text = """
        type Chain = End | Link(rest: Chain, value: int)
        fun chain(innermost: int): Chain {
          var result = Link(End, innermost)
          for i in 1..1000000 { result = Link(result, 1) }
          return result
        }
        fun nest(): any {
          var result: any = 0
          for i in 0..1000000 { result = [result] }
          return result
        }
        let loose: any = chain(1)
        print(chain(1) == chain(1), loose == chain(2), loose < chain(2), chain(1) in {chain(1)}, len(str(loose)))
        print(nest() == nest(), nest() in {nest()}, len(str(nest())))
        """
        self.assertEqual(self.outcome(text), (0, "true false true true 9000003\ntrue true 2000001\n", ""))

    def test_prompt_arrives_before_the_wait_for_input(self):
        child = self.start('print("name?")\nprint("hello", input())')
        self.assertTrue(select.select([child.stdout], [], [], 20)[0])
        self.assertEqual(child.communicate(b"you\n")[0], b"name?\nhello you\n")

    def test_terminal_gets_each_line_at_once(self):
        ours, theirs = pty.openpty()
        for descriptor in (ours, theirs):
            self.addCleanup(os.close, descriptor)
        self.start('print("working")\nwhile true {}', stdout=theirs)
        received = b""
        while not received.endswith(b"\n") and select.select([ours], [], [], 20)[0]:
            received += os.read(ours, 100)
        self.assertEqual(received, b"working\r\n")


if __name__ == "__main__":
    harness.main()
