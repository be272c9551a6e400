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


WORKLOADS = [
    Workload("jingle", 4, 1, SINE, 0.5, 4),
    Workload("melody", 600, 1, SINE, 0.5, 8),
    Workload("ensemble", 120, 64, SAW, 0.03, 20),
    Workload("synth", 120, 16, SYNTH, 0.04, 10),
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
    events = []
    for voice in range(workload.voices):
        pan = round(chance.uniform(-1, 1), 2) if sound.channels == 2 else 0
        words, start = [], 0.0
        for key, length in random_notes(chance, workload.seconds):
            words.append(f"{NOTE_NAMES[key % 12]}{key // 12 - 1}:{16 // length}")
            seconds = length / SIXTEENTHS_A_SECOND
            events.append(f"i1 {start} {seconds + sound.release_seconds:g} {workload.level}"
                          f" {440 * 2 ** ((key - 69) / 12):.4f} {(pan + 1) * math.pi / 4:.4f}")
            start += seconds
        score.append(f"voice v{voice} {{ pan {pan} {' '.join(words)} }}")
    return "\n".join(score) + "\n", csound_file(sound.csound, sound.channels, events)
