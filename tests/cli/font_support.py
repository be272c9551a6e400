"""What the sampler's tests share: probe samples, playing a font, and measuring the result."""
import cmath
import math

import sf2
from support import RATE, CommandTest

# A full-scale sample at velocity 127, with the 1.5 dB that a filter without resonance adds.
FULL = 0.5 * 10 ** (3.01 / 40)
# Both are at half of full scale and have the root a4. A constant shows the amplifier's gain.
CONSTANT = sf2.Sample([16384] * 200, (50, 150))
TONE_HZ = 2205
TONE = sf2.Sample(sf2.sine(TONE_HZ, 200), (40, 140))
# Point i has the value i + 1, so the output shows which point is played.
COUNTING = list(range(1, 1001))


def looped(sample=CONSTANT, **generators):
    return {"modes": 1, **generators, "sample": sample}


def db(level):
    return 20 * math.log10(max(abs(level), 1e-12))


def at(samples, seconds):
    return samples[round(seconds * RATE)]


def hz_at(samples, seconds, reach=60):
    """From the rising zero crossings within `reach` frames."""
    middle = round(seconds * RATE)
    crossings = [i + samples[i] / (samples[i] - samples[i + 1])
                 for i in range(middle - reach, middle + reach) if samples[i] < 0 <= samples[i + 1]]
    return RATE * (len(crossings) - 1) / (crossings[-1] - crossings[0])


def cents_at(samples, seconds, reach=60):
    return 1200 * math.log2(hz_at(samples, seconds, reach) / TONE_HZ)


def fit_sine(samples, hz, seconds, frames=2000):
    """The amplitude at a frequency by least squares, and that of a sine as strong as the rest."""
    first = round(seconds * RATE) - frames // 2
    part = samples[first:first + frames]
    turns = [cmath.exp(2j * math.pi * hz * i / RATE) for i in range(frames)]
    product = sum(value * turn.conjugate() for value, turn in zip(part, turns))
    overlap = sum(turn.conjugate() ** 2 for turn in turns)
    weight = 2 * (frames * product - overlap * product.conjugate()) / (frames**2 - abs(overlap)**2)
    rest = sum((value - (weight * turn).real) ** 2 for value, turn in zip(part, turns))
    return abs(weight), math.sqrt(2 * rest / frames)


class FontTest(CommandTest):
    def play(self, font, music="a4:200ms", channels=1, says=""):
        """A font, or one zone, with 1 for a probe at full level. Stereo gives two lists.
        Whatever is printed must contain `says`."""
        self.write("f.sf2", sf2.simple_font(font) if isinstance(font, dict) else font)
        samples = self.sound(f'soundfont "f.sf2" program 1 {music}', channels, says)
        samples = [value * 2 / FULL for value in samples]
        return samples if channels == 1 else (samples[0::2], samples[1::2])

    def sound(self, music, channels=1, says=""):
        done = self.scorec("-e", "volume 1 " + music, "-o", "-", "--format", "raw", "-q",
                           "--bits", "float", "--peaks", "clip", "--channels", str(channels))
        self.assertIn(says, done.err)
        self.assertEqual(bool(done.err), bool(says), done.err)
        return memoryview(done.stdout).cast("f").tolist()

    def level_db(self, font, music="a4:200ms", says=""):
        """Of a constant."""
        return db(at(self.play(font, music, says=says), 0.1))

    def cents(self, font, music="a4:200ms"):
        """Of the tone, from its own pitch."""
        return cents_at(self.play(font, music), 0.1, 2000)

    def points(self, font, music="a4:200ms", says=""):
        """The points that are played at the sample's own rate, without the envelope's ends."""
        plain = "attack 0s release 0s declick 0s "
        return [round(value * 16384, 2) for value in self.play(font, plain + music, says=says)]

    def ogg(self, music):
        return self.scorec("-e", music, "-o", "-", "--format", "ogg", "--quality", "10").stdout

    def assert_near(self, got, wanted, tolerance=0.01):
        """Two numbers, or two lists of them."""
        got, wanted = (got, wanted) if isinstance(got, list) else ([got], [wanted])
        self.assertEqual(len(got), len(wanted))
        for index, (a, b) in enumerate(zip(got, wanted)):
            self.assertAlmostEqual(a, b, delta=tolerance, msg=f"item {index}")
