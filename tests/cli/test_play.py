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

    def install(self, **scripts):
        """Stand-in players, alone on the PATH. Returns the environment."""
        for name, script in scripts.items():
            path = self.write(f"bin/{name.replace('_', '-')}",
                              f"#!/bin/sh\nPATH='{os.environ['PATH']}'\n{script}\n")
            os.chmod(self.folder / path, 0o755)
        return {"PATH": f"{self.folder}/bin", "SCOREC_PLAYER": ""}

    def test_a_player_that_fails_before_any_sound_is_passed_over(self):
        env = self.install(pw_play="exit 1", paplay="head -c 4096 > /dev/null; kill -9 $$",
                           aplay="exit 0", play=RECORDER["SCOREC_PLAYER"], ffplay="touch wrong")
        for score in ["c:8", "c:10s"]:
            done = self.scorec("play", "-e", score, env=env)
            self.assertRegex(done.err, "(?s)note: .*'pw-play' failed.*'paplay' failed.*"
                             "'aplay' ended without taking any sound, so 'play' is tried")
            self.expect_heard("-e", score)
        self.assertEqual(self.files(), ["bin"])

    def test_a_player_that_hangs_is_passed_over_and_stopped(self):
        env = self.install(pw_play="head -c 44 > /dev/null; sleep 600",
                           paplay=RECORDER["SCOREC_PLAYER"])
        processes = [self.start("play", "-e", score, env=env, cwd=self.folder / folder)
                     for score, folder in [("c:8", "."), ("c:10s", "bin")]]
        for process in processes:
            # The pipes stay open for as long as the first player lives.
            self.assertIn(b"'pw-play' hangs", process.communicate(timeout=30)[1])
            self.assertEqual(process.returncode, 0)
        self.expect_heard("-e", "c:8")
        self.assertTrue(self.read("bin/heard.wav") == self.scorec("-e", "c:10s", "-o", "-").stdout)

    def test_a_player_that_fails_while_playing_is_not_replaced(self):
        env = self.install(paplay="head -c 200000 > /dev/null; exit 5", aplay="touch wrong")
        done = self.scorec("play", "-e", "c:10s", env=env, status=3)
        self.assertIn("error: the player 'paplay' failed with status 5", done.err)
        self.assertEqual(self.files(), ["bin"])

    def test_ffplay_without_a_device_has_failed(self):
        said = "No more combinations to try, audio open failed"
        env = self.install(aplay="exit 1", ffplay=f"cat > /dev/null; echo {said} >&2")
        for score in ["c:8", "c:10s"]:
            self.assertRegex(self.scorec("play", "-e", score, env=env, status=3).err,
                             f"{said}\n.*error: the player 'ffplay' failed")
        self.install(ffplay="cat > /dev/null; echo 'ALSA lib: underrun occurred' >&2")
        self.assertIn("underrun", self.scorec("play", "-e", "c:8", env=env).err)

    def test_a_watch_keeps_the_player_that_worked(self):
        env = self.install(pw_play="echo >> tries; exit 1", paplay=RECORDER["SCOREC_PLAYER"])
        self.start("play", self.write("s.sc", "c:16"), "--watch", env=env)
        self.expect_heard("s.sc")
        self.write("s.sc", "d:16")
        self.expect_heard("s.sc")
        self.assertEqual(self.read("tries"), b"\n")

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
