"""What the installation tests share. Each installs into an empty folder outside the checkout."""
import os
import shlex
import shutil
import subprocess
import tempfile
import unittest
import wave
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")
# Variables given to the make that runs the tests must not steer an installation.
NOT_INHERITED = ("MAKEFLAGS MAKELEVEL BUILD DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR "
                 "ZSHDIR").split()


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir())


class InstallTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.prefix = self.folder / "prefix"
        self.env = {name: value for name, value in os.environ.items() if name not in NOT_INHERITED}
        self.env["LDCONFIG"] = "true"

    def call(self, *command, status=0):
        done = subprocess.run(command, cwd=self.folder, env=self.env, capture_output=True)
        self.assertEqual(done.returncode, status,
                         f"{shlex.join(map(str, command))}\n{done.stderr.decode()}")
        return done

    def output(self, *command):
        return self.call(*command).stdout.decode().strip()

    def make(self, *arguments, status=0):
        return self.call("make", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", *arguments,
                         status=status)

    def version(self):
        return self.output(BUILD / "scorec", "--version").split()[1]

    def assert_renders(self, prefix):
        """The installed command turns the installed first example into four seconds of sound."""
        self.call(prefix / "bin/scorec", prefix / "share/scorec/examples/song.sc", "-o", "song.wav")
        with wave.open(str(self.folder / "song.wav")) as song:
            self.assertEqual(song.getnframes(), 4 * 44100)
            self.assertGreater(max(memoryview(song.readframes(44100)).cast("h")), 3000)
