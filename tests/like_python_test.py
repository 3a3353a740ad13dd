"""`format`, std/regex and std/time give what Python gives, on seeded random input."""

import json
import os
import random
import re
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from harness import FolderTest, main

COUNT = int(os.environ.get("CASES", 4000))
ZONES = ["UTC", "America/New_York", "Europe/Dublin", "Australia/Lord_Howe", "Asia/Kathmandu", "America/Sao_Paulo"]


def random_specification(chance, types):
    def maybe(*choices):
        return chance.choice(choices) if chance.random() < 0.35 else ""

    alignment = maybe("<", ">", "^", "=")
    return "".join(
        [
            maybe("*", "é", "0", " ") if alignment else "",
            alignment,
            maybe("+", "-", " "),
            maybe("#"),
            maybe("0"),
            maybe("1", "7", "12", "25"),
            maybe(",", "_"),
            maybe(".0", ".1", ".3", ".12", ".20"),
            chance.choice(types),
        ]
    )


def random_float(chance):
    digits = round(chance.uniform(-10, 10), chance.randrange(17))
    return chance.choice([digits, digits * 10.0 ** chance.randrange(-25, 25), chance.randrange(-99, 99) / 8])


def random_pattern(chance, depth=0):
    parts = []
    for _ in range(chance.randrange(1, 4)):
        atom = chance.choice(["a", "b", "é", ".", r"\d", r"\w", r"\s", "[a-c]", "[^a]"])
        repeat = chance.choice(["", "", "*", "+", "?", "*?", "{2}"])
        if depth < 2 and chance.random() < 0.3:
            atom = f"({random_pattern(chance, depth + 1)}|{random_pattern(chance, depth + 1)})"
            repeat = chance.choice(["", "?"])
        parts.append(chance.choice(["", "", "", "", "", "^", r"\b"]) + atom + repeat)
    return "".join(parts)


class LikePython(FolderTest):
    def compare(self, imports, fields, expression, cases):
        """Each case is a row for `expression`, and Python's answer."""
        self.write("cases.jsonl", "".join(json.dumps(row) + "\n" for row, _ in cases))
        self.write(
            "main.mochi",
            f"""{imports}
            type Case {{ {fields} }}
            for c in load "cases.jsonl" as Case {{
              try {{ print(to_json({expression})) }} catch e {{ print("null") }}
            }}""",
        )
        answers = [json.loads(line) for line in self.mochi("run", "main.mochi").stdout.split("\n")[:-1]]
        wrong = [(*case, answer) for case, answer in zip(cases, answers, strict=True) if case[1] != answer]
        self.assertEqual(wrong[:5], [], f"{len(wrong)} differ")

    def compare_format(self, kind, types, random_value):
        chance, cases = random.Random(kind), []
        for _ in range(COUNT):
            value, specification = random_value(chance), random_specification(chance, types)
            try:
                answer = format(value, specification)
            except ValueError:
                answer = None
            cases.append(({"template": f"{{:{specification}}}", "value": value}, answer))
        self.compare("", f"template: string, value: {kind}", "format(c.template, c.value)", cases)

    def test_format_of_ints(self):
        types = ["", *"dboxXeEfgG%s"]
        self.compare_format("int", types, lambda chance: chance.randrange(-(2**63), 2**63) >> chance.randrange(64))

    def test_format_of_floats(self):
        self.compare_format("float", "eEfFgG%d", random_float)

    def test_format_of_strings(self):
        self.compare_format("string", ["", "s", "d"], lambda chance: "héllo, 世界"[: chance.randrange(10)])

    def test_regex(self):
        chance, cases = random.Random(1), []
        for _ in range(COUNT):
            pattern, text = random_pattern(chance), "".join(chance.choices("aabbcé1 ", k=chance.randrange(1, 12)))
            matches = [[found[0], *found.groups("")] for found in re.finditer(pattern, text)]
            pieces = re.split(pattern, text)[:: re.compile(pattern).groups + 1]
            cases.append(({"text": text, "pattern": pattern}, [matches, re.sub(pattern, r"<\g<0>>", text), pieces]))
        calls = ["captures_all(c.text, c.pattern)", 'replace(c.text, c.pattern, "<$0>")', "split(c.text, c.pattern)"]
        expression = "[" + ", ".join(f"regex.{call} as any" for call in calls) + "]"
        self.compare('import "std/regex"', "text: string, pattern: string", expression, cases)

    def random_moments(self):
        chance = random.Random(2)
        for _ in range(COUNT):
            seconds, zone = chance.randrange(-(2**31), 2**32), chance.choice(ZONES)
            moment = datetime(1970, 1, 1, tzinfo=timezone.utc) + timedelta(seconds=seconds)
            yield chance, seconds, zone, moment.astimezone(ZoneInfo(zone))

    def test_time_format(self):
        cases = []
        for chance, seconds, zone, moment in self.random_moments():
            layout = " ".join("%" + letter for letter in chance.sample("aAbBcCdDeFGgHIjmMpRSTuUVwWxXyYzZ%", 6))
            cases.append(({"seconds": seconds, "layout": layout, "zone": zone}, moment.strftime(layout)))
        expression = "time.format(time.from_unix(c.seconds), c.layout, c.zone)"
        self.compare('import "std/time"', "seconds: int, layout: string, zone: string", expression, cases)

    def test_time_parse(self):
        layouts = ["%Y-%m-%d %H:%M:%S", "%d/%b/%Y:%H:%M:%S %z", "%A, %B %d %Y %I:%M %p", "%y%m%d%H", "%Y %j %H"]
        cases = []
        for chance, _, zone, moment in self.random_moments():
            layout = chance.choice(layouts)
            read = datetime.strptime(moment.strftime(layout), layout)
            seconds = int(read.replace(tzinfo=read.tzinfo or ZoneInfo(zone)).timestamp())
            cases.append(({"text": moment.strftime(layout), "layout": layout, "zone": zone}, seconds))
        expression = "time.to_unix(time.parse(c.text, c.layout, c.zone))"
        self.compare('import "std/time"', "text: string, layout: string, zone: string", expression, cases)


if __name__ == "__main__":
    main()
