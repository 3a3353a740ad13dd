"""The servers and the editors' files, with the programs and libraries that users connect to them."""

import json
import os
import shutil

from harness import MOCHI, ROOT, FolderTest, main

CLIENTS = ROOT / "tests/clients"
GRAMMAR = ROOT / "compiler/syntax/grammar"


class Editors(FolderTest):
    def test_neovim_set_up_as_the_manual_says(self):
        config = self.folder / "config/nvim"
        for folder in "plugin", "parser":
            (config / folder).mkdir(parents=True)
        shutil.copy(ROOT / "editors/neovim/mochi.lua", config / "plugin")
        shutil.copytree(GRAMMAR / "queries", config / "queries/mochi")
        self.execute("cc", "-shared", "-fPIC", *GRAMMAR.glob("src/*.c"), "-o", config / "parser/mochi.so")
        self.write("my work/main.mochi", '// The sum.\nlet total = 1.5\nprint("😀é", totl)\n')
        homes = {f"XDG_{kind}_HOME": str(self.folder / kind.lower()) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
        self.execute(
            *("nvim", "--headless", "-n", "main.mochi", "-S", CLIENTS / "neovim.lua"),
            env={**homes, "PATH": f"{os.path.dirname(MOCHI)}:{os.environ['PATH']}"},
            cwd="my work",
        )
        seen = json.loads((self.folder / "my work/seen.json").read_text())
        self.assertNotIn("failure", seen, seen)
        self.assertEqual((seen["filetype"], seen["is_highlighted"], seen["complaint"]), ("mochi", True, ""))
        self.assertEqual(seen["diagnostic"][:2], [2, len('print("😀é", '.encode())])
        self.assertIn("unknown name `totl`", seen["diagnostic"][2])
        self.assertRegex(seen["hover"], r"(?s)total: float.*The sum\.")
        self.assertEqual(seen["text"], '// The sum.\nlet amount = 1.5\nprint("😀é", amount)')

    def test_the_library_of_vs_code(self):
        seen = json.loads(self.execute("node", CLIENTS / "jsonrpc.cjs", env={"MOCHI": MOCHI}).stdout)
        self.assertEqual(seen, {"isSameUri": True, "first": "city", "unknown": -32601, "status": 0})

    def test_highlighting_in_vs_code(self):
        text = 'let from = 0x1F // note\nlet p: Point = from r in rows where r.take select f("""a\nif""", none)'
        scopes = json.loads(self.execute("node", CLIENTS / "textmate.cjs", stdin=text).stdout)
        for token, scope in (
            ("from", "source"),
            ("from", "keyword.other"),
            ("0x1F", "constant.numeric"),
            ("// note", "comment.line"),
            ("Point", "entity.name.type"),
            ("take", "variable.other.property"),
            ("f", "entity.name.function"),
            ("if", "string.quoted.triple"),
            ("none", "constant.language"),
        ):
            self.assertIn([token, f"{scope}.mochi"], scopes)


class Assistants(FolderTest):
    def call(self, *calls):
        seen = json.loads(
            self.execute("node", CLIENTS / "mcp.cjs", stdin=json.dumps(calls), env={"MOCHI": MOCHI}).stdout
        )
        self.assertEqual(seen["tools"], ["check", "run", "reference"])
        return seen["results"]

    def test_checking_runs_nothing(self):
        self.write("app/main.mochi", 'write_file("ran", "")\n')
        sound, wrong = self.call(
            {"name": "check", "arguments": {"path": "app"}}, {"name": "check", "arguments": {"source": "print(x)"}}
        )
        self.assertEqual(sound, [False, "No errors or warnings.\n"])
        self.assertFalse((self.folder / "ran").exists())
        self.assertTrue(wrong[0])
        self.assertIn("program.mochi:1:7: error: unknown name `x`", wrong[1])

    def test_running(self):
        echo, failed, flood = self.call(
            {"name": "run", "arguments": {"source": "print(input(), args())", "input": "é\n", "args": ["a b"]}},
            {"name": "run", "arguments": {"source": "print(1)\nprint([1][len(args()) + 1])"}},
            {"name": "run", "arguments": {"source": 'for i in 0..100000 { print("é", i) }'}},
        )
        self.assertEqual(echo, [False, 'é ["a b"]\n'])
        self.assertTrue(failed[0])
        self.assertRegex(failed[1], r"(?s)^1\n\[standard error\]\n.*\[exit status 4\]\n$")
        self.assertRegex(flood[1], r"\n\[\d+ more bytes are left out\]\n$")

    def test_a_program_that_does_not_end_is_stopped(self):
        endless = 'print("begun")\nwhile true {}'
        limited, cancelled, after = self.call(
            {"name": "run", "arguments": {"source": endless, "seconds": 1}},
            {"name": "run", "arguments": {"source": endless, "seconds": 600}, "timeout": 200},
            {"name": "run", "arguments": {"source": "print(2)"}},
        )
        self.assertEqual(limited, [True, "begun\n[stopped at the time limit of 1 s]\n"])
        self.assertEqual((cancelled, after), (-32001, [False, "2\n"]))

    def test_reference_and_wrong_calls(self):
        page, near, empty, unknown = self.call(
            {"name": "reference", "arguments": {"name": "std/fs"}},
            {"name": "reference", "arguments": {"name": "formt"}},
            {"name": "run", "arguments": {}},
            {"name": "format", "arguments": {}},
        )
        self.assertIn("fun walk(", page[1])
        self.assertIn("Did you mean `format`?", near[1])
        self.assertEqual((empty[0], unknown), (True, -32602))


if __name__ == "__main__":
    main()
