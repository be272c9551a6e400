"""Which formats the installed libsndfile can write: before version 1.1.0 it has no MP3."""
import subprocess

from support import SCOREC, TIMEOUT_SECONDS

HAS_MP3 = b"has no mp3 encoder" not in subprocess.run(
    [SCOREC, "-e", "c:64", "-o", "-", "--format", "mp3"], capture_output=True,
    timeout=TIMEOUT_SECONDS).stderr


def writable(names):
    """Those of the formats or file names that can be written here."""
    return [name for name in names if HAS_MP3 or not name.endswith("mp3")]
