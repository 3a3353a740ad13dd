"""`load` and `save` on real files: round trips, other programs' readers, failed writes, and files of many pieces."""

import csv
import io
import json
import os
import random
import resource
import signal
import struct
import subprocess
import unittest

import harness

ROW = "type Row { id: int, text: string, number: float, note: string? }\n"
# Copies its first argument to its second, each in the format of its extension.
CONVERT = ROW + "let [source, target] = args()\nsave (load source as Row) to target\n"
AWKWARD = [
    *"\"',;|\t\r\n =+-@\\#:[{&*!%~0\0\x85\xa0\ufeff\u2028é😀",
    "\r\n",
    "null",
    "true",
    "Total",
    "1e3",
    "sep=",
    "NA",
]


def random_rows(count):
    chance = random.Random(4)

    def text():
        return "".join(chance.choices(AWKWARD, k=chance.randrange(4)))

    def number():
        value = struct.unpack("d", chance.randbytes(8))[0]
        return value if value - value == 0 and chance.random() < 0.5 else chance.randrange(-9999, 9999) / 1000

    return [
        {
            "id": chance.randrange(-(2**63), 2**63),
            "text": text(),
            "number": number(),
            "note": chance.choice([None, text()]),
        }
        for _ in range(count)
    ]


def plain_rows(count, text):
    return [{"id": i, "text": f"{text} {i}", "number": i + 0.5, "note": None} for i in range(count)]


def as_csv(rows):
    out = io.StringIO()
    writer = csv.DictWriter(out, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return out.getvalue()


class DataTest(harness.FolderTest):
    def convert(self, source, target, **options):
        return self.mochi("run", self.write("convert.mochi", CONVERT), source, target, **options)

    def load(self, name, data):
        (self.folder / name).write_bytes(data)
        self.convert(name, "loaded.json")
        rows = json.loads((self.folder / "loaded.json").read_bytes())
        return [{**row, "number": float(row["number"])} for row in rows]


class RoundTrips(DataTest):
    def test_every_format_keeps_every_value(self):
        rows = random_rows(3000)
        self.write("rows.json", json.dumps(rows))
        for name in ("saved.csv", "saved.tsv", "saved.json", "saved.jsonl", "saved.yaml"):
            with self.subTest(name):
                self.convert("rows.json", name)
                self.assertEqual(self.load(name, (self.folder / name).read_bytes()), rows)

    def test_python_reads_saved_csv_and_sees_no_formula(self):
        rows = random_rows(3000)
        self.write("rows.json", json.dumps(rows).replace("\\u0000", "0"))
        self.convert("rows.json", "saved.csv")
        with open(self.folder / "saved.csv", newline="", encoding="utf-8") as file:
            read = list(csv.DictReader(file))
        self.assertEqual([(int(r["id"]), float(r["number"])) for r in read], [(r["id"], r["number"]) for r in rows])
        self.assertEqual([r for r in read if r["text"].lstrip(" ").startswith(tuple("=+-@\t\r"))], [])

    def test_saved_encodings(self):
        for option, expected in (
            ("utf-8-bom", "café\n".encode("utf-8-sig")),
            ("utf-16", b"\xff\xfe" + "café\n".encode("utf-16-le")),
            ("windows-1252", b"caf\xe9\n"),
        ):
            self.mochi("run", self.write("a.mochi", f'save ["café"] to "a.csv" with {{ encoding: "{option}" }}'))
            self.assertEqual((self.folder / "a.csv").read_bytes(), expected)


class LargeFiles(DataTest):
    def test_rows_and_characters_straddle_pieces(self):
        rows = plain_rows(9000, 'é€, "a"')
        lines = "".join(json.dumps(row, ensure_ascii=False) + "\r\n" for row in rows)
        for name, text in (("a.csv", as_csv(rows)), ("a.jsonl", lines), ("a.json", json.dumps(rows, indent=1))):
            for encoding in ("utf-8", "utf-16", "cp1252"):
                with self.subTest(name=name, encoding=encoding):
                    self.assertEqual(self.load(name, text.encode(encoding)), rows)

    def test_one_row_is_longer_than_a_piece(self):
        rows = plain_rows(2, "é\n" * 200_000)
        data = "id,text,number\n" + "".join(f'{row["id"]},"{row["text"]}",{row["number"]}\n' for row in rows)
        self.assertEqual(self.load("a.csv", data.encode()), rows)
        self.assertEqual(self.load("a.json", json.dumps(rows).encode()), rows)

    def test_the_last_row_settles_the_first(self):
        start = 'id,text,number\n1,a,"1,234"\n' + "2,b,7\n" * 30_000
        self.assertEqual(self.load("a.csv", f'{start}3,c,"2,5"\n'.encode())[0]["number"], 1.234)
        self.assertEqual(self.load("a.csv", f"{start}3,c,2.5\n".encode())[0]["number"], 1234)

    def test_lines_are_counted_across_pieces(self):
        start = b"id,text,number\r\n" + b'1,"a\r\nb",2\r\n' * 20_000
        for last in (b"x,a,1\r\n", b"1,\xd0\xe5\xea\xe0,1\r\n"):
            (self.folder / "a.csv").write_bytes(start + last)
            self.assertIn("a.csv:40002: ", self.convert("a.csv", "b.csv", status=2).stderr)

    def test_memory_follows_the_result(self):
        program = self.write("count.mochi", "type Id { id: int }\nprint(len(load as Id with { format: args()[0] }))")
        padding = "x" * 10_000
        for name, start, line in (
            ("csv", "id,more\n", f"1,{padding}\n"),
            ("jsonl", "", f'{{"id":1,"more":"{padding}"}}\n'),
        ):
            command = [harness.MOCHI, "run", program, name]
            with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
                child.stdin.write(start + line * 100)
                child.stdin.flush()
                before = peak_kilobytes(child.pid)
                child.stdin.write(line * 3900)
                child.stdin.flush()
                self.assertLess(peak_kilobytes(child.pid) - before, 10_000)
                self.assertEqual(child.communicate()[0], "4000\n")

    def test_depth_is_limited(self):
        program = self.write("deep.mochi", "let path = args()[0]\nprint(len(load path))")
        for name in ("a.json", "a.yaml"):
            self.write(name, "[" * 1000 + "]" * 1000)
            self.assertEqual(self.mochi("run", program, name).stdout, "1\n")
            for depth in (1001, 200_000):
                self.write(name, "[" * depth + "]" * depth)
                self.assertIn("nested more than 1000 deep", self.mochi("run", program, name, status=2).stderr)


def peak_kilobytes(pid):
    with open(f"/proc/{pid}/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


class FailedSaves(DataTest):
    def setUp(self):
        super().setUp()
        self.write("rows.csv", as_csv(plain_rows(2000, "text")))
        self.old = self.write("out/old.csv", "the old rows\n")

    def save_with_little_room(self, target, on_full):
        """Files may grow to 4 KB. Past that a write fails as on a full disk, or by default kills the process."""

        def limit():
            signal.signal(signal.SIGXFSZ, on_full)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        command = [harness.MOCHI, "run", self.write("convert.mochi", CONVERT), "rows.csv", target]
        return subprocess.run(command, cwd=self.folder, preexec_fn=limit, capture_output=True, text=True, check=False)

    def test_no_room_keeps_the_old_file_and_leaves_no_new_one(self):
        (self.folder / "out/link.csv").symlink_to("old.csv")
        for name in ("out/old.csv", "out/link.csv", "out/new.csv"):
            done = self.save_with_little_room(name, signal.SIG_IGN)
            self.assertEqual(done.returncode, 1, done.stderr)
            self.assertIn(name, done.stderr)
            self.assertEqual(self.old.read_text(), "the old rows\n")
            self.assertEqual(sorted(os.listdir(self.folder / "out")), ["link.csv", "old.csv"])

    def test_a_kill_keeps_the_old_file(self):
        self.assertNotEqual(self.save_with_little_room("out/old.csv", signal.SIG_DFL).returncode, 0)
        self.assertEqual(self.old.read_text(), "the old rows\n")

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_an_error(self):
        self.assertIn("No space left", self.convert("rows.csv", "/dev/full", status=1).stderr)

    def test_a_missing_folder_is_an_error(self):
        self.assertIn("absent/new.csv", self.convert("rows.csv", "absent/new.csv", status=1).stderr)

    def test_a_value_that_cannot_be_written_keeps_the_old_file(self):
        program = self.write("nan.mochi", 'save [1.0, 0.0 / 0.0] to "out/old.csv" with { format: "jsonl" }')
        self.assertIn("NaN", self.mochi("run", program, status=3).stderr)
        self.assertEqual(self.old.read_text(), "the old rows\n")

    def test_success_keeps_the_access_list(self):
        # user::rw- user:1234:r-- group::--- mask::r-- other::---
        entries = [(1, 6, -1), (2, 4, 1234), (4, 0, -1), (16, 4, -1), (32, 0, -1)]
        access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        path = self.write("shared.csv", "old")
        os.setxattr(path, "system.posix_acl_access", access)
        self.mochi("run", self.write("a.mochi", 'save [{a: 1}] to "shared.csv"'))
        self.assertEqual((path.read_text(), os.getxattr(path, "system.posix_acl_access")), ("a\n1\n", access))

    def test_success_keeps_links_and_permissions(self):
        self.old.chmod(0o640)
        (self.folder / "link.csv").symlink_to("out/old.csv")
        self.convert("rows.csv", "link.csv")
        self.assertTrue((self.folder / "link.csv").is_symlink())
        self.assertEqual(self.old.stat().st_mode & 0o777, 0o640)
        self.assertEqual(self.old.read_text(), (self.folder / "rows.csv").read_text())


class Linking(DataTest):
    def test_a_program_needs_only_the_library_of_its_format(self):
        for program, expected in (
            ('json([1])\nsave [1] to "a.json"\nprint(load "a.csv")', []),
            ('print(load "a.json")', ["cJSON_"]),
            ('print(load "a.txt" with { format: "yaml" })', ["yaml_parser_"]),
        ):
            self.mochi("build", "--emit=c", self.write("a.mochi", program), "-o", "a.c")
            source = (self.folder / "a.c").read_text()
            self.assertEqual([name for name in ("cJSON_", "yaml_parser_", "inflate") if name in source], expected)


if __name__ == "__main__":
    harness.main()
