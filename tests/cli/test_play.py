"""`scorec play`, with stand-in players that record their input."""
import os
import select
import shutil
import signal

from support import CommandTest

RECORDER = {"SCOREC_PLAYER": "cat > part && mv part heard.wav"}


class Play(CommandTest):
    def expect_heard(self, *words):
        self.wait_until((self.folder / "heard.wav").exists)
        self.assertTrue(self.read("heard.wav") == self.scorec(*words, "-o", "-").stdout)
        os.remove(self.folder / "heard.wav")

    def test_the_player_gets_the_chosen_part_as_wav(self):
        words = ("-e", "voice a { c:1 d } voice b { e:1 f }", "--from", "2", "--solo", "b")
        self.assertEqual(self.scorec("play", *words, env=RECORDER).err, "")
        self.expect_heard(*words)

    def test_the_first_installed_player_is_used(self):
        env = {"PATH": f"{self.folder}/none:{self.folder}/bin", "SCOREC_PLAYER": ""}
        self.assertRegex(self.scorec("play", "-e", "c", env=env, status=3).err, "install.*aplay")
        for name in ["ffplay", "play", "aplay", "paplay", "pw-play"]:
            self.write(f"bin/{name}", f"#!/bin/sh\n{shutil.which('cat')} > {name}.wav\n")
            os.chmod(self.folder / "bin" / name, 0o755)
            self.scorec("play", "-e", "c", env=env)
            self.assertEqual(self.read(f"{name}.wav")[:4], b"RIFF")

    def test_failures(self):
        done = self.scorec("play", "-e", "c:60s", env={"SCOREC_PLAYER": "exit 7"}, status=3)
        self.assertEqual(done.err.count("error"), 1)
        self.assertIn("status 7", done.err)
        self.scorec("play", "-e", "c:60s", env={"SCOREC_PLAYER": "true"})
        self.scorec("play", "-e", "wave sqare", env=RECORDER, status=1)
        self.scorec("play", "-e", "", env=RECORDER, status=1)
        self.scorec("play", "-e", "c", "--solo", "nobody", env=RECORDER, status=2)
        self.scorec("play", "-e", "c", "--watch", env=RECORDER, status=2)
        self.scorec("play", "missing.sc", "--watch", env=RECORDER, status=3)
        self.assertEqual(self.files(), [])

    def test_sound_starts_at_once_and_a_signal_leaves_no_player(self):
        stubborn = "trap '' TERM; sleep 600 & head -c 9000 > part; mv part start; wait"
        process = self.start("play", "-e", "c:80000s", env={"SCOREC_PLAYER": stubborn})
        self.wait_until((self.folder / "start").exists)
        self.assertEqual(len(self.read("start")), 9000)
        process.terminate()
        # The player and its child hold these pipes open for as long as they live.
        self.assertEqual(process.communicate(timeout=30), (b"", b""))
        self.assertEqual(process.returncode, -signal.SIGTERM)

    def test_watch(self):
        def expect_error(text):
            self.wait_until(lambda: select.select([process.stderr], [], [], 0)[0])
            shown = b""
            while text not in shown:
                shown += os.read(process.stderr.fileno(), 4096) or self.fail(shown)

        def save_by_renaming(name, text):
            os.rename(self.folder / self.write("new", text), self.folder / name)

        self.write("s.sc", "c:16")
        process = self.start("play", "s.sc", "--watch", env=RECORDER)
        self.expect_heard("s.sc")
        self.write("s.sc", "d:16")
        self.expect_heard("s.sc")
        save_by_renaming("s.sc", 'include "part.sc"')
        expect_error(b"part.sc")
        save_by_renaming("part.sc", "wave sqare")
        expect_error(b"sqare")
        save_by_renaming("part.sc", "e:16")
        self.expect_heard("s.sc")
        self.assertIsNone(process.poll())

    def test_a_save_during_the_first_compile(self):
        os.mkfifo(self.folder / "s.sc")
        self.start("play", "s.sc", "--watch", env=RECORDER)
        with open(self.folder / "s.sc", "w") as being_read:
            os.rename(self.folder / self.write("new", "d:16"), self.folder / "s.sc")
            being_read.write("c:16")
        self.expect_heard("s.sc")

    def test_a_save_cuts_the_playing_short(self):
        player = "head -c 44 >> headers; exec sleep 600"
        self.write("headers", "")
        process = self.start("play", self.write("s.sc", "c:60s"), "--watch",
                             env={"SCOREC_PLAYER": player})
        self.addCleanup(process.communicate, timeout=30)
        self.addCleanup(process.terminate)
        self.wait_until(lambda: len(self.read("headers")) == 44)
        self.write("s.sc", "d:60s")
        self.wait_until(lambda: len(self.read("headers")) == 88)
