"""Runs each example in docs/ that is followed by its output, and checks that every builtin is documented."""

import re

from harness import ROOT, FolderTest, main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```mochi\n((?:(?!```).*\n)*)```\n\n```text\n((?:(?!```).*\n)*)```$", re.MULTILINE)


class Docs(FolderTest):
    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
                with self.subTest(page=page.name, link=path, anchor=anchor):
                    headings = re.findall(r"(?m)^#+ (.*)", (page.parent / (path or page.name)).read_text("utf-8"))
                    anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
                    self.assertIn(anchor, ["", *anchors])

    def test_examples_print_what_the_page_says(self):
        for page in PAGES:
            for number, (program, output) in enumerate(EXAMPLE.findall(page.read_text(encoding="utf-8")), 1):
                with self.subTest(page=page.name, example=number):
                    self.assertEqual(self.mochi("run", self.write("example.mochi", program)).stdout, output)

    def test_the_tool_of_the_tour(self):
        *_, tool = re.findall(r"(?s)```mochi\n(.*?)```", (ROOT / "docs/tour.md").read_text(encoding="utf-8"))
        self.write("common.mochi", tool)
        self.assertIn("1 passed", self.mochi("test", "common.mochi").stdout)
        self.mochi("build", "common.mochi", "-o", "common")
        self.assertEqual(self.execute("./common", "--top", "1", stdin="a b\nB").stdout, "      2 b\n")

    def test_every_example_of_the_reference_has_its_output(self):
        for name in ("language.md", "builtins.md"):
            text = (ROOT / "docs" / name).read_text(encoding="utf-8")
            self.assertEqual(len(EXAMPLE.findall(text)), text.count("```mochi"), name)

    def test_every_builtin_is_documented(self):
        table = (ROOT / "compiler/check/calls/builtin.c").read_text(encoding="utf-8")
        names = set(re.findall(r'\{"(\w+)", .*, false\}', table))
        self.assertIn("print", names)
        for file in (ROOT / "stdlib/prelude").glob("*.mochi"):
            names.update(re.findall(r"^export fun (\w+)", file.read_text(encoding="utf-8"), re.MULTILINE))
        pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
        self.assertEqual([name for name in sorted(names) if f"`{name}(" not in pages], [])


if __name__ == "__main__":
    main()
