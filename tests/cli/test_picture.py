"""The SVG, read back through its own axes."""
import math
import re
import xml.etree.ElementTree as xml

from support import RATE, CommandTest

LEFT, WIDTH = 80, 1100
BASELINE = 4  # of a label, under the middle of its row


def points(path):
    found = []
    for x, y in re.findall(r"[MLH]([\d.]+) ?([\d.]*)", path.get("d")):
        found.append((float(x), float(y) if y else found[-1][1]))
    return found


class Picture:
    def __init__(self, data):
        self.root = xml.fromstring(data)
        self.text = "".join(self.root.itertext())

    def parts(self, name):
        return self.root.findall(f".//*[@class='{name}']")

    def labels(self, name, axis="x"):
        """{text: place} in the first group of that class."""
        return {text.text: float(text.get(axis)) for text in self.parts(name)[0].findall("{*}text")}

    def notes(self, voice="main"):
        """Each note of the first strip, as points of (share of the width, MIDI key)."""
        rows, group = self.labels("rows", "y"), self.parts("notes")[0]
        top = float(re.search(r"([\d.]+)\)", group.get("transform"))[1])
        c4, semitone = rows["c4"] - BASELINE - top, (rows["c4"] - rows["e4"]) / 4
        path, = [path for path in group if path[0].text == voice]
        return [[(round((x - LEFT) / WIDTH, 2), round(60 + (c4 - y) / semitone, 1))
                 for x, y in points({"d": "M" + note})] for note in path.get("d").split("M")[1:]]

    def levels(self, name, scale):
        """The levels along the first path of that class, whose lane must have that scale."""
        labels = self.labels("lanes", "y")
        middle, top = labels["0"] - BASELINE, labels[str(scale)] - BASELINE
        return [scale * (middle - y) / (middle - top) for _, y in points(self.parts(name)[0])]


class PictureTest(CommandTest):
    def draw(self, score, *arguments):
        self.scorec(self.write("s.sc", score), "-o", "s.svg", *arguments)
        return Picture(self.read("s.svg"))

    def test_notes_stand_at_their_pitch_and_time(self):
        self.assertEqual(self.draw("c4:4 [e g] r d+50ct").notes(), [
            [(0, 60), (0.25, 60)], [(0.25, 64), (0.5, 64)], [(0.25, 67), (0.5, 67)],
            [(0.75, 62.5), (1, 62.5)]])

    def test_glides_are_slopes_through_every_leg_and_slurs_are_steps(self):
        self.assertEqual(self.draw("c4->g->e:1 e:2~ e->d (c e)").notes(), [
            [(0, 60), (0.17, 67), (0.33, 64)], [(0.33, 64), (0.5, 64), (0.67, 62)],
            [(0.67, 60), (0.83, 60)], [(0.83, 64), (1, 64)]])

    def test_a_range_cuts_a_glide_and_keeps_bar_numbers_and_times(self):
        picture = self.draw("c4->g#:4/1", "--from", "2", "--to", "3")
        self.assertEqual(picture.notes(), [[(0, 62), (1, 66)]])
        self.assertEqual(picture.labels("bars"), {"2": LEFT, "3": LEFT + WIDTH / 2})
        self.assertEqual(picture.labels("clock")["3 s"], LEFT + WIDTH / 4)

    def test_bars_follow_the_pickup_and_the_tempo(self):
        picture = self.draw("pickup 1/4 c:4 | d:1 | tempo 80 e:1")
        self.assertEqual(picture.labels("bars"), {"0": LEFT, "1": LEFT + 100, "2": LEFT + 500})

    def test_voices_keep_their_colours_under_solo_and_mute(self):
        def colours(*arguments):
            picture = self.draw("voice a { c } voice b { e } voice c { g }", *arguments)
            legend = list(picture.parts("legend")[0])
            named = {name.text: box.get("fill") for box, name in zip(legend[::2], legend[1::2])}
            drawn = {path[0].text: path.get("stroke") for path in picture.parts("notes")[0]}
            self.assertEqual(drawn, named)
            return named
        whole = colours()
        self.assertEqual(len(set(whole.values())), 3)
        self.assertEqual(colours("--solo", "b"), {"b": whole["b"]})
        self.assertEqual(colours("--mute", "a,b"), {"c": whole["c"]})

    def test_drums_have_lanes(self):
        self.assertEqual(list(self.draw("kick snare kick").labels("rows")), ["kick", "snare"])

    def test_a_close_view_shows_the_samples(self):
        picture = self.draw("volume 0.5 1000hz:2s", "--from", "1s", "--to", "1.004s")
        levels = picture.levels("samples", 0.5)
        self.assertEqual(len(levels), 176)
        self.assertEqual(points(picture.parts("dots")[0]), points(picture.parts("samples")[0]))
        for frame, level in enumerate(levels):
            self.assertAlmostEqual(level, 0.5 * math.sin(2 * math.pi * 1000 * frame / RATE), 2)

    def test_a_wide_view_shows_peak_and_rms(self):
        picture = self.draw("volume 0.8 1000hz:10s volume 0.2 1000hz:10s")
        for name, share in ("peaks", 1), ("rms", math.sqrt(0.5)):
            levels = picture.levels(name, 0.8)
            for index, level in (200, 0.8), (900, 0.2), (-200, -0.8):
                self.assertAlmostEqual(levels[index], level * share, delta=0.01)

    def test_overloads_are_marked_where_they_happen(self):
        score = "volume 0.4 a4:1s volume 2 a4 volume 0.4 a4 a4"
        for peaks, excess in ("limit", "6.02"), ("clip", "6.02"), ("limit -6db", "12.02"):
            picture = self.draw(score, "--peaks", peaks)
            mark = picture.parts("overloads")[0][0]
            self.assertAlmostEqual(float(mark.get("x")), LEFT + WIDTH / 4, delta=2)
            self.assertAlmostEqual(float(mark.get("width")), WIDTH / 4, delta=3)
            self.assertIn(f"overload of up to {excess} dB, first at 1.00", picture.text)
        for arguments in ("--peaks", "normalize"), ("--from", "2.5s"):
            picture = self.draw(score, *arguments)
            self.assertEqual(len(picture.parts("overloads")[0]), 0)
            self.assertNotIn("overload", picture.text)

    def test_loop_points(self):
        marks = self.draw("c:2 loop d:2 e:1").parts("loop")
        self.assertEqual([points(mark[0])[0][0] - LEFT for mark in marks], [WIDTH / 4, WIDTH])

    def test_text_stays_text(self):
        picture = self.draw('title "<script>a & b</script>" composer "]]> é" c')
        self.assertIn("<script>a & b</script> — ]]> é", picture.text)
        self.assertEqual(picture.root.findall(".//{*}script"), [])
        self.assertIn("x" * 100 + "…", self.draw(f'title "{"x" * 500}" c').text)

    def test_extremes(self):
        for score, arguments in [("r:1", []), ("0.001hz 20khz", []),
                                 ("c", ["--from", "0.1s", "--to", "0.10002s"]),
                                 ("reverb 50% c", ["--from", "1s"])]:
            self.draw(score, *arguments)
            self.assertNotRegex(self.read("s.svg"), rb"nan|inf")

    def test_a_huge_score_makes_a_small_file_that_keeps_a_lone_note(self):
        voices = "".join(f"voice v{i} {{ c4:256*1000 }}" for i in range(52))
        picture = self.draw(f"tempo 960 volume 0.01 {voices} voice last {{ r:256*999 e4:256 }}")
        self.assertLess(len(self.read("s.svg")), 52 * 1000 * 5)
        self.assertEqual(len(picture.parts("notes")), 3)
        lone, = picture.parts("notes")[-1].findall("*[{*}title='5 more']")
        self.assertAlmostEqual(points(lone)[0][0], LEFT + WIDTH, delta=4)
