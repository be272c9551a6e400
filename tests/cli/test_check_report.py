"""What `scorec check` says has changed, within one engine revision and across two."""
import re

from support import CommandTest

FAST = "master { rate 8000 } tempo 480 "
BAND = FAST + """
voice lead { wave square reverb 20% c4 d e f | g:2 g->c5 | c4:4 d e f | g:1 | }
voice low { wave saw filter lowpass(500hz, q 2) c2:1 | g | c | g | }
voice kit { repeat 8 { kick:8 hat snare hat } }
"""


class ReportCase(CommandTest):
    revision = None  # to put into the snapshot in place of the present one

    def findings(self, old, new, status=1):
        """The report's lines between the first and the last."""
        self.write("s.sc", old)
        self.scorec("check", "s.sc", "--update")
        if self.revision is not None:
            self.write("s.sc.snap", re.sub(rb"revision \d+", b"revision %d" % self.revision,
                                           self.read("s.sc.snap")))
        self.write("s.sc", new)
        self.out = self.scorec("check", "s.sc", status=status).out
        return [re.sub(r"^(s\.sc:\d+:\d+:)? +", "", line) for line in self.out.splitlines()
                if re.match(r"  \w|s\.sc:\d+:\d+: voice", line)]

    def expect(self, old, new, *lines):
        self.assertEqual(self.findings(FAST + old, FAST + new), list(lines))


class NotesTest(ReportCase):
    def test_a_pitch_with_its_place_and_nothing_else(self):
        self.findings(BAND, BAND.replace("c4 d e f", "c4 d eb f"))
        self.assertEqual(self.out, "FAIL s.sc\n"
                         "s.sc:2:42: voice lead, bar 1 beat 3: was e4, now eb4\n"
                         "0 passed, 1 failed\n")

    def test_an_inserted_note_is_one_finding(self):
        tune = "c d e f g a b g e d " * 30
        self.expect(f"c d {tune}", f"c f#:8 d:4 {tune}",
                    "voice main, bar 1 beat 2: inserted f#4:8; "
                    "the notes that follow come 0.5 beats later",
                    "end was at bar 76 beat 3, now at bar 76 beat 3.5")

    def test_a_removed_note_and_a_later_rest_that_makes_up_for_it(self):
        self.expect("c d e f g a b c", "c e f g a r b c",
                    "voice main, bar 1 beat 2: removed d4:4; "
                    "the notes that follow come 1 beat earlier",
                    "voice main, bar 2 beat 2: the notes from here on are back in place")

    def test_a_length(self):
        self.expect("c d e r:2", "c d:2 e:4 r", "voice main, bar 1 beat 2: was d4:4, now d4:2; "
                    "the notes that follow come 1 beat later")

    def test_a_rest_for_one_of_many_equal_notes(self):
        self.expect("hat:8*16", "hat:8*5 r hat*10", "voice main, bar 1 beat 3.5: removed hat:8")

    def test_the_first_and_the_last_note(self):
        self.expect("r d e f", "c d e r", "voice main, bar 1 beat 1: inserted c4:4",
                    "voice main, bar 1 beat 4: removed f4:4")

    def test_a_pitch_in_a_slur_leaves_the_bar_before_alone(self):
        self.expect("wave saw portamento 9ms (c6:1 d e)", "wave saw portamento 9ms (c6:1 f e)",
                    "voice main, bar 2 beat 1: was d6, now f6")

    def test_a_chord(self):
        self.expect("c [c e g]", "c [c eb g]",
                    "voice main, bar 1 beat 2: was [c4 e4 g4], now [c4 eb4 g4]")

    def test_a_transposition_is_one_finding(self):
        self.expect("c d e c g g e c", "transpose 12 c d e c g g e c",
                    "voice main, bar 1 beat 1: was c4 d4 e4 c4 g4 g4 ... (to bar 2), "
                    "now c5 d5 e5 c5 g5 g5 ... (to bar 2), which is 12 semitones higher")

    def test_what_a_note_has_besides_pitch(self):
        tune = "c d e f g"
        self.expect(f"volume 0.25 {tune}", "volume 0.25 c d! e f g", "voice main, bar 1 beat 2: "
                    "d4, volume was 0.25, now 0.3962 (4.0 dB louder)")
        for old, new, words in [
                ("volume 0.5", "volume 0.25", "volume was 0.5, now 0.25 (6.0 dB quieter)"),
                ("", "gate 50%", "gate was 1, now 0.5"),
                ("", "tuning 442hz", "tuning was 440, now 442"),
                ("reverb 10%", "reverb 20%", "reverb was 0.1, now 0.2")]:
            self.expect(f"{old} {tune}", f"{new} {tune}",
                        f"voice main, bars 1-2: same notes, {words}")

    def test_voices_come_and_go(self):
        self.expect("voice a { c:1 } voice b { e:1 }", "voice a { c:1 } voice z { e:1 }",
                    "voice b, bar 1: the voice is gone", "voice z, bar 1: the voice is new")

    def test_a_pickup_is_bar_zero(self):
        self.expect("time 6/8 pickup 1/8 c:8 d", "time 6/8 pickup 1/8 e:8 d",
                    "voice main, bar 0 beat 6: was c4, now e4")

    def test_a_long_list_is_cut(self):
        lines = self.findings(FAST + "repeat 30 { c d e f }", FAST + "repeat 30 { c d eb f }")
        self.assertEqual(lines[10:], ["voice main: and 20 more"])


class SoundTest(ReportCase):
    def test_level_brightness_and_place(self):
        for edit, words in [("gain 2.1db", r"\(2.1 dB louder\)"),
                            ("pan 0.5", "as loud, further right"),
                            ("wave saw", "quieter, brighter"), ("gain 0", "now silent")]:
            old = "master { rate 8000 channels 2 } tempo 480 c:1 { %s d e } f"
            [line] = self.findings(old % "", old % edit)
            self.assertRegex(line, f"^voice main, bars 2-3: same notes, different sound .*{words}")

    def test_a_slight_change_names_its_voice_alone(self):
        [line] = self.findings(BAND, BAND.replace("500hz", "500.01hz"))
        self.assertRegex(line, "^voice low, bars 1-4: same notes, different sound")

    def test_a_changed_note_does_not_hide_a_changed_sound(self):
        lines = self.findings(FAST + "c:1*6 e", FAST + "wave saw c:1*6 g")
        self.assertEqual(lines[0], "voice main, bar 7 beat 1: was e4, now g4")
        self.assertRegex(lines[1], "^voice main, bars 1-6: same notes, different sound")

    def test_one_voice_changing_the_file_does_not_blame_another(self):
        for old, new in [("c:1", "pan 1 c:1"), ("c:1", "c:1*3"), ("c:1", "release 3s echo 1 c")]:
            for start in "", "loop":
                score = FAST + start + " voice a { %s } voice b { echo 20%% release 1s e:2 }"
                lines = self.findings(score % old, score % new)
                self.assertEqual(set(re.findall(r"voice (\w+)", str(lines))), {"a"})

    def test_every_master_setting(self):
        score = "master { %s } tempo 480 wave noise reverb 10%% echo 10%% volume 2 c:8"
        for old, new, words in [
                ("rate 8000", "rate 9000", "rate was 8000, now 9000"),
                ("channels 1", "", "channels was 1, now 2"),
                ("", "bits 24", "bits was 16, now 24"),
                ("", "dither on", "dither was off, now on with seed 0"),
                ("", "seed 1", "seed was 0, now 1"),
                ("", "peaks limit -1db", "peaks was limit 0db, now limit -1db"),
                ("", "compressor(ratio 2)", "compressor was off, now (threshold -18db, ratio 2,"),
                ("", "reverb(decay 1s)", "reverb was (decay 2s, damping 50%), now (decay 1s,"),
                ("", "echo(feedback 10%)", "now (time 0.0938s, feedback 10%)")]:
            self.findings(score % old, score % new)
            self.assertIn(words, self.out)

    def test_the_timeline(self):
        self.assertIn("bar 1 beat 3: tempo was 480, now 480 to 400",
                      self.findings(FAST + "c d e f", FAST + "c d tempo 400 over 1/2 e f"))
        self.assertEqual(self.findings(FAST + "c:1 d:2", FAST + "c:1 time 3/4 d:2"),
                         ["bar 2: time was 4/4, now 3/4"])
        self.assertIn("loop was off, now from bar 1 beat 1",
                      self.findings(FAST + "c d", FAST + "loop c d"))

    def test_a_change_that_only_the_mix_shows(self):
        score = "master { rate 8000 peaks normalize %s } c"
        self.assertEqual(self.findings(score % "-1db", score % "-1.00001db"),
                         ["the mix: different samples, with the same level and spectrum"])

    def test_what_changes_neither_notes_nor_samples_passes(self):
        for old, new in [
                (BAND, "// moved\n\n" + BAND.upper().replace(" |", "\n")),
                ("c d c d", 'title "x" pattern p { c d } time 4/4 p tempo 120 p'),
                ("c", "master { seed 5 peaks clip reverb(decay 9s) } c"),
                ("master { channels 1 } c", "master { channels 1 } pan 1 c")]:
            with self.subTest(new):
                self.findings(old, new, status=0)


class OlderRevisionTest(ReportCase):
    revision = 0
    TUNE = ("master { channels 2 } tempo 240 instrument i { %s } use i "
            "volume 0.5 c2 g3 e5 c7 | volume 0.003 [c4 e g]:1 | r | volume 0.0001 a |")

    def test_the_same_score_passes_and_says_how(self):
        self.findings(BAND, BAND, status=0)
        self.assertRegex(self.out, r"note: .* older engine revision \(0, now \d+\).* 0.5 dB")

    def test_a_disturbance_of_90_db_under_full_scale_passes(self):
        """It is added to every note, or runs through the rests as well."""
        score = ("master { channels 2 } tempo 240 voice a { wave saw volume 0.4 c2 g5 r:2 | r:1 "
                 "volume 0.0002 e4 } voice b { volume 1 wave %s c:3/1 }")
        for noise in "white", "sine(freq 50hz)", "square(raw, freq 330hz)", "1":
            with self.subTest(noise):
                self.findings(score % "0", score % f"0.0000316 * {noise}", status=0)
                self.scorec("diff", self.write("old.sc", score % "0"), "s.sc", status=1)
        for noise in "white", "sine(ratio 7)", "sine":
            self.findings(self.TUNE % "wave sine", self.TUNE % f"wave sine + 0.0000632 * {noise}",
                          status=0)

    def test_a_longer_silent_tail_passes(self):
        score = "decay 10ms sustain -100db release %s c d:1"
        self.findings(score % "1s", score % "5s", status=0)

    def test_a_wrong_note_fails(self):
        self.assertEqual(self.findings(BAND, BAND.replace("c2:1 | g", "c2:1 | g+1ct")),
                         ["voice low, bar 2 beat 1: was g2, now g2+1ct"])

    def test_one_decibel_fails(self):
        for gain, word in ("1db", "louder"), ("-1db", "quieter"):
            self.assertEqual(self.findings(self.TUNE % "", self.TUNE % f"gain {gain}"), [
                f"voice main, bars 1-2: same notes, different sound (1.0 dB {word})"])

    def test_another_waveform_fails_even_at_the_same_level(self):
        waves = ["0.7071 * sine", "0.866 * triangle", "0.866 * saw", "0.5 * square",
                 "0.577 * pulse"]
        score = "tempo 240 wave %s c3 e g c4"
        for old in waves:
            for new in waves[:waves.index(old)]:
                with self.subTest(old=old, new=new):
                    [line] = self.findings(score % old, score % new)
                    self.assertRegex(line, r"different sound \((as loud|0.[12] dB)")

    def test_the_mix_and_the_format_count_too(self):
        score = "master { rate 8000 %s } tempo 480 reverb 50%% c d"
        for setting in "reverb(decay 1s)", "bits 8", "peaks normalize":
            self.findings(score % "", score % setting)

    def test_a_newer_revision_is_treated_alike(self):
        self.revision = 1000000
        self.findings("c", "gain 0.1db c", status=0)
        self.assertIn("newer engine revision", self.out)
