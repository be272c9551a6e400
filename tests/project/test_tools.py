"""The test runner and the check of includes can fail."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[2] / "tools"
MIXED_RESULTS = """import unittest
class Test(unittest.TestCase):
    def test_passes(self): pass
    def test_fails(self): self.fail()
    def test_raises(self): raise OSError
    def test_skips(self): self.skipTest("")
"""


class ToolsTest(unittest.TestCase):
    def run_on(self, tool, name, text):
        """The tool's status and last line, when it is given that one file."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, name)
            path.parent.mkdir(parents=True)
            path.write_text(text)
            path.chmod(0o755)
            done = subprocess.run([sys.executable, TOOLS / tool, name], cwd=folder, text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return done.returncode, done.stdout.rstrip().rpartition("\n")[2]

    def test_the_runner_counts_unittest_results(self):
        for text, line in [(MIXED_RESULTS, "1 passed, 2 failed, 1 skipped"),
                           ("", "0 passed, 1 failed")]:
            self.assertEqual(self.run_on("run_tests.py", "tests/test_a.py", text), (1, line))

    def test_the_runner_believes_a_programs_exit_status(self):
        for status, line in (0, "3 passed, 0 failed"), (1, "3 passed, 1 failed"):
            script = f"#!/bin/sh\necho '[  PASSED  ] 3 test(s).'; exit {status}\n"
            self.assertEqual(self.run_on("run_tests.py", "tests/a_test", script), (status, line))

    def test_includes_run_one_way(self):
        for folder, header, status in [("render", "dsp/kernels.h", 0), ("dsp", "render/mix.h", 1),
                                       ("cli", "base/text.h", 1), ("cli", "../api/handles.h", 1),
                                       ("plot", "sndfile.h", 1), ("new", "stdio.h", 1)]:
            result = self.run_on("check_includes.py", f"src/{folder}/a.c", f'#include "{header}"\n')
            self.assertEqual((result[0], ": error: " in result[1]), (status, bool(status)), header)
