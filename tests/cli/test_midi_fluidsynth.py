"""Seeded random MIDI files, as imported and as FluidSynth plays them with a font of sines.

Events fall on eighths. In the middle of each, both must sound the same pitches at the same levels
on each side, and a drum must be a drum. MIDI_SEEDS sets the number of files.
"""
import cmath
import math
import operator
import os
import random
import re
import shutil
import struct
import subprocess
import unittest

from smf import bend, control, gs, midi, note, parameter, program, reset, sysex
from support import CommandTest, Wav

RATE, SLOTS, SLOT_TICKS, SLOT_SECONDS, WINDOW = 22050, 24, 240, .25, 1024
LOWEST_KEYS = {0: 86, 1: 100, 9: 114}  # so far apart that no two channels meet on a pitch
DRUM_KEY = 72
PITCHES = [DRUM_KEY, *range(81, 123)]


def riff(tag, body):
    return tag + struct.pack("<I", len(body)) + body


def sine_font():
    """Program 0 is a steady sine. The drum kit is a short one, always at DRUM_KEY."""
    cycle = 64
    samples = [round(16000 * math.sin(2 * math.pi * i / cycle)) for i in range(cycle * 8)]
    loop, sample = (54, 1), (53, 0)
    zones = [[loop, sample], [(56, 0), (51, DRUM_KEY - 69), (35, -2800), (37, 1440), loop, sample]]

    def table(tag, form, rows):
        return riff(tag, b"".join(struct.pack(form, *row) for row in rows))

    tables = [
        table(b"phdr", "<20s3H12x", [(b"sine", 0, 0, 0), (b"kit", 0, 128, 1), (b"EOP", 0, 0, 2)]),
        table(b"pbag", "<2H", [(0, 0), (1, 0), (2, 0)]), riff(b"pmod", bytes(10)),
        table(b"pgen", "<Hh", [(41, 0), (41, 1), (0, 0)]),
        table(b"inst", "<20sH", [(b"sine", 0), (b"kit", 1), (b"EOI", 2)]),
        table(b"ibag", "<2H", [(0, 0), (len(zones[0]), 0), (len(zones[0] + zones[1]), 0)]),
        riff(b"imod", bytes(10)), table(b"igen", "<Hh", [*zones[0], *zones[1], (0, 0)]),
        table(b"shdr", "<20s5I2B2H", [(b"sine", 0, cycle * 8, cycle, cycle * 7, 440 * cycle, 69, 0,
                                       0, 1), (b"EOS", *[0] * 9)])]
    info = riff(b"ifil", struct.pack("<2H", 2, 1)) + riff(b"INAM", b"sines\0")
    data = riff(b"smpl", struct.pack(f"<{len(samples)}h", *samples) + bytes(92))
    return riff(b"RIFF", b"sfbk" + riff(b"LIST", b"INFO" + info) + riff(b"LIST", b"sdta" + data)
                + riff(b"LIST", b"pdta" + b"".join(tables)))


class RandomFile:
    """Stays within what FluidSynth and the specifications agree on."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.tracks, self.down, self.pedals, self.mode = [[], [], []], set(), {}, None
        self.let_go = set()
        for slot in range(SLOTS):
            self.struck = set()
            for track in sorted(self.chance.choices(range(3), k=self.chance.randrange(5))):
                action = self.chance.choices(
                    [self.key, self.pedal, self.controller, self.silence, self.kit, self.reset],
                    [12, 5, 5, 2, 2, 1])[0]
                channel = self.chance.choice([0, 0, 0, 1, 9])
                self.tracks[track] += action(slot * SLOT_TICKS, channel)
        # FluidSynth goes on for as long as anything sounds.
        for channel in LOWEST_KEYS:
            self.tracks[-1] += control(SLOTS * SLOT_TICKS, 120, 0, channel)
        self.data = midi(*self.tracks)

    def key(self, tick, channel):
        """No key is struck while it sounds, where synthesizers differ."""
        place = (channel, LOWEST_KEYS[channel] + self.chance.randrange(3))
        if place in self.struck or (channel in self.pedals and place in self.let_go):
            return []
        if channel in self.pedals and place in self.down:
            self.let_go.add(place)
        self.down ^= {place}
        if place in self.down:
            self.struck.add(place)
        return [(tick, [0x90 | channel, place[1], 95 * (place in self.down)])]

    def pedal(self, tick, channel):
        """One pedal at a time, since FluidSynth lets either end what the other should hold."""
        if channel in self.pedals:
            return control(tick, self.pedals.pop(channel), 0, channel)
        self.let_go = {place for place in self.let_go if place[0] != channel}
        self.pedals[channel] = self.chance.choice([64, 64, 66])
        return control(tick, self.pedals[channel], 127, channel)

    def controller(self, tick, channel):
        choice = self.chance.choice
        return choice([control(tick, 7, choice([0, 50, 71, 100, 127]), channel),
                       control(tick, 11, choice([90, 127]), channel),
                       control(tick, 10, choice([0, 32, 64, 127]), channel),
                       bend(tick, choice([-8192, -4096, 0, 4096]), channel),
                       parameter(tick, 0, choice([2, 4]), channel) + bend(tick, -4096, channel),
                       parameter(tick, 2, choice([63, 64, 65]), channel)])

    def silence(self, tick, channel):
        number = self.chance.choice([120, 121, 123, None])
        if any(place[0] == channel for place in self.struck):
            return []
        if number is None:
            key = LOWEST_KEYS[channel]
            return (control(tick, 120, 0, channel) + parameter(tick, 3, 0, channel)
                    + sysex(tick, [0x7F, 0x7F, 8, 2, 0, 1, key, key + 3, 0, 0]))
        if number == 121:  # on which FluidSynth also forgets the coarse tuning
            self.pedals.pop(channel, None)
            return parameter(tick, 2, 64, channel) + control(tick, 121, 0, channel)
        return control(tick, number, 0, channel)

    def kit(self, tick, channel):
        is_drums = self.chance.random() < .5
        if self.mode == "xg":
            bank = self.chance.choice([126, 127]) * is_drums
            return (control(tick, 0, bank, channel) + control(tick, 32, 0, channel)
                    + program(tick, 0, channel=channel))
        if self.mode == "gs":
            part = 0 if channel == 9 else channel + 1
            return gs(tick, 0x401015 | part << 8, is_drums) + program(tick, 0, 0, channel)
        return self.reset(tick, channel)

    def reset(self, tick, channel):
        if self.struck:
            return []
        self.mode, self.pedals = self.chance.choice(["gm", "gm2", "gs", "gs", "xg", "xg"]), {}
        return reset(tick, self.mode)


def probe(key):
    step = 2 * math.pi * 440 * 2 ** ((key - 69) / 12) / RATE
    return [math.sin(math.pi * i / WINDOW) ** 2 * cmath.exp(1j * step * i) * 4 / WINDOW
            for i in range(WINDOW)]


PROBES = {key: probe(key) for key in PITCHES}


def amplitudes(wav, slot):
    """{(key, side): amplitude}."""
    first = 2 * round((slot + .35) * SLOT_SECONDS * RATE)
    sides = [wav.samples[first + side:first + 2 * WINDOW:2] for side in (0, 1)]
    return {(key, side): abs(sum(map(operator.mul, sides[side], PROBES[key])))
            if any(sides[side]) else 0 for key in PITCHES for side in (0, 1)}


@unittest.skipUnless(shutil.which("fluidsynth"), "needs fluidsynth")
class FluidSynth(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("sines.sf2", sine_font())
        self.write("empty.cfg", "")
        plain = midi(note(0, 480, 86, 95))
        self.scale = (amplitudes(self.imported(plain)[0], 0)[86, 0]
                      / amplitudes(self.played(plain), 0)[86, 0])

    def played(self, data):
        subprocess.run(["fluidsynth", "-niq", "-f", "empty.cfg", "-R0", "-C0", "-r", str(RATE),
                        "-O", "float", "-o", "synth.device-id=16", "-o", "synth.lock-memory=0",
                        "-F", "played.wav", "sines.sf2", self.write("in.mid", data)],
                       cwd=self.folder, capture_output=True, check=True, timeout=10)
        return Wav(self.read("played.wav"))

    def imported(self, data):
        """The pitched voices as sines, and the slots in which a drum is struck."""
        text = self.scorec(self.write("in.mid", data), "-o", "-", "--format", "sc", "--strict").out
        hits = {round(float(row["start"]) / SLOT_SECONDS) for row in self.events("in.mid")
                if row["note"].isalpha()}
        text = re.sub(r"(?s)voice (drums|cymbals).*?\n}|use piano", "", text)
        return self.render(text + " r", "--rate", str(RATE), "--channels", "2",
                           "--peaks", "clip"), hits

    def differences(self, seed):
        """Also counts the tones that were compared."""
        data = RandomFile(seed).data
        played, (imported, hits) = self.played(data), self.imported(data)
        for slot in range(SLOTS):
            wanted, got = amplitudes(played, slot), amplitudes(imported, slot)
            drum = self.scale * (wanted.pop((DRUM_KEY, 0)) + wanted.pop((DRUM_KEY, 1)))
            if drum > .01 and slot not in hits:
                yield seed, slot, "drum"
            for place, amplitude in wanted.items():
                amplitude *= self.scale
                self.tone_count += amplitude > .01
                if abs(got[place] - amplitude) > .12 * amplitude + .01:
                    yield seed, slot, place, round(got[place], 3), round(amplitude, 3)

    def test_random_files_sound_alike(self):
        self.tone_count, seeds = 0, range(int(os.environ.get("MIDI_SEEDS", 8)))
        self.assertEqual([found for seed in seeds for found in self.differences(seed)], [])
        self.assertGreater(self.tone_count, 20 * len(seeds))
