"""Imports that depend on the file system. fixtures/packages/ has the rest."""

import harness


class Packages(harness.FolderTest):
    def test_paths_start_from_the_importing_file(self):
        self.write("app/main.mochi", 'import "./words"\nprint(words.greeting)')
        self.write("app/words.mochi", 'export let greeting = "right"')
        self.write("words.mochi", 'export let greeting = "wrong"')
        self.assertEqual(self.mochi("run", "app/main.mochi").stdout, "right\n")

    def test_a_link_is_the_same_package(self):
        self.write("main.mochi", 'import "./real"\nimport "./link"\nprint(real.n + link.n)')
        (self.folder / "link.mochi").symlink_to(self.write("real.mochi", 'print("once")\nexport let n = 2'))
        self.assertEqual(self.mochi("run", "main.mochi").stdout, "once\n4\n")

    def test_a_linked_script_finds_the_packages_beside_its_file(self):
        self.write("app/words.mochi", 'export let greeting = "found"')
        (self.folder / "tool").symlink_to(self.write("app/main.mochi", 'import "./words"\nprint(words.greeting)'))
        self.assertEqual(self.mochi("run", "tool").stdout, "found\n")

    def test_dots_after_a_linked_folder_lead_to_its_real_parent(self):
        self.write("vendor/base.mochi", "export let n = 7")
        self.write("vendor/lib/a.mochi", 'import "../base"\nexport let n = base.n')
        self.write("main.mochi", 'import "./lib"\nprint(lib.n)')
        (self.folder / "lib").symlink_to("vendor/lib")
        self.assertEqual(self.mochi("run", "main.mochi").stdout, "7\n")

    def test_a_folder_runs_in_order_of_name_without_hidden_files(self):
        for name in ["b.mochi", "a.mochi", ".c.mochi", "d.txt", "inner/e.mochi"]:
            self.write(f"lib/{name}", f'print("{name}")')
        self.write("main.mochi", 'import "./lib"')
        self.assertEqual(self.mochi("run", "main.mochi").stdout, "a.mochi\nb.mochi\n")

    def test_a_file_cannot_import_itself(self):
        self.write("main.mochi", 'import "./main"')
        self.assertIn("main.mochi -> main.mochi", self.mochi("check", "main.mochi", status=1).stderr)

    def test_errors_of_several_packages_come_in_one_run(self):
        self.write("main.mochi", 'import "./a"\nimport "./b"')
        self.write("a.mochi", "let = 1")
        self.write("b.mochi", "\nlet = 2")
        report = self.mochi("check", "main.mochi", status=1).stderr
        self.assertEqual(
            [line.split(" ")[0] for line in report.splitlines() if "error" in line], ["a.mochi:1:5:", "b.mochi:2:5:"]
        )


if __name__ == "__main__":
    harness.main()
