"""Text as people save it, files that are no scores, and the limits that need a large text."""
import json
import os
import unicodedata

from codec_support import writable
from support import CommandTest

SCORE = '''title "Prélude"
// à deux
instrument flûte { wave saw  transpose -12 }
voice Flûte { volume -6 db c#4 bb3:8 key d major fn e-14ct c->g 440 hz }
'''
FLAWED = 'title "É”"\n\tvoice été { c# bb wave sqare }\n'

ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
SAME_COLUMNS = {
    **{name: lambda text, name=name: text.encode(name) for name in ENCODINGS},
    "marked utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crlf in utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "line separator": lambda text: text.replace("\n", "\u2028"),
    "no final newline": str.rstrip,
    "end-of-file mark": lambda text: text + "\x1a",
    "capitals": str.upper,
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "partly decomposed": lambda text: text.replace("û", "u\u0302", 1),
    "accidentals": lambda text: text.replace("#", "♯").replace("bb", "b♭").replace("fn", "f♮"),
    **{f"space {ord(space):x}": lambda text, space=space: text.replace(" ", space)
       for space in "\t\u00a0\u202f\u2009\u3000\u200b"},
    **{f"dash {ord(dash):x}": lambda text, dash=dash: text.replace("-", dash) for dash in "−–—‑"},
}
OTHER_COLUMNS = {
    "curly quotes": lambda text: text.replace('"Prélude"', "“Prélude”"),
    "mixed quotes": lambda text: text.replace('"Prélude"', '"Prélude”'),
    "arrow": lambda text: text.replace("->", "→"),
    "zero-width spaces at the ends of words": lambda text: text.replace(" ", "\u200b \u200b"),
    "zero-width spaces in notes": lambda text: text.replace("bb3", "b\u200bb\u200b3"),
    "joiners": lambda text: text.replace("wave", "\ufeffwa\u00adve\u2060"),
    "emoji sharp": lambda text: text.replace("#", "♯\ufe0f"),
    "a stray byte in utf-8": lambda text: text.encode().replace("à".encode(), b"\xe0"),
}


class SavedText(CommandTest):
    def notes(self, content):
        rows = self.events(self.write("s.sc", content), "--strict")
        return [{**row, "source": None} for row in rows], [row["source"] for row in rows]

    def test_every_form_gives_the_same_notes_and_columns(self):
        notes, places = self.notes(SCORE)
        self.assertEqual([note["note"] for note in notes],
                         ["c#3", "bb2", "f2", "e2-14ct", "c#2->g2", "220hz"])
        self.assertEqual(places[0], "s.sc:4:28")
        for name, save in SAME_COLUMNS.items():
            with self.subTest(name):
                self.assertEqual(self.notes(save(SCORE)), (notes, places))
        for name, save in OTHER_COLUMNS.items():
            with self.subTest(name):
                self.assertEqual(self.notes(save(SCORE))[0], notes)

    def test_errors_keep_their_place(self):
        names = [self.write(f"{number}.sc", save(FLAWED))
                 for number, save in enumerate(SAME_COLUMNS.values())]
        done = self.scorec("lint", "--json", *names, status=1)
        errors = [json.loads(line) for line in (done.out + done.err).splitlines()]
        self.assertEqual([(error["file"], error["line"], error["column"]) for error in errors],
                         [(name, 2, 25) for name in names])

    def test_windows_1252_that_looks_like_utf_8_in_one_place(self):
        self.write("s.sc", "title “CAFÉ” voice é { c }".encode("cp1252"))
        self.assertEqual(self.events("s.sc")[0]["voice"], "é")

    def test_an_included_file_has_its_own_encoding(self):
        self.write("é.sc", "pattern thème { d }".encode("utf-16"))
        self.write("s.sc", unicodedata.normalize("NFD", 'include "é.sc" THÈME'))
        self.assertEqual(self.events("s.sc")[0]["note"], "d4")


class Refusals(CommandTest):
    def refusal(self, content, status=1):
        """The one error that a text gives."""
        err = self.scorec("lint", self.write("s.sc", content), status=status).err
        self.assertEqual(err.count("error:"), 1, err[:2000])
        self.assertLess(len(err), 2000)
        return err

    def test_audio_and_other_binary_files(self):
        for extension in writable(["wav", "aiff", "flac", "ogg", "mp3"]):
            self.scorec("-e", "r:64", "-o", f"a.{extension}")
            self.assertIn("seems to be an audio file", self.refusal(self.read(f"a.{extension}")))
        self.assertIn("zip archive", self.refusal(b"PK\3\4\x14\0\0\0" + bytes(range(256))))
        self.assertIn("binary file", self.refusal(bytes(range(256))))

    def test_a_score_may_start_like_an_audio_file(self):
        self.assertIn("unknown word 'RIFF'", self.refusal("RIFF c d"))

    def test_control_characters_never_reach_the_terminal(self):
        for control in "\0\x1b\x9b":
            err = self.refusal(f"c {control}c \u202e d e f g a b")
            self.assertIn(f"s.sc:1:3: error: stray control character U+{ord(control):04X}", err)
            self.assertFalse({control, "\u202e"} & set(err))

    def test_only_ordinary_files_are_included(self):
        os.mkfifo(self.folder / "pipe")
        self.assertIn("not an ordinary file", self.refusal('include "pipe"', status=3))
        self.assertIn("cannot read '.'", self.refusal('include "."', status=3))

    def test_strict_turns_a_warning_into_an_error(self):
        err = self.scorec("lint", "--strict", self.write("s.sc", "c:1 | c:2 |"), status=1).err
        self.assertIn("s.sc:1:11: error: bar 2", err)

    def test_only_twenty_errors_are_shown(self):
        err = self.scorec("lint", self.write("s.sc", "c:0\n" * 500), status=1).err
        self.assertEqual(err.count("error:"), 20)
        self.assertIn("only the first 20", err)

    def test_a_long_line_is_shown_around_the_error(self):
        excerpt, caret = self.refusal("c " * 5000 + "x" + " c" * 5000).splitlines()[1:3]
        self.assertEqual(excerpt[caret.index("^")], "x")

    def test_nesting(self):
        self.scorec("lint", self.write("s.sc", "{" * 200 + "c" + "}" * 200))
        for opener in ["{", "(", "wave (", "wave sine(fm "]:
            self.assertIn("200 deep", self.refusal(opener + opener.split("wave ")[-1] * 5000))
        for word, body in [("pattern", "p{}"), ("instrument", "use p{}")]:
            chain = "".join(f"{word} p{i + 1} {{ {body.format(i)} }}\n" for i in range(300))
            self.assertIn("200 deep", self.refusal(f"{word} p0 {{ }}\n" + chain))

    def test_doubling_patterns_with_no_notes(self):
        chain = "".join(f"pattern p{i + 1} {{ p{i} p{i} }}\n" for i in range(150))
        self.assertIn("10 million statements", self.refusal("pattern p0 { }\n" + chain + "p150"))

    def test_reading_stops_once_24_hours_are_certain(self):
        notes = "c:1 " * 70000
        self.assertIn("24 hours", self.refusal(notes + "\nunread"))
        self.scorec("lint", self.write("s.sc", f"voice a {{ {notes} }} voice b {{ tempo 999 }}"))

    def test_oscillators(self):
        self.scorec("lint", self.write("s.sc", "wave saw" + " + saw" * 255))
        self.assertIn("256 oscillators", self.refusal("wave saw" + " + saw" * 256))
        self.assertIn("4096 values", self.refusal("wave table(0" + ", 1" * 4096 + ")"))

    def test_text(self):
        with open(self.folder / self.write("big.sc", " " * 5000), "ab") as big:
            big.truncate(64 * 2**20)
        self.assertIn("64 MiB", self.refusal('include "big.sc"'))
