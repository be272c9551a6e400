"""Every example still sounds as its snapshot says."""
import subprocess
import unittest

from support import ROOT, SCOREC, TIMEOUT_SECONDS


class ExamplesMatchTest(unittest.TestCase):
    def test_the_examples_match_their_snapshots(self):
        done = subprocess.run([SCOREC, "check", "scores"], cwd=ROOT, capture_output=True, text=True,
                              timeout=TIMEOUT_SECONDS)
        count = len(list(ROOT.glob("scores/*.sc")))
        self.assertEqual(done.returncode, 0, f"\n{done.stdout}{done.stderr}"
                         "If an example was changed on purpose, run `make snapshots`.")
        self.assertEqual(done.stdout.splitlines()[-1], f"{count} passed, 0 failed")
