"""`make install`, `make deb`, `make dist`, and the shells' completions."""

import os
import shutil

import harness
from harness import MOCHI, ROOT

COMPLETIONS = ROOT / "packaging/completions"
PAGES = ["share/bash-completion/completions/mochi", "share/fish/vendor_completions.d/mochi.fish"]


class Installing(harness.FolderTest):
    def make(self, *arguments):
        """Run make in a copy of the project that is then deleted. The executable comes ready built."""
        copy = self.folder / "copy"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".git", "fixtures"))
        (copy / "build").mkdir()
        shutil.copy(MOCHI, copy / "build/mochi")
        self.execute("make", "--old-file=build/mochi", *arguments, cwd="copy", env={"MAKEFLAGS": ""})
        for package in copy.glob("build/*.deb"):
            package.rename(self.folder / "mochi.deb")
        for archive in copy.glob("build/*.tar.gz"):
            archive.rename(self.folder / "mochi.tar.gz")
        shutil.rmtree(copy)

    def assert_works(self, prefix):
        self.write("hello.mochi", 'import "std/math" as math\nprint(math.sqrt(16.0))\n')
        mochi = prefix / "bin/mochi"
        self.assertEqual(self.execute(mochi, "hello.mochi", env={"PATH": ""}).stdout, "4\n")
        self.assertEqual(self.execute(mochi, "repl", stdin="let n = 6\nn * 7", env={"PATH": ""}).stdout, "42\n")
        self.assertIn("fun sqrt(", self.execute(mochi, "doc", "std/math").stdout)
        self.assertIn("# Queries", self.execute(mochi, "doc", "queries").stdout)
        greeting = '{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {}}'
        self.assertIn("serverInfo", self.execute(mochi, "serve", stdin=greeting + "\n").stdout)
        framed = f"Content-Length: {len(greeting)}\r\n\r\n{greeting}"
        self.assertIn("hoverProvider", self.execute(mochi, "lsp", stdin=framed, status=1).stdout)
        tools = self.folder / "tools"
        tools.mkdir()
        for tool in "cc", "as", "ld":
            (tools / tool).symlink_to(shutil.which(tool))
        self.execute(mochi, "build", "hello.mochi", env={"PATH": str(tools)})
        self.assertEqual(self.execute("./hello", env={"PATH": ""}).stdout, "4\n")
        for pattern in *PAGES, "share/man/man1/mochi.1*", "share/zsh/*/_mochi":
            self.assertTrue(list(prefix.glob(pattern)), pattern)

    def assert_has_licences(self, prefix, *others):
        folder = prefix / "share/doc/mochi"
        for source in "tcc", "gmp", "tree-sitter", "utf8proc", "libyaml", "zlib", *others:
            self.assertIn(f"  {source}=", (folder / "copyright").read_text())
            self.assertIn("Copyright", (folder / "licences" / source).read_text())
        self.assertIn("GNU LESSER GENERAL PUBLIC LICENSE", (folder / "licences/LGPL-2.1").read_text())

    def test_the_archive_runs_with_nothing_else(self):
        self.make("dist")
        root = self.write("empty root/rows.json", '[{"n": 123456789012345678901234567890}]').parent
        self.execute(
            "tar", "--extract", "--strip-components=1", "--file=../mochi.tar.gz", "--one-top-level=m", cwd=root
        )
        self.assert_works(root / "m")
        self.assert_has_licences(root / "m", "cjson", "glibc")
        (self.folder / "link").symlink_to(root / "m/bin/mochi")
        self.assertEqual(
            self.execute("./link", "-e", 'import "std/regex"\nprint(regex.matches("a", "a"))').stdout, "true\n"
        )
        inside = ["unshare", *(["--map-root-user"] if os.getuid() else []), f"--root={root}", "/m/bin/mochi"]
        done = self.execute(*inside, "-e", 'print(load "/rows.json", await async upper("é"), args())', "x")
        self.assertEqual(done.stdout, '[{"n": 123456789012345678901234567890}] É ["x"]\n')

    def test_install_and_uninstall(self):
        stage = self.folder / "it's staged"
        places = [f"DESTDIR={stage}", "PREFIX=/opt/mochi"]
        self.make("install", *places)
        self.assert_works(stage / "opt/mochi")
        self.make("uninstall", *places)
        self.assertEqual([path for path in stage.rglob("*") if path.is_file()], [])

    def test_debian_package(self):
        self.make("deb")
        self.execute("dpkg-deb", "--extract", "mochi.deb", "root")
        self.assert_works(self.folder / "root/usr")
        self.assert_has_licences(self.folder / "root/usr")
        depends = self.execute("dpkg-deb", "--field", "mochi.deb", "Depends").stdout
        self.assertRegex(depends, r"libc6 \(>= .*c-compiler.*libgmp-dev")
        self.write("control", f"Source: mochi\nBuild-Depends: {depends}")
        self.execute("dpkg-checkbuilddeps", "-I", "control")


class Completions(harness.FolderTest):
    """Each shell is asked to complete the last word of a line."""

    CASES = (
        ("mochi bu", "build"),
        ("mochi build --sa", "--sanitize"),
        ("mochi test --fi", "--filter"),
        ("mochi build --target w", "wasm32-wasi"),
        ("mochi help ex", "explain"),
        ("mochi rep", "repl"),
        ("mochi test --wa", "--watch"),
        ("mochi run pro", "program.mochi"),
    )

    def assert_completes(self, command_for):
        self.write("program.mochi", "")
        self.write("prose.txt", "")
        environment = {"PATH": f"{os.path.dirname(MOCHI)}:{os.environ['PATH']}", "HOME": str(self.folder)}
        for line, expected in self.CASES:
            with self.subTest(line):
                offered = self.execute(*command_for(line), env=environment).stdout
                self.assertIn(expected, offered.split())

    def test_bash(self):
        script = '. "$0"; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _mochi; echo "${COMPREPLY[@]}"'
        self.assert_completes(lambda line: ["bash", "-c", script, COMPLETIONS / "mochi.bash", line])

    def test_fish(self):
        script = "source $argv[1]; complete --do-complete $argv[2]"
        self.assert_completes(lambda line: ["fish", "--no-config", "-c", script, COMPLETIONS / "mochi.fish", line])

    def test_zsh(self):
        # zsh completes only in its line editor, so this types the line and a tab, and then has the line printed.
        shutil.copy(COMPLETIONS / "mochi.zsh", self.folder / "_mochi")
        self.write(".zshrc", "fpath=(~ $fpath)\nautoload compinit && compinit -u\nprint loaded\n")
        script = r"""zmodload zsh/zpty; zpty shell 'TERM=vt100 zsh -i -d'; zpty -r shell seen '*loaded*'
            zpty -w shell "$1"$'\t\001''print -r -- ${:-be}gin '$'\005'' ${:-e}nded'
            zpty -r shell seen '*begin*ended*'; print -r -- ${seen##*begin}; zpty -d shell"""
        self.assert_completes(lambda line: ["zsh", "-fc", script, "zsh", line])


if __name__ == "__main__":
    harness.main()
