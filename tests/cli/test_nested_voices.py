"""A voice takes in the voices nested in it."""
from support import CommandTest, Wav

SCORE = """
c5
voice gtr { voice hi { e4 } voice lo { e2 } }
voice keys { voice hi { b4 } voice keys { g3 } }
"""


class NestedVoices(CommandTest):
    def assert_sounds_as(self, samples, pitches):
        wanted = self.render(f"[{pitches}]").samples
        self.assertGreaterEqual(len(samples), len(wanted))
        self.assertLess(max(abs(a - b) for a, b in zip(samples, wanted)), 1e-6)

    def test_solo_and_mute(self):
        score = SCORE.replace("c5", "")
        for flags, pitches in [("--solo gtr", "e2 e4"), ("--mute gtr", "g3 b4"),
                               ("--solo hi", "e4 b4"), ("--solo gtr --mute hi", "e2"),
                               ("--solo hi --mute keys", "e4")]:
            with self.subTest(flags):
                self.assert_sounds_as(self.render(score, *flags.split()).samples, pitches)

    def test_the_top_level_does_not_hold_the_voices(self):
        samples = self.render(SCORE, "--solo", "main").samples
        self.assert_sounds_as(samples, "c5")
        self.assertEqual(set(samples[23000:]), {0})

    def test_stems_hold_each_note_once(self):
        score = self.write("s.sc", SCORE.replace("c5", ""))
        for folder, flags, stems in [
                ("all", [], {"hi": "e4 b4", "lo": "e2", "keys": "g3"}),
                ("gtr", ["--solo", "gtr"], {"hi": "e4", "lo": "e2"})]:
            self.scorec(score, "--stems", folder, "--format", "wav", "--bits", "float", *flags)
            self.assertEqual(self.files(folder), sorted(f"{name}.wav" for name in stems))
            for name, pitches in stems.items():
                self.assert_sounds_as(Wav(self.read(f"{folder}/{name}.wav")).samples, pitches)

    def test_midi_has_only_the_chosen_notes(self):
        self.scorec(self.write("s.sc", SCORE), "--solo", "gtr", "-o", "s.mid")
        self.assertEqual(sorted((row["voice"], row["note"]) for row in self.events("s.mid")),
                         [("hi", "e4"), ("lo", "e2")])
