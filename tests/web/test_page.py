"""The playground's editor, files, drafts and links."""
import json
import time

from browser import CONTROL
from playground import PAGE, PlaygroundTest
import smf
from support import Wav

MARKUP = "<img src=x onerror=alert(1)></script>"


class PageTest(PlaygroundTest):
    def link_to(self, text):
        self.enter(text)
        self.tab.click("#share")
        return self.tab.wait_for("location.hash")

    def test_is_one_small_file_that_fits_a_phone(self):
        self.assertLess(PAGE.stat().st_size, 2_000_000)
        self.tab.resize(340, 640)
        self.assertEqual(self.tab.evaluate("document.documentElement.scrollWidth"), 340)

    def test_highlights_and_completes(self):
        self.enter("// a comment\nvoice v { c#4 }\n")
        self.assertEqual([self.tab.text(f".syntax-{kind}") for kind in
                          ("comment", "keyword", "variable")], ["// a comment", "voice", "c#4"])
        for typed, word in ("portam", "portamento"), (" 5ms use marim", "marimba"):
            self.tab.type(typed)
            self.wait_for_text(".cm-tooltip-autocomplete [aria-selected]", word)
            time.sleep(0.1)  # A list ignores keys just after it opens.
            self.tab.press("Tab")
            self.assertTrue(self.tab.text(".cm-content").endswith(word))

    def test_places_and_names_beyond_ascii(self):
        self.enter("pattern STRAẞE { c }  pattern e\u0301te\u0301 { d }\n"
                   "/* 𝄞 */ strasse ÉTÉ e\u0301te\u0301 пауза")
        self.assertEqual(self.tab.text("#problems").count("error"), 1)
        self.assertEqual(self.tab.text(".cm-lintRange-error"), "пауза")

    def test_the_text_survives_a_reload_an_example_and_a_link(self):
        link = self.link_to('title "Theirs"  g a b')
        self.enter('title "Mine"  c d e')
        draft = self.tab.evaluate("scores.value")
        self.visit()
        self.assertEqual(self.tab.text(".cm-content"), 'title "Mine"  c d e')
        self.tab.click("#play")
        self.heard(1)
        self.tab.evaluate(f"location.hash = {json.dumps(link)}")
        self.wait_for_text(".cm-content", "Theirs")
        self.assertEqual(self.tab.text("#play-label"), "Play")
        self.visit(link)
        self.assertEqual(self.tab.text(".cm-content"), 'title "Theirs"  g a b')
        self.assertEqual(self.tab.evaluate("blocks.length"), 0)
        self.enter("f f f")
        self.choose("song.sc")
        self.choose(draft)
        self.assertEqual(self.tab.text(".cm-content"), 'title "Mine"  c d e')

    def test_a_link_that_is_cut_short_says_so(self):
        self.visit(self.link_to("c d e f g a b")[:-5])
        self.assertIn("cut short", self.tab.text("#notice"))

    def test_a_scores_text_stays_text(self):
        self.enter(f'title "{MARKUP}"\ninclude "{MARKUP}"')
        self.assertIn(MARKUP, self.tab.text("#problems"))
        self.assertIn(MARKUP, self.tab.text("#scores"))
        self.assertEqual(self.tab.evaluate("document.images.length"), 0)

    def test_a_midi_file_becomes_the_commands_text(self):
        self.drop("tune.mid", smf.midi(smf.tune([60, 62, 64, 65])))
        self.wait_for_text("#scores", "tune")
        self.scorec("tune.mid", "-o", "native.sc")
        self.assertEqual(self.download("tune.sc"), self.read("native.sc"))

    def test_opens_utf16_and_then_the_file_that_it_includes(self):
        self.write("parts/riff.sc", "pattern riff { c e g }")
        self.write("main.sc", 'include "parts/riff.sc"\r\nriff'.encode("utf-16"))
        picker = self.tab.call("Runtime.evaluate", expression="picker")["result"]["objectId"]
        self.tab.call("DOM.setFileInputFiles", objectId=picker,
                      files=[str(self.folder / "main.sc")])
        self.wait_for_text("#problems", "open or drop")
        self.tab.drop(self.folder / "parts/riff.sc")
        self.wait_for_text("#files", "riff.sc")
        self.assertEqual(Wav(self.download("main.wav")).samples,
                         self.render("c e g", bits="16").samples)

    def test_other_files_are_refused_with_the_reason(self):
        self.enter("c d e")
        for name, content, reason in [("font.sf3", b"RIFF", "font.sf3 needs the scorec command"),
                                      ("song.ogg", b"OggS", "song.ogg needs the scorec command"),
                                      ("paper.pdf", b"%PDF-1.4", "a PDF document"),
                                      ("cut.mid", b"MThd\0\0", "Could not open cut.mid")]:
            self.drop(name, content)
            self.wait_for_text("#notice", reason)
        self.assertEqual(self.tab.text(".cm-content"), "c d e")

    def test_the_reference_has_no_dead_link_and_its_examples_play(self):
        self.tab.click("#toggle-reference")
        self.assertIn("The score language", self.tab.text("#manual"))
        self.assertEqual(self.tab.evaluate(
            "[...manual.querySelectorAll('a')].map(link => link.hash.slice(1))"
            ".filter(id => !document.getElementById(id))"), [])
        self.tab.click(".try button")
        self.assertTrue(any(self.heard(1000)))
        self.tab.press("Enter", CONTROL)
        self.assertEqual(self.tab.text("#play-label"), "Play")
