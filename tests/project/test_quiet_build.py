"""What the build prints. It builds the scanner and one object, in a folder of its own."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class QuietBuildTest(unittest.TestCase):
    def make(self, *arguments, status=0):
        env = {name: value for name, value in os.environ.items()
               if name not in ("MAKEFLAGS", "MAKELEVEL", "V")}
        with tempfile.TemporaryDirectory() as build:
            done = subprocess.run(["make", f"BUILD={build}", "CFLAGS=-O0", *arguments,
                                   f"{build}/generated/lexer.c", f"{build}/src/base/arena.o"],
                                  cwd=ROOT, env=env, text=True, capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout

    def test_one_short_line_a_file(self):
        # A long option with an "s" in it is not -s.
        for arguments in [], ["--warn-undefined-variables"]:
            self.assertEqual(self.make(*arguments), "flex grammar/lexer.l\ncc src/base/arena.c\n")

    def test_the_whole_commands_on_request(self):
        self.assertRegex(self.make("V=1"), r"flex -o .*\n.* -std=c11 .* -c src/base/arena.c -o ")

    def test_nothing_when_silent(self):
        self.assertEqual(self.make("-s"), "")

    def test_a_failure_still_stops_the_build(self):
        self.assertEqual(self.make("FLEX=false", status=2), "flex grammar/lexer.l\n")
