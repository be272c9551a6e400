"""Runs cmocka programs and unittest files side by side, and adds up their results."""
import argparse
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple


class Counts(NamedTuple):
    passed: int
    failed: int
    skipped: int

    def __str__(self) -> str:
        skipped = f", {self.skipped} skipped" if self.skipped else ""
        return f"{self.passed} passed, {self.failed} failed{skipped}"


def total(pattern: str, output: str) -> int:
    return sum(int(number) for number in re.findall(pattern, output, re.MULTILINE))


def count_cmocka(output: str) -> Counts:
    return Counts(*(total(rf"^\[ +{word} +\] (?:.+: )?(\d+) test\(s\)", output)
                    for word in ("PASSED", "FAILED", "SKIPPED")))


def count_unittest(output: str) -> Counts:
    verdict = output.rstrip().rpartition("\n")[2]
    failed = total(r"(?:\(failures|errors)=(\d+)", verdict)
    skipped = total(r"skipped=(\d+)", verdict)
    # Each failed subtest counts, so there can be more failures than tests.
    return Counts(max(total(r"^Ran (\d+) test", output) - failed - skipped, 0), failed, skipped)


def run(path: str) -> tuple[Counts, str]:
    """The counts of one file, and what to print for it."""
    is_python = path.endswith(".py")
    folder, name = os.path.split(path)
    unittest = [sys.executable, "-B", "-m", "unittest", "discover", "-s", folder, "-p", name]
    start = time.monotonic()
    process = subprocess.run(unittest if is_python else [path], stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    counts = (count_unittest if is_python else count_cmocka)(process.stdout)
    # A crash, a leak found at exit and a file that ran nothing are failures too.
    if process.returncode != 0 or not any(counts):
        counts = counts._replace(failed=max(counts.failed, 1))
    line = f"{path} ({counts}; {time.monotonic() - start:.1f} s)"
    return counts, f"{process.stdout}FAIL {line}" if counts.failed else f"ok   {line}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("paths", nargs="+")
    arguments = parser.parse_args()
    overall = Counts(0, 0, 0)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for counts, report in pool.map(run, arguments.paths):
            print(report, flush=True)
            overall = Counts(*(a + b for a, b in zip(overall, counts)))
    print(overall)
    return 1 if overall.failed else 0


if __name__ == "__main__":
    sys.exit(main())
