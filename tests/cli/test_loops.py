"""Loops in compressed files, in a real mixer and in `play`; and the lossy formats' quality."""
import array
import math
import re
import shutil
import subprocess
import sys
import unittest

import sdl_play
from codec_support import writable
from support import CommandTest, Wav

SOUND, INTRO, LOOP = "use organ  release 200ms ", "g3:4 ", "c4:8 e g e "
needs_ffmpeg = unittest.skipUnless(shutil.which("ffmpeg"), "needs ffmpeg")


def error_db(heard, wanted):
    squares = [(a - b)**2 for a, b in zip(heard, wanted, strict=True)]
    return 10 * math.log10(sum(squares) / len(squares) + 1e-20)


class LoopTest(CommandTest):
    def decode(self, name):
        done = subprocess.run(["ffmpeg", "-v", "warning", "-err_detect", "crccheck", "-i", name,
                               "-f", "f32le", "-"], cwd=self.folder, capture_output=True)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return array.array("f", done.stdout)

    def assert_frames(self, name, frames):
        """As libsndfile and libmpg123 read it."""
        self.scorec("diff", name, name, "-o", "zero.wav")
        self.assertEqual(Wav(self.read("zero.wav")).frames, frames, name)


class Tags(LoopTest):
    def tags(self, name):
        return {key: int(value) for key, value in
                re.findall(rb"LOOP(START|LENGTH)=(\d+)", self.read(name))}

    def test_they_give_the_points_in_frames(self):
        for name, rate, scale in [("x.ogg", 8000, 1), ("x.ogg", 44100, 1), ("x.flac", 44100, 1),
                                  ("x.opus", 48000, 1), ("x.opus", 16000, 3)]:
            for music, start, length in [("c:4 loop e:2", 0.5, 1), ("loop c:10ms", 0, 0.01)]:
                with self.subTest(name=name, rate=rate, music=music):
                    words = ["-e", f'title "{"t" * 2000}" {music}', "--rate", str(rate)]
                    self.assertEqual(self.scorec(*words, "-o", name).err, "")
                    self.assertEqual(self.tags(name), {b"START": start * rate * scale,
                                                       b"LENGTH": length * rate * scale})
                    self.assert_frames(name, (start + length) * rate)
                    piped = self.scorec(*words, "-o", "-", "--format", name[2:]).stdout
                    self.assertTrue(piped == self.read(name))

    def test_no_title_lengthens_a_number_for_a_reader_that_scans_the_bytes(self):
        self.scorec("-e", f'title "{"t" * (ord("5") - len("TITLE="))}" loop c:2', "-o", "x.ogg")
        self.assertEqual(self.tags("x.ogg"), {b"START": 0, b"LENGTH": 44100})

    def test_flac_stays_lossless(self):
        self.scorec(self.write("s.sc", SOUND + INTRO + "loop " + LOOP), "-o", "s.flac")
        self.scorec("diff", "s.flac", "s.sc")

    def test_a_range_has_them_only_if_it_holds_the_loop(self):
        for words, tags in [(["--from", "0.25s"], {b"START": 11025, b"LENGTH": 44100}),
                            (["--from", "0.75s"], {}), (["--to", "1s"], {})]:
            self.scorec("-e", "c:4 loop e:2", "-o", "x.ogg", *words)
            self.assertEqual(self.tags("x.ogg"), tags)

    def test_a_format_without_them_gets_a_note_after_an_introduction(self):
        for name in writable(["x.mp3", "x.caf", "x.rf64", "x.w64", "x.au", "x.raw"]):
            self.assertRegex(self.scorec("-e", "c:4 loop e:2", "-o", name, "--strict").err,
                             "note: .* cannot hold the loop, .* frame 22050 to 66150")
            self.assertEqual(self.scorec("-e", "loop e:2", "-o", name).err, "")


class Seam(LoopTest):
    @needs_ffmpeg
    def test_the_ends_are_as_clean_as_the_middle(self):
        """One pass fades out as the next fades in, so the tone runs through the seam."""
        words = ["-e", "loop declick 0s attack 200ms release 200ms 440hz:1s", "--rate", "48000"]
        wanted = self.render(words[1], *words[2:]).samples
        for name in writable(["x.opus", "x.mp3", "x.ogg"]):
            with self.subTest(name):
                self.scorec(*words, "-o", name)
                self.assert_frames(name, len(wanted))
                heard = self.decode(name)
                errors = [error_db(heard[at:at + 64], wanted[at:at + 64])
                          for at in range(0, len(wanted), 64)]
                self.assertLess(max(errors[0], errors[-1]), min(max(errors[32:-32]) + 3, -40))

    @unittest.skipUnless(sdl_play.LIBRARY, "needs SDL2_mixer")
    def test_sdl_mixer_plays_the_repeat_as_it_is_written_out(self):
        rate, frames = 48000, 4 * 48000
        for intro, skipped in [(INTRO, 0), ("", rate)]:
            wanted = self.render(SOUND + intro + LOOP * 6, "--rate", str(rate)).samples
            wanted = wanted[skipped:skipped + frames]
            for name, limit_db in [("x.wav", -80), ("x.flac", -80), ("x.ogg", -35),
                                   ("x.opus", -35)]:
                with self.subTest(name=name, intro=intro):
                    self.scorec("-e", f"{SOUND}{intro}loop {LOOP}", "-o", name, "--rate", str(rate))
                    played = subprocess.run(
                        [sys.executable, sdl_play.__file__, name, str(rate), str(frames)],
                        cwd=self.folder, capture_output=True, check=True).stdout
                    heard = [value / 32768 for value in array.array("h", played)]
                    self.assertLess(max(error_db(heard[at:at + 256], wanted[at:at + 256])
                                        for at in range(0, frames, 256)), limit_db)


class PlayLoop(CommandTest):
    def expect_heard(self, wanted, *words):
        size = len(self.scorec("-e", "c", "-o", "-", "--to", "1ms").stdout) - 88 + 2 * len(wanted)
        done = self.scorec("play", "--loop", *words,
                           env={"SCOREC_PLAYER": f"head -c {size} > heard.wav"})
        heard = Wav(self.read("heard.wav")).samples
        self.assertEqual((done.err, len(heard)), ("", len(wanted)))
        self.assertLessEqual(max(abs(a - b) for a, b in zip(heard, wanted)), 2**-15)

    def test_it_repeats_the_loop_after_the_introduction(self):
        wanted = self.render(SOUND + INTRO + LOOP * 5).samples[:200000]
        self.expect_heard(wanted, "-e", f"{SOUND}{INTRO}loop {LOOP}")

    def test_it_repeats_the_whole_or_the_range(self):
        for words in [[], ["--from", "0.3s", "--to", "0.8s"]]:
            once = self.render(SOUND + LOOP, *words).samples
            self.expect_heard(once * 3, "-e", SOUND + LOOP, *words)


class Quality(LoopTest):
    def test_the_size_rises_with_it_and_the_length_stays(self):
        for name in writable(["x.ogg", "x.opus", "x.mp3"]):
            for rate in [8000, 48000]:
                sizes = []
                for quality in ["0", "4.5", "10"]:
                    self.scorec("-e", "wave pink  c:2s", "-o", name, "--quality", quality,
                                "--rate", str(rate))
                    sizes.append(len(self.read(name)))
                    self.assert_frames(name, 2 * rate)
                self.assertEqual(sizes, sorted(set(sizes)), name)

    def test_other_values_are_refused_and_other_formats_get_a_note(self):
        for value in ["-1", "10.1", "best"]:
            self.assertIn("from 0", self.scorec("-e", "c", "-o", "x.ogg", "--quality", value,
                                                status=2).err)
        self.assertIn("note: --quality is for",
                      self.scorec("-e", "c", "-o", "x.flac", "--quality", "3").err)
