"""Timing whole processes, and measuring the audio that they wrote."""
import array
import cmath
import math
import os
import statistics
import struct
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from workloads import RATE


@dataclass(frozen=True)
class Run:
    wall_seconds: float
    processor_seconds: float


@dataclass(frozen=True)
class Job:
    """A command, and the file it writes."""
    command: list[str]
    output: Path
    instruction_set: str = ""
    status: int = 0

    def run(self) -> Run:
        self.output.unlink(missing_ok=True)
        environment = {**os.environ, "SCOREC_CPU": self.instruction_set}
        quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
        start = time.perf_counter()
        process = os.posix_spawnp(self.command[0], self.command, environment, file_actions=quiet)
        _, status, usage = os.wait4(process, 0)
        wall_seconds = time.perf_counter() - start
        if os.waitstatus_to_exitcode(status) != self.status:
            sys.exit(f"failed: {' '.join(self.command)}")
        return Run(wall_seconds, usage.ru_utime + usage.ru_stime)

    def peak_megabytes(self) -> float:
        """Through GNU time, since a child of this process would start with this one's peak."""
        report = self.output.with_suffix(".memory")
        subprocess.run(["time", "-f", "%M", "-o", str(report), *self.command],
                       check=self.status == 0, capture_output=True)
        return int(report.read_text().split()[-1]) * 1024 / 1e6


def run_in_turn(jobs: list[Job], rounds: int) -> list[Run]:
    """The median of each job, after a round to warm up."""
    runs = [[job.run() for job in jobs] for _ in range(1 + rounds)][1:]
    return [Run(statistics.median(run.wall_seconds for run in column),
                statistics.median(run.processor_seconds for run in column))
            for column in zip(*runs)]


def plain_write_seconds(path: Path, size: int, rounds: int) -> float:
    chunk = memoryview(os.urandom(1 << 18))
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        with open(path, "wb", buffering=0) as out:
            for done in range(0, size, len(chunk)):
                out.write(chunk[:size - done])
        times.append(time.perf_counter() - start)
        path.unlink()
    return statistics.median(times)


def read_aiff(path: Path) -> tuple[float, float]:
    """The length in seconds and the RMS level in dB of a 16-bit file."""
    data = path.read_bytes()
    channels, frames = struct.unpack_from(">hI", data, data.index(b"COMM") + 8)
    first = data.index(b"SSND") + 16
    samples = array.array("h", data[first:first + 2 * channels * frames])
    if sys.byteorder == "little":
        samples.byteswap()
    some = samples[::7]
    return frames / RATE, 10 * math.log10(sum(x * x for x in some) / len(some) / 32768 ** 2)


def fourier(values: list[complex]) -> list[complex]:
    if len(values) == 1:
        return values
    even = fourier(values[::2])
    odd = [x * cmath.exp(-2j * math.pi * k / len(values))
           for k, x in enumerate(fourier(values[1::2]))]
    return [a + b for a, b in zip(even, odd)] + [a - b for a, b in zip(even, odd)]


def strongest_alias_db(path: Path, hz: float) -> float:
    """Below 20 kHz and against the fundamental, in a file of raw floats."""
    size = 1 << 16
    samples = array.array("f", path.read_bytes())[RATE // 2:][:size]
    # A power of the Hann window has no side lobe above -180 dB from 32 bins out.
    windowed = [complex(x * math.sin(math.pi * i / size) ** 8) for i, x in enumerate(samples)]
    levels = [abs(x) for x in fourier(windowed)[:size * 20000 // RATE]]
    spacing = hz * size / RATE
    aliases = [x for i, x in enumerate(levels) if abs(i - spacing * round(i / spacing)) > 32]
    return 20 * math.log10(max(aliases) / levels[round(spacing)])
