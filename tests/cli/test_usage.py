"""Arguments, help, exit statuses, and how diagnostics and events are printed."""
import json
import os
import re

from support import ROOT, CommandTest

SUBCOMMANDS = ["events", "info", "lint", "instruments", "play", "check", "diff"]


class Usage(CommandTest):
    def test_each_help_fits_one_screen(self):
        pages = [self.scorec(*words, "--help").out for words in [[]] + [[s] for s in SUBCOMMANDS]]
        self.assertEqual(len(set(pages)), len(pages))
        for page in pages:
            self.assertLessEqual(len(page.splitlines()), 24, page)
            self.assertLessEqual(max(map(len, page.splitlines())), 80, page)
        self.assertEqual(self.scorec(status=2).err, pages[0])

    def test_the_manual_has_every_option(self):
        manual = (ROOT / "docs" / "cli.md").read_text(encoding="utf-8")
        rules = (ROOT / "src" / "cli" / "command_line.c").read_text(encoding="utf-8")
        flags = re.findall(r'\] = \{"(-[-a-z]+)"', rules)
        self.assertGreater(len(flags), 20)
        self.assertEqual([flag for flag in flags if "`" + flag not in manual], [])

    def test_version_names_the_instruction_set(self):
        done = self.scorec("--version", env={"SCOREC_CPU": "baseline"})
        self.assertRegex(done.out, r"^scorec \d+\.\d+\.\d+ \(baseline\)\n$")
        self.assertEqual(done.err, "")
        misspelt = self.scorec("--version", env={"SCOREC_CPU": "sse"})
        self.assertIn("warning: SCOREC_CPU", misspelt.err)

    def test_wrong_usage_says_why_and_writes_nothing(self):
        self.write("s.sc", "voice a { c:1 } voice b { e:1 }")
        for words, reason in [
            ("s.sc --stirct", "did you mean '--strict'"), ("s.sc -o", "-o needs a value"),
            ("s.sc --output x.wav", "did you mean '-o'"), ("s.sc --stems -", "a folder"),
            ("s.sc -o --strict", "-o needs a value"), ("s.sc --strict=no", "takes no value"),
            ("s.sc -o a.wav -o b.wav", "twice"), ("evnts s.sc", "did you mean 'events'"),
            ("s.sc --watch", "does not take --watch"), ("lint s.sc -o x.wav", "does not take -o"),
            ("-q", "no score"), ("-e c d -o x.wav", "quotes"), ("-e c", "needs a name"),
            ("events s.sc s.sc", "one score"), ("lint - -", "twice"),
            ("s.sc -o x.wave", "format"), ("s.sc -o x", "format"), ("s.sc --format m4a", "flac"),
            ("s.sc -o x.sc", "only a MIDI file"), ("s.sc --color=red", "never"),
            ("s.sc --rate 7999", "8000"), ("s.sc --rate 44100.5", "whole"),
            ("s.sc --channels 3", "1 or 2"), ("s.sc --bits 12", "float"), ("s.sc -j0", "threads"),
            ("s.sc --seed -1", "whole"), ("s.sc --seed 18446744073709551616", "whole"),
            ("s.sc --peaks limiter", "normalize"), ("s.sc --from 1.5", "1.5s"),
            ("s.sc --from 1,5s", "1.5s"), ("s.sc --from -1s", "1.5s"), ("s.sc --to s", "1.5s"),
            ("s.sc --from 0", "pickup"), ("s.sc --from 2", "ends in bar 1"),
            ("s.sc --from 1s --to 1s", "empty"), ("s.sc --solo c", "voices are: a b"),
            ("s.sc --mute a,", "no voice named ''"), ("instruments pinao", "'piano'"),
        ]:
            with self.subTest(words):
                done = self.scorec(*words.split(), status=2)
                self.assertIn(reason, done.err)
                self.assertEqual((done.out, self.files()), ("", ["s.sc"]))

    def test_options_stand_anywhere(self):
        self.write("-q", "c")
        done = self.scorec("--json", "events", "--rate=8000", "--", "-q")
        self.assertEqual(json.loads(done.out)["source"], "-q:1:1")

    def test_the_worst_status_of_several_files_wins(self):
        good, bad = self.write("good.sc", "c"), self.write("bad.sc", "wave sqare")
        self.assertEqual(self.scorec("lint", good).err, "")
        self.scorec("lint", bad, good, status=1)
        done = self.scorec("lint", "missing.sc", bad, ".", status=3)
        self.assertRegex(done.err, r"(?s)missing.sc: error: cannot read.*bad.sc:1:6.*is a folder")

    def test_a_full_standard_output_is_a_failure(self):
        if not os.path.exists("/dev/full"):
            self.skipTest("needs /dev/full")
        with open("/dev/full", "wb") as full:
            for words in [("events", "-e", "c"), ("--help",), ("-e", "c", "-o", "-")]:
                self.assertIn("cannot write", self.scorec(*words, stdout=full, status=3).err)

    def test_a_printed_instrument_sounds_like_the_built_in(self):
        listing = self.scorec("instruments").out
        self.assertRegex(listing, r"(?s)\n  piano +\w.*Drums.*\n  kick +\w")
        source = self.scorec("instruments", "Marimba").out
        self.assertEqual(self.render(source.replace("marimba", "mine") + "use mine c").samples,
                         self.render("use marimba c").samples)


class Diagnostics(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("s.sc", "c d\n  wave sqare\n")

    def test_text(self):
        self.assertEqual(self.scorec("lint", "s.sc", status=1).err,
                         "s.sc:2:8: error: unknown wave 'sqare'\n"
                         "    2 |   wave sqare\n"
                         "      |        ^~~~~\n"
                         "help: did you mean 'square'?\n")

    def test_json(self):
        self.write("top.sc", 'include "s.sc"')
        error = json.loads(self.scorec("lint", "top.sc", "--json", status=1).err)
        self.assertEqual([(n["severity"], n["file"]) for n in error.pop("notes")],
                         [("note", "top.sc")])
        self.assertEqual(error, {
            "severity": "error", "file": "s.sc", "line": 2, "column": 8,
            "message": "unknown wave 'sqare'", "help": "did you mean 'square'?",
            "excerpt": "  wave sqare", "caret_offset": 7, "caret_width": 5})
        self.assertIsNone(json.loads(self.scorec("--bad", "--json", status=2).err)["line"])

    def test_colour(self):
        plain = self.scorec("lint", "s.sc", status=1).err
        coloured = self.scorec("lint", "s.sc", "--color", "always", status=1).err
        self.assertNotEqual(coloured, plain)
        self.assertEqual(re.sub("\x1b\\[[0-9;]*m", "", coloured), plain)
        self.assertIn("\x1b[", self.on_terminal("lint", "s.sc", status=1))
        self.assertNotIn("\x1b[", self.on_terminal("lint", "s.sc", "--color=never", status=1))
        self.assertNotIn("\x1b[", self.on_terminal("lint", "s.sc", status=1, env={"NO_COLOR": "1"}))

    def test_names_stay_text(self):
        name = self.write('a\x1b[2J\t"\\\n\u202e.sc', "c")
        for words in [("lint", name + "x"), ("--" + name,), (name, "--solo", name), (b"\xff.sc",)]:
            printed = self.start(*words).communicate()[1].decode()
            self.assertIn("\ufffd", printed)
            self.assertNotRegex(printed, "[\x1b\t\u202e]")
        self.assertEqual(self.events(name)[0]["source"], 'a\ufffd[2J\ufffd"\\\ufffd\ufffd.sc:1:1')
        self.assertEqual(json.loads(self.scorec("events", name, "--json").out)["source"],
                         name + ":1:1")

    def test_the_summary_is_for_a_terminal(self):
        words = ("-e", "c loop d:2", "-o", "x.flac")
        self.assertRegex(self.on_terminal(*words), r"^wrote x.flac: 1.50 s, 44100 Hz mono, "
                                                   r"loop from frame 22050 to 66150, in \d+ ms\s+$")
        self.assertEqual(self.on_terminal(*words, "-q"), "")
        self.assertEqual(self.scorec(*words).err, "")
        self.assertIn("is a terminal", self.on_terminal("-e", "c", "-o", "-", status=2))


class Events(CommandTest):
    SCORE = "pickup 1/8 voice Lead { volume 0.5 a4:8 | a->a5:4. 1khz:12 }"

    def test_table(self):
        self.assertEqual(self.scorec("events", self.write("s.sc", self.SCORE)).out, (
            "start end voice note hz end_hz level bar beat source\n"
            "0.000000 0.250000 lead a4 440.000 440.000 0.5000 0 4.5 s.sc:1:36\n"
            "0.250000 1.000000 lead a4->a5 440.000 880.000 0.5000 1 1 s.sc:1:43\n"
            "1.000000 1.166667 lead 1000hz 1000.000 1000.000 0.5000 1 2.5 s.sc:1:52\n"
        ).replace(" ", "\t"))

    def test_json_has_the_same_keys_and_values(self):
        lines = self.scorec("events", "-", "--json", input=self.SCORE.encode()).out.splitlines()
        rows = self.events(self.write("<stdin>", self.SCORE))
        self.assertEqual([json.loads(line, parse_float=str, parse_int=str) for line in lines], rows)
