"""Scores into MIDI files, read back by smf.py and by midicsv."""
import math
import random
import shutil
import subprocess
import unittest

from smf import File
from support import CommandTest


class Export(CommandTest):
    def export(self, score, *arguments, warnings=()):
        """The File. Each of `warnings` is part of one warning, and there are no others."""
        done = self.scorec(self.write("in.sc", score), "-o", "out.mid", *arguments)
        lines = [line for line in done.err.splitlines() if "warning:" in line]
        self.assertEqual(len(lines), len(warnings), done.err)
        for line, words in zip(lines, warnings):
            self.assertIn(words, line)
        return File(self.read("out.mid"))

    def spans(self, score, *arguments):
        return [note[:3] for note in self.export(score, *arguments).notes()]

    def test_tracks_and_marks(self):
        file = self.export('title "Été" tempo 90 time 6/8 key g minor '
                           "voice tune { use flute r:8 b4 } voice beat { kick hat }")
        self.assertEqual((file.form, file.track_count), (1, 3))
        self.assertEqual([name.decode() for _, name in file.metas(3)], ["Été", "tune", "beat"])
        self.assertEqual(file.metas(0x51), [(0, (666667).to_bytes(3, "big"))])
        self.assertEqual(file.metas(0x58), [(0, bytes([6, 3, 36, 8]))])
        self.assertEqual(file.metas(0x59, track=0), [(0, b"\xfe\1")])
        self.assertEqual([(note.key, note.channel) for note in file.notes()],
                         [(36, 9), (70, 0), (42, 9)])
        self.assertEqual(file.state(0, .5)["program"], 73)

    @unittest.skipUnless(shutil.which("midicsv"), "needs midicsv")
    def test_midicsv_agrees(self):
        self.export("voice a { use piano c4 [e g]:2 }")
        lines = subprocess.run(["midicsv", self.folder / "out.mid"], capture_output=True,
                               text=True, check=True).stdout.splitlines()
        self.assertEqual([line for line in lines if "Note_on" in line],
                         ["2, 0, Note_on_c, 0, 60, 79", "2, 480, Note_on_c, 0, 64, 79",
                          "2, 480, Note_on_c, 0, 67, 79"])

    def test_built_ins_come_back_as_themselves(self):
        names = ("piano epiano organ bell marimba pluck guitar bass synthbass lead pad strings "
                 "brass flute chip").split()
        drums = "kick snare clap rim lowtom tom hightom hat openhat crash ride cowbell".split()
        self.export(" ".join([f"use {name} c" for name in names] + drums))
        self.scorec("out.mid", "-o", "back.sc")
        words = self.read("back.sc").decode().split()
        self.assertEqual([words[i + 1] for i, word in enumerate(words) if word == "use"], names)
        self.assertEqual([row["note"] for row in self.events("back.sc")][len(names):], drums)

    def test_velocity(self):
        file = self.export("volume ppp c volume mf c c! volume fff c volume mf gain -4db c")
        self.assertEqual([note.velocity for note in file.notes()], [15, 79, 95, 127, 63])

    def test_gate_slurs_ties_and_swing(self):
        self.assertEqual(self.spans("gate 50% c (d e) f~ f"),
                         [(0, .5, 60), (1, 2, 62), (2, 2.5, 64), (3, 4, 65)])
        self.assertEqual(self.spans("gate 150% c c"), [(0, 1.5, 60), (1, 2.5, 60)])
        self.assertEqual(self.spans("gate 50% c:2~ tempo 60 c"), [(0, 2.5, 60)])
        self.assertEqual(self.spans("swing 75% c:8 c"), [(0, .75, 60), (.75, 1, 60)])

    def test_resolution_holds_tuplets_exactly(self):
        file = self.export("tuplet 7/4 { c:16*7 } tuplet 9/8 { c:32*9 }")
        self.assertEqual([note.start for note in file.notes()],
                         [i / 7 for i in range(7)] + [(9 + i) / 9 for i in range(9)])

    def test_tuplets_too_fine_for_it_do_not_drift(self):
        notes = self.export("c:11*11 c:13*13 c:17*17 c:19*19 d").notes()
        self.assertEqual(notes[-1].start, 16)
        self.assertAlmostEqual(notes[42].start, 12 + 4 / 19, delta=1 / 30000)

    def test_tempo_ramp(self):
        file = self.export("tempo 60 c tempo 120 over 1 bar c c c c c c")
        self.assertGreater(len(file.metas(0x51)), 60)
        self.assertAlmostEqual(file.seconds(3), 1 + 4 * math.log(1.5), places=5)
        self.assertAlmostEqual(file.seconds(7), 2 + 4 * math.log(2), places=5)

    def test_pickup(self):
        file = self.export("time 3/4 pickup 1/8 c:8 | d:2. |")
        self.assertEqual([(at, data[:2]) for at, data in file.metas(0x58)],
                         [(0, b"\1\3"), (.5, b"\3\2")])

    def test_glides_and_cents(self):
        file = self.export("c4->g4:1 a+25ct:4 450hz c")
        glide, sharp, hertz, plain = file.notes()
        for at in (0, 1, 2.5, 3.999):
            self.assertAlmostEqual(file.pitch(glide, at), 60 + 7 * at / 4, delta=.03)
        self.assertEqual(file.state(0, 0)[6], 12)
        self.assertAlmostEqual(file.pitch(sharp, 4), 69.25, places=3)
        self.assertAlmostEqual(file.pitch(hertz, 5), 69 + 12 * math.log2(450 / 440), places=3)
        self.assertEqual(file.pitch(plain, 6), 60)

    def test_portamento(self):
        file = self.export("portamento 250ms (c e)")
        second = file.notes()[1]
        self.assertEqual(second.key, 64)
        for at, pitch in [(1, 60), (1.25, 62), (1.75, 64)]:
            self.assertAlmostEqual(file.pitch(second, at), pitch, delta=.1)

    def test_a_bend_leaves_other_notes_alone(self):
        file = self.export("voice a { [c4 e->f g->a]:1 } voice b { [c3->d e->f#]:1 }")
        notes = file.notes()
        self.assertEqual([round(file.pitch(note, 2), 1) for note in notes], [49, 53, 60, 64.5, 68])
        self.assertEqual(len({note.channel for note in notes}), 4)

    def test_volume_and_pan_ramps(self):
        file = self.export("volume 1 pan -1 volume 0 over 1 bar pan 1 over 1 bar c:1")
        self.assertEqual(file.notes()[0].velocity, 127)
        for at in (0, 1, 3):
            self.assertAlmostEqual(file.state(0, at)[11], 127 * math.sqrt(1 - at / 4), delta=1)
            self.assertAlmostEqual(file.state(0, at)[10], 127 * at / 4, delta=1)

    def test_more_voices_than_channels(self):
        file = self.export(" ".join(f"voice v{i} {{ use {'organ' if i % 2 else 'flute'} "
                                    f"transpose {i} c3 d }}" for i in range(40)))
        self.assertEqual(len(file.notes()), 80)
        for note in file.notes():
            self.assertNotEqual(note.channel, 9)
            self.assertEqual(file.state(note.channel, note.start)["program"],
                             73 if note.track % 2 else 16)

    def test_selection(self):
        score = "voice a { key g major c:1 | tempo 60 f:1~ | f:2 g | a:1 } voice b { c3:1*4 }"
        file = self.export(score, "--from", "3", "--to", "3", "--solo", "a")
        self.assertEqual([note[:3] for note in file.notes()], [(0, 2, 66), (2, 4, 67)])
        self.assertEqual((file.track_count, file.seconds(4)), (2, 4))
        self.assertEqual(file.metas(0x59, track=0), [(0, b"\1\0")])
        self.assertEqual(self.spans("c d e f", "--from", "0.75s", "--to", "1.25s"),
                         [(0, .5, 62), (.5, 1, 64)])

    def test_loop(self):
        file = self.export("use piano c:1 loop d e")
        self.assertEqual(file.metas(6), [(4, b"loopStart"), (12, b"loopEnd")])
        self.assertEqual(len(file.notes()), 3)

    def test_a_wait_longer_than_one_delta_time(self):
        notes = self.export("tempo 1000 c:11*11 c:13*13 c:17*17 r:3000/1 d:4").notes()
        self.assertEqual(notes[-1].start, 12012)

    def test_each_loss_is_warned_of_once(self):
        crowd = " ".join(f"voice v{i} {{ c4+{i}ct }}" for i in range(17))
        for score, words in [("wave saw c wave square c", "in.sc:1:10: warning: MIDI cannot hold"),
                             ("use piano vibrato 20ct 5hz c", "sound of the score's own"),
                             ("instrument thud { pitch 50hz } thud thud", "drum of the score's"),
                             ("voice a { pan -1 kick } voice b { pan 1 hat }", "all drums"),
                             ("echo 20% c c", "echo"), ("volume 2 c volume -1 c", "level"),
                             ("master { compressor(ratio 3) } c", "compressor"),
                             ("c10 4hz", "no key"), ("c2->c6", "two octaves"),
                             (crowd, "15 channels"), ("tempo 3 c", "no tempo below"),
                             ("time 300/4 c", "time signature")]:
            self.export(score, warnings=[words])
        self.assertIn("error:", self.scorec("in.sc", "-o", "strict.mid", "--strict", status=1).err)
        self.assertNotIn("strict.mid", self.files())

    def test_no_track_for_a_voice_without_notes(self):
        file = self.export("voice band { voice hi { e4 } voice lo { e2 } } voice rest { r }")
        self.assertEqual([name for _, name in file.metas(3)], [b"hi", b"lo"])
        self.assertEqual(file.track_count, 3)

    def test_a_release_keeps_its_controllers(self):
        for score in ["use pad volume ff volume 0 over 1/2 c4:2 volume ppp c6:2",
                      "use strings c4->c5:2 c5:2", "use pad pan -1 c:2 pan 1 d",
                      "use pad c:2 r:8 d->e", "c+30ct:2 d"]:
            file = self.export(score)
            first, second = file.notes()
            self.assertEqual(file.state(first.channel, 2.9), file.state(first.channel, 1.999))
            self.assertNotEqual(first.channel, second.channel)
        for score in ["use strings c->d r:1 c", "use pad c d volume p e use flute f"]:
            self.assertEqual({note.channel for note in self.export(score).notes()}, {0})

    def test_a_release_gives_way_when_no_channel_is_free(self):
        file = self.export("use pad " + " ".join(f"c4+{i}ct:64" for i in range(1, 41)))
        for i, note in enumerate(file.notes(), 1):
            self.assertAlmostEqual(file.pitch(note, note.start), 60 + i / 100, places=3)

    def test_voices_under_one_movement_share_a_channel(self):
        for seed, ramp in enumerate(["", "volume 0.05 over 2 bars", "pan 1 over 2 bars",
                                     "volume ff over 2 bars pan -1 over 2 bars"]):
            chance = random.Random(seed)
            score = ramp + "".join(f" voice v{i} {{ use organ transpose {i} r:{i + 1}/32 "
                                   f"c3:{chance.randrange(24, 40)}/32 }}" for i in range(24))
            file = self.export(score + " voice last { use guitar r:2. c2 }")
            self.assertEqual(len(file.notes()), 25)
            for note in file.notes():
                for at in (note.start + .05, (note.start + note.end) / 2, note.end - .05):
                    state, share = file.state(note.channel, at), at / 8
                    goal = .05 if "0.05" in ramp else 10 ** -.2 if "ff" in ramp else 10 ** -.6
                    level = 10 ** -.6 + (goal - 10 ** -.6) * share
                    heard = (note.velocity - 127) / 4 + 40 * math.log10(state[11] / 127)
                    pan = share * (("pan 1" in ramp) - ("pan -1" in ramp))
                    self.assertAlmostEqual(heard, 20 * math.log10(level), delta=1.5)
                    self.assertAlmostEqual(state[10], 64 + 63.5 * pan, delta=2)
                    self.assertEqual(state["program"], 24 if note.key == 36 else 16)

    def test_voices_under_one_bend_share_a_channel(self):
        names = "c c# d d# e f f# g g# a a# b".split()
        score = "".join(f" voice v{i} {{ r:{i + 1}/50 transpose {i // 12 * 12} {names[i % 12]}3+"
                        f"{2 * i + 2}ct->{names[i % 12]}3+100ct:{49 - i}/50 }}" for i in range(24))
        file = self.export(score)
        for note in file.notes():
            self.assertAlmostEqual(file.pitch(note, 3), 48 + note.track - 1 + .75, delta=.02)

    def test_levels_above_fff_use_the_volume_controller(self):
        file = self.export("volume 4db c volume fff c voice b { volume mf kick }", "--strict")
        for note, db in zip(file.notes(), [4, 0, -12]):
            volume = file.state(note.channel, note.start)[7]
            self.assertAlmostEqual((note.velocity - 127) / 4 + 40 * math.log10(volume / 100), db,
                                   delta=.15)
        self.assertNotIn(7, self.export("volume fff c").state(0, 0))

    def test_a_changed_detail_gets_a_note(self):
        for score, is_changed in [
                ("use flute vibrato 8ct 40hz c", True), ("use flute tremolo 14% 9hz c", True),
                ("use flute filter lowpass(1700hz, q 0.9) c", True), ("declick 200ms c", True),
                ("instrument k { use kick pitch 70hz } kick k", True),
                ("wave sine(freq 1hz) c", True),
                ("instrument k { use kick sweep 22st 1s } k", True),
                ("use flute vibrato 8ct 5hz c", False), ("declick 1ms vibrato off c", False),
                ("instrument k { use kick } transpose 3 tuning 415hz k", False)]:
            done = self.scorec("-e", score, "-o", "out.mid", "--strict")
            self.assertEqual("note: MIDI cannot hold a change" in done.err, is_changed, score)

    def test_each_help_works(self):
        def help_for(score, *arguments):
            err = self.scorec("-e", score, "-o", "out.mid", *arguments).err
            return "".join(line for line in err.splitlines() if line.startswith("help:"))

        for form, choice in [("{} wave saw c", lambda file: file.state(0, 0)["program"] == 73),
                             ("instrument x {{ {} pitch 50hz decay 1s }} x",
                              lambda file: file.notes()[0].key == 38)]:
            words = help_for(form.format("")).split("'")[1]
            self.assertFalse(choice(File(self.read("out.mid"))))
            self.assertEqual(help_for(form.format(words)), "")
            self.assertTrue(choice(File(self.read("out.mid"))))
        crowd = " ".join(f"voice v{i} {{ c4+{i}ct }}" for i in range(16))
        self.assertIn("--solo or --mute", help_for(crowd))
        self.export(crowd, "--mute", "v3")
        self.export(crowd, "--solo", "v15")
        chord = "[" + " ".join(f"c4+{i}ct" for i in range(16)) + "]"
        self.assertEqual(help_for(chord), "")
