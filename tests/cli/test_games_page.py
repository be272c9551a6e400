"""docs/games.md, followed as a reader would."""
import json
import os
import re
import shlex
import shutil
import subprocess
import unittest

from support import ROOT, SCOREC, CommandTest, Wav

PAGE = (ROOT / "docs/games.md").read_text(encoding="utf-8")


class GamesPage(CommandTest):
    def setUp(self):
        super().setUp()
        for name, text in re.findall(r"(?ms)^`(\w+\.sc)` .*?^```\w*\n(.*?)^```", PAGE):
            self.write(name, text)
        self.write("Makefile", re.search(r"(?s)```make\n(.*?)```", PAGE)[1])

    def make(self):
        """The outputs that it built."""
        path = os.path.dirname(SCOREC) + os.pathsep + os.environ["PATH"]
        done = subprocess.run(["make"], cwd=self.folder, env={"PATH": path}, capture_output=True,
                              text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return re.findall(r"-o audio/(\S+)", done.stdout)

    @unittest.skipUnless(shutil.which("make"), "needs make")
    def test_make_builds_what_is_out_of_date(self):
        self.assertLessEqual(len(self.read("Makefile").splitlines()), 10)
        everything = ["theme.ogg", "coin.wav", "jump.wav", "hit.wav"]
        self.assertEqual(self.make(), everything)
        self.assertEqual(self.make(), [])
        for changed, rebuilt in [("theme.sc", ["theme.ogg"]), ("kit.sc", everything)]:
            for path in self.folder.rglob("*"):
                os.utime(path, (1e9, 1e9 + (path.name == changed)))
            self.assertEqual(self.make(), rebuilt)

        facts = json.loads(self.scorec("info", "theme.sc", "--json").out)
        self.assertIn(b"LOOPSTART=%d" % facts["loop_start_frame"], self.read("audio/theme.ogg"))
        self.assertAlmostEqual(facts["seconds"] - facts["loop_start_seconds"], 8 * 60 / 132, 4)
        jump = Wav(self.read("audio/jump.wav"))
        self.assertEqual(jump.frames, round((0.180 + 0.080) * jump.rate))
        self.assertAlmostEqual(max(map(abs, jump.samples)), 10**(-6 / 20), 4)

    def test_the_commands_in_the_text(self):
        commands = re.findall(r"`scorec (.*?)`", PAGE)
        self.assertEqual(len(commands), 4)
        for command in commands:
            words = [word for word in shlex.split(command) if word != "--watch"]
            done = self.scorec(*words, env={"SCOREC_PLAYER": "head -c 999999 > /dev/null"})
            self.assertEqual(done.err, "", command)
        self.assertEqual(self.files("audio"), ["coin.wav", "hit.wav", "jump.wav"])
