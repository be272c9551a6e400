"""Ranges, voices, stems, loop points, and what is said about peaks."""
import struct

from codec_support import writable
from support import CommandTest, Wav, chunks

RATE = 8000
SONG = """master { rate 8000 } time 2/4 pickup 1/4
voice Flöte { pan -0.5 echo 30% c4:4 | e g | c5:2 | }
voice low { wave saw c3:4 | g2:2 | }
voice noise { wave white r:4 | a:8 r a r | }"""


class Selection(CommandTest):
    def test_a_range_is_that_part_of_the_whole(self):
        whole = self.render(SONG).samples
        for words, start, end in [
            ("--from 0 --to 0", 0, 0.5), ("--from 1 --to 1", 0.5, 1.5), ("--to 2", 0, 2.5),
            ("--from 2 --to 2147483647", 1.5, 999), ("--from 1.25S", 1.25, 999),
            ("--from 250ms --to 1", 0.25, 1.5), ("--from .5s --to 99999999999s", 0.5, 999),
        ]:
            part = self.render(SONG, *words.split()).samples
            self.assertTrue(part == whole[round(2 * RATE * start):round(2 * RATE * end)], words)

    def test_chosen_voices_keep_the_length_and_channels(self):
        whole, low = self.render(SONG), self.render(SONG, "--solo", "LOW")
        self.assertEqual((low.frames, low.channels), (whole.frames, 2))
        self.assertTrue(any(low.samples[:RATE]) and not any(low.samples[2 * 2 * RATE:]))
        for words in [("--mute", "FLO\u0308TE, noise"), ("--mute", "flöte", "--mute", "noise"),
                      ("--solo", "low,noise", "--mute", "noise")]:
            self.assertTrue(self.render(SONG, *words).samples == low.samples, words)

    def test_stems_sum_to_the_mix_before_peaks(self):
        self.scorec("-e", SONG, "--stems", "s", "--format", "wav", "--bits", "float",
                    "--peaks", "normalize")
        self.assertEqual(self.files(), ["s"])
        self.assertEqual(self.files("s"), ["flöte.wav", "low.wav", "noise.wav"])
        stems = [Wav(self.read("s/" + name)).samples for name in self.files("s")]
        mix = self.render(SONG, "--peaks", "clip").samples
        self.assertEqual({len(stem) for stem in stems}, {len(mix)})
        self.assertLess(max(abs(sum(parts) - x) for x, *parts in zip(mix, *stems)), 1e-5)

    def test_stems_of_chosen_voices_beside_a_mix(self):
        self.scorec("-e", SONG, "--stems", "s", "--mute", "FLÖTE", "-o", "mix.wav")
        self.assertEqual(self.files("s"), ["low.aiff", "noise.aiff"])
        self.assertEqual(self.read("mix.wav")[:4] + self.read("s/low.aiff")[:4], b"RIFFFORM")
        for words, reason in [("--solo lwo", "'lwo'"), ("--solo low,lwo", "'lwo'"),
                              ("--solo low --mute low", "no voice"), ("-o s/low.aiff", "both"),
                              ("--format mid", "must be audio")]:
            done = self.scorec("-e", SONG, "--stems", "s", *words.split(), status=2)
            self.assertIn(reason, done.err)
        self.scorec("-e", SONG, "--stems", "none", "--from", "99", status=2)
        self.assertEqual(self.files(), ["mix.wav", "s"])

    def test_stems_in_each_kind_of_audio(self):
        for name in writable(["flac", "opus", "mp3"]):
            self.scorec("-e", 'title "t" voice a { c:8 }', "--stems", "s", "--format", name)
        self.assertEqual(self.files("s"), writable(["a.flac", "a.mp3", "a.opus"]))


class Loops(CommandTest):
    SCORE = "master { rate 8000 } c:2 loop d e"

    def wav_loop(self, *words):
        found = self.render(self.SCORE, *words).chunks.get(b"smpl")
        return found and struct.unpack_from("<II", found, 44)

    def test_wav_names_the_first_and_last_frame(self):
        self.assertEqual(self.wav_loop(), (RATE, 3 * RATE - 1))
        self.assertEqual(self.wav_loop("--from", "0.5s"), (RATE / 2, 2.5 * RATE - 1))
        self.assertIsNone(self.wav_loop("--to", "2s"))

    def test_aiff_has_a_sustain_loop_between_two_markers(self):
        found = chunks(self.scorec("-e", self.SCORE, "-o", "-", "--format", "aiff").stdout)
        self.assertEqual(struct.unpack(">8x6H", found[b"INST"]), (1, 1, 2, 0, 0, 0))
        self.assertEqual(struct.unpack(">H HI10x HI10x", found[b"MARK"]), (2, 1, RATE, 2, 3 * RATE))


class Peaks(CommandTest):
    LOUD = "declick 0s wave 1 c:1 volume 2 c:1"

    def said(self, *words, status=0):
        return self.scorec("-e", self.LOUD, *words, status=status).err

    def test_the_limiter_says_how_much_and_where(self):
        for words in [(), ("--strict",), ("--from", "1s")]:
            self.assertIn("note: the limiter takes off up to 6.1 dB, first at 2s, in bar 2",
                          self.said("-o", "x.wav", *words))
        self.assertIn("up to 9.1 dB", self.said("-o", "x.wav", "--peaks", "limit -3db"))
        self.assertEqual(self.said("-o", "x.wav", "--to", "1s"), "")

    def test_clipping_is_a_warning_where_it_happens(self):
        warning = "warning: the audio clips by up to 6.1 dB, first at 2s, in bar 2"
        self.assertIn(warning, self.said("-o", "x.wav", "--peaks", "clip"))
        self.assertIn(warning, self.said("-o", "x.ogg", "--peaks", "clip", "--bits", "float"))
        self.assertEqual(self.said("-o", "x.wav", "--peaks", "clip", "--bits", "float"), "")
        self.assertIn("warning: the stem main clips", self.said("--stems", "s"))
        self.assertEqual(self.said("--stems", "s", "--bits", "float"), "")

    def test_a_level_is_spelt_as_in_a_score(self):
        for level in ["-6db", "-1.5 dB", "0.3", "70%"]:
            written = self.render(f"master {{ peaks normalize {level} }} c:16")
            given = self.render("c:16", "--peaks", f"normalize {level}")
            self.assertTrue(given.samples == written.samples, level)
        for peaks in ["clip -1db", "limit 3db", "normalize 0", "limit-1db"]:
            self.said("-o", "x.wav", "--peaks", peaks, status=2)
