"""Where output goes, and that it is whole or absent."""
import os
import resource
import select
import signal
import stat
import time

from codec_support import writable
from support import CommandTest, Wav

# Far longer than any test waits, and so dense that little is written meanwhile.
ENDLESS = "volume 0.001 wave saw [" + " ".join(f"{100 + i}hz" for i in range(300)) + "]:40000s"


def limit_file_size(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class Naming(CommandTest):
    def test_beside_the_score(self):
        self.scorec(self.write("v1.2/a.b.sc", "c"), self.write("v1.2/plain", "d"))
        self.scorec("v1.2/a.b.sc", "--format", "FLAC")
        self.assertEqual(self.files("v1.2"),
                         ["a.b.aiff", "a.b.flac", "a.b.sc", "plain", "plain.aiff"])

    def test_several_scores_go_on_past_a_bad_one(self):
        names = [self.write("x/a.sc", "c"), self.write("b.sc", "?"), self.write("c.sc", "e:2")]
        self.scorec(*names, "-o", "out/deep/", "--format", "wav", status=1)
        self.assertEqual(self.files("out/deep"), ["a.wav", "c.wav"])
        self.assertEqual(Wav(self.read("out/deep/c.wav")).frames, 44100)

    def test_two_scores_never_share_an_output(self):
        names = [self.write("x/a.sc", "c"), self.write("y/a.sc", "d")]
        self.assertIn("both", self.scorec(*names, "-o", "out/", status=2).err)
        self.assertIn("folder", self.scorec(*names, "-o", "a.wav", status=2).err)
        self.assertEqual(self.files(), ["x", "y"])

    def test_a_stem_never_replaces_the_mix(self):
        for mix in ["parts/main.aiff", "./parts//main.aiff"]:
            done = self.scorec("-e", "c", "--stems", "parts", "-o", mix, status=2)
            self.assertIn("both", done.err)
        self.scorec("-e", "c", "--stems", "parts", "-o=parts/mix.aiff")
        self.assertEqual(self.files("parts"), ["main.aiff", "mix.aiff"])

    def test_a_refusal_leaves_no_new_folder(self):
        os.mkdir(self.folder / "old")
        self.scorec(self.write("s.sc", "c"), "-o", "old/a/b/", "--stems", "old/a/c", "--solo", "x",
                    status=2)
        self.assertEqual(self.files("old"), [])

    def test_the_output_is_never_an_input(self):
        texts = {"s.sc": 'include "part.wav" c', "part.wav": "d", "s.aiff": "e"}
        for name, text in texts.items():
            self.write(name, text)
        os.symlink("s.sc", self.folder / "soft.wav")
        os.link(self.folder / "s.sc", self.folder / "hard.wav")
        for words in ["s.sc -o ./s.sc --format wav", "s.sc -o soft.wav", "s.sc -o hard.wav",
                      "s.sc -o part.wav", "s.aiff", "s.sc s.aiff"]:
            self.assertIn("would replace", self.scorec(*words.split(), status=2).err)
        with open(self.folder / "s.aiff", "r+b") as same:
            self.scorec("-", "-o", "s.aiff", stdin=same, status=2)
            self.scorec("s.aiff", "-o", "-", stdout=same, status=2)
        self.assertEqual({name: self.read(name).decode() for name in texts}, texts)

    def test_midi_becomes_a_score_or_audio(self):
        self.scorec("-e", "c d e:2", "-o", "t.mid")
        self.scorec("t.mid", "-o", "t.sc")
        self.assertEqual([row["note"] for row in self.events("t.sc")], ["c4", "d4", "e4"])
        self.assertEqual(self.scorec("t.mid", "-o", "-").stdout,
                         self.scorec("t.sc", "-o", "-").stdout)
        self.scorec("t.mid", "-o", "part.sc", "--from", "1s", status=2)


class WritingThrough(CommandTest):
    def setUp(self):
        super().setUp()
        self.expected = self.scorec("-e", "c:8", "-o", "-").stdout

    def test_links_are_followed_even_to_a_new_file(self):
        self.write("real/old.wav", "old")
        os.chmod(self.folder / "real/old.wav", 0o640)
        for name in ["old", "new"]:
            os.symlink(f"{name}.wav", self.folder / f"real/to-{name}")
            os.symlink(f"real/to-{name}", self.folder / f"{name}.wav")
            self.scorec("-e", "c:8", "-o", f"{name}.wav")
            self.assertTrue((self.folder / f"{name}.wav").is_symlink())
            self.assertEqual(self.read(f"real/{name}.wav"), self.expected)
        self.assertEqual(stat.S_IMODE((self.folder / "real/old.wav").stat().st_mode), 0o640)

    def test_a_new_file_follows_the_umask(self):
        self.scorec("-e", "c", "-o", "x" * 250 + ".wav", preexec_fn=lambda: os.umask(0o027))
        self.assertEqual(stat.S_IMODE((self.folder / self.files()[0]).stat().st_mode), 0o640)

    def test_a_named_pipe(self):
        os.mkfifo(self.folder / "pipe.wav")
        process = self.start("-e", "c:8", "-o", "pipe.wav")
        self.assertEqual((self.read("pipe.wav"), process.wait()), (self.expected, 0))
        self.assertTrue((self.folder / "pipe.wav").is_fifo())

    def test_a_descriptor_that_is_a_file(self):
        with open(self.folder / "held", "w+b") as held:
            self.scorec("-e", "c:8", "-o", "/dev/fd/1", "--format", "wav", stdout=held)
            held.seek(0)
            self.assertEqual(held.read(), self.expected)
        with open(self.folder / "held", "ab") as held:
            self.scorec("-e", "c:8", "-o", "-", stdout=held)
        self.assertEqual(self.read("held"), 2 * self.expected)


class Failure(CommandTest):
    def expect_untouched(self, name):
        self.assertEqual((self.files(), self.read(name)), ([name], b"old"))

    def test_a_file_one_byte_too_large(self):
        """The last byte is the one that an encoder writes while closing."""
        for extension in writable(["aiff", "flac", "ogg", "opus", "mp3", "mid", "svg"]):
            with self.subTest(extension):
                words = ("-e", "c:8", "-o", "x." + extension)
                self.scorec(*words)
                size = len(self.read(words[-1]))
                for limit in [size - 1, 10]:
                    self.write(words[-1], "old")
                    done = self.scorec(*words, status=3, preexec_fn=limit_file_size(limit))
                    self.assertEqual((done.out, done.err.count("\n")), ("", 1))
                    self.expect_untouched(words[-1])
                os.remove(self.folder / words[-1])

    def test_errors_in_the_score_or_the_mix(self):
        self.write("x.wav", "old")
        for score in ["wave sqare", "pattern unplayed { c }", "c | d", "volume 2 c"]:
            self.scorec("-e", score, "-o", "x.wav", "--strict", "--peaks", "clip", status=1)
            self.expect_untouched("x.wav")

    def test_no_music_makes_no_file(self):
        for name in ["x.mid", "x.svg"]:
            self.assertIn("no music", self.scorec("-e", "pattern p {c}", "-o", name, status=1).err)
        self.assertEqual(self.files(), [])

    def test_places_that_cannot_be_written(self):
        self.write("file", "old")
        for words in ["-o no/x.wav", "-o file/x.wav", "--stems file"]:
            self.assertIn("cannot", self.scorec("-e", "c", *words.split(), status=3).err)
            self.expect_untouched("file")

    def start_endless_render(self, **options):
        """Returns once the progress bar shows that it is writing."""
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        process = self.start("-e", ENDLESS, "-o", "x.flac", "-j1", stderr=terminal, **options)
        self.wait_until(lambda: select.select([screen], [], [], 0)[0])
        self.assertRegex(os.read(screen, 100), rb"^\r\[[#.]+\] +\d+%")
        return process

    def test_ctrl_c(self):
        self.write("x.flac", "old")

        def as_under_nohup():
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
            signal.signal(signal.SIGINT, signal.SIG_DFL)

        process = self.start_endless_render(preexec_fn=as_under_nohup)
        process.send_signal(signal.SIGHUP)
        time.sleep(0.1)
        self.assertIsNone(process.poll())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.expect_untouched("x.flac")

    def test_a_signal_ends_a_write_to_a_stalled_pipe(self):
        process = self.start("-e", "c:100s", "-o", "-")
        process.stdout.read(1)
        process.terminate()
        self.assertEqual(process.wait(), -signal.SIGTERM)


class ClosedPipe(CommandTest):
    def test_the_command_ends_quietly_by_sigpipe_unless_that_is_ignored(self):
        read_end, write_end = os.pipe()
        os.close(read_end)
        self.addCleanup(os.close, write_end)
        for output in ["-", "/dev/stdout"]:
            words = ("-e", "c", "-o", output, "--format", "wav")
            self.assertEqual(self.scorec(*words, stdout=write_end, status=-signal.SIGPIPE).err, "")
            done = self.scorec(*words, stdout=write_end, status=3, restore_signals=False)
            self.assertIn("Broken pipe", done.err)
