"""The benchmark's music, made from a seed as both a score and a Csound file."""
import math
import random
from dataclasses import dataclass

RATE = 44100
SEED = 1
NOTE_NAMES = "c c# d d# e f f# g g# a a# b".split()
SIXTEENTHS_A_SECOND = 8  # at tempo 120


@dataclass(frozen=True)
class Sound:
    """One instrument in both languages. Csound's has p4 = level, p5 = hertz, p6 = pan angle."""
    scorec: str
    csound: str
    channels: int
    release_seconds: float


ENVELOPE = "declick 0s attack 10ms decay 200ms sustain 0.6 release 50ms"
# transeg's curve of -6.9 is scorec's: the first 60 dB of an exponential.
CSOUND_ENVELOPE = ("kheld transeg 0, 0.01, 0, 1, 0.2, -6.9, 0.6\n"
                   "kenv = p4 * kheld * transeg:k(1, p3 - 0.05, 0, 1, 0.05, -6.9, 0)\n")
CSOUND_PAN = "outs asig * cos(p6), asig * sin(p6)\n"

SINE = Sound("wave sine", "kenv linen p4, 0.005, p3, 0.005\nout poscil:a(kenv, p5)\n", 1, 0)
SAW = Sound(f"wave saw {ENVELOPE}",
            f"{CSOUND_ENVELOPE}asig vco2 kenv, p5\n{CSOUND_PAN}", 2, 0.05)
# vco2's waves are scorec's upside down, and its pulse keeps its mean.
SYNTH = Sound(
    f"wave saw + 0.5 * pulse(width 30%, detune 7ct) {ENVELOPE} vibrato 15ct 5hz\n"
    "  filter lowpass(900hz, q 2, env 24st, decay 300ms)",
    f"{CSOUND_ENVELOPE}khz = p5 * cent(poscil:k(15, 5))\n"
    "kfall transeg 2, 0.3, -6.9, 0, 1, 0, 0\n"
    "asaw vco2 1, khz\napulse vco2 0.5, khz * cent(7), 2, 0.7\n"
    "asig lowpass2 asaw + apulse - 0.2, 900 * octave(kfall), 2\n"
    f"asig *= kenv\n{CSOUND_PAN}", 2, 0.05)


@dataclass(frozen=True)
class Workload:
    name: str
    seconds: int
    voices: int
    sound: Sound
    level: float  # low enough that neither program overloads
    floor: int    # the least ratio to Csound's time that counts as fast
    is_detuned: bool = False  # each note differently, so that none repeats another


WORKLOADS = [
    Workload("jingle", 4, 1, SINE, 0.5, 4),
    Workload("melody", 600, 1, SINE, 0.5, 12),
    Workload("ensemble", 120, 64, SAW, 0.03, 40),
    Workload("synth", 120, 16, SYNTH, 0.04, 30),
    Workload("detuned", 120, 16, SYNTH, 0.04, 10, is_detuned=True),
]


def random_notes(chance: random.Random, seconds: int) -> list[tuple[int, int]]:
    """(MIDI key, sixteenths) that fill the time exactly."""
    notes, left = [], seconds * SIXTEENTHS_A_SECOND
    while left:
        length = chance.choice([n for n in (8, 4, 2, 1) if n <= left])
        notes.append((chance.randint(40, 84), length))
        left -= length
    return notes


def csound_file(instrument: str, channels: int, events: list[str]) -> str:
    return "\n".join([
        "<CsoundSynthesizer>", "<CsInstruments>", f"sr = {RATE}", "ksmps = 64",
        f"nchnls = {channels}", "0dbfs = 1", "instr 1", instrument, "endin", "</CsInstruments>",
        "<CsScore>", *events, "</CsScore>", "</CsoundSynthesizer>", ""])


def generate(workload: Workload) -> tuple[str, str]:
    """The score and the Csound file."""
    chance, sound = random.Random(SEED), workload.sound
    score = [f"instrument sound {{\n  {sound.scorec}\n}}\nuse sound volume {workload.level}"]
    events: list[str] = []
    for voice in range(workload.voices):
        pan = round(chance.uniform(-1, 1), 2) if sound.channels == 2 else 0
        words, start = [], 0.0
        for key, length in random_notes(chance, workload.seconds):
            cents = (len(events) + 1) / 1000 if workload.is_detuned else 0
            detuning = f"+{cents:.3f}ct" if cents else ""
            words.append(f"{NOTE_NAMES[key % 12]}{key // 12 - 1}{detuning}:{16 // length}")
            seconds = length / SIXTEENTHS_A_SECOND
            events.append(f"i1 {start} {seconds + sound.release_seconds:g} {workload.level}"
                          f" {440 * 2 ** ((key + cents / 100 - 69) / 12):.4f}"
                          f" {(pan + 1) * math.pi / 4:.4f}")
            start += seconds
        score.append(f"voice v{voice} {{ pan {pan} {' '.join(words)} }}")
    return "\n".join(score) + "\n", csound_file(sound.csound, sound.channels, events)


def written_out(count: int) -> str:
    """So many eighths, each with its octave and length, and a bar check every eight."""
    chance = random.Random(SEED)
    notes = [f"{chance.choice('cdefgab')}{chance.randint(3, 5)}:8" for _ in range(count)]
    return "tempo 6000\n" + "".join(" ".join(notes[i:i + 8]) + " |\n" for i in range(0, count, 8))


def refusals() -> dict[str, str]:
    """Scores that pass a limit, as late as they can."""
    crowd = "[" + "c " * 4097 + "]"
    return {
        "Over 10 million notes written out": "c " * 10_000_001,
        "9.9 million that pass 24 hours": "c " * 9_900_000,
        "The same in one block": "{ " + "c " * 9_900_000 + "}",
        "Too many at once, after 9 million repeated": f"tempo 30000 c*9000000 {crowd}",
        "The same after 9 million written out": "tempo 30000 " + "c " * 9_000_000 + crowd,
        "A release past 24 hours, likewise": "tempo 30000 " + "c " * 9_000_000 + "release 86000s c",
        "Too many at once, from a long release after 3 million chords":
            "tempo 30000 [c e g]*3000000 release 30s [c e g]*10000",
        "Over 10 million notes from a figure": "figure { 1:1024 } c:1*20000",
    }
