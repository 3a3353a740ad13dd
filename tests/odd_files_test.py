"""Files that are easily misread. Each loads right, or gets an error that says what to do."""

import gzip
import json
import random

from harness import FolderTest, main


class OddFileTest(FolderTest):
    def load(self, content, name="a.csv", row="", options=""):
        """The rows as JSON values, or the message of the error."""
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        source = f'load "{name}"' + (" as Row" if row else "") + (f" with {{{options}}}" if options else "")
        program = f"type Row {{ {row or 'x: int'} }}\ntry {{ json({source}) }} catch e {{ json(e.message) }}"
        return json.loads(self.mochi("run", self.write("main.mochi", program)).stdout)

    def column(self, content, key, **options):
        rows = self.load(content, **options)
        self.assertIsInstance(rows, list, rows)
        return [row[key] for row in rows]


class Tables(OddFileTest):
    def test_a_surplus_cell_is_in_all_rows_or_none(self):
        self.assertEqual(self.column("a,b\n1,2,\n3,4,\n", "b"), [2, 4])
        self.assertIn(":3: the row has 3 cells", self.load("a,b\n1,2\n3,4,\n"))
        self.assertIn(":2: the row has 3 cells", self.load("a,b\n1,2,\n3,4\n"))

    def test_a_first_row_of_values_is_no_header(self):
        for text in ("1,2,3\n4,5,6\n", "5.1,3.5,iris\n4.9,3,iris\n", "2024-01-05,7\n2024-01-06,8\n", "Ann,34\nBo,9\n"):
            self.assertIn("{header: false}", self.load(text), text)
            self.assertEqual(len(self.load(text, options="header: false")), 2)
        for text in ("land,2019,2020\nPeru,5,6\n", "0,1,2\n7,3,9\n", ",5,9\n1,2,3\n", "place,1/22/20\nRome,4\n"):
            self.assertEqual(len(self.load(text)), 1, text)

    def test_comments(self):
        self.assertEqual(self.column("# one, two\n# more\nn,m\n1,2\n# later\n3,4\n", "n"), [1, 3])
        self.assertEqual(self.column("# a, b\nname,city\nAnn,Oslo\n", "name"), ["Ann"])
        self.assertEqual(self.column("#,colour\n#f00,red\n#0f0,green\n", "#"), ["#f00", "#0f0"])
        self.assertEqual(self.column("## notes\n## more\n#id,size\n1,2\n", "#id"), [1])

    def test_footnotes(self):
        table = "town,people\nOslo,7\nBodø,1\n"
        for note in ("Source: the census, 2021", "\nFigures are in millions,", "* estimated", "\nNote: a\nand b c d"):
            self.assertEqual(self.column(table + note, "town"), ["Oslo", "Bodø"], note)
        self.assertIn('{notes: "skip"}', self.load(table + "Mo i Rana\n"))
        self.assertEqual(len(self.load(table + "Mo i Rana\n", options='notes: "skip"')), 2)
        self.assertEqual(len(self.load(table + "Mo i Rana\n", options='notes: "keep"')), 3)
        self.assertEqual(self.column(table + "Mo i Rana\nAlta,2\nMo i Rana,\n", "people"), [7, 1, None, 2, None])

    def test_the_file_settles_a_column(self):
        self.assertEqual(self.column('a,b\n"8,10",1\n"6,5",2.5\n', "a"), ["8,10", "6,5"])
        self.assertEqual(self.column('a,b\n"1,430",2.5\n', "a", row="a: float"), [1430])
        self.assertEqual(self.column("a;b\n1;1\n1,430;2,5\n", "a"), [1, 1.43])
        self.assertEqual(self.column("a;b\n1.430;2,5\n", "a"), [1430])
        self.assertIn("ambiguous", self.load('a\tb\n"1,430"\t2\n', row="a: float"))

    def test_units(self):
        self.assertEqual(self.column('a,b\n"-$1,250",1\n($4.50),2\n0,3\n', "a", row="a: float"), [-1250, -4.5, 0])
        self.assertEqual(self.column("a;b\n12,5 %;1\n7%;2\n", "a", row="a: float"), [0.125, 0.07])
        for cells in ("$5\n€5", "25%\n30", "30\n25%"):
            self.assertIn("differs from the rest of its column", self.load(f"a\n{cells}\n", row="a: float"))

    def test_names(self):
        self.assertEqual(self.load("a,a,a_2\n1,2,3\n"), [{"a": 1, "a_3": 2, "a_2": 3}])
        row = "sales: int, percent_sales: float"
        self.assertEqual(self.load("% Sales,Sales\n5%,40\n", row=row), [{"sales": 40, "percent_sales": 0.05}])

    def test_months(self):
        months = self.column("m,n\n2024-01,1\nFeb 2024,2\n03/2024,3\n", "m", row="m: time")
        self.assertEqual(months, [f"2024-0{month}-01T00:00:00Z" for month in (1, 2, 3)])

    def test_commas_in_a_file_named_for_tabs(self):
        self.assertEqual(self.load("a,b\n1,2\n", "a.tsv"), [{"a": 1, "b": 2}])
        self.assertEqual(self.column("a\nx, y\n", "a", name="a.tsv"), ["x, y"])

    def test_mac_roman_is_not_taken_for_windows(self):
        for word in ("café", "María", "España", "Köln", "Müller", "don’t", "Île à"):
            self.assertIn("macintosh", self.load(f"a,b\n{word},1\n".encode("mac_roman")), word)
        for word in ("café", "María", "don’t", "“so”—then", "Škoda", "ÉCOLE", "£5 – €6"):
            self.assertEqual(self.column(f"a,b\n{word},1\n".encode("cp1252"), "a"), [word])


class Formats(OddFileTest):
    def test_content_names_the_format(self):
        self.assertEqual(self.load('[\n {"a": 1}\n]', "a.data"), [{"a": 1}])
        self.assertEqual(self.load("[1, 2]", "a.txt"), [1, 2])
        self.assertEqual(self.load("[id],b\n1,2\n", "a.txt"), [{"[id]": 1, "b": 2}])
        for name, content, said in (
            ("a.toml", '[package]\nname = "a"\n', "TOML"),
            ("a.toml", '# settings\nname = "a"\nsize = 2\n', "TOML"),
            ("a.xml", "<rows>\n<row/>\n</rows>", "XML"),
            ("a.parquet", b"PAR1\x15\x04", "Parquet"),
            ("a.db", b"SQLite format 3\0", "SQLite"),
            ("a.xlsx", b"PK\3\4", "xlsx"),
        ):
            self.assertIn(said, self.load(content, name))

    def test_save_writes_no_csv_under_a_foreign_name(self):
        self.write("a.xlsx", "old")
        failed = self.mochi("run", self.write("a.mochi", 'save [{a: 1}] to "a.xlsx"'), status=3)
        self.assertIn("workbook", failed.stderr)
        self.assertEqual((self.folder / "a.xlsx").read_text(), "old")

    def test_gzip(self):
        self.assertEqual(self.load(gzip.compress(b"a\n1\n") + gzip.compress(b"2\n"), "a.csv.gz"), [{"a": 1}, {"a": 2}])
        self.assertIn("cut short", self.load(gzip.compress(b"a\n1\n")[:-3], "a.csv.gz"))
        program = """
            let rows = from i in 0..30000 select {n: i, half: i / 2.0}
            for kind in ["csv", "tsv", "json", "jsonl", "yaml"] {
              save rows to "b." + kind + ".gz"
              print((load "b." + kind + ".gz" as {n: int, half: float}) == rows)
            }"""
        self.assertEqual(self.mochi("run", self.write("a.mochi", program)).stdout, "true\n" * 5)
        self.assertTrue(gzip.decompress((self.folder / "b.jsonl.gz").read_bytes()).startswith(b'{"half":0.0,"n":0}\n'))

    def test_tags_and_the_order_of_keys_are_saved_again(self):
        text = "z: !Ref Queue\nv: !Join\n- a\n- !!binary aGk=\nx: 2.0\nw: !<tag:example.org,2024:p>\n  b: 1\n"
        self.assertEqual(self.load(text, "a.yaml")["z"], {"!Ref": "Queue"})
        self.mochi("run", self.write("a.mochi", 'save load "a.yaml" to "b.yaml" with {sort_keys: false}'))
        self.assertEqual((self.folder / "b.yaml").read_text(), text)
        self.assertIn('"!Ref", which is a tag', self.load(text, "a.yaml", row="z: string"))
        self.assertIn("does not fit its tag", self.load("a: !!int x", "a.yaml"))

    def test_json(self):
        self.assertEqual(self.load(f"[{10**30 + 1}]", "a.json"), [10**30 + 1])
        self.assertEqual(self.load(r'["\ud83d\ude00\ud83d\\ud83d\ude00"]', "a.json"), ["😀\ufffd\\ud83d\ufffd"])
        self.assertIn("no key here is a field", self.load('{"data": [{"a": 1}]}', "a.json", row="a: int?"))
        self.assertEqual(self.column('[{"b": 1}, {"a": 1}]', "a", name="a.json", row="a: int?"), [None, 1])


ROW = "id: int, name: string, score: float?, tags: list<string>, at: time?, inner: {ok: bool}?"
VALUES = {
    "id": ["1", "-0", "9007199254740993", "9223372036854775807", "9223372036854775808", "2.0", "01", '"3"'],
    "name": ['"a"', '""', '"long enough for the heap"', '"é世"', r'"\n\u00e9"', '"\t"', "5"],
    "score": ["1.5", "-0.0", "null", "1e3", "0.1234567890123456789", "123456789012345.6", "1e999", "1.", "NaN"],
    "tags": ["[]", '["x", "y"]', '[ "x" ]', '["x",]', "[1]"],
    "at": ['"2024-01-02T03:04:05Z"', "null", '"2024-01-02"', '"x"'],
    "inner": ['{"ok": true}', '{"ok":false, "more": [1, {"a": null}]}', "null", "{}", '{"ok": truer}'],
    "other": ["1", '"x"', '{"a": [true]}', "[1 2]", "nul", "-"],
    "Score": ["7"],
}


class Decoders(FolderTest):
    def test_rows_decode_alike_with_and_without_a_tree(self):
        """A comment in front of a row's closing brace sends it through the tree, and moves nothing."""
        chance = random.Random(1)
        for number in range(3000):
            keys = [key for key in VALUES if chance.random() < (0.3 if key in ("other", "Score") else 0.93)]
            keys += chance.sample(keys, chance.random() < 0.03)
            if chance.random() < 0.3:
                chance.shuffle(keys)
            entries = [(key, chance.choice(VALUES[key][: chance.choice([2, 3, 9])])) for key in keys]
            space = chance.choice(["", " ", "\n "])
            text = "[{" + f",{space}".join(f'"{key}":{space}{value}' for key, value in entries)
            after = chance.choice(["}]", "}]", "}]", "}, 7]"])
            self.write(f"plain/{number}.json", text + "    " + after)
            self.write(f"tree/{number}.json", text + "/**/" + after)
        program = f"""type Row {{ {ROW} }}
            for i in 0..3000 {{
              try {{ print(load str(i) + ".json" as Row) }} catch e {{ print(split(e.message, " at ")[0]) }}
            }}"""
        path = self.write("main.mochi", program)
        plain, tree = (
            self.mochi("run", path, cwd=cwd, env={"MOCHI_CHECK_HEAP": "1"}).stdout for cwd in ("plain", "tree")
        )
        self.assertEqual(plain.splitlines(), tree.splitlines())
        self.assertGreater(plain.count('[{"id"'), 500)


class Streams(FolderTest):
    ROWS = 60_000

    def run_on(self, text, program, name="a.csv", **options):
        self.write(name, text)
        self.write("main.mochi", "type Row { n: int, day: time, size: float }\n" + program)
        return self.mochi("run", "main.mochi", env={"MOCHI_CHECK_HEAP": "1"}, **options)

    def table(self, last):
        plain = "".join(f"{n},2024-01-02,1\n" for n in range(1000))
        return "n,day,size\n" + plain + "".join(f'{n},03/04/2024,"1,500"\n' for n in range(1000, self.ROWS)) + last

    def test_the_last_row_settles_those_that_a_loop_has_yet_to_see(self):
        program = """
            let all = load "a.csv" as Row
            var seen: list<Row> = []
            for row in load "a.csv" as Row { push(seen, row) }
            print(len(all), all[1000], seen == all, (from row in load "a.csv" as Row select row) == all)
            print((from row in load as Row select row) == all, sum(from row in load "a.csv" select row.size))"""
        text = self.table('0,24/04/2024,"2,5"\n')
        expected = '60001 {"n": 1000, "day": 2024-04-03T00:00:00Z, "size": 1.5} true true\ntrue 89502.5\n'
        self.assertEqual(self.run_on(text, program, stdin=text).stdout, expected)

    def test_an_error_comes_before_any_effect(self):
        for last in ('x,24/04/2024,"2,5"\n', '0,24/04/2024,"2,500"\n'):
            for loop in (
                'for row in load "a.csv" as Row { print(row) }',
                'print(first(from r in load "a.csv" as Row select r))',
            ):
                self.assertEqual(self.run_on(self.table(last), loop, status=2).stdout, "")

    def test_a_loop_does_not_see_what_it_appends(self):
        program = """var count = 0
            for row in load "a.csv" as Row {
              if row.n % 1000 == 0 { appendFile("a.csv", "1,2024-01-02,1\\n") }
              count += 1
            }
            print(count)"""
        self.assertEqual(self.run_on(self.table('0,24/04/2024,"2,5"\n'), program).stdout, "60001\n")


if __name__ == "__main__":
    main()
