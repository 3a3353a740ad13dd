"""The language server: what each request answers, and that nothing a client does can end it."""

import os
import random
import signal

from harness import ROOT, FolderTest, main
from lsp_client import CURSOR, Client, covered, edited, framed, position_of

WHOLE = {"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}}
PEOPLE = """// Somebody on the payroll.
type Person {
  name: string
  // In whole years.
  age: int
  fun greeting(): string { return "hi " + name }
}
type Shape = Circle(radius: float) | Square(side: float)
let people = [Person { name: "Ann", age: 30 }]
"""
GEOMETRY = """package geometry

// The area of a rectangle.
export fun area(width: int, height: int): int { return width * height }
fun hidden(): int { return 1 }
"""


class ServerTest(FolderTest):
    def setUp(self):
        super().setUp()
        self.client = self.start()

    def start(self, **options):
        client = Client(self.folder, **options)
        self.addCleanup(client.end)
        return client

    def ask(self, method, text, name="a.mochi", **more):
        return self.client.ask(f"textDocument/{method}", {**self.client.show(name, text), **more})

    def diagnose(self, text, name="a.mochi"):
        self.client.show(name, text)
        return self.client.diagnostics(name)

    def hover(self, text):
        return self.ask("hover", text)["contents"]["value"]

    def offered(self, text):
        return [item["label"] for item in self.ask("completion", text)]


class Diagnostics(ServerTest):
    def test_they_follow_unsaved_edits(self):
        self.write("a.mochi", "print(1)\n")
        text = 'let n: int = "x"\nprint(n)\n'
        [error] = self.diagnose(text)
        self.assertEqual((error["severity"], covered(text, error["range"])), (1, '"x"'))
        self.client.change("a.mochi", {"range": error["range"], "text": "7"})
        self.assertEqual(self.client.diagnostics("a.mochi"), [])

    def test_an_edit_of_a_package_reaches_its_importer(self):
        self.write("geometry/area.mochi", GEOMETRY)
        self.assertEqual(self.diagnose('import "./geometry"\nprint(geometry.area(2, 3))\n'), [])
        self.client.show("geometry/area.mochi", GEOMETRY.replace("fun area", "fun size"))
        [error] = self.client.diagnostics("a.mochi")
        self.assertIn("area", error["message"])

    def test_files_of_one_package_see_each_other(self):
        self.write("app/main.mochi", "print(helper())\n")
        self.write("app/helper.mochi", "fun helper(): int { return 1 }\n")
        self.assertEqual(self.diagnose("print(helper() + 1)\n", "app/main.mochi"), [])

    def test_programs_that_share_a_folder_do_not(self):
        self.write("b.mochi", "fun f(): int { return 1 }\nprint(f())\n")
        self.write("a.mochi", "")
        self.assertEqual(self.diagnose("fun f(): int { return 2 }\nprint(f())\n"), [])

    def test_a_text_without_a_file(self):
        self.assertIn("nope", self.diagnose("print(nope)\n", "untitled:Untitled-1")[0]["message"])

    def test_fixes_are_code_actions(self):
        for broken, mended in [
            ("let total = 1\nprint(totl)\n", "let total = 1\nprint(total)\n"),
            ("let n = 1\nn = 2\nprint(n)\n", "var n = 1\nn = 2\nprint(n)\n"),
            (PEOPLE + "print(people[0].nmae)\n", PEOPLE + "print(people[0].name)\n"),
            ("print(1)\nif true and false { print(2) }\n", "print(1)\nif true && false { print(2) }\n"),
        ]:
            with self.subTest(broken):
                actions = self.ask("codeAction", broken, range=WHOLE, context={"diagnostics": []})
                [edits] = actions[0]["edit"]["changes"].values()
                self.assertEqual(edited(broken, edits), mended)

    def test_nothing_is_run(self):
        self.assertEqual(self.diagnose('import "std/fs"\nfs.mkdir("made")\nwhile true {}\n'), [])
        self.assertFalse((self.folder / "made").exists())


class Reading(ServerTest):
    def test_hover_shows_the_type_and_the_comment(self):
        self.write("geometry/area.mochi", GEOMETRY)
        for text, *wanted in [
            (PEOPLE + "let ag‸es = from p in people select p.age\n", "ages: list<int>"),
            (PEOPLE + "print(people[0].a‸ge)\n", "age: int", "In whole years."),
            (PEOPLE + "let p: Per‸son = people[0]\n", "type Person", "Somebody on the payroll."),
            (PEOPLE + "print(from ‸p in people select p.age)\n", "p: Person"),
            (PEOPLE + "print(people[0].gree‸ting())\n", "greeting(): string"),
            ('import "./geometry"\nprint(geometry.ar‸ea(1, 2))\n', "area(width: int, height: int): int", "rectangle"),
            ('import "std/fs"\nprint(fs.wa‸lk("."))\n', "walk(", "sorted"),
            ('print(le‸n("a"))\n', "fun len(", "How many"),
            ('print(up‸per("a"))\n', "fun upper(", "string"),
        ]:
            with self.subTest(text.removeprefix(PEOPLE)):
                shown = self.hover(text)
                for part in wanted:
                    self.assertIn(part, shown)

    def test_definitions(self):
        self.write("geometry/area.mochi", GEOMETRY)
        place = self.ask("definition", 'import "./geometry"\nprint(geometry.ar‸ea(1, 2))\n')
        self.assertEqual(place["uri"], self.client.uri("geometry/area.mochi"))
        self.assertEqual(covered(GEOMETRY, place["range"]), "area")
        text = "let x = 1\nfun f(x: int): int {\n  return ‸x\n}\n"
        self.assertEqual(self.ask("definition", text)["range"]["start"], {"line": 1, "character": 6})

    def test_a_definition_in_the_library_can_be_opened(self):
        place = self.ask("definition", 'import "std/fs"\nprint(fs.wa‸lk("."))\n')
        with open(place["uri"].removeprefix("file://"), encoding="utf-8") as file:
            self.assertEqual(covered(file.read(), place["range"]), "walk")

    def test_references_reach_files_that_are_not_open(self):
        self.write("geometry/area.mochi", GEOMETRY)
        self.write("user.mochi", 'import "./geometry"\nprint(geometry.area(1, 2), geometry.area(3, 4))\n')
        text = GEOMETRY.replace("fun area", "fun ar‸ea")
        places = self.ask("references", text, "geometry/area.mochi", context={"includeDeclaration": False})
        self.assertEqual([place["uri"] for place in places], [self.client.uri("user.mochi")] * 2)

    def test_symbols(self):
        self.client = self.start(
            capabilities={"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}
        )
        symbols = self.ask("documentSymbol", PEOPLE)
        tree = {symbol["name"]: [child["name"] for child in symbol.get("children", [])] for symbol in symbols}
        self.assertEqual(tree, {"Person": ["name", "age", "greeting"], "Shape": ["Circle", "Square"], "people": []})
        self.write("geometry/area.mochi", GEOMETRY)
        self.assertEqual(
            [symbol["name"] for symbol in self.client.ask("workspace/symbol", {"query": "hidd"})], ["hidden"]
        )

    def test_signature_help_in_an_unclosed_call(self):
        found = self.ask("signatureHelp", "fun area(w: int, h: int): int { return w * h }\nprint(area(max(1, 2), ‸\n")
        self.assertIn("area(w: int, h: int)", found["signatures"][0]["label"])
        self.assertEqual(found["activeParameter"], 1)

    def test_inlay_hints_show_types_and_changed_arguments(self):
        text = (
            "fun grow(from_: list<int>, into: list<int>) { into.push(len(from_)) }\n"
            "var sizes = [1]\nlet ratio = len(sizes) * 0.5\ngrow([2], sizes)\nprint(ratio)\n"
        )
        hints = self.ask("inlayHint", text, range=WHOLE)
        edits = [{"range": {"start": h["position"], "end": h["position"]}, "newText": f"«{h['label']}»"} for h in hints]
        shown = edited(text, edits)
        self.assertIn("ratio«: float» =", shown)
        self.assertIn("grow([2], «changes»sizes)", shown)


class Writing(ServerTest):
    def test_completion(self):
        self.write("geometry/area.mochi", GEOMETRY)
        for text, wanted, unwanted in [
            (PEOPLE + "fun f(row: Person) {\n  print(str(row.‸\n", {"name", "age", "greeting"}, {"people"}),
            (PEOPLE + "fun f(row: Person) {\n  if row.‸\nfun g() {}\n", {"name"}, {"g"}),
            (PEOPLE + "let q = from p in people where p.‸", {"name", "age"}, {"radius"}),
            (PEOPLE + "let q = from p in people group by p.age into g select g.‸\n", {"key"}, {"radius"}),
            (PEOPLE + "let q = from p in people select {n: p.name}\nfor r in q { print(r.‸) }\n", {"n"}, {"age"}),
            (PEOPLE + "fun f(s: Shape): int {\n  return match s {\n    Ci‸\n", {"Circle", "Square"}, set()),
            (
                PEOPLE + "fun f(size: int) {\n  let near = 1\n  pe‸\n  let later = 2\n}\n",
                {"near", "size", "people", "print"},
                {"later"},
            ),
            (PEOPLE + 'let p = Person { name: "x", ‸ }\n', {"age"}, set()),
            (PEOPLE + "let p: ‸\n", {"Person", "int"}, {"people"}),
            (PEOPLE + "people.‸\n", {"push", "map"}, {"upper"}),
            ('import "./geometry"\ngeometry.‸\n', {"area"}, {"hidden"}),
            ('import "std/‸', {"std/fs", "std/regex"}, set()),
            ('import "./‸"\n', {"./geometry"}, {"std/fs"}),
            ("// a comment ‸\n", set(), {"print"}),
        ]:
            with self.subTest(text.removeprefix(PEOPLE)):
                names = set(self.offered(text))
                self.assertEqual(wanted - names, set())
                self.assertEqual(unwanted & names, set())

    def test_rename_keeps_the_meaning(self):
        for before, after in [
            (
                "let ‸x = 1\nfun f(x: int): int { return x }\nprint(f(x))\n",
                "let z = 1\nfun f(x: int): int { return x }\nprint(f(z))\n",
            ),
            ("fun f(‸x: int): int { return x }\nprint(f(x: 1))\n", "fun f(z: int): int { return z }\nprint(f(z: 1))\n"),
            (
                "type P { ‸x: int }\nlet p = P { x: 1 }\nprint(match p { P { x } => x + p.x })\n",
                "type P { z: int }\nlet p = P { z: 1 }\nprint(match p { P { z: x } => x + p.z })\n",
            ),
            ('let ‸x = 1\nprint(format("{x:3} x"))\n', 'let z = 1\nprint(format("{z:3} x"))\n'),
        ]:
            with self.subTest(before):
                [edits] = self.ask("rename", before, newName="z")["changes"].values()
                self.assertEqual(edited(before.replace(CURSOR, ""), edits), after)

    def test_rename_across_packages(self):
        self.write("geometry/area.mochi", GEOMETRY)
        changes = self.ask("rename", 'import "./geometry"\nprint(geometry.ar‸ea(1, 2))\n', newName="size")["changes"]
        renamed = edited(GEOMETRY, changes[self.client.uri("geometry/area.mochi")])
        self.assertEqual(renamed, GEOMETRY.replace("fun area", "fun size"))
        self.assertEqual(len(changes), 2)

    def test_a_rename_that_would_break_the_program_is_refused(self):
        for text, name in [
            ("let ‸x = 1\nprint(x)\n", "while"),
            ("let ‸x = 1\nprint(x)\n", "two words"),
            ("let ‸x = 1\nfun f(y: int): int { return x + y }\n", "y"),
            ('print(le‸n("a"))\n', "size"),
        ]:
            with self.subTest(name):
                request = {**self.client.show("a.mochi", text), "newName": name}
                self.assertIn("error", self.client.call("textDocument/rename", request))

    def test_formatting(self):
        text = "let  x=1\nprint( x )\n"
        self.assertEqual(edited(text, self.ask("formatting", text)), "let x = 1\nprint(x)\n")
        self.assertFalse(self.ask("formatting", "print( x\n"))


class Protocol(ServerTest):
    def test_columns_are_utf16_unless_agreed_otherwise(self):
        text = 'print("é😀", nope)\r\n'
        for offer, encoding in [([], "utf-16-le"), (["utf-8", "utf-16"], "utf-8"), (["utf-32"], "utf-32-le")]:
            with self.subTest(encoding):
                self.client = self.start(capabilities={"general": {"positionEncodings": offer}})
                [error] = self.diagnose(text)
                self.assertEqual(error["range"]["start"], position_of(text, text.index("nope"), encoding))
                self.client.change("a.mochi", {"range": error["range"], "text": "1"})
                self.assertEqual(self.client.diagnostics("a.mochi"), [])

    def test_addresses_are_escaped(self):
        self.write("my é#%/geometry/area.mochi", GEOMETRY)
        place = self.ask("definition", 'import "./geometry"\nprint(geometry.ar‸ea(1, 2))\n', "my é#%/a.mochi")
        self.assertEqual(place["uri"], self.client.uri("my é#%/geometry/area.mochi"))

    def test_life_cycle(self):
        client = self.start(initializes=False)
        self.assertEqual(client.call("textDocument/hover")["error"]["code"], -32002)
        client.ask("initialize", {"capabilities": {}})
        self.assertEqual(client.call("no/such")["error"]["code"], -32601)
        self.assertIsNone(client.ask("shutdown"))
        self.assertEqual(client.call("textDocument/hover")["error"]["code"], -32600)
        client.notify("exit", None)
        self.assertEqual(client.process.wait(timeout=30), 0)
        self.client.notify("exit", None)
        self.assertEqual(self.client.process.wait(timeout=30), 1)

    def test_malformed_messages_are_answered(self):
        for data, code in [
            (b"{", -32700),
            (b"\xff\x00", -32700),
            (b"[" * 100000, -32700),
            (b"[]", -32600),
            (b"7", -32600),
        ]:
            self.client.write(framed(data))
            self.assertEqual(self.client.reply_to(None)["error"]["code"], code)
        self.client.write(b"rubbish\r\n\r\nContent-Length: many\r\n\r\n")
        at = self.client.show("a.mochi", "let ‸x = 1\n")
        for params in [7, [], {"textDocument": 7}, {**at, "position": {"line": -4, "character": 1e30}}]:
            self.client.notify("textDocument/didChange", params)
            self.assertIn("id", self.client.call("textDocument/hover", params))
        self.assertIn("x: int", self.hover("let ‸x = 1\n"))

    def test_a_cancelled_request_is_answered(self):
        request = {"id": "r", "method": "textDocument/hover", "params": self.client.show("a.mochi", "let ‸x = 1\n")}
        self.client.write(framed(request) + framed({"method": "$/cancelRequest", "params": {"id": "r"}}))
        self.assertEqual(self.client.reply_to("r")["error"]["code"], -32800)
        self.assertIn("x: int", self.hover("let ‸x = 1\n"))

    def test_a_fault_in_the_checker_costs_one_request(self):
        at = self.client.show("a.mochi", "let ‸x = 1\n")
        self.client.diagnostics("a.mochi")
        [worker] = self.client.workers()
        os.kill(worker, signal.SIGKILL)
        self.assertEqual(self.client.call("textDocument/hover", at)["error"]["code"], -32603)
        self.assertIn("x: int", self.client.ask("textDocument/hover", at)["contents"]["value"])

    def test_memory_is_flat_over_many_edits(self):
        def size_after(edits):
            for count in range(edits):
                self.client.show("a.mochi", f"{PEOPLE}print({count})\n")
                if count % 100 == 99:
                    self.client.diagnostics("a.mochi")
            return self.client.resident_bytes()

        early = size_after(500)
        self.assertLess(size_after(10000), early + (1 << 20))


def damaged(text, chance):
    start = chance.randrange(len(text))
    end = min(len(text), start + chance.randrange(40))
    noise = chance.choice(["", "(", ")", "{", "}", "[", '"', ".", ",", "/*", "😀", "\0", " from ", " fun ", "\n"])
    return chance.choice(
        [text[:start], text[:start] + noise + text[end:], text[:start] + text[start:end] * 2 + text[end:]]
    )


class DamagedFixtures(ServerTest):
    """SEED=N tries other damage."""

    REQUESTS = (
        "hover definition typeDefinition references documentHighlight prepareRename rename documentSymbol "
        "signatureHelp codeAction inlayHint completion formatting"
    ).split()

    def test_every_request_is_answered(self):
        fixtures = sorted((ROOT / "fixtures").rglob("*.mochi"))
        self.assertGreater(len(fixtures), 100)
        for path in fixtures:
            chance = random.Random(f"{os.environ.get('SEED', 1)} {path.name}")
            text = damaged(path.read_text(encoding="utf-8", errors="replace") + "\n", chance)
            with self.subTest(path.name, text=text):
                self.assertTrue(all("code" in report for report in self.diagnose(text)))
                for method in self.REQUESTS:
                    request = {
                        "textDocument": {"uri": self.client.uri("a.mochi")},
                        "position": position_of(text, chance.randint(0, len(text))),
                        **{"range": WHOLE, "newName": "renamed", "context": {}},
                    }
                    reply = self.client.call(f"textDocument/{method}", request)
                    self.assertNotEqual(reply.get("error", {}).get("code"), -32603, request | {"method": method})


if __name__ == "__main__":
    main()
