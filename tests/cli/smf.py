"""Building and reading Standard MIDI Files, with none of the product's code."""
import collections
import struct

QUARTER = 480
Note = collections.namedtuple("Note", "start end key velocity channel track")


def quantity(value):
    groups = [value & 0x7F]
    while value := value >> 7:
        groups.append(value & 0x7F | 0x80)
    return bytes(reversed(groups))


def chunk(tag, body):
    return tag + struct.pack(">I", len(body)) + body


def header(track_count=1, form=1, division=QUARTER):
    return chunk(b"MThd", struct.pack(">HHH", form, track_count, division))


def track(events):
    """Events are (tick, bytes) in any order of time. The track ends with the last."""
    body, now = b"", 0
    for tick, message in sorted(events, key=lambda event: event[0]):
        body += quantity(tick - now) + bytes(message)
        now = tick
    return chunk(b"MTrk", body + b"\0\xff\x2f\0")


def midi(*tracks, **options):
    return header(len(tracks), **options) + b"".join(track(events) for events in tracks)


# Each of these gives a list of events, so that they add up.

def note(start, length, key, velocity=80, channel=0):
    return [(start, [0x90 | channel, key, velocity]), (start + length, [0x80 | channel, key, 0])]


def tune(keys, step=QUARTER, length=None, start=0, **options):
    """None is a rest."""
    return [event for i, key in enumerate(keys) if key is not None
            for event in note(start + i * step, length or step, key, **options)]


def control(tick, number, value, channel=0):
    return [(tick, [0xB0 | channel, number, value])]


def program(tick, number, bank=None, channel=0):
    selection = [] if bank is None else control(tick, 0, bank, channel)
    return selection + [(tick, [0xC0 | channel, number])]


def parameter(tick, number, value, channel=0):
    return (control(tick, 101, 0, channel) + control(tick, 100, number, channel)
            + control(tick, 6, value, channel))


def bend(tick, value, channel=0):
    return [(tick, [0xE0 | channel, (value + 8192) & 0x7F, (value + 8192) >> 7])]


def meta(tick, kind, data):
    return [(tick, bytes([0xFF, kind]) + quantity(len(data)) + bytes(data))]


def sysex(tick, data):
    return [(tick, b"\xf0" + quantity(len(data) + 1) + bytes(data) + b"\xf7")]


def gs(tick, address, *values):
    body = [*address.to_bytes(3, "big"), *values]
    return sysex(tick, [0x41, 0x10, 0x42, 0x12, *body, -sum(body) % 128])


def xg(tick, address, *values):
    return sysex(tick, [0x43, 0x10, 0x4C, *address.to_bytes(3, "big"), *values])


def reset(tick, kind):
    return {"gm": sysex(tick, [0x7E, 0x7F, 9, 1]), "gm2": sysex(tick, [0x7E, 0x7F, 9, 3]),
            "gs": gs(tick, 0x40007F, 0), "xg": xg(tick, 0x00007E, 0)}[kind]


def tempo(tick, microseconds):
    return meta(tick, 0x51, microseconds.to_bytes(3, "big"))


def metre(tick, beats, unit):
    return meta(tick, 0x58, [beats, unit.bit_length() - 1, 24, 8])


def signature(tick, sharps, minor=False):
    return meta(tick, 0x59, [sharps & 0xFF, minor])


class File:
    """A file without running status. `events` are (tick, track, status, data), as played."""

    def __init__(self, data):
        tag, _, self.form, self.track_count, self.quarter = struct.unpack_from(">4sIHHH", data)
        assert tag == b"MThd"
        self.data, self.at, self.events = data, 14, []
        for index in range(self.track_count):
            tag, size = struct.unpack(">4sI", self.take(8))
            end, tick = self.at + size, 0
            while self.at < end:
                tick += self.quantity()
                self.events.append((tick, index, *self.message()))
            assert (tag, self.at, self.events[-1][3]) == (b"MTrk", end, b"\x2f")
        assert self.at == len(data)
        self.events.sort(key=lambda event: event[:2])

    def take(self, count):
        self.at += count
        return self.data[self.at - count:self.at]

    def quantity(self):
        value = 0
        while (byte := self.take(1)[0]) & 0x80:
            value = (value | byte & 0x7F) << 7
        return value | byte

    def message(self):
        status = self.take(1)[0]
        if status == 0xFF:
            return status, self.take(1) + self.take(self.quantity())
        data = self.take(1 if status & 0xF0 == 0xC0 else 2)
        assert 0x80 <= status < 0xF0 and max(data) < 0x80
        return status, data

    def metas(self, kind, track=None):
        """(quarters, data)."""
        return [(tick / self.quarter, data[1:]) for tick, index, status, data in self.events
                if status == 0xFF and data[0] == kind and track in (None, index)]

    def notes(self):
        """In quarter notes. No key may be struck while it sounds."""
        sounding, found = {}, []
        for tick, index, status, data in self.events:
            place = (status & 0x0F, data[0])
            if status & 0xF0 == 0x90:
                assert place not in sounding and data[1] > 0
                sounding[place] = (tick / self.quarter, data[1])
            elif status & 0xF0 == 0x80:
                start, velocity = sounding.pop(place)
                found.append(Note(start, tick / self.quarter, data[0], velocity, place[0], index))
        assert not sounding
        return sorted(found)

    def state(self, channel, quarters):
        """A channel's controllers by number, with its "program" and its bend in "semitones"."""
        state = {6: 2, 10: 64, 11: 127, "bend": 0}
        for tick, _, status, data in self.events:
            if tick <= quarters * self.quarter:
                if status == 0xB0 | channel:
                    state[data[0]] = data[1]
                elif status == 0xC0 | channel:
                    state["program"] = data[0]
                elif status == 0xE0 | channel:
                    state["bend"] = (data[1] << 7 | data[0]) / 8192 - 1
        return {**state, "semitones": state["bend"] * state[6]}

    def pitch(self, played, quarters):
        return played.key + self.state(played.channel, quarters)["semitones"]

    def seconds(self, quarters):
        marks = self.metas(0x51)
        ends = [at for at, _ in marks[1:]] + [quarters]
        return sum(max(0, min(end, quarters) - at) * int.from_bytes(data, "big") / 1e6
                   for (at, data), end in zip(marks, ends))
