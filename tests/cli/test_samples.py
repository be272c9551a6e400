"""The `sample` setting."""
import math

from codec_support import writable
from font_support import FontTest, at, fit_sine, hz_at
from sf2 import sine, wav

HIT = [(i * 37 % 64 - 32) / 64 for i in range(3000)]
DRUM = 'instrument k { sample "s.wav" %s } '


class Samples(FontTest):
    def test_the_root_is_written_or_the_files_own_or_c4(self):
        for header, music, hz in [({}, "c4", 1000), ({}, "at a3 a4", 2000),
                                  ({}, "at 100hz 150hz", 1500), ({"root": 57}, "a4", 2000),
                                  ({"root": 57}, "at a4 a4", 1000),
                                  ({"root": 57, "cents": 50}, "a3+50ct", 1000)]:
            self.write("s.wav", wav(sine(1000, 9600, 48000, 0.5), rate=48000, **header))
            self.assert_near(hz_at(self.sound('sample "s.wav" ' + music), 0.05, 2000), hz, 0.1)

    def test_a_drum_plays_the_file_whole_and_untouched(self):
        self.write("s.wav", wav(HIT, root=70, loop=(10, 20)))
        self.assertEqual(self.sound(DRUM % "pitch c2" + "r:77frames k:1frames"), [0] * 77 + HIT)
        self.assertEqual(self.sound(DRUM % "pitch 50hz" + "volume 0.5 k:4000frames"),
                         [point / 2 for point in HIT] + [0] * 1000)

    def test_a_drum_with_a_root_is_retuned(self):
        self.write("s.wav", wav(sine(1000, 8820, peak=0.5)))
        x = self.sound(DRUM % "at c2 pitch c3" + "k:1frames")
        self.assert_near(hz_at(x, 0.05, 1000), 2000, 0.1)
        self.assert_near(len(x), 4410, 20)

    def test_a_note_starts_sharply_and_fades_at_its_end(self):
        self.write("s.wav", wav(HIT))
        x = self.sound('program 1 sample "s.wav" c4:2000frames')
        self.assertEqual((x[:1700], len(x), x[-1]), (HIT[:1700], 2000, 0))

    def test_the_envelope_applies(self):
        self.write("s.wav", wav([0.5] * 100, root=60, loop=(0, 100)))
        x = self.sound('sample "s.wav" attack 100ms decay 100ms sustain 50% c4')
        self.assert_near([at(x, 0.05), at(x, 0.3)], [0.25, 0.25], 1e-4)

    def test_loop_points_sustain_a_note(self):
        for loop, kind, says, part in [((100, 233), 0, "", HIT[100:233]),
                                       ((100, 233), 1, "it is played forwards", HIT[100:233]),
                                       ((2900, 4000), 0, "cut to fit", HIT[2900:])]:
            self.write("s.wav", wav(HIT, root=60, loop=loop, loop_kind=kind))
            self.assertEqual(self.sound('sample "s.wav" c4', says=says)[:6000],
                             (HIT[:loop[0]] + part * 60)[:6000])

    def test_a_stereo_file_keeps_its_sides(self):
        self.write("s.wav", wav(HIT, [0.25] * 3000))
        music = DRUM % "pitch c2" + "k:1frames"
        x = self.sound(music, channels=2)
        self.assertEqual((x[0::2], x[1::2]), (HIT, [0.25] * 3000))
        self.assertEqual(self.sound(music), [(point + 0.25) / 2 for point in HIT])
        self.assertEqual(self.render(music).channels, 2)
        x = self.sound("pan 1 " + music, channels=2)
        self.assert_near(x[0::2], [point * math.sqrt(0.5) for point in HIT], 1e-6)

    def test_every_format_plays_and_is_refused_when_cut_short(self):
        for kind in writable(["wav", "aiff", "flac", "caf", "au", "w64", "rf64", "ogg", "opus",
                              "mp3"]):
            with self.subTest(kind):
                self.scorec("-e", "volume 0.5 1000hz:3s", "-o", f"s.{kind}")
                x = self.sound(f'sample "s.{kind}" c3')
                self.assert_near(fit_sine(x, 500, 0.3)[0], 0.5, 0.02)
                data = self.read(f"s.{kind}")
                self.write("cut", data[:len(data) * 9 // 10])
                self.assertRegex(self.scorec("lint", "-e", 'sample "cut" c', status=3).err,
                                 "cannot read 'cut': the audio is (cut short|damaged)")

    def test_a_wav_from_a_pipe_has_no_length_to_fall_short_of(self):
        data = wav(HIT)
        self.write("s.wav", data[:4] + b"\xff" * 4 + data[8:40] + b"\xff" * 4 + data[44:])
        self.assertEqual(self.sound(DRUM % "pitch c2" + "k:1frames"), HIT)

    def test_refusals(self):
        for data, says in [(b"", "it is empty"), (b"c d e" * 9, "in an unknown format"),
                           (b"RIFF\4\0\0\0sfbk", "it is a font, which 'soundfont' plays"),
                           (wav([]), "it holds no audio"), (wav([0], [0], [0]), "two channels"),
                           (wav([0, math.nan]), "not a number"),
                           (wav([1e30]), "beyond full scale")]:
            self.write("s.wav", data)
            self.assertIn(says, self.scorec("lint", "-e", 'sample "s.wav" c', status=3).err)
