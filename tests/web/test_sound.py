"""What the playground plays and writes, against the command."""
import re

from browser import CONTROL, SHIFT
from playground import PlaygroundTest
from support import RATE, ROOT, Wav, chunks
from test_midi_fluidsynth import sine_font

TWO_VOICES = "tempo 240\nvoice high { c5:1 | d | e | f | }\nvoice low { c3:1 | g | c | g | }\n"


class SoundTest(PlaygroundTest):
    def assert_same_wav(self, name, text):
        self.scorec(self.write(f"{name}.sc", text), "-o", "native.wav")
        page, native = chunks(self.download(f"{name}.wav")), chunks(self.read("native.wav"))
        self.assertTrue(page[b"data"] == native[b"data"], "the samples differ")
        for chunk in b"fmt ", b"smpl", b"LIST":
            self.assertEqual(page.get(chunk), native.get(chunk))

    def assert_heard(self, text, *arguments, frames=9000):
        self.assertTrue(self.heard(frames) == self.render(text, *arguments).samples[:frames])

    def test_type_see_an_error_mend_it_play_and_download(self):
        self.choose("new")
        self.enter("wave saw\nc4:1 e g tempoo")
        self.assertRegex(self.tab.text("#problems"), r"error: .*'tempoo'.* 2:10help: .*'tempo'.$")
        self.assertEqual(self.tab.text(".cm-lintRange-error"), "tempoo")
        self.tab.press("Backspace")
        self.tab.type(" 90 c5")
        self.settle()
        self.assertEqual(self.tab.text("#problems"), "")
        self.tab.press("Enter", CONTROL)
        text = "wave saw\nc4:1 e g tempo 90 c5"
        self.assert_heard(text)
        self.wait_for_text(".sounding", "e")
        self.tab.press("Enter", CONTROL)
        self.wait_for_text("#play", "Play")
        self.assert_same_wav("untitled", text)
        self.scorec("untitled.sc", "-o", "native.mid")
        self.assertEqual(self.download("untitled.mid"), self.read("native.mid"))
        self.assertEqual(self.download("untitled.sc").decode(), text)

    def test_every_example_has_the_commands_samples(self):
        for path in sorted(ROOT.glob("scores/*.sc")):
            with self.subTest(path.name):
                self.choose(path.name)
                text = path.read_text(encoding="utf-8")
                self.assert_same_wav(path.stem, text)
                text, count = re.subn(r"(?m)^master \{", "master { bits 24 ", text)
                text += "" if count else "master { bits 24 }"
                self.enter(text)
                self.assert_same_wav(path.stem, text)

    def test_the_other_depths_have_the_commands_samples(self):
        self.choose("new")
        for bits in "8", "32", "float":
            with self.subTest(bits):
                text = f'composer "Dvořák"\nuse bell  reverb 20%  c e\nmaster {{ bits {bits} }}'
                self.enter(text)
                self.assert_same_wav("untitled", text)

    def test_a_dropped_font_plays_by_name_as_the_default_and_unnamed(self):
        music = "instrument i { wave saw  program 1 }  use i  a4 c5->e"
        named = f'soundfont "sines.sf2"  {music}'
        self.choose("new")
        self.enter(named)
        self.assertIn("open or drop", self.tab.text("#problems"))
        self.assertNotIn("SCOREC_PATH", self.tab.text("#problems"))
        self.drop("sines.sf2", sine_font())
        self.wait_for_text("#files", "sines.sf2")
        for text in named, f'soundfont "default"  {music}', music:
            self.enter(text)
            self.assertEqual(self.tab.text("#problems"), "")
            self.assert_same_wav("untitled", named)
        self.assertNotEqual(self.render(named).samples, self.render(music).samples)
        self.tab.click("[aria-label='Remove sines.sf2']")
        self.assert_same_wav("untitled", music)

    def test_a_loop_goes_round_with_no_gap(self):
        text = "release 100ms  g3:16  loop  c4:16 e"
        self.enter(text)
        wav = Wav(self.scorec("-", "-o", "-", "--bits", "float", input=text.encode()).stdout)
        loop = wav.samples[-RATE // 4:]
        self.tab.click("#play")
        expected = wav.samples + 3 * loop
        self.assertTrue(self.heard(len(expected)) == expected)

    def test_plays_from_the_cursors_bar(self):
        self.enter("tempo 240\nc4:1 | d |\ne:2 f")
        self.tab.press("Enter", CONTROL | SHIFT)
        self.assert_heard("tempo 240  c4:1 | d | e:2 f", "--from", "3")

    def test_the_roll_seeks_by_click_and_by_key(self):
        self.enter(TWO_VOICES)
        self.tab.click("#roll", across=0.6)
        self.assertIn("bar 3 ", self.tab.text("#clock"))
        self.tab.press("ArrowRight")
        self.tab.click("#play")
        self.assert_heard(TWO_VOICES, "--from", "4")

    def test_solo_and_mute(self):
        self.enter(TWO_VOICES)
        self.tab.click("[aria-label='Solo low']")
        self.tab.click("#play")
        self.assert_heard(TWO_VOICES, "--solo", "low")
        self.visit()
        self.tab.click("[aria-label='Mute low']")
        self.tab.click("#play")
        self.assert_heard(TWO_VOICES, "--mute", "low")

    def test_an_edit_is_heard_in_the_same_bar(self):
        self.enter("tempo 240  r:1*200 | r:1*400")
        self.tab.click("#roll")
        self.tab.click("#play")
        self.heard(1)
        self.enter("tempo 24  r:1*8 | a4:1*592")
        self.wait_for_text(".sounding", "a4:1")
        self.tab.wait_for("blocks.at(-1).left.some(sample => sample > 0.01)")

    def test_a_score_that_takes_hours_leaves_the_page_working(self):
        self.enter("master { peaks normalize }\nwave saw  reverb 20%  [c e g b d5 f a]:1*40000")
        self.tab.click("#play")
        self.wait_for_text("#play", "Stop")
        self.tab.click("#play")
        self.enter("a4:1")
        self.tab.click("#play")
        self.assert_heard("a4:1")
