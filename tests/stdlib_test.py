"""Run the `test` blocks of each std/ package, and check that docs/stdlib.md names all that it exports."""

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

    def test_each_export_is_documented(self):
        _, *parts = re.split(r"^## std/(\w+)$", (ROOT / "docs/stdlib.md").read_text(), flags=re.MULTILINE)
        sections = dict(zip(parts[::2], parts[1::2], strict=True))
        for package in PACKAGES:
            exported = set(re.findall(r"^export \w+ (\w+)", package.read_text(), re.MULTILINE))
            self.assertEqual(exported - set(re.findall(r"`(\w+)", sections[package.stem])), set(), package.stem)


if __name__ == "__main__":
    main()
