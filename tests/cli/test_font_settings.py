"""How a score chooses a font's preset, and what acts on top of it."""
import math
import os
import unittest

from font_support import (CONSTANT, FULL, TONE, TONE_HZ, FontTest, at, cents_at, db, fit_sine,
                          looped)
from sf2 import font, preset, simple_font
from support import RATE

SMALL_FONT = "/usr/share/sounds/sf2/TimGM6mb.sf2"


def marked(decibels, **header):
    """A preset that is known by its level."""
    return preset({"instrument": [looped(attenuation=25 * decibels)]}, **header)


class Presets(FontTest):
    BANKS = font(marked(4, name="Viola", bank=8, number=40), marked(1), marked(2, name="Twin"),
                 marked(3, name="Viola", number=40), marked(5, name="Kit", bank=128),
                 marked(6, name="Brush", bank=128, number=40), marked(7, name="Gr\xfcn", number=9))

    def test_by_number_bank_and_name(self):
        for choice, wanted in [("program 1", 1), ("program 41", 3), ("bank 8 program 41", 4),
                               ('program "vIOLA"', 3), ('program "Viola" bank 8', 4),
                               ('program "brush"', 6), ("program 10", 7)]:
            self.assert_near(self.level_db(self.BANKS, choice + " a4"), -wanted)

    def test_a_missing_one_falls_back_with_a_warning(self):
        for choice, wanted, says in [
                ("bank 3 program 41", 3, "no program 41 in bank 3, so this plays 'Viola'"),
                ("bank 8 program 2", 1, "so this plays 'Test'"),
                ("bank 128 program 10", 5, "so this plays 'Kit'"),
                ('program "Voila"', 1, 'did you mean "Viola"?'),
                ('program "Twin"', 1,
                 "'scorec instruments --soundfont FILE' lists a font's presets")]:
            self.assert_near(self.level_db(self.BANKS, choice + " a4", says), -wanted)
        one_kit = font(marked(1), marked(2, name="Room", bank=128, number=8))
        self.assert_near(self.level_db(one_kit, "bank 128 a4", "so this plays 'Room'"), -2)

    def test_a_wave_or_soundfont_off_is_synthesised(self):
        self.write("f.sf2", self.BANKS)
        for music in ("program 1 wave saw c", "soundfont off use piano c", "c"):
            self.assertEqual(self.sound('soundfont "f.sf2" ' + music, says="no note plays 'f.sf2'"),
                             self.sound(music))
        self.sound('soundfont "f.sf2" c',
                   says="only a sound with a program does: write 'use piano' or 'program 41'")

    def test_the_flag_is_a_first_line_and_a_font_is_stereo(self):
        self.write("f.sf2", self.BANKS)
        flagged = self.render("program 1 c", "--soundfont", "f.sf2")
        self.assertEqual(flagged.channels, 2)
        self.assertEqual(flagged.samples, self.render('soundfont "f.sf2" program 1 c').samples)

    def test_a_drum_strikes_the_key_of_its_pitch(self):
        data = font(preset({"instrument": [looped(TONE, keys=(38, 38), root=38)]}, bank=128))
        drum = "instrument k { program 1 bank 128 %s } instrument j { use k pitch 200hz } "
        for pitch, hit, hz in [("pitch d2", "transpose 5 k", TONE_HZ),
                               ("pitch d2 pitch 180hz", "k", TONE_HZ),
                               ("pitch d2 pitch 180hz", "j", TONE_HZ * 200 / 180),
                               ("pitch 74hz", "k", TONE_HZ * 74 / 73.4162)]:
            self.assert_near(self.cents(data, drum % pitch + hit), 1200 * math.log2(hz / TONE_HZ))
        self.play(data, drum % "pitch e2" + "k", says="key 40, so this is silent")
        self.play(data, drum % "pitch e2" + "k",
                  says="choose another pitch or program, or write 'soundfont off' for this voice")

    def test_layers_have_a_limit_and_count_as_notes(self):
        self.write("f.sf2", simple_font(*[looped()] * 33))
        score = 'soundfont "f.sf2" program 1 '
        self.assertIn("'Test' passes the limit of 32 samples for one note",
                      self.scorec("lint", "-e", score + "c", status=1).err)
        self.write("f.sf2", simple_font(*[looped(release=8000)] * 32))
        self.scorec("lint", "-e", score + "c:64*128")
        self.assertIn("4096", self.scorec("lint", "-e", score + "c:64*129", status=1).err)
        self.assertEqual(len(self.events("-e", score + "c d")), 2)


class OnTop(FontTest):
    def test_the_level_of_a_full_scale_sample(self):
        self.write("f.sf2", simple_font(looped()))
        self.assert_near(at(self.sound('soundfont "f.sf2" program 1 a4'), 0.1), FULL / 2, 1e-6)

    def test_velocity_follows_the_highest_level_or_is_set(self):
        for music, velocity, level in [("volume mf", 79, -12), ("volume -12.1db", 79, -12.1),
                                       ("volume -40db", 15, -40), ("volume 3db", 127, 3),
                                       ("velocity 96 volume p", 96, -20),
                                       ("velocity 96 velocity auto volume p", 47, -20),
                                       ("volume 0 volume 1 over 200ms", 127, db(0.5))]:
            self.assert_near(self.level_db(looped(), music + " a4"),
                             2 * db(velocity / 127) + level - (velocity - 127) / 4)

    def test_the_preset_replaces_all_of_a_built_in(self):
        self.assertEqual(self.play(looped(TONE), "use strings program 1 a4"),
                         self.play(looped(TONE), "a4"))

    def test_pitch(self):
        for music, seconds, wanted in [
                ("a4+30ct", 0.1, 30), ("tuning 432hz a4", 0.1, 1200 * math.log2(432 / 440)),
                ("a4->a5", 0.125, 300), ("(a4:8 c5)", 0.3, 300), ("sweep 4st 200ms a4", 0.1, 200),
                ("vibrato 50ct 1hz a4", 0.25, 50), ("450hz", 0.1, 1200 * math.log2(450 / 440))]:
            self.assert_near(cents_at(self.play(looped(TONE), music), seconds), wanted, 1)

    def test_a_slur_is_one_strike(self):
        x = self.play(looped(decay=0, sustain=960), "(a4:8 c5)")
        self.assert_near(db(at(x, 0.402)), -38.4, 0.05)

    def test_level_filter_and_drive(self):
        self.assert_near(self.level_db(looped(), "gain -5db a4"), -5)
        self.assert_near(self.level_db(looped(), "tremolo 50% 5hz a4"), db(0.5))
        self.assert_near(self.level_db(looped(sustain=60), "decay 50ms sustain 50% a4"),
                         -6 + db(0.5))
        self.assert_near(self.level_db(looped(), "drive 12db a4"),
                         db(2 * math.tanh(10**0.6 / 2) / math.tanh(10**0.6)))
        x = self.play(looped(TONE), f"filter lowpass({TONE_HZ}hz, q 0.5) a4")
        self.assert_near(fit_sine(x, TONE_HZ, 0.1)[0], 0.5, 1e-3)

    def test_attack_and_release_replace_those_of_the_font(self):
        slow = looped(attack=2400, release=2400)
        x = self.play(slow, "attack 200ms release 100ms a4")
        self.assert_near([at(x, 0.05), at(x, 0.3)], [0.25, 1], 1e-3)
        self.assertEqual(len(x), round(0.6 * RATE))
        x = self.play(looped(), "release 1s a4")
        self.assert_near(db(at(x, 0.75)), -15, 0.1)

    def test_only_the_sends_of_the_score_count(self):
        self.assertEqual(self.play(looped(reverb=1000, chorus=1000)), self.play(looped()))
        x = self.play(looped(), "master { echo(time 300ms, feedback 0%) } echo 50% a4:100ms")
        self.assert_near(at(x, 0.35), 0.5, 0.01)
        self.assertTrue(any(self.play(looped(), "reverb 50% a4:100ms")[RATE // 2:]))

    def test_choke(self):
        zone = {"modes": 1, "release": 2400, "sample": CONSTANT}
        self.assert_near(at(self.play(zone, "choke on a4:100ms a4:1s"), 0.11), 1, 1e-3)


@unittest.skipUnless(os.path.exists(SMALL_FONT), "needs timgm6mb-soundfont")
class RealFont(FontTest):
    def test_every_program_and_drum_sounds_without_a_warning(self):
        drums = [f"instrument k{key} {{ program 1 bank 128 release 0s "
                 f"pitch {440 * 2**((key - 69) / 12):.3f}hz }} k{key}" for key in range(35, 82)]
        notes = [f"program {number} c4" for number in range(1, 129)] + drums
        x = self.sound('master { rate 8000 } soundfont "TimGM6mb.sf2" volume ff release 0s '
                       "tempo 240 " + " ".join(notes))
        self.assertEqual([note for i, note in enumerate(notes)
                          if max(x[2000 * i:2000 * i + 2000]) < 1e-5], [])

    def test_its_flute_is_in_tune(self):
        x = self.sound('soundfont "TimGM6mb.sf2" program "Flute TB" a5:1s')
        levels = {hz: fit_sine(x, hz, 0.5, 4000)[0] for hz in range(850, 911, 10)}
        self.assertEqual(max(levels, key=levels.get), 880)
