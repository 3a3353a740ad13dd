"""Every diagnostic code is explained, and some fixture shows it."""

import re

import harness
from golden import FIXTURES, Fixture


def declared_codes():
    texts = [path.read_text() for path in (harness.ROOT / "compiler/support/codes").glob("*.def")]
    return re.findall(r'^DIAGNOSTIC\(\s*\w+,\s*"(\w+)"', "\n".join(texts), re.MULTILINE)


class DiagnosticCodes(harness.FolderTest):
    def test_codes_are_unique(self):
        codes = declared_codes()
        self.assertTrue(codes)
        self.assertEqual([code for code in codes if codes.count(code) > 1], [])

    def test_each_code_has_a_fixture(self):
        fixtures = [Fixture(source) for source in FIXTURES.glob("*/*.mochi")]
        shown = "\n".join((fixture.expected(".err") or "") + fixture.value("stderr") for fixture in fixtures)
        self.assertEqual([code for code in declared_codes() if code not in shown], [])

    def test_each_code_is_listed_and_explained(self):
        listing = self.mochi("explain").stdout
        for code in declared_codes():
            self.assertIn(code, listing)
            self.assertGreater(len(self.mochi("explain", code).stdout.split()), 8, code)


if __name__ == "__main__":
    harness.main()
