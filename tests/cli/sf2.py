"""Writes small SoundFonts and WAV files, right or wrong, for the tests and the fuzzer's seeds.

A zone is a dictionary of generators, in the file's order, with an optional list of `modulators`.
Its `sample` is a Sample, and its `instrument` a list of zones. A name that is given twice takes a
trailing underscore. As a command, it writes `varied_font` to the file that it is given, and
with 24 bits to a second.
"""
import array
import dataclasses
import math
import struct
import sys

GENERATORS = {name: number for number, name in enumerate("""
    start end loop_start loop_end start_coarse lfo_to_pitch vibrato_to_pitch env_to_pitch cutoff q
    lfo_to_cutoff env_to_cutoff end_coarse lfo_to_volume - chorus reverb pan - - -
    lfo_delay lfo_rate vibrato_delay vibrato_rate
    env_delay env_attack env_hold env_decay env_sustain env_release key_to_env_hold key_to_env_decay
    delay attack hold decay sustain release key_to_hold key_to_decay
    instrument - keys velocities loop_start_coarse key velocity attenuation - loop_end_coarse
    coarse fine sample modes - scale exclusive root""".split())}
# The parts of a modulator's source, and the flag of a destination that is another modulator.
VELOCITY, KEY, BEND, BEND_RANGE, LINK = 2, 3, 14, 16, 127
CC, FALLING, BIPOLAR, CONCAVE, CONVEX, SWITCH = 0x80, 0x100, 0x200, 0x400, 0x800, 0xC00
TO_MODULATOR = 0x8000


@dataclasses.dataclass(eq=False)
class Sample:
    """`points` are 16-bit, with any fraction going to sm24; or else the bytes of an Ogg stream."""
    points: object
    loop: tuple = (0, 0)
    rate: int = 44100
    root: int = 69
    correction: int = 0
    kind: int = 1
    name: str = "wave"
    overrun: int = 0


def sine(hz, count, rate=44100, peak=16384):
    return [peak * math.sin(2 * math.pi * hz * i / rate) for i in range(count)]


def timecents(seconds):
    return round(1200 * math.log2(seconds))


def modulator(source, destination, amount, amount_source=0, transform=0):
    return struct.pack("<HHhHH", source, GENERATORS.get(destination, destination), amount,
                       amount_source, transform)


def preset(*zones, name="Test", bank=0, number=0):
    return name, bank, number, zones


def chunk(name, body, is_padded=True):
    return name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2 * is_padded)


def zone_tables(owners, target, targets):
    """The first bag of each owner and of the end, then the bags, modulators and generators."""
    firsts, bags, modulators, generators = [], [], [], []
    for zones in owners:
        firsts.append(len(bags))
        for zone in zones:
            bags.append(struct.pack("<HH", len(generators), len(modulators)))
            modulators += zone.get("modulators", [])
            for name, value in zone.items():
                if name == target and not isinstance(value, int):
                    targets += [] if any(value is known for known in targets) else [value]
                    value = [value is known for known in targets].index(True)
                elif isinstance(value, tuple):
                    value = value[0] | value[1] << 8
                if name != "modulators":
                    generators.append(
                        struct.pack("<HH", GENERATORS[name.rstrip("_")], value & 0xFFFF))
    end = struct.pack("<HH", len(generators), len(modulators))
    return (firsts + [len(bags)], b"".join(bags) + end, b"".join(modulators) + bytes(10),
            b"".join(generators) + bytes(4))


def sample_tables(samples, has_low_bytes):
    data, low, headers = b"", b"", b""
    for sample in samples:
        if isinstance(sample.points, bytes):
            start, origin, kind = len(data), 0, sample.kind | 0x10
            data += sample.points
        else:
            start = origin = len(data) // 2
            kind = sample.kind
            wide = [round(point * 256) if has_low_bytes else round(point) * 256
                    for point in sample.points]
            data += array.array("h", [point >> 8 for point in wide]).tobytes()
            low += bytes(point & 255 for point in wide)
        headers += struct.pack(
            "<20s5IBbHH", sample.name.encode("latin-1"), start,
            start + len(sample.points) + sample.overrun, origin + sample.loop[0],
            origin + sample.loop[1], sample.rate, sample.root, sample.correction, 0, kind)
    return data, low + bytes(len(low) % 2), headers + bytes(46)


def font(*presets, version=(2, 1), has_low_bytes=False, is_padded=True, **changes):
    """A change is a function of a chunk's bytes, named after it. None leaves the chunk out."""
    instruments, samples = [], []
    firsts, pbag, pmod, pgen = zone_tables([item[3] for item in presets], "instrument", instruments)
    phdr = b"".join(struct.pack("<20s3H12x", name.encode("latin-1"), number, bank, first)
                    for (name, bank, number, _), first in zip([*presets, preset()], firsts))
    firsts, ibag, imod, igen = zone_tables(instruments, "sample", samples)
    inst = b"".join(struct.pack("<20sH", b"instrument", first) for first in firsts)
    smpl, sm24, shdr = sample_tables(samples, has_low_bytes)

    def listed(kind, **bodies):
        bodies = {name: changes.get(name, lambda same: same)(body) for name, body in bodies.items()}
        return chunk(b"LIST", kind + b"".join(chunk(name.encode(), body, is_padded)
                                              for name, body in bodies.items() if body is not None),
                     is_padded)

    return chunk(b"RIFF", b"sfbk" + listed(b"INFO", ifil=struct.pack("<HH", *version)) +
                 listed(b"sdta", smpl=smpl, sm24=sm24 if has_low_bytes else None) +
                 listed(b"pdta", phdr=phdr, pbag=pbag, pmod=pmod, pgen=pgen, inst=inst, ibag=ibag,
                        imod=imod, igen=igen, shdr=shdr))


def simple_font(*zones, **options):
    """One preset of one instrument."""
    return font(preset({"instrument": zones}), **options)


def wav(*channels, rate=44100, root=None, cents=0, loop=None, loop_kind=0):
    """Floats, with full scale at 1. A loop's end is exclusive."""
    body = array.array("f", [point for frame in zip(*channels) for point in frame]).tobytes()
    width = 4 * len(channels)
    header = struct.pack("<HHIIHH", 3, len(channels), rate, rate * width, width, 32)
    sampler = b"" if root is None else chunk(
        b"smpl", struct.pack("<12xII8xII", root, round(cents / 100 * 2**32), bool(loop), 0) +
        (struct.pack("<4x3I8x", loop_kind, loop[0], loop[1] - 1) if loop else b""))
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", header) + sampler + chunk(b"data", body))


def varied_font(**options):
    """Uses every part of the sampler, in 2 kB. Its points are the same on every machine."""
    saw = Sample([i % 50 * 640.25 - 16000 for i in range(200)], (50, 150), 22050, 57, -7)
    noise = Sample([i ** 3 * 7919 % 30011 - 15000 for i in range(300)], (7, 12), 32000, 60)
    shared = {"modes": 1, "attack": -7000, "release": -3000, "modulators": [
        modulator(VELOCITY | CONVEX, TO_MODULATOR | 1, 1), modulator(LINK, "cutoff", 900),
        modulator(KEY | BIPOLAR | CONCAVE, "pan", 400, CC | 7 | SWITCH, 2)]}
    melodic = [
        shared,
        {"keys": (0, 64), "cutoff": 7000, "q": 90, "env_to_cutoff": 3000, "env_attack": -5000,
         "env_decay": -2000, "env_sustain": 500, "lfo_to_cutoff": 300, "lfo_to_volume": 30,
         "decay": 0, "sustain": 100, "key_to_decay": 30, "sample": saw},
        {"velocities": (20, 127), "modes": 3, "delay": -8000, "vibrato_to_pitch": 40,
         "env_to_pitch": -200, "lfo_to_pitch": 20, "start": 3, "loop_end": -1, "sample": saw}]
    kit = [{"keys": (36, 36), "root": 36, "sample": noise},
           {"keys": (42, 46), "exclusive": 1, "modes": 1, "scale": 50, "release": 0,
            "attenuation": 100, "sample": noise}]
    return font(preset({"fine": 5}, {"coarse": -1, "instrument": melodic}),
                preset({"instrument": kit}, name="Kit", bank=128), **options)


if __name__ == "__main__":
    for path, has_low_bytes in zip(sys.argv[1:], (False, True)):
        with open(path, "wb") as file:
            file.write(varied_font(has_low_bytes=has_low_bytes, version=(2, 4)))
