"""`loudness`, against the standard's own figure and against FFmpeg's ebur128."""
import math
import re
import shutil
import subprocess
import unittest

from support import CommandTest, Wav

UNLIMITED = ["--bits", "float", "--peaks", "clip"]
DUET = "voice a { use piano  pan -0.5  c5:4 e g:2 } voice b { use bass  reverb 20%  c2:2 g }"


class Loudness(CommandTest):
    def test_a_full_scale_997_hz_sine_in_one_channel_is_minus_3_01_lufs(self):
        """Under 400 ms the padding dilutes it, and a quiet source is not gated away."""
        for music, channels, extra_db in [("997hz:2s", 1, 0), ("997hz:2s", 2, -3.01),
                                          ("997hz:100ms", 1, 6.02),
                                          ("volume -100db 997hz:2s", 1, 0)]:
            sound = self.render("declick 0s " + music, "--loudness", "-23", "--rate", "48000",
                                "--channels", str(channels))
            self.assertAlmostEqual(20 * math.log10(max(sound.samples)), -23 + 3.01 + extra_db,
                                   delta=0.02, msg=music)

    def test_the_flag_overrides_the_score_and_is_checked(self):
        self.assertTrue(self.render("master { loudness -30lufs } c", "--loudness=-20LUFS").samples
                        == self.render("master { loudness -20lufs } c").samples)
        for value in ["16", "-71", "-16db"]:
            self.assertIn("-70 to 0", self.scorec("lint", "-e", "c", "--loudness", value,
                                                  status=2).err)
        self.assertIn("both set the level", self.scorec(
            "lint", "-e", "c", "--loudness", "-16", "--peaks", "normalize", status=1).err)

    def test_a_range_is_part_of_the_whole_whatever_the_threads_and_processor(self):
        whole = self.render(DUET, "--loudness", "-9", "-j1").samples
        done = self.scorec("-e", DUET, "--loudness", "-9", "--from", "1s", "--to", "2s", "-j3",
                           "--bits", "float", "-o", "-", env={"SCOREC_CPU": "baseline"})
        self.assertTrue(Wav(done.stdout).samples == whole[2 * 44100:4 * 44100])
        self.assertNotIn("costs", done.err)

    def test_stems_and_silence_are_left_alone_with_a_note(self):
        self.scorec("-e", DUET, "--stems", "plain")
        self.assertIn("note: --loudness is for the mix",
                      self.scorec("-e", DUET, "--stems", "loud", "--loudness", "-9").err)
        self.assertTrue(self.read("plain/a.aiff") == self.read("loud/a.aiff"))
        for music in ["r:1", "volume 0 c:64"]:
            done = self.scorec("-e", music, "--loudness", "-16", "-o", "-", "--strict")
            self.assertIn("note: the audio has no loudness", done.err)
            self.assertFalse(any(Wav(done.stdout).samples))

    def test_the_loudness_that_is_advised_does_not_overload(self):
        for peaks in ["limit -3db", "clip"]:
            words = ["-e", DUET, "-o", "x.wav", "--peaks", peaks, "--loudness"]
            advised = re.search(r"lower the loudness to ([-\d.]+lufs)",
                                self.scorec(*words, "-3").err)[1]
            self.assertEqual(self.scorec(*words, advised).err, "")

    def test_check_and_diff_see_it(self):
        self.write("s.sc", "master { loudness -20lufs } c")
        self.scorec("check", "s.sc", "--update")
        self.scorec("s.sc", "-o", "s.wav")
        self.scorec("diff", "s.wav", "s.sc")
        self.write("s.sc", "master { loudness -21lufs } c")
        self.scorec("check", "s.sc", status=1)
        self.scorec("diff", "s.wav", "s.sc", status=1)


@unittest.skipUnless(shutil.which("ffmpeg"), "needs ffmpeg")
class AgainstFfmpeg(CommandTest):
    def measure(self, *words):
        """The loudness of the output, and what the command said."""
        said = self.scorec(*words, "-o", "x.wav").err
        report = subprocess.run(
            ["ffmpeg", "-nostats", "-i", "x.wav", "-af", "apad=whole_dur=0.4,ebur128", "-f", "null",
             "-"], cwd=self.folder, capture_output=True, text=True, check=True).stderr
        return float(re.findall(r"I: +(\S+) LUFS", report)[-1]), said

    def test_rates_channels_gates_and_short_sounds(self):
        """At 11025 Hz, where 100 ms is no whole number of frames, FFmpeg skips a block."""
        gated = "use organ c2:1 r:1 volume -45db c6:1 volume -25db c6:2"
        for index, rate in enumerate([8000, 16000, 22050, 44100, 48000, 96000]):
            for music, lufs in [(DUET, -23), (gated, -16), (gated, -60), ("wave saw c6:30ms", -18)]:
                with self.subTest(music=music, rate=rate, lufs=lufs):
                    measured, _ = self.measure("-e", music, "--rate", str(rate), "--channels",
                                               str(1 + index % 2), f"--loudness={lufs}", *UNLIMITED)
                    self.assertAlmostEqual(measured, lufs, delta=0.11)

    def test_chosen_voices_patterns_and_loops(self):
        for words in [["-e", DUET, "--solo", "b"], ["-e", "reverb 30% loop c:2 e"],
                      ["-e", "pattern p { c:2 } volume 1 e:1", "--pattern", "p"]]:
            self.assertAlmostEqual(self.measure(*words, "--loudness", "-20")[0], -20, delta=0.11)

    def test_the_limiter_holds_the_ceiling_and_says_what_that_cost(self):
        measured, said = self.measure("-e", DUET, "--loudness", "-6", "--peaks", "limit -3db")
        cost, left = map(float, re.search(r"costs (\S+) LU, leaving (\S+) LUFS", said).groups())
        self.assertGreater(cost, 1)
        self.assertAlmostEqual(left, measured, delta=0.11)
        self.assertAlmostEqual(left + cost, -6, delta=0.11)
        self.assertAlmostEqual(max(map(abs, Wav(self.read("x.wav")).samples)), 10**(-3 / 20), 3)
