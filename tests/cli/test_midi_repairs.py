"""Damaged MIDI files, closing silence and loops."""
import random
import struct

from midi_support import ImportTest
from smf import File, chunk, control, header, meta, metre, midi, note, tempo, track, tune
from support import Wav

TRIAD = tune([60, 64, 67])
BODY = track(TRIAD)[8:]


def stated(length, body=BODY):
    return b"MTrk" + struct.pack(">I", length) + body


def loop(start, end=None):
    return meta(start, 6, b"loopStart") + ([] if end is None else meta(end, 6, b"loopEnd"))


class Damage(ImportTest):
    def check(self, data, words, severity="warning", copies=1):
        done = self.scorec("lint", self.write("in.mid", data))
        self.assertRegex(done.err,
                         rf"^in.mid: {severity}: damaged MIDI file at byte \d+: .*{words}")
        self.assertEqual(done.err.count("damaged"), 1, done.err)
        self.assertEqual([row["note"] for row in self.events("in.mid")],
                         sorted(["c4", "e4", "g4"] * copies))
        self.scorec("lint", "in.mid", "--strict", status=int(severity == "warning"))

    def test_events(self):
        for events, words in [(control(0, 7, 255), "127 is used"), ([(9, [0xD0, 200])], "127 is"),
                              (control(0, 200, 0), "left out"), ([(0, [0xC0, 128])], "left out"),
                              (tempo(0, 0), "no tempo"), (meta(0, 0x51, b"\7"), "no tempo"),
                              ([(9, [0xF8]), (9, [0xF2, 1, 2]), (9, [0xF3, 1])], "system message")]:
            self.check(midi(events + TRIAD), words)
        self.check(midi(tune([60, 64, 67], velocity=128)), "127 is used")

    def test_wrong_lengths(self):
        for error in [*range(-len(BODY), 0), 1, 3, 8, 20, len(BODY) + 8, 9999, 0xFFFFFF00]:
            wrong = stated(len(BODY) + error)
            self.check(header(2) + wrong + track(TRIAD), "stated length", copies=2)
            is_between_events = len(BODY) + error in (0, 4, 9, 13, 18, 22, 27)
            self.check(header() + wrong, "stated length",
                       "note" if is_between_events else "warning")

    def test_the_end_is_missing(self):
        for count in (1, 2, 3):
            self.check(midi(TRIAD)[:-count], "cut short")
            self.check(header() + chunk(b"MTrk", BODY[:-count]), "cut short")
        self.check(midi(TRIAD)[:-4], "stated length")
        self.check(header(3) + track(TRIAD), "more tracks")

    def test_bytes_in_the_wrong_place(self):
        for junk in (b"\0", bytes(7), b"abc"):
            self.check(header(2) + track(TRIAD) + junk + track(TRIAD), "not a chunk", copies=2)
        self.check(header() + chunk(b"MTrk", BODY + b"\0\x90\x30\x50"), "after its end", "note")

    def test_lost_notes_are_an_error(self):
        whole = midi(TRIAD)
        for data in [*[whole[:size] for size in range(4, len(whole) - 4)],
                     header(2) + track(TRIAD) + b"MTrx" + track(TRIAD)[4:]]:
            self.assertIn("error: damaged MIDI file at byte",
                          self.scorec("lint", self.write("in.mid", data), status=1).err)


class ClosingSilence(ImportTest):
    def seconds(self, events, is_cut):
        done = self.scorec(self.write("in.mid", midi(events)), "-o", "out.sc", "--strict")
        self.assertEqual("note: the file goes on" in done.err, is_cut, done.err)
        return self.length()

    def length(self):
        self.scorec("out.sc", "-o", "out.mid")
        file = File(self.read("out.mid"))
        return file.seconds(file.events[-1][0] / file.quarter)

    def test_a_far_end_is_cut(self):
        for far in (meta(40000, 1, b""), control(2000000, 7, 0), tempo(0xFFFFFFF, 9999999)):
            self.assertEqual(self.seconds(TRIAD + far, True), 1.5)
        pedalled = TRIAD + control(0, 64, 127) + meta(99999, 1, b"")
        self.assertEqual(self.seconds(pedalled, True), 11.5)

    def test_closing_rests_and_long_notes_stay(self):
        self.assertEqual(self.seconds(TRIAD + meta(9600, 1, b""), False), 10)
        self.assertEqual(self.seconds(note(0, 96000, 60), False), 100)

    def test_the_help_works(self):
        done = self.scorec(self.write("in.mid", midi(TRIAD + meta(99999, 1, b""))), "-o", "out.sc")
        self.write("out.sc", self.read("out.sc").decode() + done.err.split("'")[1])
        self.assertEqual(self.length(), 61.5)


class Loops(ImportTest):
    def round_trip(self, events):
        """The loop points and the notes, in ticks."""
        self.score(events)
        self.scorec("out.sc", "-o", "out.mid")
        file = File(self.read("out.mid"))
        return ([round(at * 480) for at, _ in file.metas(6)],
                sorted((round(n.start * 480), round(n.end * 480), n.key) for n in file.notes()))

    def test_kinds_of_mark(self):
        for marks, points in [(loop(480, 1440), [480, 1440]), (loop(0), [0, 1440]),
                              (control(960, 111, 0), [960, 1440]),
                              (meta(480, 7, b"Loop Start"), [480, 1440]),
                              (meta(1920, 6, b"LOOP_END") + meta(99999, 1, b""), [0, 1920]),
                              (control(0, 110, 1) + control(0, 111, 1), [])]:
            self.assertEqual(self.round_trip(marks + TRIAD)[0], points, marks)

    def test_an_export_keeps_its_loop(self):
        self.write("own.sc", "use organ g3:2. loop c4:4 tempo 90 e:2")
        self.scorec("own.sc", "-o", "own.mid")
        loops = [Wav(self.scorec(name, "-o", "-").stdout).chunks[b"smpl"]
                 for name in ("own.sc", "own.mid")]
        self.assertEqual(*loops)

    def test_notes_cross_the_loop_points_under_a_gate(self):
        for seed in range(8):
            chance = random.Random(seed)
            start = 240 * chance.randrange(1, 20)
            end = start + 240 * chance.randrange(4, 20)
            played = [(at, at + chance.choice([100, 240, 455, 2000]), key) for key in range(60, 80)
                      for at in [240 * chance.randrange(end // 240)]]
            events = [event for at, stop, key in played for event in note(at, stop - at, key)]
            events += tempo(chance.randrange(end), 450000) + metre(0, 3, 4) + loop(start, end)
            points, notes = self.round_trip(events)
            self.assertEqual(points, [start, end])
            self.assertEqual(len(notes), len(played))
            for got, wanted in zip(sorted(notes, key=lambda n: n[2]), played):
                self.assertLessEqual(max(abs(a - b) for a, b in zip(got, wanted)), 1, seed)

    def test_what_a_loop_cannot_keep_is_said(self):
        for events, words, result in [
                (loop(0, 960) + TRIAD, "notes follow its end", None),
                (loop(1440, 1440) + TRIAD, "no length", None),
                (loop(480) + note(450, 990, 60), "struck again", [(450, 480, 60), (480, 1440, 60)]),
                (loop(0, 480) + note(450, 990, 60), "shortened", [(450, 750, 60)])]:
            points, notes = self.round_trip(events)
            self.assertIn(words, self.scorec("lint", "in.mid", "--strict").err)
            self.assertEqual(notes, result or [(0, 480, 60), (480, 960, 64), (960, 1440, 67)])
            self.assertEqual(b"Not imported: the loop." in self.read("out.sc"), not points)
