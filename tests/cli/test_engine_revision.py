"""No sample may change while the engine revision stays the same.

The examples' snapshots cannot show that, since `check --update` would hide it. So the samples of
the probes and of each built-in instrument are recorded by revision, and `--record` only adds lines.
"""
import hashlib
import pathlib
import re
import subprocess
import sys
import unittest

from support import ROOT, SCOREC, TIMEOUT_SECONDS

RECORD = ROOT / "tests" / "portable" / "revisions.txt"
ADVICE = """
If that is meant, raise ENGINE_REVISION in src/render/renderer.h and run `make snapshots`."""


def output_of(*arguments, score=""):
    return subprocess.run([SCOREC, *arguments], input=score.encode(), capture_output=True,
                          check=True, timeout=TIMEOUT_SECONDS).stdout


def digest(score, *depths):
    files = [output_of("-", "-o", "-", "--format", "raw", *depth, score=score) for depth in depths]
    return hashlib.sha256(b"".join(files)).hexdigest()[:24]


def current_digests():
    as_float = ["--bits", "float"]
    digests = {path.name: digest(path.read_text(encoding="utf-8"), as_float, [])
               for path in sorted(RECORD.parent.glob("probes/*.sc"))}
    for path in sorted(ROOT.glob("src/compile/instruments/*.sc")):
        found = re.findall(r"^instrument (\w+) (.*?)\}", path.read_text(encoding="utf-8"),
                           re.MULTILINE | re.DOTALL)
        score = " ".join(f"{name}:4 {name}!" if "  pitch " in body
                         else f"use {name} c2:8 (g4 a) c7 e4:1" for name, body in found)
        digests[path.stem] = digest(score, as_float)
    return digests


def current_revision():
    header = (ROOT / "src" / "render" / "renderer.h").read_text(encoding="utf-8")
    return int(re.search(r"ENGINE_REVISION = (\d+)", header)[1])


def recorded_digests():
    """As {revision: {name: digest}}."""
    record = {}
    for line in RECORD.read_text(encoding="utf-8").splitlines() if RECORD.exists() else []:
        revision, name, value = line.split()
        record.setdefault(int(revision), {})[name] = value
    return record


def changed(recorded, current):
    return sorted(name for name in recorded if recorded[name] != current.get(name))


def record_what_is_new():
    revision, current = current_revision(), current_digests()
    recorded = recorded_digests().get(revision, {})
    if changed(recorded, current):
        sys.exit(f"changed in revision {revision}: {' '.join(changed(recorded, current))}{ADVICE}")
    with RECORD.open("a", encoding="utf-8") as record:
        record.writelines(f"{revision} {name} {value}\n"
                          for name, value in current.items() if name not in recorded)


class EngineRevisionTest(unittest.TestCase):
    def test_samples_are_those_recorded_for_this_revision(self):
        recorded, current = recorded_digests().get(current_revision(), {}), current_digests()
        self.assertEqual(changed(recorded, current), [], "their samples have changed." + ADVICE)
        self.assertEqual(sorted(recorded), sorted(current), "`make snapshots` records the rest")

    def test_the_revision_never_goes_back(self):
        self.assertEqual(current_revision(), max(recorded_digests()))

    def test_the_examples_have_snapshots_of_this_revision(self):
        for score in ROOT.glob("scores/*.sc"):
            lines = pathlib.Path(f"{score}.snap").read_text(encoding="utf-8").splitlines()
            self.assertEqual(lines[1], f"engine revision {current_revision()}", score.name)


if __name__ == "__main__" and sys.argv[1:] == ["--record"]:
    record_what_is_new()
