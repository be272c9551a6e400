"""The test runner, and the checks of includes and type names, can fail."""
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
# A file, the headers that it may include, and those that it may not.
INCLUDES = [
    ("render/a.c", "dsp/simd/a.h <sys/stat.h>", "audio/a.h ../audio/a.h <src/audio/a.h>"),
    ("dsp/simd/a.c", "dsp/a.h", "render/a.h <render/a.h>"),
    ("compile/bars.c", "compile/program.h", "compile/analyze/a.h compile/timing/a.h expand/a.h"),
    ("compile/compile.h", "score/a.h", "compile/expand/a.h"),
    ("compile/compile.c", "compile/analyze/a.h compile/timing/a.h compile/expand/a.h", "dsp/a.h"),
    ("compile/analyze/hints/a.c",
     "compile/defaults.h compile/analyze/settings/a.h compile/instruments/a.h syntax/a.h",
     "compile/timing/a.h compile/expand/a.h"),
    ("compile/timing/a.c", "compile/bars.h", "compile/analyze/a.h compile/expand/a.h"),
    ("compile/expand/a.c", "compile/timing/a.h", "compile/analyze/settings/a.h"),
    ("midi/import/text/a.c", "midi/midi.h midi/smf/a.h midi/import/a.h", "midi/export/a.h"),
    ("midi/export/a.c", "midi/midi.h midi/smf/a.h", "midi/import/text/a.h compile/analyze/a.h"),
    ("midi/smf/a.c", "base/a.h", "midi/import/a.h midi/export/a.h"),
    ("cli/terminal/a.c", "scorec.h base/unicode.h base/suggest.h cli/system/a.h",
     "base/text.h cli/command.h cli/commands/a.h"),
    ("cli/system/a.c", "cli/terminal/a.h", "cli/play/a.h"),
    ("cli/commands/a.c", "cli/command.h cli/system/a.h", "cli/check/a.h api/handles.h"),
    ("cli/play/a.c", "cli/commands/a.h", "cli/check/a.h"),
    ("base/unicode.c", "<utf8proc.h>", "<sndfile.h>"),
    ("base/unicode.h", "<stddef.h>", "<utf8proc.h>"),
    ("audio/a.c", "<sndfile.h> <ogg/ogg.h>", "<utf8proc.h>"),
    ("plot/a.c", "render/a.h", "<sndfile.h> <ogg/ogg.h>"),
]
DEFINITIONS = """typedef struct Twin { struct { int a; } b; } Twin;
typedef struct { int a, b; } Twin;
typedef struct Other Twin;
struct Twin { int a; };
typedef enum Twin { A, B } Twin;
typedef int16_t Other, *Twin;
typedef VECTOR(Item) Twin;
typedef char Twin[SIZE];
typedef float Twin __attribute__((vector_size(4 * sizeof(float))));
typedef double Twin(const Item *item, int count);
typedef void (*Twin)(void (*callback)(int));""".splitlines()
MENTIONS = """typedef struct Twin Twin;
struct Twin *twin(void);
typedef VECTOR(Twin) Twins;
typedef Twin Maker(Twin twin);
typedef struct Pair { Twin a, b; } Pair;
/* typedef int Twin; */ const char *text = "struct Twin {";
"""


class ToolsTest(unittest.TestCase):
    def run_on_files(self, tool, files):
        """The tool's status and lines of output, when it is given these {name: text}."""
        with tempfile.TemporaryDirectory() as folder:
            for name, text in files.items():
                path = Path(folder, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)
                path.chmod(0o755)
            done = subprocess.run([sys.executable, TOOLS / tool, *files], cwd=folder, text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return done.returncode, done.stdout.splitlines()

    def run_on(self, tool, name, text):
        """The status and the last line, for one file."""
        status, lines = self.run_on_files(tool, {name: text})
        return status, lines[-1]

    def test_the_runner_counts_unittest_results(self):
        for text, line in [(MIXED_RESULTS, "1 passed, 2 failed, 1 skipped"),
                           ("", "0 passed, 1 failed")]:
            self.assertEqual(self.run_on("run_tests.py", "tests/test_a.py", text), (1, line))

    def test_the_runner_believes_a_programs_exit_status(self):
        for status, line in (0, "3 passed, 0 failed"), (1, "3 passed, 1 failed"):
            script = f"#!/bin/sh\necho '[  PASSED  ] 3 test(s).'; exit {status}\n"
            self.assertEqual(self.run_on("run_tests.py", "tests/a_test", script), (status, line))

    def test_includes_run_one_way(self):
        files, expected = {}, []
        for name, allowed, forbidden in INCLUDES:
            headers = [*forbidden.split(), *allowed.split()]
            spelt = [header if header[0] == "<" else f'"{header}"' for header in headers]
            files[f"src/{name}"] = "".join(f"#include {header}\n" for header in spelt)
            expected += [f"src/{name}:{line + 1}" for line in range(len(forbidden.split()))]
        status, lines = self.run_on_files("check_includes.py", files)
        self.assertEqual((status, [line.partition(": error: ")[0] for line in lines]),
                         (1, expected))

    def test_a_new_folder_needs_a_row(self):
        self.assertEqual(self.run_on_files("check_includes.py", {"src/dsp/a.c": ""}), (0, []))
        status, line = self.run_on("check_includes.py", "src/dspx/a.c", "")
        self.assertEqual(status, 1)
        self.assertIn("src/dspx has no row", line)

    def test_every_way_to_define_a_type_name_again_is_found(self):
        files = {"a.h": "/* One\n * two */\ntypedef int Twin;",
                 **{f"{index}.c": text for index, text in enumerate(DEFINITIONS)}}
        expected = [f"{index}.c:1: error: type Twin is also defined at a.h:3"
                    for index in range(len(DEFINITIONS))]
        self.assertEqual(self.run_on_files("check_type_names.py", files), (1, expected))

    def test_using_or_declaring_a_type_does_not_define_it(self):
        files = {"a.c": "struct Twin { int a; };", "b.h": MENTIONS}
        self.assertEqual(self.run_on_files("check_type_names.py", files), (0, []))
