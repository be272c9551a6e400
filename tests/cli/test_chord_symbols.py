"""Chord symbols against their intervals, on every root."""
import math

from support import CommandTest

# Semitones above the root, and the spellings that give them.
CHORDS = {
    "0 4 7": ["", "maj"], "0 3 7": ["m", "min", "mi", "-"], "0 3 6": ["dim", "o", "°"],
    "0 4 8": ["aug", "+", "(#5)"], "0 5 7": ["sus", "sus4"], "0 2 7": ["sus2"], "0 7": ["5"],
    "0 4 7 9": ["6"], "0 3 7 9": ["m6"], "0 4 7 9 14": ["6/9", "69"], "0 4 7 10": ["7"],
    "0 4 7 11": ["maj7", "M7", "ma7", "Δ7", "Δ"], "0 3 7 10": ["m7", "-7", "min7"],
    "0 3 6 9": ["dim7", "°7", "o7"], "0 3 6 10": ["m7b5", "ø", "ø7", "m7(♭5)"],
    "0 3 7 11": ["mMaj7", "m(maj7)", "-Δ7"], "0 4 10 13 15 18 20": ["7alt"],
    "0 5 7 10": ["7sus", "7sus4"], "0 2 7 10": ["7sus2"], "0 4 8 10": ["aug7", "+7", "7#5"],
    "0 4 7 10 14": ["9"], "0 4 7 11 14": ["maj9"], "0 3 7 10 14 17": ["m11"],
    "0 4 7 10 14 17": ["11"], "0 4 7 10 14 21": ["13"], "0 3 7 10 14 17 21": ["m13"],
    "0 4 7 11 14 21": ["maj13"], "0 4 7 10 14 18 21": ["13#11"], "0 4 7 10 13 21": ["13b9"],
    "0 2 4 7": ["add2"], "0 4 5 7": ["add4"], "0 4 7 14": ["add9", "(add9)"],
    "0 3 7 17": ["madd11"], "0 4 7 21": ["add13"], "0 4 7 10 13 15": ["7b9#9", "7(b9,#9)"],
    "0 4 7 10 14 20": ["13b13", "9b13"], "0 4 6 10": ["7b5"],
}
ROOTS = {"F": 53, "E#": 53, "F#": 54, "G♭": 54, "G": 55, "Ab": 56, "A": 57, "A♯": 58, "B": 59,
         "Cb": 59, "B#": 60, "C": 60, "Db": 61, "D": 62, "Eb": 63, "E": 64, "Fb": 64}


class ChordSymbols(CommandTest):
    def chords(self, score):
        """The MIDI keys of each chord in turn."""
        found = {}
        for row in self.events(self.write("s.sc", score), "--strict"):
            key = round(69 + 12 * math.log2(float(row["hz"]) / 440))
            found.setdefault(row["start"], []).append(key)
        return list(found.values())

    def test_every_quality_on_every_root_in_both_voicings(self):
        cases = [(f'"{root}{suffix}"', [key + int(step) for step in steps.split()])
                 for steps, suffixes in CHORDS.items() for suffix in suffixes
                 for root, key in ROOTS.items()]
        score = "key e major octave 1 " + " ".join(symbol for symbol, _ in cases)
        roots, closes = self.chords(score), self.chords("voicing close " + score)
        self.assertEqual(len(roots), len(cases))
        for (symbol, keys), root, close in zip(cases, roots, closes):
            self.assertEqual(root, keys, symbol)
            self.assertEqual(close, sorted({55 + (key - 55) % 12 for key in keys}), symbol)

    def test_a_bass_lies_from_e2(self):
        self.assertEqual([chord[0] for chord in self.chords('"C/E" "C6/9/d#" "C/Bb" "C/Fb"')],
                         [40, 51, 46, 40])
