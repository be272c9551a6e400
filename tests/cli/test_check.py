"""`scorec check`: finding scores, the verdicts, JUnit and artifacts."""
import os
import xml.etree.ElementTree as xml

from support import CommandTest, Wav

TUNE = "tempo 480 c4 d e f | g:1"


class FindingTest(CommandTest):
    def test_only_update_writes_a_snapshot(self):
        self.write("a.sc", TUNE)
        self.assertIn("a.sc.snap: error: the snapshot is missing",
                      self.scorec("check", "a.sc", status=1).out)
        self.assertEqual(self.files(), ["a.sc"])
        self.assertEqual(self.scorec("check", "a.sc", "--update").out, "1 written, 0 failed\n")
        written = self.read("a.sc.snap")
        self.assertEqual(self.scorec("check", "a.sc").out, "1 passed, 0 failed\n")
        self.assertEqual(self.scorec("check", "a.sc", "-q").out, "")
        self.write("a.sc", TUNE + " a")
        self.scorec("check", "a.sc", status=1)
        self.assertEqual(self.read("a.sc.snap"), written)

    def test_update_counts_and_writes_only_what_has_changed(self):
        for name in "abc":
            self.write(f"{name}.sc", TUNE)
        self.scorec("check", ".", "--update")
        os.utime(self.folder / "a.sc.snap", (0, 0))
        self.assertEqual(self.scorec("check", ".", "--update").out,
                         "0 written, 3 unchanged, 0 failed\n")
        self.write("b.sc", TUNE.replace("d", "a"))
        self.write("c.sc.snap", self.read("c.sc.snap") + b"x")
        self.assertEqual(self.scorec("check", ".", "--update").out,
                         "2 written, 1 unchanged, 0 failed\n")
        self.assertEqual(os.stat(self.folder / "a.sc.snap").st_mtime, 0)
        self.scorec("check", ".")

    def test_folders_are_searched_and_each_score_counts_once(self):
        self.write("s/a.sc", 'include "lib/kit.sc" riff')
        self.write("s/lib/kit.sc", "pattern riff { c:16 d }")
        self.write("s/deep/er/B.SC", TUNE)
        self.write("s/.hidden/c.sc", "not a score")
        self.write("s/other.js.snap", "not ours")
        os.symlink("..", self.folder / "s" / "deep" / "up")
        self.assertEqual(self.scorec("check", "s", "--update").out, "2 written, 0 failed\n")
        self.assertEqual(self.files("s/lib"), ["kit.sc"])
        self.assertEqual(self.scorec("check", "s/", "s/a.sc", "s/a.sc.snap").out,
                         "2 passed, 0 failed\n")

    def test_finding_no_score_fails(self):
        self.assertIn("found no score", self.scorec("check", ".", status=1).out)
        self.write("kit.sc", "pattern riff { c d }")
        self.assertIn("found no score", self.scorec("check", ".", "--update", status=1).out)

    def test_a_snapshot_without_its_music_fails_and_is_kept(self):
        for name in "abc":
            self.write(f"{name}.sc", TUNE)
        self.scorec("check", ".", "--update")
        os.remove(self.folder / "a.sc")
        self.write("b.sc", "// nothing")
        for update in [], ["--update"]:
            out = self.scorec("check", ".", *update, status=1).out
            self.assertIn("a.sc.snap: error: this snapshot's score is gone", out)
            self.assertIn("b.sc: error: this file has a snapshot, but no music", out)
            self.assertIn(", 2 failed", out)

    def test_an_error_is_one_failure_and_the_order_is_fixed(self):
        for number in range(12):
            self.write(f"{number:02}.sc", f"r:1*{40 if number == 0 else 1} c")
        self.scorec("check", ".", "--update")
        kept = self.read("03.sc.snap")
        self.write("00.sc", "r:1*40 d")
        self.write("03.sc", "wave sqare c")
        self.write("07.sc", 'include "absent.sc" c')
        outs = {self.scorec("check", ".", "-j", jobs, status=1).out for jobs in ("1", "2", "7")}
        self.assertEqual(len(outs), 1)
        lines = outs.pop().splitlines()
        self.assertEqual([line for line in lines if line.startswith("FAIL")],
                         ["FAIL 00.sc", "FAIL 03.sc", "FAIL 07.sc"])
        self.assertEqual(lines[-1], "9 passed, 3 failed")
        self.scorec("check", ".", "--update", status=1)
        self.assertEqual(self.read("03.sc.snap"), kept)

    def test_a_warning_fails_only_when_strict(self):
        self.write("a.sc", "c d e | f")
        self.scorec("check", ".", "--update")
        self.assertIn("warning", self.scorec("check", ".").out)
        self.scorec("check", ".", "--strict", status=1)

    def test_usage_and_file_errors(self):
        self.write("a.sc", TUNE)
        self.scorec("check", status=2)
        self.scorec("check", "-", status=2)
        self.scorec("check", "a.sc", "--rate", "8000", status=2)
        self.scorec("check", "--junit", "a.sc", ".", status=2)
        self.assertEqual(self.read("a.sc"), TUNE.encode())
        self.assertIn("absent.sc", self.scorec("check", "absent.sc", status=3).out)
        self.scorec("check", "a.sc", "--junit", "absent/r.xml", status=3)
        self.scorec("check", "a.sc", "--artifacts", "a.sc/out", status=3)
        os.mkdir(self.folder / "a.sc.snap")
        self.scorec("check", "a.sc", "--update", status=3)


class OutputsTest(CommandTest):
    def test_junit_holds_every_score_and_any_text(self):
        odd = '<a> & "b"\x1b]]>\udcff.sc'
        for name in "good.sc", "broken.sc", odd:
            self.write(name, TUNE)
        self.write("kit.sc", "pattern p { c }")
        self.scorec("check", ".", "--update")
        self.write(odd, TUNE.replace("d", "db4"))
        self.write("broken.sc", "c <&> d")
        done = self.scorec("check", ".", "--junit", "r.xml", "--color", "always", status=1)
        self.assertNotIn("\x1b]", done.out)
        suite = xml.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("3", "2"))
        failures = {case.get("name"): case.find("failure") for case in suite}
        self.assertIsNone(failures["good.sc"])
        self.assertIn("c <&> d", failures["broken.sc"].text)
        self.assertEqual(failures['<a> & "b"\ufffd]]>\ufffd.sc'].get("message"),
                         "voice main, bar 1 beat 2: was d4, now db4")
        self.assertFalse([name for name in self.files() if name.endswith(".tmp")])

    def test_junit_is_written_through_a_link(self):
        os.symlink("real.xml", self.folder / "r.xml")
        self.scorec("check", ".", "--junit", "r.xml", status=1)
        self.assertIn(b"found no score", self.read("real.xml"))

    def test_artifacts_are_the_audio_of_each_failure(self):
        for name in "x/tune.sc", "y/tune.sc", "y/same.sc":
            self.write(name, TUNE)
        self.scorec("check", "x", "y", "--update")
        self.scorec("check", "x", "y", "--artifacts", "out/audio")
        self.assertEqual(self.files(), ["x", "y"])
        self.write("x/tune.sc", "a:16")
        self.write("y/tune.sc", "b:16")
        self.scorec("check", "x", "y", "--artifacts", "out/audio", status=1)
        self.assertEqual(self.files("out/audio"), ["tune-2.wav", "tune.wav"])
        for name, score in ("tune.wav", "a:16"), ("tune-2.wav", "b:16"):
            self.assertEqual(Wav(self.read(f"out/audio/{name}")).samples,
                             self.render(score, bits="16").samples)
