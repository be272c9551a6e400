"""General MIDI's names, and MIDI files under a font, both ways."""
import math
import re

import sf2
from smf import File, control, meta, midi, note, program, reset, tune
from support import RATE, CommandTest, Wav


def tone(hz, **generators):
    """An instrument's zone that plays a steady sine at any key."""
    return {"modes": 1, "scale": 0, **generators,
            "sample": sf2.Sample(sf2.sine(hz, 2205), (0, 2205))}


def preset(hz, **options):
    return sf2.preset({"instrument": [tone(hz)]}, **options)


KIT = [tone(600, keys=(0, 41)), tone(800, keys=(42, 42), exclusive=1),
       tone(1000, keys=(46, 46), exclusive=1), tone(1200, keys=(82, 82))]
FONT = sf2.font(preset(200, name="Keys"), preset(300, name="Fiddle", number=40),
                preset(400, name="Slow\x1b[2J", bank=8, number=40),
                sf2.preset({"instrument": KIT}, name="Kit", bank=128),
                preset(1400, name="Power", bank=128, number=16))


class FontTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("test.sf2", FONT)

    def text(self, *tracks, font="test.sf2"):
        self.write("in.mid", midi(*tracks))
        self.scorec("in.mid", "-o", "out.sc", "--soundfont", font, "--strict")
        return self.read("out.sc").decode()

    def play(self, *tracks):
        self.write("in.mid", midi(*tracks))
        self.scorec("in.mid", "-o", "out.wav", "--soundfont", "test.sf2", "--bits", "float",
                    "--channels", "1", "--strict")
        self.samples = Wav(self.read("out.wav")).samples

    def db(self, hz, seconds):
        """Of one frequency, through 100 ms."""
        part = self.samples[round(seconds * RATE):][:RATE // 10]
        total = sum(x * complex(math.cos(angle), math.sin(angle)) for i, x in enumerate(part)
                    for angle in [2 * math.pi * hz * i / RATE])
        return 20 * math.log10(abs(total) / (RATE // 20) + 1e-9)

    def export(self, score, *says):
        lines = self.scorec(self.write("in.sc", score), "-o", "out.mid").err.splitlines()
        lines = [line for line in lines if re.search("(warning|note): ", line)]
        self.assertEqual(len(lines), len(says), lines)
        for line, words in zip(lines, says):
            self.assertIn(words, line)
        return File(self.read("out.mid"))

    def patches(self, score, *says):
        """(is on the drum channel, bank, program, key) for each note."""
        file = self.export(score, *says)
        return [(played.channel == 9, state.get(0, 0), state["program"], played.key)
                for played in file.notes() for state in [file.state(played.channel, played.start)]]


class Names(FontTest):
    def test_every_program_and_drum_survives_a_round_trip(self):
        events = [event for number in range(128)
                  for event in program(480 * number, number) + note(480 * number, 480, 60)]
        self.write("in.mid", midi(events, tune(range(35, 82), start=128 * 480, channel=9)))
        self.scorec("in.mid", "-o", "out.sc")
        text = self.read("out.sc").decode()
        self.assertIn("use violin", text)
        self.assertEqual(self.patches(text), [(False, 0, number, 60) for number in range(128)] +
                         [(True, 0, 0, key) for key in range(35, 82)])

    def test_a_drum_keeps_its_key_in_any_key_signature(self):
        self.assertEqual(self.patches("key c# major octave 6 floortom"), [(True, 0, 0, 41)])

    def test_the_listing_has_every_name_within_80_columns(self):
        lines = self.scorec("instruments").out.splitlines()
        self.assertLessEqual(max(map(len, lines)), 80)
        names = [word for line in lines if line[0] == " "
                 for word in line.split()[:1 if re.search("[A-Z]", line) else None]]
        self.assertEqual(len(set(names)), 128 + 47 + 1)
        self.assertEqual(self.scorec("instruments", "Cello").out.count("instrument "), 1)

    def test_suggestions(self):
        for slip, advice in [("tamborine", "did you mean 'tambourine'?"), ("violin", "use violin"),
                             ("use violn", "did you mean 'violin'?"), ("long", "it is not a note"),
                             ("conga", "'high_conga'"), ("tremelo", "did you mean 'tremolo'?"),
                             ("use saxophone",
                              "write 'soprano_sax', 'alto_sax', 'tenor_sax' or 'baritone_sax'")]:
            self.assertIn(advice, self.scorec("lint", "-e", slip, status=1).err)


class Presets(FontTest):
    def test_listing(self):
        out = self.scorec("instruments", "--soundfont", "test.sf2").out
        rows = [line.split(None, 2) for line in out.splitlines()[1:]]
        self.assertEqual([row[:2] for row in rows],
                         [["0", "1"], ["0", "41"], ["8", "41"], ["128", "1"], ["128", "17"]])
        self.assertEqual(rows[1][2], "Fiddle")
        self.assertNotIn("\x1b", out)

    def test_faults(self):
        self.write("cut.sf2", FONT[:-100])
        for arguments, status, words in [(["none.sf2"], 3, "fluid-soundfont-gm"),
                                         (["cut.sf2"], 1, "cut.sf2: error: cannot read this font"),
                                         (["test.sf2", "piano"], 2, "takes no name")]:
            done = self.scorec("instruments", "--soundfont", *arguments, status=status)
            self.assertIn(words, done.err)
            self.assertEqual(done.out, "")


class Import(FontTest):
    def test_velocity_volume_and_expression_are_squared(self):
        cases = [(127, 100, 127), (77, 100, 127), (9, 100, 127), (90, 37, 127), (90, 127, 51)]
        self.play([event for i, (velocity, volume, expression) in enumerate(cases)
                   for event in control(960 * i, 7, volume) + control(960 * i, 11, expression)
                   + note(960 * i, 480, 60, velocity)])
        for i, case in enumerate(cases):
            self.assertAlmostEqual(self.db(200, i + .2) - self.db(200, .2),
                                   40 * math.log10(math.prod(case) / math.prod(cases[0])),
                                   delta=.2)

    def test_the_notes_of_a_chord_keep_their_velocities(self):
        text = self.text(note(0, 480, 60, 50) + note(0, 480, 64, 101) + note(0, 480, 67, 50))
        file = self.export('soundfont "test.sf2"\n' + text)
        self.assertEqual([played[2:4] for played in file.notes()], [(60, 50), (64, 101), (67, 50)])

    def test_banks(self):
        for selection in (reset(0, "gs") + control(0, 0, 8) + control(0, 32, 2),
                          reset(0, "xg") + control(0, 0, 0) + control(0, 32, 8),
                          reset(0, "gm2") + control(0, 0, 121) + control(0, 32, 8)):
            self.play(selection + program(0, 40) + note(0, 480, 60))
            self.assertGreater(self.db(400, .1), self.db(300, .1) + 60)

    def test_kits_and_keys_with_no_name(self):
        self.play(tune([5, 82], channel=9) + program(960, 16, channel=9)
                  + note(960, 480, 36, channel=9))
        for hz, seconds in [(600, .1), (1200, .6), (1400, 1.1)]:
            self.assertGreater(self.db(hz, seconds), -40)

    def test_a_drum_keeps_its_length_across_a_bar_line(self):
        self.play(note(1900, 980, 36, channel=9) + meta(3840, 1, b""))
        self.assertAlmostEqual(self.db(600, 2.85), self.db(600, 2.1), delta=.1)
        self.assertLess(self.db(600, 3.05), -100)

    def test_a_closed_hat_ends_an_open_one_of_another_track(self):
        self.play(note(0, 1920, 46, 90, channel=9) + note(0, 1920, 36, 70, channel=9),
                  note(480, 480, 42, 60, channel=9))
        self.assertGreater(min(self.db(1000, .3), self.db(800, .6), self.db(600, .6)), -50)
        self.assertLess(self.db(1000, .6), -100)

    def test_modulation(self):
        text = self.text(tune([60, 62, 64], 960) + control(0, 1, 64) + control(960, 1, 0)
                         + control(1248, 1, 127) + control(1920, 1, 0))
        self.assertEqual(re.findall(r"vibrato (\d+)ct 8.2hz(?: after (\d+)ms)?", text),
                         [("25", ""), ("50", "300"), ("0", "")])
        self.assertNotIn("Not imported", text)
        self.assertIn("Not imported: changes of modulation within a note",
                      self.text(control(0, 1, 99) + note(0, 960, 60) + control(480, 1, 0)))

    def test_the_text_names_its_font_or_asks_for_one(self):
        self.assertIn("// This is written for a font", self.text(tune([60])))
        self.write('a "b".sf2', FONT)
        self.assertIn("\nsoundfont ", "\n" + self.text(tune([60]), font=f'{self.folder}/a "b".sf2'))
        self.scorec("lint", "--strict", "out.sc")
        self.assertNotIn("velocity", self.text(tune([60]), font="off"))


class Export(FontTest):
    def test_programs_banks_and_keys(self):
        self.assertEqual(
            self.patches("instrument loud { use kick program 17 }"
                         "instrument high { use snare pitch e2 }"
                         "instrument boom { program 48 pitch g2 }"
                         "use piano program 3 c bank 8 c use cello c loud high boom"),
            [(False, 0, 2, 60), (False, 8, 2, 60), (False, 0, 42, 60), (True, 0, 16, 36),
             (True, 0, 0, 40), (False, 0, 47, 43)])
        self.assertEqual(self.patches("use piano bank 300 c", "cannot select this bank"),
                         [(False, 0, 0, 60)])

    def test_presets_by_name(self):
        self.assertEqual(self.patches('soundfont "test.sf2" program "fiddle" c program "Power" d2'),
                         [(False, 0, 40, 60), (True, 0, 16, 38)])

    def test_velocity_is_kept_and_volume_gives_the_level(self):
        file = self.export('soundfont "test.sf2" use piano velocity 111 volume ff c volume p c')
        self.assertEqual([(played.velocity, file.state(played.channel, played.start).get(7, 100))
                          for played in file.notes()], [(111, 100), (111, round(100 * 10**-.4))])

    def test_only_what_the_score_adds_to_a_preset_is_lost(self):
        self.export('soundfont "test.sf2" wave saw program 41 c use violin gain -3db c')
        self.export('soundfont "test.sf2" use violin attack 90ms c', "a sound of the score's own")

    def test_fade(self):
        file = self.export("use organ volume fff fade 0 over 1 bar "
                           "voice a { c:1 } voice b { r:2 kick }")
        held, hit = file.notes()
        for quarters in (1, 2, 3):
            self.assertAlmostEqual((file.state(held.channel, quarters)[11] / 127)**2,
                                   1 - quarters / 4, delta=.02)
        self.assertEqual((held.velocity, hit.velocity), (127, 127 - 24))

    def test_choke(self):
        self.assertEqual([played[:2] for played in self.export("choke on gate 300% c d").notes()],
                         [(0, 1), (1, 4)])
        self.export("choke on openhat hat")
        self.export("choke on crash kick", "note: MIDI can only let a choked note go")

    def test_what_is_lost(self):
        self.write("hit.wav", sf2.wav([.5] * 100))
        for score, words in [
                ("use lead cutoff 12st c", "warning: MIDI cannot move a filter"),
                ("use flute vibrato 8ct 5hz after 1s c", "note: MIDI cannot hold a change"),
                ("use flute tremolo 14% 5hz after 1s c", "note: MIDI cannot hold a change"),
                ("wave sine(attack 1s) c", "warning: MIDI cannot hold a sound"),
                ("use lead drive 12db c", "warning: MIDI cannot hold a sound"),
                ('sample "hit.wav" c', "warning: MIDI cannot hold a sample"),
                ("master { loudness -16lufs } c", "warning: MIDI has no loudness")]:
            self.export(score, words)

    def test_a_pedalled_note_lasts_until_the_pedal_rises(self):
        file = self.export("use piano pedal on c:64 r:63/64 tempo 60 e:1 r pedal off g:4")
        self.assertEqual([played[:3] for played in file.notes()],
                         [(0, 12, 60), (4, 12, 64), (12, 13, 67)])
