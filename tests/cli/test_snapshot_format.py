"""The snapshot as a file: what is in it, what it survives, and how it is refused."""
import difflib
import random
import re

from support import ROOT, CommandTest

FIXTURES = ROOT / "tests" / "fuzz" / "snapshot_seeds"
TUNE = "master { rate 8000 } tempo 480 voice été { c4 d [e g]:2~ | [e a]:4 r kick:8 c->g }"


class SnapshotFormatTest(CommandTest):
    def snapshot(self, score, name="s.sc"):
        self.scorec("check", self.write(name, score), "--update")
        return self.read(name + ".snap")

    def refusal(self, content):
        self.write("s.sc.snap", content)
        return self.scorec("check", "s.sc", status=1).out

    def test_version_1_is_still_read_and_written(self):
        """The fixture stands for what users have committed, so it is never rewritten. It names
        engine revision 0, which every release compares within the tolerance."""
        fixture = (FIXTURES / "version1.sc.snap").read_bytes()
        written = self.snapshot((FIXTURES / "version1.sc").read_bytes())
        self.assertEqual(written.split(b"sound of")[0].splitlines()[2:],
                         fixture.split(b"sound of")[0].splitlines()[2:])
        self.write("s.sc.snap", fixture)
        self.scorec("check", "s.sc")
        self.write("s.sc", self.read("s.sc").replace(b"g->c5", b"g->d5"))
        self.assertIn("was g4->c5, now g4->d5", self.scorec("check", "s.sc", status=1).out)

    def test_it_starts_with_its_version_and_revision_and_reads_like_music(self):
        text = self.snapshot(TUNE).decode()
        self.assertRegex(text, r"^scorec snapshot 1\nengine revision \d+\n")
        self.assertIn("notes of été\n   1 | volume=0.2512 c4:4 d4 g4:2 < e4:3/4\n"
                      "   2 | a4:4 r kick:8 c4->g4\n", text)

    def test_layout_name_and_threads_change_nothing(self):
        first = self.snapshot(TUNE)
        self.assertEqual(self.snapshot("\n\n" + TUNE.replace(" ", "\n"), "far/away.sc"), first)
        self.scorec("check", "s.sc", "--update", "-j", "3", env={"SCOREC_CPU": "baseline"})
        self.assertEqual(self.read("s.sc.snap"), first)

    def test_it_survives_checkouts_and_editors(self):
        text = self.snapshot(TUNE)
        for saved in (text.replace(b"\n", b"\r\n"), text.replace(b"\n", b"\r"), text.rstrip(),
                      b"\xef\xbb\xbf" + text, text.replace(b"\n", b" \n") + b"\n\n",
                      text.replace(b"   ", b"\t")):
            self.write("s.sc.snap", saved)
            self.scorec("check", "s.sc")

    def test_a_cut_anywhere_is_called_one(self):
        text = self.snapshot(TUNE)
        for size in range(len(text) - 1):
            self.write(f"cut/{size}.sc.snap", text[:size])
            self.write(f"cut/{size}.sc", "c")
        out = self.scorec("check", "cut", status=1).out
        self.assertEqual(out.count("error: the snapshot is truncated"), len(text) - 1)

    def test_each_refusal_names_its_cause(self):
        text = self.snapshot(TUNE)
        conflict = b"<<<<<<< HEAD\nbits 16\n=======\nbits 24\n>>>>>>> theirs\n"
        self.assertIn("s.sc.snap:6:1: error: the snapshot has merge conflict markers",
                      self.refusal(text.replace(b"bits 16\n", conflict)))
        self.assertIn("newer format, version 3", self.refusal(b"scorec snapshot 3\nanything"))
        self.assertIn("not a scorec snapshot", self.refusal(b"\0\1\2"))
        self.assertIn("s.sc.snap:4:1: error: the snapshot is damaged",
                      self.refusal(text.replace(b"rate 8000", b"rate 8\0").replace(b"\n", b"\r\n")))
        self.assertIn("damaged", self.refusal(text + text))
        self.scorec("check", "s.sc", "--update")
        self.assertEqual(self.read("s.sc.snap"), text)

    def test_no_line_can_be_lost_or_changed_unnoticed(self):
        lines = self.snapshot(TUNE).decode().splitlines(keepends=True)
        texts = ["".join(lines[:i] + lines[i + 1:]) for i in range(len(lines)) if lines[i].strip()]
        texts += ["".join(lines[:i] + [re.sub(r"\d(?=\D*$)", lambda m: str(int(m[0]) ^ 1), line)] +
                          lines[i + 1:]) for i, line in enumerate(lines) if line.startswith(" ")]
        for number, text in enumerate(texts):
            self.write(f"all/{number}.sc.snap", text)
            self.write(f"all/{number}.sc", TUNE)
        self.assertIn(f"\n0 passed, {len(texts)} failed", self.scorec("check", "all", status=1).out)

    def test_a_three_minute_song_is_small_and_a_note_changes_a_few_lines(self):
        choose = random.Random(5).choice
        parts = [[choose("cdefgab") + str(octave) for _ in range(720)] for octave in (2, 3, 4, 5)]

        def lines():
            voices = [f"voice v{number} {{ wave saw volume 0.1 release 200ms reverb 30% echo 10% "
                      f"r:8 {' '.join(notes)} }}" for number, notes in enumerate(parts)]
            return self.snapshot("master { rate 8000 }\n" + "\n".join(voices)).decode().splitlines()

        def changed(old, new):
            return [line for line in difflib.unified_diff(old, new, n=0) if re.match(r"\+ ", line)]

        before = lines()
        self.assertLess(len(before), 900)
        self.assertLess(max(map(len, before)), 100)
        parts[2][100] = "f#4"
        self.assertIn(len(changed(before, lines())), range(2, 8))

    def test_too_many_bars_are_refused_at_once(self):
        self.write("s.sc", "time 1/64 tempo 1000 r:1*16000 c")
        self.assertIn("too many bars", self.scorec("check", "s.sc", "--update", status=1).out)
