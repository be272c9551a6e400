"""What the end-to-end tests share: running the command in an empty folder, and reading WAV."""
import array
import contextlib
import csv
import os
import pathlib
import struct
import subprocess
import tempfile
import time
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
SCOREC = os.path.abspath(os.environ.get("SCOREC", ROOT / "build" / "scorec"))
RATE = 44100
TIMEOUT_SECONDS = 60


def chunks(data):
    """The chunks of a WAV or AIFF file, as {b"name": bytes}."""
    order = "<" if data[:4] in (b"RIFF", b"RF64") else ">"
    found, at = {}, 12
    while at + 8 <= len(data):
        name, size = struct.unpack_from(order + "4sI", data, at)
        found[name] = data[at + 8:at + 8 + size]
        at += 8 + size + size % 2
    return found


class Wav:
    """`samples` are interleaved, with full scale at 1."""

    def __init__(self, data):
        self.chunks = chunks(data)
        coding, self.channels, self.rate, _, _, self.bits = struct.unpack_from(
            "<HHIIHH", self.chunks[b"fmt "])
        body, width = self.chunks[b"data"], self.bits // 8
        self.is_float = coding == 3
        if self.is_float:
            self.samples = array.array("f", body).tolist()
        elif width == 1:
            self.samples = [(byte - 128) / 128 for byte in body]
        else:
            widened = bytearray(len(body) // width * 4)
            for byte in range(width):
                widened[4 - width + byte::4] = body[byte::width]
            self.samples = [value / 2**31 for value in array.array("i", widened)]
        self.frames = len(self.samples) // self.channels


class CommandTest(unittest.TestCase):
    """Each test has an empty `self.folder`, where the command runs and relative paths start."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, content):
        """Writes text or bytes, making folders as needed, and returns `name`."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_bytes()

    def files(self, name="."):
        return sorted(os.listdir(self.folder / name))

    def process_options(self, env, options):
        inherited = {key: value for key, value in os.environ.items() if key != "NO_COLOR"}
        return {"cwd": self.folder, "env": {**inherited, **(env or {})},
                "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}

    def scorec(self, *arguments, status=0, env=None, **options):
        """Runs the command and checks its status. The result also has `out` and `err` as text."""
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run([SCOREC, *arguments], timeout=TIMEOUT_SECONDS,
                              **self.process_options(env, options))
        done.out = (done.stdout or b"").decode(errors="replace")
        done.err = (done.stderr or b"").decode(errors="replace")
        self.assertEqual(done.returncode, status, f"{arguments}: {done.err}")
        return done

    def start(self, *arguments, env=None, **options):
        """Starts the command without waiting. It is killed if it outlives the test."""
        options.setdefault("stdin", subprocess.DEVNULL)
        process = subprocess.Popen([SCOREC, *arguments], **self.process_options(env, options))
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def on_terminal(self, *arguments, status=0, env=None):
        """What the command shows when both its outputs are a terminal."""
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        process = self.start(*arguments, env={"TERM": "xterm", **(env or {})},
                             stdout=terminal, stderr=terminal)
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # Linux ends a closed terminal with an error.
            while part := os.read(screen, 4096):
                shown += part
        self.assertEqual(process.wait(), status, shown)
        return shown.decode()

    def wait_until(self, condition):
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline, "waited in vain")
            time.sleep(0.005)

    def render(self, score, *arguments, bits="float"):
        """The score's text, as a Wav."""
        done = self.scorec("-", "-o", "-", "--bits", bits, *arguments, input=score.encode())
        return Wav(done.stdout)

    def events(self, *arguments):
        """The rows of `scorec events`, as dictionaries."""
        lines = self.scorec("events", *arguments).out.splitlines()
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
