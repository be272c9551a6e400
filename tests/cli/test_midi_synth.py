"""What the importer follows of a General MIDI, GS and XG synthesizer, and what it names."""
import math
import random

from smf import (File, bend, control, gs, meta, midi, note, parameter, program, reset, sysex,
                 tune, xg)
from midi_support import ImportTest

RESETS = ["gm", "gm2", "gs", "xg"]


def pedal(down, up, number=64):
    return control(down, number, 127) + control(up, number, 0)


class NoteEnds(ImportTest):
    def test_the_order_within_a_tick_decides(self):
        self.assertEqual(self.notes(pedal(480, 1920) + note(0, 480, 60)), [(0, 2, 60)])
        self.assertEqual(self.notes(note(0, 480, 60) + pedal(480, 1920)), [(0, .5, 60)])
        self.assertEqual(self.notes(midi(pedal(480, 1920), note(0, 480, 60))), [(0, 2, 60)])
        self.assertEqual(self.notes(pedal(0, 960) + pedal(960, 1920) + note(0, 480, 60)),
                         [(0, 1, 60)])

    def test_tracks_share_a_channel(self):
        on, off = note(0, 1920, 60)
        self.assertEqual(self.notes(midi([on], [off])), [(0, 2, 60)])
        self.assertEqual(self.notes(midi([on], control(960, 123, 0))), [(0, 1, 60)])
        self.assertEqual(self.notes(midi([on, off], note(480, 480, 60))), [(0, 2, 60), (.5, 1, 60)])
        self.assertEqual(self.notes(midi(pedal(0, 1920) + note(0, 9, 60), note(480, 9, 60))),
                         [(0, .5, 60), (.5, 2, 60)])
        self.assertEqual(self.notes(midi([on] + meta(480, 1, b""), tune([62, 60]), form=2)),
                         [(0, .5, 60), (.5, 1, 62), (1, 1.5, 60)])

    def test_what_ends_a_note_under_the_pedal(self):
        held = pedal(0, 1920) + note(0, 960, 60)
        for events, end in [(control(480, 120, 0), .5), (control(480, 123, 0), 2),
                            (control(1440, 121, 0), 1.5), (control(480, 121, 0), 1),
                            (control(480, 120, 0, channel=1), 2),
                            *[(reset(480, kind), .5) for kind in RESETS]]:
            self.assertEqual(self.notes(held + events), [(0, end, 60)], events)

    def test_sostenuto_holds_the_keys_that_are_down(self):
        events = note(0, 480, 48) + pedal(240, 1440, 66) + note(480, 480, 60)
        self.assertEqual(self.notes(events), [(0, 1.5, 48), (.5, 1, 60)])
        self.assertEqual(self.notes(events + pedal(1200, 1920)), [(0, 2, 48), (.5, 1, 60)])
        self.assertEqual(self.notes(events + pedal(700, 1200)), [(0, 1.5, 48), (.5, 1.25, 60)])


class State(ImportTest):
    def test_resets(self):
        changed = (control(0, 7, 0) + control(0, 10, 0) + control(0, 11, 9) + bend(0, 999)
                   + parameter(0, 2, 70) + program(0, 73) + gs(0, 0x401115, 1)
                   + sysex(0, [127, 127, 4, 1, 0, 9]) + sysex(0, [127, 127, 4, 4, 0, 70])
                   + sysex(0, [127, 127, 8, 8, 0, 0, 1] + [74] * 12))
        split = [(480, b"\xf0\2\x7e\x7f"), (480, b"\xf7\3\x09\1\xf7")]
        escaped = [(480, b"\xf7\6\xf0\x7e\x7f\x09\1\xf7")]
        for events in [*[reset(480, kind) for kind in RESETS], gs(480, 0x7F, 0), split, escaped]:
            self.assertEqual(self.voices(changed + events + note(480, 480, 60)),
                             {"piano": "r:4 c4"}, events)

    def test_a_reset_is_for_its_own_port(self):
        data = midi(bend(0, 4096) + tune([60]), meta(0, 0x21, [1]) + reset(0, "gs"))
        self.assertEqual(self.notes(data), [(0, .5, 61)])

    def test_reset_all_controllers_keeps_volume_pan_and_tuning(self):
        events = (control(0, 7, 50) + control(0, 10, 0) + control(0, 11, 9) + bend(0, 999)
                  + parameter(0, 2, 66) + control(0, 121, 0) + control(0, 6, 70))
        self.assertEqual(self.music(events + tune([60])), "volume pp pan -1 d4:4")

    def test_drum_parts(self):
        in_xg = reset(0, "xg")
        for events, channel, wanted in [
                (in_xg + program(0, 0, 127), 0, "snare"), (in_xg + program(0, 0, 126), 0, "snare"),
                (in_xg + program(0, 0, 64), 0, "d2"), (in_xg + control(0, 0, 127), 0, "d2"),
                (in_xg + program(0, 0, 127) + program(0, 0, 0), 0, "d2"),
                (in_xg + program(0, 8, channel=9), 9, "snare"),
                (in_xg + program(0, 0, 0, channel=9), 9, "d2"),
                (xg(0, 0x080207, 2), 2, "snare"), (xg(0, 0x080907, 0), 9, "d2"),
                (xg(0, 0x080201, 127, 0, 0), 2, "snare"),
                (in_xg + reset(0, "gs") + program(0, 0, 127), 0, "d2"),
                (program(0, 0, 0, channel=9), 9, "snare"), (program(0, 0, 121, channel=9), 9, "d2"),
                (gs(0, 0x401A15, 2), 10, "snare"), (gs(0, 0x401015, 0), 9, "d2"),
                (gs(0, 0x401015, 0) + reset(0, "gm"), 9, "snare")]:
            self.score(events + tune([38], channel=channel))
            self.assertEqual(self.rows[0]["note"], wanted, events)

    def test_pitch(self):
        select, bank = parameter(0, 3, 5), parameter(0, 4, 2)
        name, keys = [32] * 16, [byte for key in range(128) for byte in (key // 2, 32, 0)]
        for events, key in [
                (sysex(0, [127, 0, 8, 2, 5, 1, 60, 72, 64, 0]) + select, 72.5),
                (select + sysex(0, [127, 0, 8, 2, 5, 1, 60, 127, 127, 127]), 60),
                (select + sysex(0, [126, 0, 8, 1, 5] + name + keys + [0]), 30.25),
                (bank + select + sysex(0, [126, 0, 8, 4, 2, 5] + name + keys + [0]), 30.25),
                (bank + select + sysex(0, [126, 0, 8, 5, 2, 5] + name + [54] * 12 + [0]), 59.9),
                (bank + select + sysex(0, [126, 0, 8, 6, 2, 5] + name + [96, 0] * 12 + [0]), 60.5),
                (bank + select + sysex(0, [126, 0, 8, 7, 2, 5, 1, 60, 61, 0, 0]), 61),
                (select + sysex(0, [127, 0, 8, 2, 5, 1, 60, 72, 0, 0]) + reset(0, "gm"), 60),
                (gs(0, 0x400000, 0, 4, 15, 10), 60.25), (xg(0, 0, 0, 3, 0, 6), 59.75),
                (gs(0, 0x400005, 66), 62), (xg(0, 6, 52), 48), (gs(0, 0x401116, 61), 57),
                (xg(0, 0x080008, 69), 65), (gs(0, 0x401140, *[84] * 12), 60.2),
                (xg(0, 0x080041, 44), 59.8), (gs(0, 0x402110, 76) + bend(0, 4096), 66),
                (xg(0, 0x080023, 68) + bend(0, -8192), 56),
                (parameter(0, 2, 64) + control(0, 96, 0), 61),
                (parameter(0, 0, 2) + control(0, 97, 0) + bend(0, -8192), 58.01),
                (parameter(0, 0, 1) + control(0, 38, 50) + bend(0, -8192), 58.5)]:
            self.assertEqual(self.notes(events + tune([60])), [(0, .5, key)], events)
            self.assertNotIn(b"Not imported", self.read("out.sc"))

    def test_two_keys_tuned_to_one_pitch(self):
        events = parameter(0, 3, 0) + sysex(0, [127, 0, 8, 2, 0, 1, 60, 61, 0, 0])
        self.assertEqual(self.notes(events + note(0, 2400, 60) + note(0, 2400, 61)),
                         [(0, 2.5, 61)] * 2)

    def test_master_and_part_volume(self):
        for events in [sysex(480, [127, 127, 4, 1, 0, 64]), gs(480, 0x400004, 64), xg(480, 4, 64),
                       gs(480, 0x401119, 50), xg(480, 0x08000B, 50)]:
            self.assertEqual(self.music(events + tune([60, 62])), "c4:4 volume pp d")

    def test_what_is_not_followed_is_named(self):
        retune = sysex(240, [127, 0, 8, 2, 0, 1, 60, 61, 0, 0])
        for events, words in [
                (program(0, 0, 8), "variation banks"), (program(0, 25, 120), "drum kits"),
                (program(0, 0, 120) + bend(0, 99), "the bend and tuning of drums"),
                (parameter(0, 3, 0) + retune, "the retuning of sounding notes"),
                (retune, "a tuning that no channel selects"), (control(0, 126, 0), "mono mode"),
                (control(0, 99, 24) + control(0, 6, 70), "other RPN and NRPN parameters"),
                (parameter(0, 6, 15), "other RPN and NRPN parameters"),
                (gs(0, 0x401102, 3), "other system exclusive messages"),
                (sysex(0, [127, 0, 8, 2, 0, 2, 60]), "other system exclusive messages")]:
            self.assertEqual(self.score(events + tune([60])).splitlines()[0],
                             f"// Not imported: {words}.")


class Jumps(ImportTest):
    def test_a_bend_that_jumps(self):
        self.assertEqual(self.music(note(0, 960, 60) + bend(480, -8192)),
                         "c4:4~ c->bb3:1920~ bb:479/1920")
        self.assertEqual(self.music(note(0, 960, 60) + bend(480, -8192), "--quantize", "8"),
                         "c4:4~ c->bb3:64~ bb:15/64")

    def test_a_bend_in_an_overlap_is_kept(self):
        voices = self.voices(note(0, 550, 60) + note(480, 480, 64) + bend(500, -8192))
        self.assertRegex(voices["piano_2"], "c->bb3:1920~")

    def test_random_bends_stay_within_25_cents(self):
        for seed in range(6):
            chance = random.Random(seed)
            steps = [(at, chance.choice([0, 500, chance.randrange(-8192, 8192)]))
                     for at in sorted(chance.sample(range(0, 3840, 24), 40))]
            self.score([event for step in steps for event in bend(*step)] + note(0, 3900, 60))
            self.scorec("out.sc", "-o", "out.mid")
            file = File(self.read("out.mid"))
            for at, value in steps:
                for later in (8, 22):  # the export's own steps are five ticks apart
                    self.assertAlmostEqual(file.pitch(file.notes()[0], (at + later) / 480),
                                           60 + value / 4096, delta=.26, msg=(seed, at))

    def test_a_setting_before_a_note_is_in_force_at_its_start(self):
        for at, start in [(20, 35), (50, 50), (75, 100), (400, 400), (1000, 1001)]:
            for pan in (0, 68):
                events = control(at, 10, pan) + control(at, 7, 50) + note(start, 480, 60)
                music = self.music(events)
                self.assertEqual((music.count("pan"), music.count("volume")), (1, 1), music)
                self.assertNotIn("over", music)
        music = self.music(note(0, 240, 60) + control(515, 10, 0) + note(516, 444, 62))
        self.assertRegex(music, r"pan -1 d[^~]*$")

    def test_one_quiet_step_is_not_a_fade(self):
        self.score(control(0, 7, 20) + control(480, 7, 30) + tune([60] * 3, step=240))
        self.assertEqual([round(20 * math.log10(float(row["level"]))) for row in self.rows],
                         [-40, -40, -33])
