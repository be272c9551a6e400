"""What the tests of MIDI import share."""
import math
import re

from smf import midi
from support import CommandTest


class ImportTest(CommandTest):
    def score(self, data, *arguments):
        """The imported text, which must compile with no warning. A list is one track."""
        self.write("in.mid", midi(data) if isinstance(data, list) else data)
        self.scorec("in.mid", "-o", "out.sc", *arguments)
        self.rows = self.events("out.sc", "--strict")
        return self.read("out.sc").decode()

    def voices(self, data, *arguments):
        """{name: music}, on one line and without comments or the usual instrument."""
        text = re.sub(r"//.*|use piano", "", self.score(data, *arguments))
        found = re.findall(r"^voice (\S+) \{(.*?)^\}", text, re.M | re.S)
        return {name: " ".join(music.split()) for name, music in found}

    def music(self, data, *arguments):
        (music,) = self.voices(data, *arguments).values()
        return music

    def notes(self, data):
        """(start seconds, end seconds, key)."""
        self.score(data)
        return sorted((float(row["start"]), float(row["end"]),
                       round(69 + 12 * math.log2(float(row["hz"]) / 440), 2)) for row in self.rows)
