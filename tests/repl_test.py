"""The REPL, from a pipe and on a terminal. `make golden-repl` also loads every fixture into it."""

import os
import pty
import re
import select
import signal
import subprocess
import textwrap

from harness import MOCHI, SECONDS, FolderTest, main


class FromAPipe(FolderTest):
    def session(self, text, status=0):
        return self.mochi("repl", stdin=textwrap.dedent(text), status=status, env={"MOCHI_CHECK_HEAP": "1"})

    def assert_prints(self, text, *lines):
        done = self.session(text)
        self.assertEqual((done.stdout.splitlines(), done.stderr), (list(lines), ""))

    def test_values_are_shown_and_statements_run_once(self):
        self.assert_prints('print("once")\nlet x = 20\nx + 1\n[x, x]\nx', "once", "21", "[20, 20]", "20")

    def test_an_entry_goes_on_until_it_is_whole(self):
        self.assert_prints(
            '''
            fun twice(n: int): int {

              return n * 2 // )
            }
            from n in [1, 2]
              select twice(n)
            type Shape =
              Dot
              | Box(side: int)
            Box(1) == Dot
            len("""(

            """)
            ''',
            *("[2, 4]", "false", "3"),
        )

    def test_names_may_be_declared_again(self):
        self.assert_prints(
            """
            let x = 1
            fun old(): int => x
            let x = str(x) + "!"
            type P { a: int }
            let p: any = P { a: 1 }
            type P { b: string }
            fun new(): string => x
            print(old(), new(), p is P, P { b: x }.b, p.a)
            """,
            "1 1! false 1! 1",
        )

    def test_later_entries_widen_types(self):
        self.assert_prints(
            'var xs = []\npush(xs, 1)\n:type xs\npush(xs, "a")\n:type xs\nxs\nvar m = {}\nm["k"] = [2.5]\nm',
            *("list<int>", "list<any>", '[1, "a"]', '{"k": [2.5]}'),
        )

    def test_a_type_that_a_function_value_relies_on_stays(self):
        done = self.session('var xs = [1]\nlet size = fun(): int => len(xs)\npush(xs, "a")\npush(xs, 2)\nsize()')
        self.assertIn("`xs` would become a `list<any>`", done.stderr)
        self.assertEqual(done.stdout, "2\n")

    def test_function_values_meet_code_from_other_entries(self):
        self.assert_prints(
            """
            var calls = 0
            let apply = fun(f: fun(list<int>), xs: list<int>) { calls += 1; f(xs); print(calls) }
            var xs = [1]
            apply(fun(ys: list<int>) { push(ys, 2); calls += 10 }, xs)
            xs
            let risky = fun(n: int): int => [str(n), "a string on the heap"][n].len()
            try { print(risky(5)) } catch e { print(e.code) }
            let loose: any = risky
            loose(1)
            """,
            *("11", "[1, 2]", "-4", "20"),
        )

    def test_tables_meet_code_from_other_entries(self):
        self.assert_prints(
            """
            type Key { a: int, b: string }
            type Side = Left | Right
            let keyed = {Key { a: 2, b: "x" }: Left, Key { a: 1, b: "y" }: Right}
            let sides = {(Right): 1, (Left): 2}
            sides[keyed[Key { a: 1, b: "y" }]]
            from key in keyed select key.a
            """,
            *("1", "[2, 1]"),
        )

    def test_rules_streams_agents_and_tasks(self):
        self.assert_prints(
            """
            fact edge(1, 2)
            rule path(x, y) :- edge(x, y)
            len(query path(1, y))
            fact edge(2, 3)
            rule path(x, z) :- edge(x, y), path(y, z)
            len(query path(1, y))
            stream Tick { n: int }
            agent Counter { var seen: int = 0; on Tick as t { seen += t.n }; intent total(): int { return seen } }
            let counter = Counter {}
            emit Tick { n: 5 }
            counter.total()
            let line: chan<list<int>> = make_chan(0)
            let waiting: any = async recv(line)
            send(line, [7])
            await (waiting as future<list<int>>)
            test "sees the session" { expect counter.total() == 5 }
            """,
            *("1", "2", "5", "[7]", "ok   sees the session", "1 passed, 0 failed"),
        )

    def test_an_entry_that_fails_changes_nothing(self):
        done = self.session(
            """
            var xs = [1]
            let at = fun(i: int): int => xs[i]
            push(xs, 2); print("seen"); let lost = at(9)
            fun down(n: int): int => 1 + down(n + 1)
            down(0)
            lost
            let = 3
            :nothing
            xs
            """
        )
        self.assertEqual(done.stdout, "seen\n[1]\n")
        errors = re.findall(r"(?m)^(.*)error: (\w+)", done.stderr)
        self.assertEqual([word for _, word in errors], ["index", "out", "unknown", "expected", "there"])
        self.assertEqual(errors[0][0], "<entry 2>:1:30: ")

    def test_waiting_tasks_end_with_a_failure(self):
        done = self.session(
            """
            let line: chan<int> = make_chan(0)
            let first = async recv(line)
            panic("oh")
            let second = async recv(line)
            send(line, 4)
            await second
            import "std/os"; os.exit(0)
            """
        )
        self.assertEqual(done.stdout, "4\n")
        self.assertIn("the tasks that were waiting have ended", done.stderr)

    def test_a_warning_is_shown_once(self):
        self.assertEqual(self.session("let n = 1\nfun f() { n == 2 }\nn\nn").stderr.count("warning"), 1)

    def test_the_program_shares_the_input_and_may_end_the_session(self):
        done = self.session('let name = input()\nAda\nname\nimport "std/os"\nos.exit(3)\n4', status=3)
        self.assertEqual(done.stdout, "Ada\n")

    def test_type_runs_nothing(self):
        self.assert_prints(
            'fun f(): list<string> { print("ran"); return [] }\n:type f()\n:t f()[0]', "list<string>", "string"
        )

    def test_loading_again_sees_changed_files(self):
        self.write("a b/main.mochi", 'import "./lib"\nfun answer(): int => lib.value\n')
        self.write("a b/lib.mochi", 'print("lib")\nexport let value = 1\n')
        self.assert_prints(
            """
            :load a b/main.mochi
            :load "a b/main.mochi"
            let old = answer
            write_file("a b/lib.mochi", "export let value = 2")
            answer()
            :load a b/main.mochi
            import "std/fs"
            fs.remove("a b/lib.mochi")
            print(old(), answer())
            """,
            *("lib", "1", "1 2"),
        )


class OnATerminal(FolderTest):
    def start(self, *arguments):
        self.pid, self.terminal = pty.fork()
        if not self.pid:
            os.chdir(self.folder)
            settings = {"HOME": str(self.folder), "XDG_STATE_HOME": "", "TERM": "xterm", "LC_ALL": "C"}
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            os.execve(MOCHI, [MOCHI, *arguments], {**os.environ, **settings})
        self.addCleanup(os.close, self.terminal)
        self.unread = ""
        self.expect(":help.*>>> ")

    def expect(self, pattern):
        while not (found := re.search(pattern, self.unread, re.DOTALL)):
            self.assertTrue(select.select([self.terminal], [], [], SECONDS)[0], f"no {pattern!r} in {self.unread!r}")
            self.unread += os.read(self.terminal, 4096).decode(errors="replace")
        self.unread = self.unread[found.end() :]

    def type(self, keys, pattern=">>> "):
        os.write(self.terminal, keys.encode())
        self.expect(pattern)

    def end(self):
        self.type(":quit\r", "quit")
        self.assertEqual(os.waitpid(self.pid, 0)[1], 0)

    def test_editing_and_history(self):
        self.start()
        self.type('len("é")\x01100 + \r', r"\n101\r\n>>> ")
        self.type("[1,\r", r"\.\.\. ")
        self.type("2]\r", r"\[1, 2\]\r\n>>> ")
        self.end()
        self.start("repl")
        self.type("\x1b[A" * 4 + "\r", r"\n101\r\n>>> ")
        self.end()

    def test_completion(self):
        self.write("script.mochi", "let loaded = 8\n")
        self.start()
        self.type("let visitor = {surname: 7, surplus: 1}\r")
        self.type("print(visi\t.su\t\t", r"surname +surplus")
        self.type("n\t)\r", r"\n7\r\n>>> ")
        self.type(":l\t scr\t\r")
        self.type("loaded\r", r"\n8\r\n>>> ")
        self.end()

    def test_interrupts(self):
        self.start()
        self.type("var n = 1\r")
        self.type('n = 2; print("be" + "gun"); while true {}\r', "begun")
        self.type("\x03", "interrupted.*>>> ")
        self.type("fun f() {\r", r"\.\.\. ")
        self.type("half a line", "line")
        # An interrupt that comes just before the editor waits again does not wake it, so a user presses again.
        for _ in range(SECONDS):
            os.write(self.terminal, b"\x03")
            while ">>> " not in self.unread and select.select([self.terminal], [], [], 1)[0]:
                self.unread += os.read(self.terminal, 4096).decode(errors="replace")
            if ">>> " in self.unread:
                break
        self.expect(">>> ")
        self.type("n + 40\r", r"\n41\r\n>>> ")
        self.end()

    def test_no_process_outlives_the_session(self):
        with subprocess.Popen([MOCHI, "repl"], stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as repl:
            repl.stdin.write('eprint("begun"); while true {}\n')
            repl.stdin.flush()
            self.assertEqual(repl.stderr.readline(), "begun\n")
            repl.send_signal(signal.SIGKILL)
            self.assertEqual(repl.communicate(timeout=SECONDS)[1], "")


if __name__ == "__main__":
    main()
