"""Run the `test` blocks of each std/ package, and check that docs/stdlib.md is true."""

import re

from harness import ROOT, FolderTest, main

PACKAGES = [path for path in sorted((ROOT / "stdlib/std").glob("*.mochi")) if not path.stem.endswith("_test")]


class StandardLibrary(FolderTest):
    def test_each_package_passes_its_tests(self):
        self.assertTrue(PACKAGES)
        for package in PACKAGES:
            with self.subTest(package.stem):
                done = self.mochi("test", package.with_stem(f"{package.stem}_test"), env={"MOCHI_NOW_SEED": ""})
                self.assertRegex(done.stdout, r"[1-9]\d* passed, 0 failed")

    def test_the_page_is_what_the_comments_say(self):
        page = (ROOT / "docs/stdlib.md").read_text(encoding="utf-8")
        self.assertEqual(page[page.index("## ") :], self.mochi("doc", "std").stdout, "run `make docs`")

    def test_each_export_has_a_comment(self):
        for package in PACKAGES:
            self.assertEqual(re.findall(r"(?m)^(?!//).*\nexport \w+ (\w+)", package.read_text()), [], package.stem)


if __name__ == "__main__":
    main()
