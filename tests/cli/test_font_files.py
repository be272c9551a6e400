"""Fonts as files: their variants, where they are found, and every way in which they are refused."""
import os
import struct

import sf2
from font_support import COUNTING, FontTest, fit_sine, looped
from sf2 import Sample, font, modulator, preset, simple_font

SCORE = 'soundfont "f.sf2" program 1 a4'


class Variants(FontTest):
    def test_low_bytes_count_from_version_2_04_and_at_the_right_size(self):
        zone = {"sample": Sample([1.25, -1.25, 100.5])}
        for options, wanted in [({"version": (2, 4)}, [1.25, -1.25, 100.5]), ({}, [1, -2, 100]),
                                ({"version": (2, 4), "sm24": lambda low: low + bytes(2)},
                                 [1, -2, 100])]:
            data = simple_font(zone, has_low_bytes=True, **options)
            self.assertEqual(self.points(data)[:3], wanted)

    def test_sf3_counts_bytes_and_loops_by_frames_with_or_without_padding(self):
        ogg = self.ogg("volume 0.5 441hz:200ms")
        unplayed = looped(Sample(b"x" * (1 + len(ogg) % 2)), keys=(0, 0))
        for is_padded in (True, False):
            data = simple_font(unplayed, looped(Sample(ogg, (2000, 6000))), version=(3, 1),
                               is_padded=is_padded)
            level, rest = fit_sine(self.play(data, "a4:1s"), 441, 0.8, 8000)
            self.assert_near([level, rest], [1, 0], 0.02)

    def test_sf3_saturates_what_its_decoder_overshoots(self):
        ogg = self.ogg("master { peaks clip } volume 1 wave square(raw) 441hz:100ms")
        points = self.points(simple_font({"sample": Sample(ogg)}, version=(3, 1)))
        self.assert_near([min(points), max(points)], [-32768, 32767], 0.1)
        self.assertTrue(all(points[i] * (i % 100 - 50) > 0 for i in range(500, 4000, 10)
                            if i % 50))

    def test_unknown_chunks_and_generators_are_skipped(self):
        data = simple_font({"-": 1, "sample": Sample(COUNTING)}, pmod=lambda _: b"")
        data = sf2.chunk(b"RIFF", b"sfbk" + sf2.chunk(b"junk", b"odd") + data[12:]) + b"trailer"
        self.assertEqual(self.points(data)[:1000], COUNTING)

    def test_a_bad_sample_is_named_when_it_is_played(self):
        for sample, says, wanted in [
                (Sample(COUNTING, kind=0x8001), "is in a sound card's ROM, so it is silent", 0),
                (Sample(COUNTING, rate=0), "has a rate of 0, so it is silent", 0),
                (Sample([]), "has no points, so it is silent", 0),
                (Sample(COUNTING, overrun=9), "runs past the end of the data, and is cut", 1000),
                (Sample([], name="\x1b[2J"), "the sample '\ufffd[2J' of 'f.sf2'", 0)]:
            data = simple_font(looped(keys=(60, 60)), {"keys": (69, 69), "sample": sample})
            self.play(data, "c4")
            self.assertEqual(max(self.points(data, says=says)), wanted)


class Search(FontTest):
    def found(self, name, path="", *flags):
        self.write("music/s.sc", f'soundfont "{name}" program 1 c' if name else "program 1 c")
        self.scorec("music/s.sc", "-o", "s.wav", "--depfile", "s.d", *flags,
                    env={"SCOREC_PATH": path})
        return self.read("s.d").decode().split()[-1].rstrip(":")

    def test_beside_the_score_then_the_path_then_the_system(self):
        for name, file in [("TimGM6mb.sf2", "TimGM6mb.sf2"), ("default", "default.sf2")]:
            self.write(file, "not looked for here")
            for folder in ("second", "first", "music"):
                self.write(f"{folder}/{file}", simple_font(looped()))
                self.assertEqual(self.found(name, "none::first:second/"), f"{folder}/{file}")

    def test_the_flag_starts_from_the_current_folder(self):
        for name in ("music/f.sf2", "f.sf2"):
            self.write(name, simple_font(looped()))
            self.assertEqual(self.found("", "", "--soundfont", "f.sf2"), name)

    def test_an_included_file_looks_beside_itself(self):
        self.write("parts/f.sf2", simple_font(looped()))
        self.write("parts/p.sc", SCORE)
        self.scorec("lint", "--strict", "-e", 'include "parts/p.sc"')

    def test_a_missing_default_is_an_error(self):
        folders = ["/usr/share/sounds/sf2", "/usr/share/sounds/sf3", "/usr/share/soundfonts",
                   "/usr/local/share/soundfonts", "/opt/homebrew/share/soundfonts"]
        is_there = any(os.path.exists(f"{folder}/default{kind}.sf{version}")
                       for folder in folders for kind in ("", "-GM") for version in (2, 3))
        done = self.scorec("lint", "-e", 'soundfont "default" program 1 c', env={"SCOREC_PATH": ""},
                           status=0 if is_there else 3)
        self.assertEqual("this system has no default font" in done.err, not is_there)

    def test_fonts_and_samples_are_inputs(self):
        contents = {"f.sf2": simple_font(looped()), "s.wav": sf2.wav([0.5] * 9)}
        self.write("s.sc", SCORE + ' sample "s.wav" c')
        for name, content in contents.items():
            self.write(name, content)
        for name, content in contents.items():
            self.scorec("s.sc", "-o", name, "--format", "wav", status=2)
            self.scorec("s.sc", "-o", "out.wav", "--depfile", name, status=2)
            self.assertEqual(self.read(name), content)
        self.scorec("s.sc", "-o", "out.wav", "--depfile", "s.d")
        self.assertEqual(self.read("s.d").replace(b"\\", b"").split()[:4],
                         [b"out.wav:", b"s.sc", b"f.sf2", b"s.wav"])

    def test_watch_follows_a_font(self):
        self.write("f.sf2", simple_font(looped()))
        self.start("play", self.write("s.sc", SCORE), "--watch",
                   env={"SCOREC_PLAYER": "cat > part && mv part s.wav"})
        self.wait_until(lambda: "s.wav" in self.files())
        before = self.read("s.wav")
        self.write("f.sf2", simple_font(looped(attenuation=100)))
        self.wait_until(lambda: self.read("s.wav") != before)


class Refusals(FontTest):
    def refusal(self, data):
        self.write("f.sf2", data)
        error = self.scorec("-e", SCORE, "-o", "out.wav", status=3).err
        self.assertIn("error: cannot read 'f.sf2': ", error)
        self.assertNotIn("out.wav", self.files())
        return error

    def test_other_kinds_of_file(self):
        for data, says in [(b"", "it is empty"), (b"c d e", "it is not an SF2 or SF3 file"),
                           (sf2.wav([0]), "audio, which 'sample' plays"),
                           (b"RIFF\4\0\0\0DLS ", "a DLS bank"), (b"MThd", "a MIDI file"),
                           (b"PK\3\4", "a zip archive"), (b"version https:", "a Git LFS pointer"),
                           (b"<!DOCTYPE html>", "a web page"),
                           (simple_font(looped(), version=(1, 0)), "it is of version 1")]:
            self.assertIn(says, self.refusal(data))
        os.mkfifo(self.folder / "pipe.sf2")
        self.assertIn("it is not an ordinary file",
                      self.scorec("lint", "-e", 'soundfont "pipe.sf2"', status=3).err)

    def test_a_cut_anywhere_is_called_one(self):
        data = sf2.varied_font()
        names = []
        for size in range(12, len(data), 7):
            self.write(f"{size}.sf2", data[:size])
            names.append(self.write(f"{size}.sc", f'soundfont "{size}.sf2"'))
        self.assertEqual(self.scorec("lint", *names, status=3).err.count("it is cut short"),
                         len(names))

    def test_damage(self):
        whole = simple_font(looped())
        at = whole.index(b"smpl") + 4
        for data, says in [
                (simple_font(looped(), igen=lambda _: None), "it has no 'igen' chunk"),
                (simple_font(looped(), shdr=lambda table: table[2:]), "not hold whole records"),
                (simple_font(looped(), ibag=lambda table: b"\x63" + table[1:]), "out of order"),
                (simple_font(looped(7)), "names a sample or an instrument that is not there"),
                (font(preset({"instrument": 0})), "not there"), (font(), "it has no presets"),
                (whole[:at] + struct.pack("<I", 2**32 - 1) + whole[at + 4:], "runs past its list"),
                (simple_font(looped(Sample(b"junk" * 20)), version=(3, 1)), "the audio is damaged"),
                (simple_font(looped(Sample(self.ogg("wave white c:1")[:-2000])), version=(3, 1)),
                 "the audio is cut short")]:
            self.assertIn(says, self.refusal(data))

    def test_limits(self):
        zones = [looped(keys=(0, 0))] * 257
        for data, says in [
                (simple_font(looped(modulators=[modulator(0, 0, 0)] * 65)), "64 modulators"),
                (font(preset(*[{"instrument": zones}] * 256)), "65536 zones"),
                (simple_font(looped(), igen=lambda table: table + bytes(2**24)), "16 MiB")]:
            self.assertIn(says, self.refusal(data))
