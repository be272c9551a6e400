"""Patterns as files, several outputs at once, depfiles, and `scorec info`."""
import json
import os
import re
import shutil
import subprocess
import unittest

from support import ROOT, CommandTest, Wav

EFFECTS = """tempo 60  wave saw
pattern sfx_blip { c:40ms }  pattern SFX_Éclat { c2:4 }  pattern jump { e:8 }  pattern other { g }
"""


class Patterns(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a/fx.sc", EFFECTS)

    def test_each_is_a_file_that_sounds_as_it_would_alone(self):
        self.scorec("a/fx.sc", "--pattern", "sfx_*, JUMP", "--pattern", "j?mp", "-o", "out/",
                    "--format", "wav", "--bits", "float")
        self.assertEqual(self.files("out"), ["jump.wav", "sfx_blip.wav", "sfx_éclat.wav"])
        for name, music in [("jump", "e:500ms"), ("sfx_blip", "c:40ms"), ("sfx_éclat", "c2:1s")]:
            self.assertTrue(Wav(self.read(f"out/{name}.wav")).samples
                            == self.render("wave saw " + music).samples, name)

    def test_one_goes_to_a_file_or_beside_the_score(self):
        self.scorec("a/fx.sc", "--pattern", "sfx_?clat")
        self.scorec("a/fx.sc", "--pattern", "*CLAT", "-o", "x.aiff")
        self.assertEqual(self.read("a/sfx_éclat.aiff"), self.read("x.aiff"))

    def test_a_score_that_can_be_read_only_once(self):
        for index, words in enumerate([["-"], ["/dev/stdin"], ["-e", EFFECTS]]):
            self.scorec(*words, "--pattern", "*", "-o", f"{index}/", input=EFFECTS.encode())
            self.assertEqual(len(self.files(str(index))), 4)

    def test_wrong_usage_writes_nothing(self):
        for words, reason in [
                ("a/fx.sc --pattern jmup -o out/", "did you mean 'jump'"),
                ("a/fx.sc --pattern jump,z* -o out/", "patterns are: sfx_blip sfx_éclat jump"),
                ("a/fx.sc --pattern ../jump -o out/", "no pattern named"),
                ("a/fx.sc --pattern sfx_*", "need a folder"),
                ("a/fx.sc --pattern sfx_* -o x.wav", "need a folder"),
                ("a/fx.sc a/fx.sc --pattern jump -o out/", "both be written"),
                ("a/fx.sc --pattern * --stems out", "one pattern"),
                ("events a/fx.sc --pattern *", "one pattern")]:
            self.assertIn(reason, self.scorec(*words.split(), status=2).err)
            self.assertEqual(self.files() + self.files("a"), ["a", "fx.sc"])

    def test_events_and_play(self):
        rows = self.events("a/fx.sc", "--pattern", "jump")
        self.assertEqual([(row["note"], row["end"]) for row in rows], [("e4", "0.500000")])
        self.scorec("play", "a/fx.sc", "--pattern", "other,jump",
                    env={"SCOREC_PLAYER": "cat >> heard"})
        files = [self.scorec("a/fx.sc", "--pattern", name, "-o", "-").stdout
                 for name in ["jump", "other"]]
        self.assertTrue(self.read("heard") == b"".join(files))

    def test_a_warning_is_shown_once_and_a_note_names_its_pattern(self):
        score = "pattern one { 30khz }  pattern two { one volume 2 c }  pattern none { }"
        done = self.scorec("-e", score, "--pattern", "*", "-o", "out/", status=1)
        self.assertEqual(done.err.count("warning:"), 1, done.err)
        self.assertRegex(done.err, "(?s)limiter.* of the pattern 'two'.*'none' has no music")
        self.assertEqual(self.files("out"), ["one.aiff", "two.aiff"])

    def test_the_example(self):
        self.scorec(ROOT / "scores/sound_effects.sc", "--pattern", "*", "-o", "out/", "--strict")
        self.assertEqual(len(self.files("out")), 7)


class SideBySide(CommandTest):
    def test_files_and_reports_do_not_depend_on_the_threads(self):
        """The first takes longest, so the others finish ahead of it."""
        names = [self.write(f"{index}.sc", text) for index, text in enumerate(
            ["volume 2 c:20s", "oops", "volume 2 d:16", "e:16", "volume 2 f:16"])]
        reports = [self.scorec(*names, "-o", f"j{threads}/", "--format", "ogg", "-j", threads,
                               status=1).err for threads in "14"]
        self.assertEqual(reports[0], reports[1])
        self.assertEqual(re.findall(r"(?m)^(\d)\.sc", reports[1]), list("0124"))
        self.assertEqual(self.files("j4"), ["0.ogg", "2.ogg", "3.ogg", "4.ogg"])
        for name in self.files("j1"):
            self.assertTrue(self.read(f"j1/{name}") == self.read(f"j4/{name}"))

    def test_outputs_are_open_at_the_same_time(self):
        """Each is a pipe that holds less than its audio, and the second is read first."""
        os.mkdir(self.folder / "out")
        for name in "ab":
            self.write(f"{name}.sc", "c:5s")
            os.mkfifo(self.folder / f"out/{name}.wav")
        process = self.start("a.sc", "b.sc", "-o", "out/", "--format", "wav", "-j2")
        heard = subprocess.run(["cat", "out/b.wav", "out/a.wav"], cwd=self.folder,
                               capture_output=True, timeout=30).stdout
        self.assertEqual((process.wait(), heard.count(b"RIFF")), (0, 2))


class Depfile(CommandTest):
    def test_each_output_depends_on_what_its_score_read(self):
        self.write("kit.sc", "pattern p { c:16 }")
        self.write("a.sc", 'include "kit.sc" voice v { p }')
        self.write("b.sc", 'include "kit.sc" p')
        self.scorec("a.sc", "b.sc", "--depfile", "x.d")
        self.assertEqual(self.read("x.d"), b"a.aiff: a.sc kit.sc\nb.aiff: b.sc kit.sc\nkit.sc:\n")
        self.scorec("-", "--stems", "s", "--depfile", "x.d", input=self.read("a.sc"))
        self.assertEqual(self.read("x.d"), b"s/v.aiff: kit.sc\nkit.sc:\n")

    @unittest.skipUnless(shutil.which("make"), "needs make")
    def test_make_reads_awkward_names(self):
        def is_stale():
            done = subprocess.run(["make", "-q"], cwd=self.folder, capture_output=True,
                                  env={"PATH": os.environ["PATH"]})
            self.assertIn(done.returncode, [0, 1], done.stderr)
            return done.returncode == 1

        self.write("Makefile", "s.wav:\n\tfalse\ninclude s.d\n")
        for name in ["a b.sc", "$(x).sc", "#1.sc", "a:b.sc", "100%.sc", "[a]*?.sc", "é'&.sc"]:
            with self.subTest(name):
                self.write(name, "c:16")
                self.write("s.sc", f'include "{name}"')
                self.scorec("s.sc", "-o", "s.wav", "--depfile", "s.d")
                self.assertFalse(is_stale())
                os.utime(self.folder / name, (2**32, 2**32))
                self.assertTrue(is_stale())
                os.remove(self.folder / name)
                self.assertTrue(is_stale())

    def test_it_replaces_no_input_or_output(self):
        self.write("kit.inc", "c:16")
        self.write("s.sc", 'include "kit.inc"')
        for words, reason in [("--depfile t.sc", "its own"), ("--depfile -", "its own"),
                              ("--depfile kit.inc", "replace the input"),
                              ("--depfile ./s.aiff", "replace the output"),
                              ("--depfile s.d -o -", "standard output"),
                              ("--depfile s.d -o a;b.wav", "cannot name 'a;b.wav'")]:
            self.assertIn(reason, self.scorec("s.sc", *words.split(), status=2).err)
        self.assertEqual((self.read("kit.inc"), self.read("s.aiff")[:4]), (b"c:16", b"FORM"))
        self.scorec("-e", "oops", "-o", "x.wav", "--depfile", "s.d", status=1)
        self.assertNotIn("s.d", self.files())


class Info(CommandTest):
    def facts(self, *words):
        return json.loads(self.scorec("info", "--json", *words).out)

    def test_the_facts(self):
        self.write("kit.sc", "pattern Riff { e:2 g }")
        self.write("s.sc", 'title "Thème <1>" include "kit.sc" c:1 loop voice v { riff*2 }')
        facts = self.facts("s.sc")
        self.assertEqual(facts, {
            "title": "Thème <1>", "composer": None, "comment": None, "seconds": 6, "frames": 264600,
            "rate": 44100, "channels": 1, "bars": 3, "notes": 5, "voices": ["main", "v"],
            "patterns": ["riff"], "inputs": ["s.sc", "kit.sc"], "loop_start_frame": 88200,
            "loop_end_frame": 264600, "loop_start_seconds": 2, "loop_end_seconds": 6})
        lines = dict(line.split(None, 1) for line in self.scorec("info", "s.sc").out.splitlines())
        self.assertEqual(set(lines), {key for key in facts if facts[key] is not None})
        self.assertEqual(lines["inputs"], "s.sc, kit.sc")
        self.assertEqual(self.facts("s.sc", "--format", "opus")["loop_start_frame"], 96000)
        self.assertEqual(self.facts("s.sc", "--pattern", "riff")["seconds"], 2)
        self.assertEqual(self.files(), ["kit.sc", "s.sc"])

    def test_what_does_not_apply(self):
        facts = self.facts("-e", "")
        self.assertEqual([facts[key] for key in "title frames bars inputs loop_end_frame".split()],
                         [None, 0, 0, [], None])
        self.assertEqual(self.scorec("info", "--json", "-e", "oops", status=1).out, "")
