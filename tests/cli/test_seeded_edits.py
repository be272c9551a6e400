"""The check can fail, and points to the right place: seeded single edits to the example scores.

What an edit should be blamed on comes from `scorec events`, and whether it changes a sample from
the rendered audio, so neither depends on the code under test. $SCOREC_EDITS asks for another
number of edits, spread evenly over the examples.
"""
import os
import random
import re

from support import ROOT, CommandTest

SEED = 5
WANTED = int(os.environ.get("SCOREC_EDITS", 240))
NOTE = re.compile(r"(?P<letter>[a-g])(?P<rest>[#bn]*\d?)(:[\d./+ms]+)?(?=[\s)\]]|$)")


def with_setting(text, setting):
    edited, count = re.subn(r"(?m)^master\s*\{", "master { " + setting, text)
    return edited if count else f"{text}\nmaster {{ {setting} }}\n"


# Each gives what to write in place of a note.
def pitch(note, choose):
    letter = choose("cdefgab".replace(note["letter"], ""))
    return letter + note[0][1:]


def length(note, choose):
    return note["letter"] + note["rest"] + choose([":5", ":7", ":11", ":5/7"])


def insertion(note, choose):
    return f"{choose([123, 456])}hz {note[0]}"


def level(note, choose):
    return choose([note[0] + "!", "volume 0.123 " + note[0], "gain 0.987 " + note[0]])


def wave(note, choose):
    return f"wave {choose(['saw', 'square', 'triangle', 'sine'])}(detune 1ct) {note[0]}"


def tempo(note, choose):
    return f"tempo {choose([83, 131, 177])} {note[0]}"


def master(text, choose):
    return with_setting(text, choose(["bits 24", "bits 8", "dither on", "seed 11", "channels 2",
                                      "channels 1", "compressor(threshold -40db)",
                                      "peaks normalize -2db"]))


KINDS = [pitch, length, insertion, level, wave, tempo, master]


class Example:
    def __init__(self, test, path):
        self.name = path.name
        # The lowest rate keeps hundreds of renderings quick.
        self.text = with_setting(path.read_text(encoding="utf-8"), "rate 8000")
        self.lines = self.text.split("\n")
        self.events = {}  # by line and column
        rows = test.events(test.write(f"originals/{self.name}", self.text))
        for row in rows:
            place = tuple(int(number) - 1 for number in row["source"].split(":")[-2:])
            self.events.setdefault(place, []).append(row)
        self.notes = sorted(at for at in self.events if NOTE.match(self.lines[at[0]], at[1]))
        self.plain_notes = [at for at in self.notes if self.is_outside_brackets(*at)]
        self.seconds = float(rows[-1]["end"])

    def is_outside_brackets(self, line, column):
        """In a chord or a slur, most edits are errors, or take effect on a later note."""
        before = re.sub("//.*", "", "\n".join([*self.lines[:line], self.lines[line][:column]]))
        return sum(map(before.count, "([")) == sum(map(before.count, ")]"))

    def edit(self, kind, choose):
        """The new text, and the events of the note that was edited."""
        if kind is master:
            return master(self.text, choose), []
        line, column = choose(self.notes if kind is pitch else self.plain_notes)
        note, lines = NOTE.match(self.lines[line], column), list(self.lines)
        lines[line] = lines[line][:column] + kind(note, choose) + lines[line][note.end():]
        return "\n".join(lines), self.events[line, column]


class SeededEditsTest(CommandTest):
    def make_edits(self):
        examples = [Example(self, path) for path in sorted(ROOT.glob("scores/*.sc"))]
        self.scorec("check", "originals", "--update")
        generator = random.Random(SEED)
        # Two edits to every example, and the rest mostly to those that are quick to render.
        weights = [min(len(each.plain_notes), 20) / max(each.seconds, 10)**2 for each in examples]
        if "SCOREC_EDITS" in os.environ:
            weights = None
        plan = 2 * examples + generator.choices(examples, weights, k=WANTED - 2 * len(examples))
        for number, example in enumerate(plan):
            kind = KINDS[number % len(KINDS)] if example.plain_notes else master
            text, events = example.edit(kind, generator.choice)
            path = self.write(f"edited/{number}-{kind.__name__}-{example.name}", text)
            self.write(path + ".snap", self.read(f"originals/{example.name}.snap"))
            yield path, example, kind, events

    def samples(self, path):
        return self.scorec(path, "-o", "-", "--format", "raw").stdout

    def verify(self, report, kind, events):
        findings = re.findall(r"(?m)^(?:\S+:\d+:\d+:| ) voice (\w+), bars? (\d+)", report)
        if kind is tempo:
            self.assertRegex(report, r"bar \d+ beat [\d.]+: tempo was")
        elif events:
            first = events[0]
            bars = [int(bar) for voice, bar in findings if voice == first["voice"]]
            self.assertEqual(min(bars, default=None), int(first["bar"]), report)
        if kind is pitch:
            self.assertEqual({voice for voice, _ in findings}, {row["voice"] for row in events})
            self.assertRegex(report, rf":{events[0]['source'].split(':')[1]}:\d+: voice")

    def test_every_edit_fails_and_names_its_voice_and_bar(self):
        edits = list(self.make_edits())
        out = self.scorec("check", "edited", status=1).out
        reports = dict(re.findall(r"(?ms)^FAIL (\S+)\n(.*?)(?=^FAIL |\Z)", out))
        caught = []
        for path, example, kind, events in edits:
            with self.subTest(path, seed=SEED, note=events[:1]):
                if path not in reports:
                    self.assertTrue(self.samples(path) == self.samples(f"originals/{example.name}"))
                elif not re.search(f"(?m)^{re.escape(path)}:.* error:", reports[path]):
                    self.verify(reports[path], kind, events)
                    caught.append(kind)
        self.assertGreaterEqual(len(caught), 200)
        self.assertEqual(set(caught), set(KINDS))
