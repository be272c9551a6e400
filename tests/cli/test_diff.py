"""`scorec diff`, against differences worked out from the samples."""
import math
import os
import re
import random
import struct

from codec_support import HAS_MP3, writable
from support import CommandTest, Wav

TUNE = "tempo 480 wave saw pan 0.3 c d e"


def float_wav(samples, channels=1, rate=8000):
    data = struct.pack(f"<{len(samples)}f", *samples)
    return struct.pack("<4sI8sIHHIIHH4sI", b"RIFF", 36 + len(data), b"WAVEfmt ", 16, 3, channels,
                       rate, 4 * channels * rate, 4 * channels, 32, b"data", len(data)) + data


class DiffTest(CommandTest):
    def diff(self, old, new, *arguments, status=1, extension="sc"):
        return self.scorec("diff", self.write(f"a.{extension}", old),
                           self.write(f"b.{extension}", new), *arguments, status=status).out

    def test_a_score_matches_its_own_rendering_however_it_was_made(self):
        self.write("s.sc", "master { dither on } " + TUNE)
        for name, *flags in [
                ["o.aiff"], ["o.wav", "--bits", "8"], ["o.flac", "--bits", "24", "--rate", "48000"],
                ["o.caf", "--bits", "32"], ["o.w64", "--bits", "float", "--channels", "1"],
                ["o.au", "--bits", "8", "--channels", "1"], ["bare", "--format", "wav"]]:
            self.scorec("s.sc", "-o", name, *flags)
            for pair in ("s.sc", name), (name, "s.sc"), (name, name):
                done = self.scorec("diff", *pair)
                self.assertEqual(done.out + done.err, "")

    def test_lossy_files_differ_from_the_score_but_not_from_themselves(self):
        self.write("s.sc", "c d e")
        for name in writable(["o.ogg", "o.opus", "o.mp3"]):
            self.scorec("s.sc", "-o", name)
            self.scorec("diff", name, name)
            self.assertNotIn("length", self.scorec("diff", name, "s.sc", status=1).out)
            self.scorec("diff", name, "s.sc", "--tolerance", "-20db")

    def test_a_damaged_mp3_gets_no_message_from_the_decoder(self):
        if not HAS_MP3:
            self.skipTest("libsndfile has no MP3")
        self.scorec("-e", 'title "t" wave saw c d e', "-o", "good.mp3")
        good, chance = self.read("good.mp3"), random.Random(1)
        middle = len(good) // 2
        damaged = [good[:middle], good[:middle] + bytes(700) + good[middle:]]
        for _ in range(8):
            flipped = bytearray(good)
            for at in chance.sample(range(1000, len(good)), 200):
                flipped[at] = chance.randrange(256)
            damaged.append(bytes(flipped))
        coding = struct.pack("<4sIHHIIHH", b"fmt ", 30, 0x55, 1, 44100, 8000, 1, 0) + bytes(14)
        body = b"WAVE" + coding + b"data" + struct.pack("<I", len(damaged[2])) + damaged[2]
        damaged.append(b"RIFF" + struct.pack("<I", len(body)) + body)
        for data in damaged:
            for name in "bad.mp3", "bad":
                self.assertEqual(self.scorec("diff", self.write(name, data), name).err, "")
        self.write("bad.mp3", damaged[0])
        self.assertIn("length was", self.scorec("diff", "good.mp3", "bad.mp3", status=1).out)
        self.write("bad.mp3", b"\xff\xfb\x90\x00" + bytes(5000))
        self.assertRegex(self.scorec("diff", "good.mp3", "bad.mp3", status=3).err,
                         r"\Abad.mp3: error: .* damaged .*\n\Z")

    def test_time_peak_and_rms(self):
        new = [0.0] * 20000
        new[10001], new[16000] = 0.01, -0.1
        out = self.diff(float_wav([0] * 20000, 2), float_wav(new, 2), extension="wav")
        rms = 10 * math.log10((0.01**2 + 0.1**2) / 20000)
        self.assertEqual(out, "a.wav and b.wav differ\n"
                         "  first difference at 0.625000 s (frame 5000); "
                         f"peak -20.0 dB at 1.000000 s, RMS {rms:.1f} dB\n")

    def test_tolerance_is_on_the_peak(self):
        pair = float_wav([0, 0.5]), float_wav([0, 0.501])
        self.diff(*pair, "--tolerance", "-59.9db", status=0, extension="wav")
        self.diff(*pair, "--tolerance", "-60.1db", extension="wav")

    def test_a_sample_that_is_no_number_always_differs(self):
        for odd in math.nan, math.inf:
            self.diff(float_wav([0]), float_wav([odd]), "--tolerance", "0db", extension="wav")
            self.diff(float_wav([odd]), float_wav([odd]), status=0, extension="wav")

    def test_length_rate_and_channels_always_differ(self):
        for new, words in [("c r", "length was 0.500000 s (22050 frames), now 1.000000 s"),
                           ("master { rate 48000 } c", "rate was 44100, now 48000"),
                           ("master { channels 2 } c", "channels was 1, now 2")]:
            self.assertEqual(self.diff("c", new, "--tolerance", "0db").count(words), 1)
        self.write("six.wav", float_wav([0] * 6, channels=6, rate=400000))
        self.assertIn("channels was 6, now 1", self.scorec("diff", "six.wav", "a.sc", status=1).out)

    def test_two_scores_get_the_musical_report(self):
        self.assertIn("\nb.sc:1:3: voice main, bar 1 beat 2: was d4, now f#4\n",
                      self.diff("c d e", "c f# e"))
        self.assertEqual(self.diff("c f# e", "c gb e", status=0), "")

    def test_the_difference_signal_is_the_second_minus_the_first(self):
        old, new = "tempo 480 c d", "tempo 480 c e f"
        self.diff(old, new, "-o", "d.wav")
        was, now = (self.render(score, bits="16").samples for score in (old, new))
        was += [0] * (len(now) - len(was))
        self.assertEqual(Wav(self.read("d.wav")).samples, [b - a for a, b in zip(was, now)])
        self.diff(old, new, "-o", "d.flac")
        self.scorec("diff", "d.wav", "d.flac")
        self.diff(old, old, "-o", "d.wav", status=0)
        self.assertEqual(set(Wav(self.read("d.wav")).samples), {0})

    def test_the_difference_never_replaces_an_input(self):
        self.write("a.wav", float_wav([0.5]))
        self.write("kit.sc", "pattern p { c }")
        self.write("b.sc", 'include "kit.sc" p')
        os.symlink("a.wav", self.folder / "link.wav")
        for output in "a.wav", "link.wav", "b.sc", "kit.sc":
            self.scorec("diff", "a.wav", "b.sc", "-o", output, "--format", "wav", status=2)
        self.assertEqual(self.read("a.wav"), float_wav([0.5]))

    def test_scores_from_a_pipe_in_utf_16_and_as_midi(self):
        self.write("a.sc", "use piano c d e")
        self.scorec("diff", "-", "a.sc", input=b"use piano c d e")
        self.scorec("diff", self.write("b.txt", "use piano c d e".encode("utf-16")), "a.sc")
        self.scorec("a.sc", "-o", "a.mid")
        self.scorec("diff", "a.mid", "a.mid")

    def test_errors(self):
        self.write("a.sc", "wave white c:1")
        self.scorec("a.sc", "-o", "a.flac")
        self.write("cut.flac", self.read("a.flac")[:50000])
        for arguments, status, words in [
                ([], 2, "two files"), (["a.sc", "a.sc"], 2, "two files"),
                (["a.sc", "-o", "d.svg"], 2, "audio format"), (["a.sc", "-o", "-"], 2, "report"),
                ([self.write("a.raw", "")], 2, "raw file"), (["absent.wav"], 3, "absent.wav"),
                ([self.write("text.wav", "c d e")], 3, "text.wav: error: cannot read"),
                (["cut.flac"], 3, "damaged"), (["cut.flac", "-o", "d.wav"], 3, "damaged"),
                ([self.write("bad.sc", "wave sqare")], 1, "bad.sc:1:6: error")]:
            self.assertRegex(self.scorec("diff", "a.sc", *arguments, status=status).err,
                             re.escape(words))
        self.assertNotIn("d.wav", self.files())

    def test_a_piped_score_includes_from_the_current_folder(self):
        self.write("part.sc", "c d")
        text = b'include "part.sc"'
        for path in ["-", "/dev/fd/0"]:
            self.scorec("diff", path, self.write("s.sc", text), input=text)
        self.assertIn("twice", self.scorec("diff", "-", "-", input=text, status=2).err)
