"""A sampled score has the same samples however it is rendered, and a snapshot knows its files."""
import os
import re

import sf2
from font_support import TONE, FontTest, looped
from support import RATE, ROOT

PROBE = (ROOT / "tests" / "portable" / "font.sc").read_text("utf-8")
SCORE = PROBE + 'voice file { sample "s.wav" at a4  echo 20%  [c3 e6]:2 g4->g5 | }'


class SameSamples(FontTest):
    def setUp(self):
        super().setUp()
        self.write("font.sf2", sf2.varied_font())
        self.write("deep.sf2", sf2.varied_font(has_low_bytes=True, version=(2, 4)))
        self.write("s.wav", sf2.wav(sf2.sine(441, 900, peak=0.5), sf2.sine(882, 900, peak=0.2),
                                    rate=48000, root=60, loop=(100, 800)))

    def raw(self, *flags, score=SCORE, env=None):
        return self.scorec(self.write("s.sc", score), "-o", "-", "--format", "raw", "--bits",
                           "float", *flags, env=env).stdout

    def test_threads_and_instruction_sets(self):
        busy = SCORE + "voice crowd { program 1  volume pp  [c2 d e f g a b c3 d e f g a b]:1*2 }"
        whole = self.raw("-j", "1", score=busy)
        self.assertTrue(any(whole))
        for threads, cpu in [("2", "baseline"), ("3", "avx2"), ("7", "avx512")]:
            self.assertTrue(self.raw("-j", threads, score=busy, env={"SCOREC_CPU": cpu}) == whole)

    def test_a_range_is_a_part_of_the_whole(self):
        whole = self.raw()
        for start in (0.01, 0.3, 0.77, 1.5):
            self.assertTrue(self.raw("--from", f"{start}s", "--to", "2.1s") ==
                            whole[8 * round(start * RATE):8 * round(2.1 * RATE)], start)

    def test_stems_sum_to_the_mix(self):
        score = "master { bits float peaks clip } gain -6db " + SCORE
        self.scorec(self.write("s.sc", score), "--stems", "stems", "--format", "raw")
        stems = [memoryview(self.read("stems/" + name)).cast("f") for name in self.files("stems")]
        self.assertEqual(len(stems), 5)
        self.assert_near([sum(frame) for frame in zip(*stems)],
                         memoryview(self.raw(score=score)).cast("f").tolist(), 1e-5)

    def test_a_loop_is_a_late_pass_of_the_music_written_out(self):
        start, bar = PROBE[:PROBE.index("voice")], "program 1 tick:4 c4 thud [tick e5]"
        once = memoryview(self.raw(score=f"{start} loop {bar}")).cast("f")
        written = memoryview(self.raw(score=f"{start} repeat 4 {{ {bar} }}")).cast("f")
        self.assert_near(once.tolist(), written[4 * RATE:6 * RATE].tolist(), 1e-5)

    def test_the_files_may_shrink_while_it_renders(self):
        whole = self.raw()
        process = self.start("s.sc", "-o", "-", "--format", "raw", "--bits", "float")
        first = process.stdout.read(8)
        for name in ("font.sf2", "s.wav"):
            os.truncate(self.folder / name, 20)
        self.assertTrue(first + process.stdout.read() == whole)
        self.assertEqual(process.wait(), 0)


class Snapshots(FontTest):
    MUSIC = 'soundfont "f.sf2" program 1 a4'

    def update(self, score):
        self.scorec("check", self.write("s.sc", score), "--update")
        self.scorec("check", "s.sc")
        return self.read("s.sc.snap").decode()

    def failure(self, score=None):
        return self.scorec("check", self.write("s.sc", score) if score else "s.sc", status=1).out

    def test_only_the_new_lines_make_version_2(self):
        self.write("f.sf2", sf2.simple_font(looped(TONE)))
        for score, version, lines in [
                ("c", 1, ""), ('soundfont "f.sf2" fade 1 c', 1, ""),
                ("master { loudness -16lufs } c", 2, "loudness -16lufs\n"),
                ("c fade 0 over 1s c:1", 2, "fade 1 at 0.5s\nfade 0 at 1.5s\n"),
                (self.MUSIC.replace("f.sf2", str(self.folder / "f.sf2")), 2,
                 "file [0-9a-f]{16} f.sf2\n")]:
            self.assertRegex(self.update(score),
                             f"(?s)^scorec snapshot {version}\n.*\nseed 0\n{lines}at 0 bar")

    def test_a_changed_file_is_named(self):
        self.write("f.sf2", sf2.simple_font(looped(TONE)))
        self.write("my  hit.wav", sf2.wav([0.5] * 99))
        score = self.MUSIC + ' sample "my  hit.wav" c'
        self.update(score)
        self.write("my  hit.wav", sf2.wav([0.4] * 99))
        self.assertEqual(re.findall("the file.*", self.failure()),
                         ["the file 'my hit.wav' has changed"])
        self.write("other.wav", sf2.wav([0.3] * 99))
        self.assertEqual(re.findall("the file.*", self.failure(score.replace("my  hit", "other"))),
                         ["the file 'my hit.wav' is no longer played",
                          "the file 'other.wav' is new"])

    def test_a_change_that_is_not_heard_passes(self):
        data = sf2.simple_font(looped(TONE))
        self.write("f.sf2", data + bytes(300000))
        self.update(self.MUSIC)
        self.write("g.sf2", self.read("f.sf2"))
        self.write("f.sf2", data + bytes(299999) + b"!")
        self.assertIn("note: the file 'f.sf2' has changed, but the samples are the same",
                      self.scorec("check", "s.sc").out)
        self.write("s.sc", self.MUSIC.replace("f.sf2", "g.sf2"))
        self.assertEqual(self.scorec("check", "s.sc").out, "1 passed, 0 failed\n")

    def test_a_lossy_file_is_compared_by_fingerprints(self):
        ogg = self.ogg("a4")
        self.write("s.ogg", ogg)
        self.write("f.sf2", sf2.simple_font({"sample": sf2.Sample(ogg)}, version=(3, 1)))
        for score, name in [(self.MUSIC, "f.sf2"), ('sample "s.ogg" c', "s.ogg")]:
            self.update(score)
            out = self.scorec("check", self.write("s.sc", "gain 0.01db " + score)).out
            self.assertIn(f"note: '{name}' is lossy, and only its fingerprints", out)
            self.assertIn("1.0 dB louder", self.failure("gain 1db " + score))
        self.write("f.sf2", sf2.simple_font(looped(TONE)))
        self.update(self.MUSIC)
        self.failure("gain 0.01db " + self.MUSIC)

    def test_a_change_of_fade_or_loudness_is_named(self):
        music = "voice x { c:1 %s d e }"
        for old, new, says in [
                (music % "", music % "fade 0 over 1 bar", "bar 2: fade was off, now 1 at 2s"),
                (music % "fade 0 over 1 bar", music % "fade 0 over 2 bars",
                 "bar 3: fade was 0 at 4s, now 0 at 6s"),
                ("fade 0.5 c", "c", "fade was 0.5 at 0s, now off"),
                ("c", "master { loudness -20lufs } c", "loudness was off, now -20lufs"),
                ("master { loudness -16lufs } c", "master { loudness -20lufs } c",
                 "loudness was -16lufs, now -20lufs")]:
            self.update(old)
            out = self.failure(new)
            self.assertIn(says, out)
            self.assertNotIn("voice", out)
        self.update("fade 0 over 1 bar c:1")
        self.assertNotIn("fade", self.failure("tempo 60 fade 0 over 1 bar c:1"))

    def test_a_change_of_a_moving_sound_is_found_in_its_bar(self):
        music = "wave saw filter lowpass(900hz) release 100ms c:2 r | { %s d:2 e | }"
        for old, new in [("cutoff 12st over 1 bar", "cutoff 13st over 1 bar"),
                         ("drive 6db", "drive 7db"), ("choke on", "choke off"),
                         ("vibrato 20ct 5hz after 300ms", "vibrato 20ct 5hz after 400ms")]:
            self.update(music % old)
            self.assertRegex(self.failure(music % new),
                             "voice main, bars? 2[-3]*: same notes, different sound")

    def test_a_voice_sounds_the_same_in_a_mono_score(self):
        music = "wave saw filter lowpass(900hz) cutoff 24st over 1 bar c:1"
        mono, stereo = (self.update(f"master {{ channels {count} }} {music}") for count in (1, 2))
        self.assertEqual(*(re.search("(?s)sound of.*mix", text)[0] for text in (mono, stereo)))

    def test_a_damaged_file_line_is_refused(self):
        self.write("f.sf2", sf2.simple_font(looped(TONE)))
        self.write("s.sc.snap", self.update(self.MUSIC).replace("file ", "file z"))
        self.assertIn("s.sc.snap:15:1: error: the snapshot is damaged", self.failure())
