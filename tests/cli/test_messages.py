"""Every message of the compiler is pinned by a case, and what a help line suggests works."""
import os
import re
import subprocess

from support import ROOT, SCOREC, CommandTest

STRINGS = r'(?:"(?:[^"\\]|\\.)*"\s*)+'
CALL = re.compile(r"\b(?:reporter_(?:error|secondary_error|warning|note|add)|report_(?:help|note)"
                  r"|refuse\w*|value_refuse)\((?:" + STRINGS + r"|'.'|[^;\"])*;")
PINNED = "".join(path.read_text("utf-8") for path in sorted(ROOT.glob("tests/language/*.txt")))
# Their inputs are too large for a case. Other tests make them.
TESTED_ELSEWHERE = "".join(path.read_text("utf-8") for path in [
    *ROOT.glob("tests/cli/test_*.py"), *ROOT.glob("tests/unit/*_test.c")])


def phrases(source):
    """The fixed parts of the texts that a file reports."""
    for call in CALL.finditer(source):
        for literal in re.findall(STRINGS, call[0]):
            text = "".join(re.findall(r'"((?:[^"\\]|\\.)*)"', literal)).replace('\\"', '"')
            for part in re.split(r"%[-.*\dlz]*[a-zX]|%$", text.replace("%%", "\0")):
                if len(part.split()) > 2:
                    yield part.replace("\0", "%").strip()


class Messages(CommandTest):
    def test_every_message_is_pinned(self):
        found = [(path.name, phrase) for folder in ("compile", "syntax")
                 for path in (ROOT / "src" / folder).rglob("*.c")
                 for phrase in phrases(path.read_text("utf-8"))]
        self.assertGreater(len(found), 150)
        self.assertEqual([item for item in found
                          if item[1] not in PINNED and item[1] not in TESTED_ELSEWHERE], [])

    def test_limits_too_large_for_a_case(self):
        chain = "".join(f"instrument i{n + 1} {{ use i{n} }}" for n in range(201))
        calls = "".join(f"pattern p{n + 1} {{ p{n} }}" for n in range(201))
        for number in range(202):
            self.write(f"{number}.sc", f'include "{number + 1}.sc"')
        self.write("big.sc", " " * 2**25)
        for score, message in [
                ("instrument i0 { } " + chain,
                 "instruments built on one another pass the limit of 200"),
                ("pattern p0 { c } " + calls,
                 "with its patterns played, nesting passes the limit of 200"),
                ("{" * 201, "nesting passes the limit of 200 deep"),
                ('include "0.sc"', "included files pass the limit of 200"),
                ('include "big.sc"' + " " * 2**25,
                 "the text passes the limit of 64 MiB, counting all its files"),
                ("wave table(" + "0," * 4096 + "0)", "'table' passes the limit of 4096 values"),
                ("x" * 256, "a word can be at most 255 bytes"),
                ("|" * 10_000_001, "the text passes the limit of 10 million notes and words"),
                ("{ c" + "!" * 12_500_001,
                 "this block passes the limit of 10 million notes and words")]:
            # AddressSanitizer would take gigabytes for the tree of the last.
            if "ASAN_OPTIONS" not in os.environ or "this block" not in message:
                self.assertIn(message, self.scorec("lint", self.write("s.sc", score), status=1).err)


# Where a quoted suggestion may be meant to stand.
CONTEXTS = ["$ c", "c$", "wave $ c", "wave sine($) c", "wave pulse($) c", "filter $ c",
            "filter lowpass(1khz, decay 1s, $) c", "filter lowpass(1khz, $) c", "master { $ } c",
            "master { compressor($) } c", "master { reverb($) } c", "master { echo($) } c",
            "volume $ c", "attack $ c", "sweep $ 1s c", "volume 0 $ c", "volume 0 over $ c",
            "repeat 2 { $ }", "instrument x { $ } c", "use $ c", "key c $ c", "pattern $ { c }",
            "master { peaks $ } c", "filter $(1khz) c", "wave sine($ 1) c", "rate $",
            "master { loudness $ } c", "vibrato 1st 1hz $ c", "$ g", "instrument reed { } $ c",
            "tempo 60 over 1/4 c $ c"]

# A slip, what its help offers, the score mended with that, and the music written another way.
MENDS = [
    ("fadeout c:1*2", "fade 0 over 2 bars", "$ c:1*2", "volume mf volume 0 over 4s c:1 c"),
    ("fadein c:1*2", "fade 0 fade 1 over 2 bars", "$ c:1*2",
     "volume 0 volume -12db over 4s c:1 c"),
    ("volume -6 c", "-6db", "volume $ c", "gain -6db volume 1 c"),
    ("volume -6 c", "-600%", "volume $ c", "volume -6 c"),
    ("volume 50 c", "50%", "volume $ c", "volume 0.5 c"),
    ("t90 c", "tempo 90", "$ c", "tempo 45 per 1/2 c"),
    ("o3 c", "octave 3", "$ c", "c3"),
    ("l16 c d", "c:16", "$ d", "c:125ms d"),
    ("c x3", "c*3", "$", "c c c"),
    ("cis4", "c#4", "$", "db4"),
    ("bes", "bb", "$", "a#4"),
    ("h3", "b3", "$", "cb4"),
    ("c4#", "c#4", "$", "db4"),
    ("c16", "c:16", "$", "c:125ms"),
    ("c r8 d", "r:8", "c $ d:4", "c r:250ms d:4"),
    ("c4d4eb4", "c4 d4 eb4", "$", "c d d#"),
    ("kick8", "kick:8", "$ r", "kick:250ms r"),
    ("volume 0,5 c", "0.5", "volume $ c", "volume 50% c"),
    ("key g# major f", "key ab major", "$ a", "g#"),
    ("piano: c d e", "voice piano { use piano c d e }", "$", "use piano voice piano { c d e }"),
    ("harmonics c", "wave harmonics(1, 0.5, 0, 0.25)", "$ c",
     "wave sine + 0.5 * sine(ratio 2) + 0.25 * sine(ratio 4) c"),
    ("triplet { c d e }", "tuplet 3/2 { c d e }", "$", "c:6 d e"),
    ("time 3/4 g | c:2. |", "pickup 1/4", "time 3/4 $ g | c:2. |", "g c:2."),
    ("time 2/4 { c:8 d e f | } g a b c |", ":8", "time 2/4 { c:8 d e f | } g$ a b c |",
     "c:8 d e f g a b c"),
]


class Help(CommandTest):
    def test_every_quoted_suggestion_compiles(self):
        tables = "".join((ROOT / "src" / name).read_text("utf-8") for name in [
            "compile/analyze/hints/other_notations.c", "compile/analyze/settings/table.c",
            "syntax/syntax_errors.c"])
        lines = re.findall(r"^help: (.*)", PINNED, re.MULTILINE) + [
            re.sub(r"\bN\b(?!\.)", "4", text.replace('\\"', '"'))
            for text in re.findall(r'"((?:[^"\\\n]|\\.)*)"[,}]', tables) if "%s" not in text]
        quotes = {quote for line in lines for quote in re.findall(r"(?<!\w)'(.+?)'(?!\w)", line)}
        # A word or a sign alone is only named, `scorec` starts a command, and a file may be any.
        quotes = sorted(quote for quote in quotes if re.search(r"[ \d]", quote)
                        and not re.match(r"scorec |%|part_|.*\.(wav|sf2)\"", quote))
        self.assertGreater(len(quotes), 100)
        self.write("drums.sc", "")
        for quote in quotes:
            filled = re.sub(r'(?<= )\.\.\.(?= |$)(?!.*")',
                            "" if quote.startswith("instrument") else "c", quote)
            names = [self.write(f"{number}.sc", context.replace("$", filled))
                     for number, context in enumerate(CONTEXTS)]
            errors = subprocess.run([SCOREC, "lint", *names], encoding="utf-8",
                                    **self.process_options(None, {})).stderr
            failed = set(re.findall(r"^(\d+\.sc)[:\d]* error", errors, re.MULTILINE))
            with self.subTest(quote):
                self.assertLess(len(failed), len(names))

    def test_suggestions_do_what_was_meant(self):
        for slip, offer, mended, meant in MENDS:
            with self.subTest(slip):
                said = subprocess.run([SCOREC, "lint", "-e", slip], encoding="utf-8",
                                      **self.process_options(None, {})).stderr
                self.assertRegex(said, f"help: .*'{re.escape(offer)}'")
                mended = mended.replace("$", offer)
                self.assertEqual(self.scorec("lint", "-e", mended).err, "")
                got, wanted = self.render(mended).samples, self.render(meant).samples
                self.assertEqual(len(got), len(wanted))
                self.assertLess(max(abs(a - b) for a, b in zip(got, wanted)), 1e-5)

    def test_suggested_ramps_go_the_right_way(self):
        for word, column, sign in [("cresc", "level", 1), ("dim", "level", -1),
                                   ("decrescendo", "level", -1), ("rit", "end", 1),
                                   ("accel", "end", -1)]:
            offer = re.search(r"help: write '(.*?)'", self.scorec("lint", "-e", word, status=1).err)
            plain, ramped = (float(self.events("-e", f"{start} c:1*2")[-1][column])
                             for start in ("", offer[1]))
            self.assertGreater(sign * (ramped - plain), 0, word)
