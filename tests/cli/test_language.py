"""Runs the cases in tests/language, and compiles the examples in the manual.

A case is a `=== title` line, a score, any `--- file NAME` sections, and then what is expected:
`--- errors`, `--- warnings` or `--- notes` (which pass --strict) and the whole of standard error,
`--- quiet` for nothing, or `--- events COLUMN...` and those columns of the event list.
With UPDATE=1 the expectations are rewritten, for review in a diff.
"""
import csv
import os
import re
import subprocess
import sys

from support import ROOT, SCOREC, TIMEOUT_SECONDS, CommandTest

CASE = re.compile(r"^=== (.*)\n((?s:.*?))^--- (errors|warnings|notes|quiet|events)(.*)\n"
                  r"((?s:.*?))(?=^=== |\Z)", re.MULTILINE)
FILE = re.compile(r"^--- file (.*)\n", re.MULTILINE)
EXAMPLE = re.compile(r"^ *```sc\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def table(tsv, columns):
    rows = [[row[column] for column in columns]
            for row in csv.DictReader(tsv.splitlines(), delimiter="\t")]
    widths = [max(map(len, cells)) for cells in zip(*rows)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


class LanguageCases(CommandTest):
    def outcome(self, case):
        _, sources, kind, columns, _ = case.groups()
        sections = ["s.sc", *FILE.split(sources)]
        for name, text in zip(sections[::2], sections[1::2]):
            self.write(name, text)
        strict = ["--strict"] if kind == "notes" else []
        done = subprocess.run([SCOREC, "events" if kind == "events" else "lint", "s.sc", *strict],
                              timeout=TIMEOUT_SECONDS, encoding="utf-8",
                              **self.process_options(None, {}))
        is_unread = re.search("cannot (read|find the (font|sample))", done.stderr)
        statuses = (3,) if is_unread else (1,) if kind == "errors" else (0,)
        surprise = "" if done.returncode in statuses else f"exit status {done.returncode}\n"
        return surprise + done.stderr + table(done.stdout, columns.split())

    def updated(self, case):
        return case.string[case.start():case.start(5)] + self.outcome(case) + "\n"

    def test_cases(self):
        paths = sorted((ROOT / "tests" / "language").glob("*.txt"))
        self.assertTrue(paths)
        for path in paths:
            text = path.read_text(encoding="utf-8")
            if os.environ.get("UPDATE"):
                text = CASE.sub(self.updated, text).rstrip("\n") + "\n"
                path.write_text(text, encoding="utf-8")
            cases = list(CASE.finditer(text))
            self.assertEqual(len(cases), len(re.findall("^=== ", text, re.MULTILINE)), path.name)
            for case in cases:
                with self.subTest(file=path.name, case=case[1]):
                    self.assertEqual(not case[5].strip(), case[3] == "quiet")
                    self.assertNotIn("exit status", case[5])
                    self.assertEqual(self.outcome(case).rstrip("\n"), case[5].rstrip("\n"))


class Limits(CommandTest):
    def test_a_late_fault_is_refused_without_making_the_notes_before_it(self):
        """They would take 350 MB. Linux counts kilobytes, and macOS bytes."""
        process = self.start("lint", "-e", "tempo 30000 c*4000000 release 86000s c")
        self.assertIn(b"rings on past the limit", process.stderr.read())
        peak = os.wait4(process.pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        self.assertLess(peak, 150e6)


class Manual(CommandTest):
    def test_every_example_compiles_without_warning(self):
        names = [self.write(f"{page.stem}_{number}.sc", example)
                 for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")] if page.exists()
                 for number, example in enumerate(EXAMPLE.findall(page.read_text("utf-8")), 1)]
        self.assertTrue(names)
        self.scorec("lint", "--strict", *names)
