"""The manual's examples run, and the core's folders depend on each other in the order that it gives."""
import re

from harness import ROOT, Case


class Manual(Case):
    def test_the_command_line_examples_run(self):
        folder = self.folder()
        self.serve(folder / "sensor", "--virtual", "--profile", "sensor", "--quiet")
        examples = re.findall(r"^\$ rtulab-cli (.*)", (ROOT / "docs/command-line.md").read_text(), re.M)
        self.assertGreater(len(examples), 5)
        for example in examples:
            with self.subTest(example):
                self.assertTrue(self.cli(*example.replace("/tmp/", f"{folder}/").split(), cwd=folder).stdout)

    def test_core_folders_use_only_those_listed_above_them(self):
        table = (ROOT / "docs/architecture.md").read_text().split("## ")[0]
        levels = [re.findall(r"`(\w+)`", row.split("|")[1]) for row in table.splitlines() if row.startswith("| `")]
        level = {folder: index for index, folders in enumerate(levels) for folder in folders}
        for source in (ROOT / "core").rglob("*.[hc]*"):
            own = source.relative_to(ROOT / "core").parts[0]
            for used in set(re.findall(r'#include "core/(\w+)/', source.read_text())) - {own}:
                self.assertLess(level[used], level[own], f"{source} uses {used}")

    def test_every_key_of_a_workspace_is_documented(self):
        code = "".join((ROOT / f"core/files/workspace_{part}.cpp").read_text() for part in ("file", "schema"))
        keys = set(re.findall(r'\.(?:text|number|flag|coded|object|list)\(\s*"(\w+)"', code))
        keys |= set(re.findall(r'(?:choiceField|values)\(\w+, "(\w+)"', code))
        keys |= set(re.findall(r'"(\w+)"', code.split("kIdentityKeys{")[1].split("}")[0]))
        self.assertGreater(len(keys), 60)
        self.assertEqual(keys - set(re.findall(r"`(\w+)`", (ROOT / "docs/workspaces.md").read_text())), set())

    def test_the_window_and_the_command_line_use_only_the_runtime(self):
        forbidden = r'#include "core/(master/|slave/|monitor/|traffic/engine|io/(connection|driver|link)\.h)|findChild'
        for source in [*(ROOT / "ui").rglob("*.[hc]*"), *(ROOT / "app").rglob("*.[hc]*")]:
            self.assertNotRegex(source.read_text(), forbidden, source)
