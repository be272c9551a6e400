"""scorec against Csound, FluidSynth and its own release 1.0.0. Prints Markdown tables, and fails
if a floor is missed.

usage: bench.py SCOREC RELEASE FOLDER [ROUNDS]
"""
import dataclasses
import shutil
import subprocess
import sys
from pathlib import Path

from measure import Job, plain_write_seconds, read_aiff, run_in_turn, strongest_alias_db
from workloads import WORKLOADS, Workload, csound_file, generate, refusals, written_out

BAND = Path(__file__).parents[2] / "scores" / "band.sc"
FONT = Path("/usr/share/sounds/sf2/FluidR3_GM.sf2")


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.{1 if seconds < 0.1 else 0}f} ms"


@dataclasses.dataclass(frozen=True)
class Bench:
    scorec: str
    release: str
    folder: Path
    rounds: int

    def scorec_job(self, score: Path, *options: str, suffix: str = ".aiff") -> Job:
        output = self.folder / (score.stem + suffix)
        return Job([self.scorec, str(score), "-o", str(output), *options], output)

    def write_sources(self, workload: Workload) -> tuple[Path, Path]:
        paths = self.folder / f"{workload.name}.sc", self.folder / f"{workload.name}.csd"
        for path, text in zip(paths, generate(workload)):
            path.write_text(text)
        return paths

    def csound_job(self, source: Path, *format_flags: str) -> Job:
        output = source.with_suffix(".csound")
        return Job(["csound", "-d", "-m0", *format_flags, "-o", str(output), str(source)], output)

    def race(self, workload: Workload) -> bool:
        score, source = self.write_sources(workload)
        ours, theirs = self.scorec_job(score), self.csound_job(source, "-A", "-s")
        jobs = [theirs, ours, dataclasses.replace(ours, instruction_set="avx2")]
        csound, best, avx2 = (run.wall_seconds for run in run_in_turn(jobs, self.rounds))
        (seconds, level), (their_seconds, their_level) = (read_aiff(j.output) for j in jobs[1::-1])
        # Csound starts notes on its control grid, so unisons add up a little differently.
        if abs(seconds - their_seconds) > 0.01 or abs(level - their_level) > 1:
            sys.exit(f"{workload.name}: scorec wrote {seconds:.3f} s at {level:.2f} dB,"
                     f" and Csound {their_seconds:.3f} s at {their_level:.2f} dB")
        size = ours.output.stat().st_size
        write = plain_write_seconds(self.folder / "plain", size, self.rounds)
        row(workload.name, milliseconds(csound), milliseconds(best), f"{csound / best:.1f}×",
            milliseconds(avx2), milliseconds(write),
            f"{theirs.peak_megabytes():.0f} MB", f"{ours.peak_megabytes():.0f} MB")
        return csound / best >= workload.floor

    def band(self) -> None:
        ours = self.scorec_job(BAND)
        best, avx2 = (run.wall_seconds for run in run_in_turn(
            [ours, dataclasses.replace(ours, instruction_set="avx2")], self.rounds))
        write = plain_write_seconds(self.folder / "plain", ours.output.stat().st_size, self.rounds)
        row("band", "", milliseconds(best), f"{read_aiff(ours.output)[0] / best:,.0f}× real time",
            milliseconds(avx2), milliseconds(write), "", f"{ours.peak_megabytes():.0f} MB")

    def font(self) -> bool:
        midi, output = self.folder / "band.mid", self.folder / "fluidsynth.aiff"
        subprocess.run([self.scorec, str(BAND), "-o", str(midi)], check=True, capture_output=True)
        theirs = Job(["fluidsynth", "-niq", "-R0", "-C0", "-o", "synth.dynamic-sample-loading=1",
                      "-r", "44100", "-T", "aiff", "-F", str(output), str(FONT), str(midi)], output)
        ours = self.scorec_job(midi, "--soundfont", str(FONT))
        fluidsynth, best = (run.wall_seconds for run in run_in_turn([theirs, ours], self.rounds))
        heading("Workload", "FluidSynth", "scorec", "Ratio", "FluidSynth's memory",
                "scorec's memory")
        row("band, as MIDI on a font", milliseconds(fluidsynth), milliseconds(best),
            f"{fluidsynth / best:.1f}×", f"{theirs.peak_megabytes():.0f} MB",
            f"{ours.peak_megabytes():.0f} MB")
        return fluidsynth / best >= 10

    def lint_job(self, program: str, text: str, status: int = 0) -> Job:
        score = self.folder / "notes.sc"
        score.write_text(text)
        return Job([program, "lint", str(score)], self.folder / "notes.none", status=status)

    def compiling(self) -> bool:
        text = written_out(1_000_000)
        jobs = [self.lint_job(program, text) for program in (self.release, self.scorec)]
        old, new = (run.wall_seconds for run in run_in_turn(jobs, min(self.rounds, 5)))
        old_size, new_size = (job.peak_megabytes() for job in jobs)
        heading("Compiling 1,000,000 notes", "Time", "Memory")
        row("1.0.0", milliseconds(old), f"{old_size:.0f} MB")
        row("now", milliseconds(new), f"{new_size:.0f} MB")
        return new <= old / 3 and new_size <= old_size / 2

    def refusing(self) -> bool:
        heading("Refusal", "Time", "Memory")
        is_quick = True
        for name, text in refusals().items():
            job = self.lint_job(self.scorec, text, status=1)
            seconds, size = run_in_turn([job], 3)[0].wall_seconds, job.peak_megabytes()
            row(name, f"{seconds:.2f} s", f"{size:.0f} MB")
            is_quick = is_quick and seconds < 2 and size < 1000
        return is_quick

    def scale(self, short: Workload) -> bool:
        long = dataclasses.replace(short, name="long", seconds=10 * short.seconds)
        scores = [self.write_sources(workload)[0] for workload in (short, long)]
        jobs = [self.scorec_job(scores[0]), self.scorec_job(scores[1]),
                self.scorec_job(scores[1], "--from", f"{long.seconds - 10}s")]
        runs = run_in_turn(jobs, min(self.rounds, 5))
        megabytes = [job.peak_megabytes() for job in jobs]
        heading(short.name, "Processor time", "Memory")
        for name, run, size in zip([f"{short.seconds} s", f"{long.seconds} s",
                                    "its last 10 s, with `--from`"], runs, megabytes):
            row(name, milliseconds(run.processor_seconds), f"{size:.0f} MB")
        return runs[1].processor_seconds <= 12 * runs[0].processor_seconds and megabytes[1] < 64

    def aliasing(self) -> None:
        heading("Saw", "scorec", "Csound `vco2`")
        for hz in (110.3, 261.63, 1046.5, 4186.01):
            score, source = self.folder / "saw.sc", self.folder / "saw.csd"
            score.write_text(f"wave saw {hz}hz:3s")
            source.write_text(csound_file(f"out vco2:a(0.5, {hz})", 1, ["i1 0 3"]))
            jobs = [self.scorec_job(score, "--bits", "float", suffix=".raw"),
                    self.csound_job(source, "-h", "-f")]
            run_in_turn(jobs, 1)
            row(f"{hz:,.0f} Hz", *(f"{strongest_alias_db(j.output, hz):.0f} dB" for j in jobs))


def main() -> None:
    for program in ("csound", "fluidsynth", "time"):
        if not shutil.which(program):
            sys.exit(f"the benchmark needs the package '{program}'")
    if not FONT.exists():
        sys.exit("the benchmark needs the package 'fluid-soundfont-gm'")
    bench = Bench(sys.argv[1], sys.argv[2], Path(sys.argv[3]),
                  int(sys.argv[4]) if sys.argv[4:] else 9)
    bench.folder.mkdir(parents=True, exist_ok=True)
    subprocess.run([bench.scorec, "--version"], check=True)
    heading("Workload", "Csound", "scorec", "Ratio", "With AVX2", "`write` alone",
            "Csound's memory", "scorec's memory")
    missed = [workload.name for workload in WORKLOADS if not bench.race(workload)]
    bench.band()
    held = {"font": bench.font(),
            "scale": bench.scale(next(w for w in WORKLOADS if w.name == "ensemble")),
            "compiling": bench.compiling(), "refusals": bench.refusing()}
    missed += [name for name in held if not held[name]]
    bench.aliasing()
    if missed:
        sys.exit(f"below the floor: {', '.join(missed)}")


if __name__ == "__main__":
    main()
