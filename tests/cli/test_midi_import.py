"""MIDI files, built here byte by byte, into scores."""
import math
import random
import re
import struct

from midi_support import ImportTest
from smf import (File, bend, chunk, control, header, meta, metre, midi, note, parameter,
                 signature, sysex, tempo, track, tune)
from support import Wav

SCALE = [60, 62, 64, 65, 67, 69, 71, 72]
SCALE_NOTES = [(i / 2, (i + 1) / 2, key) for i, key in enumerate(SCALE)]


class Files(ImportTest):
    def test_formats(self):
        self.assertEqual(self.notes(midi(tune(SCALE), form=0)), SCALE_NOTES)
        self.assertEqual(self.notes(midi(tune(SCALE[:4]), tune(SCALE[4:]), form=2)), SCALE_NOTES)
        self.assertEqual(self.notes(midi(tune([60]), tune([64]))), [(0, .5, 60), (0, .5, 64)])

    def test_running_status_outlasts_meta_and_system_events(self):
        events = ([(0, [0x90, 60, 80])] + meta(0, 1, b"x") + [(480, [60, 0])]
                  + sysex(480, [1]) + [(480, [62, 80]), (960, [62, 0])])
        self.assertEqual(self.notes(events), SCALE_NOTES[:2])

    def test_unknown_chunks_and_trailing_bytes(self):
        data = header() + chunk(b"Junk", b"MTrk") + track(tune(SCALE)) + b"\0\0\x1a"
        self.assertEqual(self.notes(data), SCALE_NOTES)

    def test_riff(self):
        data = midi(tune(SCALE))
        body = b"RMIDDISP\3\0\0\0abc\0data" + struct.pack("<I", len(data)) + data
        self.assertEqual(self.notes(b"RIFF" + struct.pack("<I", len(body)) + body), SCALE_NOTES)

    def test_smpte_time(self):
        data = midi(tempo(0, 600000) + tune([60, 62], step=600), division=0xE728)
        self.assertEqual(self.music(data), "c4:4 d")
        self.assertEqual(self.notes(data), [(0, .6, 60), (.6, 1.2, 62)])
        (start, _, _), = self.notes(midi(note(30000, 3000, 60), division=0xE364))
        self.assertAlmostEqual(start, 10.01, delta=1 / 2997)

    def test_silence(self):
        self.assertEqual(self.voices([]), {})
        self.assertEqual(self.music(meta(2400, 1, b"end")), "r:1 | r:4")

    def test_damage_is_placed(self):
        good = midi(tune([60]))
        for data, offset in [(good[:10], 0), (good[:-6], 14), (header(), 14),
                             (header(form=3), 8), (header(division=0), 12),
                             (header(division=0xE500), 12), (b"RIFF\0\0\0\0RMID", 12),
                             (midi([(0, [60, 80])]), 23), (midi([(0, [0x90, 0x80, 60])]), 24),
                             (midi([(0, [0xF4])]), 23),
                             (header() + chunk(b"MTrk", b"\x80" * 5), 22),
                             (header() + chunk(b"MTrk", b"\0\xff\x01\x7fab"), 26)]:
            done = self.scorec(self.write("bad.mid", data), "-o", "bad.sc", status=1)
            self.assertIn(f"bad.mid: error: damaged MIDI file at byte {offset}:", done.err)
        self.assertNotIn("bad.sc", self.files())

    def test_limits(self):
        crowd = [event for i in range(1025)
                 for event in note(9 * i, 99999, i % 128, channel=i // 128)]
        for data, words in [(midi(note(0, 0xFFFFFFF, 60), division=1), "400,000 quarter notes"),
                            (midi(metre(0, 1, 64) + note(0, 9999, 60), division=1), "100,000 bars"),
                            (midi(tempo(0, 16000000) + note(0, 6000, 60), division=1), "24 hours"),
                            (midi(crowd), "1,024 voices")]:
            self.assertIn(words, self.scorec("lint", self.write("big.mid", data), status=1).err)


class Playing(ImportTest):
    def test_restruck_notes(self):
        self.assertEqual(self.notes(note(0, 960, 60) + note(480, 960, 60)),
                         [(0, 1, 60), (.5, 1.5, 60)])
        self.assertEqual(self.notes(note(480, 480, 60) + note(0, 480, 60)),
                         [(0, .5, 60), (.5, 1, 60)])
        self.assertEqual(self.notes(note(0, 0, 60)[:1] + note(480, 480, 60) + meta(1920, 1, b"")),
                         [(0, .5, 60), (.5, 1, 60)])

    def test_unended_notes(self):
        struck = note(0, 0, 60)[:1] + meta(1920, 1, b"")
        self.assertEqual(self.notes(struck), [(0, 2, 60)])
        self.assertEqual(self.notes(struck + control(480, 123, 0)), [(0, .5, 60)])

    def test_pedal_holds_until_it_rises_or_the_key_is_struck(self):
        events = tune([60, 64, 60], length=240) + control(10, 64, 127) + control(1920, 64, 0)
        self.assertEqual(self.notes(events), [(0, 1, 60), (.5, 2, 64), (1, 2, 60)])

    def test_tempo(self):
        self.assertIn("tempo 72\n", self.score(tempo(0, 833333) + tune([60])))
        self.assertEqual(self.music(tune([60, 62], step=1920) + tempo(1920, 666666)),
                         "c4:1 | tempo 90 d |")
        self.assertEqual(self.voices(note(0, 1920, 60) + tempo(480, 1000000)),
                         {"conductor": "r:4 tempo 60 r r:2 |", "piano": "c4:1 |"})

    def test_bends_become_glides(self):
        rise = [event for i in range(49) for event in bend(480 + 10 * i, min(8191, 8192 * i // 48))]
        self.assertEqual(self.music(rise + note(0, 1440, 60)), "c4:4~ c->d~ d")
        self.assertEqual(self.music(parameter(0, 0, 12) + rise + note(480, 960, 60)
                                    + note(480, 960, 64)), "r:4 [c4->c5 e4->e5]~ [c e]")

    def test_tunings(self):
        for events, key in [(bend(0, 1024), 60.25), (parameter(0, 1, 96), 60.5),
                            (parameter(0, 2, 62), 58), (sysex(0, [127, 127, 4, 3, 0, 32]), 59.5),
                            (sysex(0, [127, 127, 8, 8, 0, 0, 1] + [74] * 12), 60.1),
                            (parameter(0, 0, 2) + control(0, 99, 1) + control(0, 6, 64)
                             + bend(0, -8192), 58)]:
            self.assertEqual(self.notes(events + tune([60])), [(0, .5, key)])

    def test_every_key_keeps_its_pitch(self):
        for sharps in (-7, 1, 7):
            notes = self.notes(signature(0, sharps, True) + tune(range(128)))
            self.assertEqual([key for _, _, key in notes], list(range(128)))

    def test_volume_and_pan(self):
        self.assertEqual(self.music(control(0, 7, 50) + control(0, 10, 0) + tune([60])),
                         "volume pp pan -1 c4:4")
        fade = [event for i in range(97)
                for event in control(960 + 10 * i, 11, round(127 * math.sqrt(1 - i / 96)))]
        self.assertEqual(self.music(fade + note(0, 2400, 60)),
                         "c4:2~ volume 0% over 1/2 c~ | c:4")

    def test_instruments_and_drums(self):
        events = [(0, [0xC0, 73])] + tune([72]) + [(480, [0xC0, 33])] + note(480, 480, 36)
        self.assertEqual(self.voices(events), {"flute": "use flute c5:4 use bass c2"})
        kit = tune([35, 40], length=7, channel=9) + tune([42] * 4, step=240, length=9, channel=9)
        self.assertEqual(self.voices(kit + meta(960, 1, b"")),
                         {"drums": "low_kick:4 electric_snare", "cymbals": "hat:8*4"})
        self.assertEqual(self.music(control(0, 0, 120) + [(0, [0xC0, 0])] + tune([36])), "kick:4")

    def test_loud_music_stays_out_of_the_limiter(self):
        self.write("in.mid", midi([e for key in SCALE for e in note(0, 240, key, velocity=127)]))
        done = self.scorec("in.mid", "-o", "-", "--bits", "float", "--rate", "22050")
        self.assertEqual(done.err, "")
        self.assertAlmostEqual(max(map(abs, Wav(done.stdout).samples)), 10 ** -.05, places=3)

    def test_random_performances_keep_every_note_to_within_a_tick(self):
        for seed in range(6):
            chance, events, played = random.Random(seed), [], []
            for key in chance.sample(range(128), 12):
                at = 0
                for _ in range(8):
                    at += chance.choice([0, 1, 120, 160, 480, chance.randrange(2000)])
                    length = chance.choice([2, 119, 240, 455, 1920, chance.randrange(2, 3000)])
                    events += note(at, length, key, chance.randrange(1, 128))
                    played.append((key, at, at + length))
                    at += length
            for _ in range(3):
                events += metre(chance.randrange(9000), chance.randrange(1, 8), 8)
                events += tempo(chance.randrange(9000), chance.randrange(300000, 900000))
            self.score(events)
            self.scorec("out.sc", "-o", "out.mid")
            file = File(self.read("out.mid"))
            kept = sorted((n.key, n.start * 480, n.end * 480) for n in file.notes())
            self.assertEqual(len(kept), len(played))
            for got, wanted in zip(kept, sorted(played)):
                self.assertEqual(got[0], wanted[0], seed)
                error = max(abs(got[1] - wanted[1]), abs(got[2] - wanted[2]))
                self.assertLessEqual(error, 1 + 240 / file.quarter, (seed, got, wanted))


class Notation(ImportTest):
    def test_page(self):
        first = meta(0, 3, b'The "Test"') + metre(0, 3, 4) + signature(0, 1) + meta(5760, 6, b"End")
        self.assertEqual(self.score(midi(first, meta(0, 3, b"Right Hand") + tune([66, 67] * 7))),
                         'title "The \\"Test\\""\ntempo 120\ntime 3/4\nkey g major\n\n'
                         "voice right_hand {\n  use piano\n"
                         + "  f4:4 g f | g f g | f g f | g f g |".ljust(92) + "// 1\n  // End\n"
                         + "  f g".ljust(92) + "// 5\n}\n")

    def test_dots_ties_rests_and_chords(self):
        events = (note(0, 720, 60) + note(720, 240, 62) + note(1440, 960, 64) + note(1440, 960, 67)
                  + note(2400, 600, 72) + note(9600, 1920, 60))
        self.assertEqual(self.music(events), "c4:4. d:8 r:4 [e g]~ | [e g] c5:4+16 r:8. r:4 | "
                                             "r:1*3 | c4 |")

    def test_triplets_that_are_a_tick_off(self):
        events = note(0, 159, 60) + note(161, 158, 62) + note(320, 159, 64) + tune([65], start=481)
        self.assertEqual(self.music(events), "c4:12 d e f:4")

    def test_a_coarse_clock_keeps_short_notes(self):
        self.assertEqual(self.music(midi(tune(SCALE[:4], step=1), division=4)), "c4:16 d e f")

    def test_gate(self):
        events = tune([60, 62], length=455) + note(960, 227, 64) + note(1440, 455, 65)
        self.assertEqual(self.music(events), "gate 95% c4:4 d e:8 r f:4 |")
        self.assertEqual(self.music(tune(SCALE[:5], length=360) + meta(2400, 1, b"")),
                         "gate 75% c4:4 d e f | g")
        self.assertEqual(self.music(tune(SCALE[:3], length=240)), "c4:8 r d r e")

    def test_legato_stays_in_one_voice(self):
        self.assertEqual(self.music(tune(SCALE[:3], length=504) + note(1440, 480, 65)),
                         "gate 105% c4:4 d e gate 100% f |")

    def test_no_gate_across_a_change_of_tempo(self):
        self.assertEqual(self.voices(note(0, 455, 60) + tempo(240, 250000))["piano"][:9],
                         "c4:91/384")

    def test_overlapping_lines_keep_the_tune_on_top(self):
        self.assertEqual(self.voices(note(0, 1920, 48) + tune([None, 72, 74, 76])),
                         {"piano": "r:4 c5 d e |", "piano_2": "c3:1 |"})

    def test_dynamics_and_accents(self):
        events = [event for i, velocity in enumerate([49, 52, 66, 47, 112, 110])
                  for event in note(240 * i, 240, SCALE[i], velocity)]
        self.assertEqual(self.music(events), "volume p c4:8 d e! f volume ff g a")

    def test_spelling(self):
        self.assertEqual(self.music(signature(0, -3, True) + tune([63, 66, 67, 71], step=240)),
                         "e4:8 f# g bn")
        self.assertEqual(self.music(signature(0, 0) + tune([62, 63, 64, 67, 70, 69, 65, 60],
                                                           step=240)), "d4:8 d# e g bb a f c |")
        self.assertIn("key e major", self.score(tune([key + 4 for key in SCALE])))

    def test_repeats(self):
        music = self.music(tune(SCALE * 12, step=240) + note(23040, 480, 72))
        self.assertEqual(music, "repeat 12 { c4:8 d e f g a b c5 | } c5:4")

    def test_metre_change_off_the_bar_line(self):
        self.assertEqual(self.music(tune(SCALE) + metre(2400, 3, 4)),
                         "c4:4 d e f | time 1/4 g | time 3/4 a b c5 |")

    def test_stated_pickup(self):
        for first in (metre(0, 1, 4), metre(0, 3, 4)):
            self.assertIn("time 3/4\npickup 1/4\n",
                          self.score(first + metre(480, 3, 4) + tune(SCALE)))

    def test_pickup_that_lilypond_leaves_out(self):
        waltz = metre(0, 3, 4) + [
            event for bar in range(8) for event in note(1440 * bar, 480, 67)
            + note(1440 * bar + 480, 960, 72 + bar % 2 * 2) + note(1440 * bar + 480, 960, 48)]
        self.assertIn("pickup 1/4", self.score(meta(0, 1, b"GNU LilyPond") + waltz))
        self.assertNotIn("pickup", self.score(waltz))

    def test_pickup_of_a_tune_from_abc2midi(self):
        events = meta(0, 1, b"note track") + [
            event for i in range(32)
            for event in note(480 * i + 1, 479, SCALE[i % 8], 105 if i % 4 == 1 else 80)]
        self.assertIn("pickup 1/4", self.score(events))

    def test_quantize(self):
        events = note(7, 455, 60) + note(470, 20, 62) + note(610, 370, 64)
        self.assertEqual(self.music(events, "--quantize", "16"), "c4:4 d:16 e:8.")
        self.assertIn("--quantize", self.score(events))

    def test_track_names(self):
        names = {b"Violin I": "violin_i", b"VIOLIN-i": "violin_i2", b"1st Horn": "1st_horn",
                 "Flûte".encode("cp1252"): "flûte", "Альт".encode(): "альт", b"Bass\0\0": "bass",
                 "Öboe".encode("utf-16"): "öboe", b"\xf9\xf8\xfa\xfb": "piano",
                 b"Track 3": "piano2", b"voice": "piano_voice", b"} \x1b[2J\n//x": "2j_x",
                 b"upper:1": "upper", b"conductor": "conductor2"}
        data = midi(*[meta(0, 3, name) + tune([60]) for name in names])
        self.assertEqual(list(self.voices(data)), list(names.values()))

    def test_names_in_regional_encodings(self):
        for encoding, title, *names in [
                ("cp932", "春の海", "ピアノ", "尺八"), ("cp932", "Song", "ﾋﾟｱﾉ", "ﾄﾞﾗﾑ"),
                ("gbk", "茉莉花", "钢琴", "二胡"), ("big5", "茉莉花", "鋼琴", "小提琴"),
                ("euc_kr", "아리랑", "피아노", "드럼"), ("cp1251", "яблочко", "баян", "скрипка"),
                ("cp1252", "Hyvää päivää à São João", "flûte_à_bec", "cor_à_clés")]:
            tracks = [meta(0, 3, name.encode(encoding)) + tune([60]) for name in names]
            text = self.score(midi(meta(0, 3, title.encode(encoding)), *tracks))
            self.assertIn(f'title "{title}"', text)
            self.assertEqual(re.findall(r"voice (\S+)", text), names)
            self.assertEqual("// The names were read as" in text, encoding != "cp1252")

    def test_what_is_left_out_is_named(self):
        events = (meta(0, 5, b"la") + [(0, [0xA0, 60, 9]), (0, [0xD0, 9])] + control(0, 1, 40)
                  + control(0, 91, 0) + meta(0, 6, b"\xf9\xf8\xfa\xfb") + tune([60]))
        self.assertEqual(self.score(events).splitlines()[0], "// Not imported: lyrics, aftertouch, "
                         "channel pressure, modulation, names in an unknown encoding.")
        self.assertIn("lyrics", self.score(meta(0, 1, b"@KMIDI KARAOKE FILE") + tune([60])))
