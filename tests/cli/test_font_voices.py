"""A font's envelopes, LFOs, filter, loops and resampling, against their formulas."""
import itertools
import math
import operator

from font_support import (COUNTING, TONE, TONE_HZ, FontTest, at, cents_at, db, fit_sine, looped)
from sf2 import Sample, simple_font, sine, timecents, varied_font, wav
from support import RATE

QUARTER, HALF = timecents(0.25), timecents(0.5)


def hz_of(cents):
    return 440 * 2 ** ((cents - 6900) / 1200)


def triangle(seconds, delay, hz):
    return 2 / math.pi * math.asin(math.sin(2 * math.pi * hz * max(seconds - delay, 0)))


def lowpass_db(hz, cents, centibels=0):
    """The bilinear two-pole, against the gain of one that is open."""
    q = 10 ** ((centibels / 10 - 3.01) / 20)
    x = math.tan(math.pi * hz / RATE) / math.tan(math.pi * hz_of(cents) / RATE)
    return -db(abs(1 - x * x + 1j * x / q)) - centibels / 20


class Envelopes(FontTest):
    def test_each_stage_of_the_volume(self):
        x = self.play(looped(delay=-3600, attack=QUARTER, hold=-3600, decay=0, sustain=120,
                             release=HALF), "a4:1s")
        self.assertFalse(any(x[:RATE // 8]))
        self.assert_near([at(x, 0.125 + t) for t in (0.05, 0.2, 0.3)], [0.2, 0.8, 1], 1e-3)
        self.assert_near([db(at(x, t)) for t in (0.55, 0.6, 0.7, 0.99, 1.1, 1.4)],
                         [-4.8, -9.6, -12, -12, -31.2, -88.8])
        self.assert_near(len(x), (1 + 0.5 * 84 / 96) * RATE, 1)

    def test_a_release_in_the_attack_starts_from_the_level_reached(self):
        x = self.play(looped(attack=0, release=0), "a4:250ms")
        self.assert_near([db(at(x, 0.25)), db(at(x, 0.5))], [db(0.25), db(0.25) - 24])

    def test_the_defaults_start_at_once_rise_in_1_ms_and_release_in_16(self):
        x = self.play(looped(), "r:1001frames a4:4410frames")
        self.assertFalse(any(x[:1002]))
        self.assert_near(x[1001:1051], [min(i / 43, 1) for i in range(50)], 1e-5)
        self.assertEqual(len(x), 1001 + 4410 + round(RATE / 64))
        self.assertTrue(self.play(looped(delay=timecents(0.001))) == self.play(looped()))

    def test_a_decay_to_silence_ends_the_note(self):
        x = self.play(looped(decay=QUARTER, sustain=1000, release=2400), "a4:500ms")
        self.assertEqual(len(x), RATE // 2)
        self.assertFalse(any(x[round(0.253 * RATE):]))

    def test_the_key_scales_hold_and_decay(self):
        zone = looped(hold=QUARTER, decay=0, sustain=960, key_to_hold=100, key_to_decay=50)
        for note, hold, decay in [("c4", 0.25, 1), ("c6", 0.0625, 0.5), ("c3", 0.5, 2**0.5)]:
            x = self.play(zone, note + ":1s")
            self.assert_near(db(at(x, 1 / 1024 + hold + 0.1)), -9.6 / decay, 0.02)

    def test_the_modulation_envelope(self):
        x = self.play(looped(TONE, env_to_pitch=400, env_delay=-3600, env_attack=QUARTER,
                             env_hold=-3600, env_decay=HALF, env_sustain=400, env_release=HALF,
                             release=2400), "a4:1s")
        convex = [1 + 40 / 96 * math.log10(share) for share in (0.2, 0.6)]
        self.assert_near([cents_at(x, t) for t in (0.1, 0.175, 0.275, 0.4, 0.6, 0.9, 1.1, 1.4)],
                         [400 * value for value in (0, *convex, 1, 0.8, 0.6, 0.4, 0)], 1)

    def test_the_key_scales_the_modulation_envelope(self):
        x = self.play(looped(TONE, root=72, env_to_pitch=400, env_hold=QUARTER, env_decay=0,
                             env_sustain=1000, key_to_env_hold=100, key_to_env_decay=100), "c5")
        self.assert_near(cents_at(x, 1 / 1024 + 0.125 + 0.25), 200, 1)

    def test_lfos_are_triangles_after_their_delay(self):
        times = [0.1, 0.15, 0.2, 0.26, 0.33, 0.45]
        shape = [triangle(t, 0.125, hz_of(-1200)) for t in times]
        for lfo in ("lfo", "vibrato"):
            x = self.play(looped(TONE, **{lfo + "_to_pitch": 100, lfo + "_delay": -3600,
                                          lfo + "_rate": -1200}), "a4")
            self.assert_near([cents_at(x, t) for t in times], [100 * v for v in shape], 0.5)
        # Tremolo is in whole centibels, and may boost.
        x = self.play(looped(lfo_to_volume=60, lfo_delay=-3600, lfo_rate=-1200), "a4")
        self.assert_near([db(at(x, t)) for t in times], [6 * value for value in shape])


class Filter(FontTest):
    def gain_db(self, seconds=0.1, music="a4", **generators):
        x = self.play(looped(TONE, **generators), music)
        return db(fit_sine(x, TONE_HZ, seconds, 200)[0])

    def test_cutoff_and_resonance(self):
        for cents, centibels in [(9690, 0), (7000, 0), (11000, 60), (13000, 200), (13500, 1)]:
            self.assert_near(self.gain_db(cutoff=cents, q=centibels),
                             lowpass_db(TONE_HZ, cents, centibels))
        self.assert_near(lowpass_db(TONE_HZ, 9690), -3.01, 0.02)
        self.assert_near(self.level_db(looped(cutoff=9000, q=200)), -10)

    def test_an_open_filter_is_bypassed(self):
        zone = {"cutoff": 14000, "env_to_cutoff": 500, "sample": Sample([9, -9] * 50)}
        self.assertEqual(self.points(zone)[:100], [9, -9] * 50)

    def test_the_cutoff_is_clamped_after_its_modulation(self):
        self.assert_near(self.gain_db(cutoff=15000, env_to_cutoff=-6000), lowpass_db(TONE_HZ, 9000))
        self.assert_near(self.gain_db(0.4, cutoff=0), lowpass_db(TONE_HZ, 1500), 0.1)
        self.assert_near(self.gain_db(cutoff=20000, q=30), lowpass_db(TONE_HZ, 13494, 30))

    def test_the_envelope_the_lfo_and_the_score_move_it(self):
        self.assert_near(self.gain_db(0.251, cutoff=7000, env_to_cutoff=2400, env_decay=HALF,
                                      env_sustain=1000), lowpass_db(TONE_HZ, 8200), 0.1)
        self.assert_near(self.gain_db(cutoff=8000, lfo_to_cutoff=1200, lfo_rate=-3600),
                         lowpass_db(TONE_HZ, 8000 + 1200 * triangle(0.1, 0, hz_of(-3600))), 0.1)
        self.assert_near(self.gain_db(music="cutoff -48st a4"), lowpass_db(TONE_HZ, 8700))

    def test_a_fast_sweep_does_not_click(self):
        x = self.play(looped(TONE, cutoff=6000, env_to_cutoff=7000, env_delay=-4800))
        steepest = 2 * math.pi * TONE_HZ / RATE
        self.assertLess(max(abs(b - a) for a, b in zip(x, x[1:])), 1.5 * steepest)

    def test_it_comes_before_the_amplifier(self):
        x = self.play(looped(cutoff=3000), "a4:300ms r:100ms")
        self.assert_near(db(at(x, 0.31)), -96 * 0.01 * 64, 0.1)


class Loops(FontTest):
    def check(self, wanted, loop=(100, 200), says="", **generators):
        got = self.points({**generators, "sample": Sample(COUNTING, loop)}, "a4:1500frames", says)
        self.assertEqual(got, (wanted + [0] * 1500)[:1500])

    def test_modes_and_offsets(self):
        self.check(COUNTING)
        self.check(COUNTING, modes=2)
        self.check(COUNTING[:200] + COUNTING[100:200] * 20, modes=1)
        self.check(COUNTING[10:980], start=10, end=-20)
        self.check(COUNTING[2:999], start=-32766, start_coarse=1, end=32767, end_coarse=-1)
        self.check(COUNTING[:199] + COUNTING[102:199] * 20, modes=1, loop_start=-32766,
                   loop_start_coarse=1, loop_end=32767, loop_end_coarse=-1)

    def test_mode_3_plays_the_rest_after_the_release(self):
        zone = {"modes": 3, "release": 8000, "sample": Sample(COUNTING, (100, 200))}
        x = [value * 16384 for value in self.play(zone, "a4:1550frames")]
        self.assert_near(x[100:2400], COUNTING[100:200] * 15 + COUNTING[200:], 3)
        self.assertFalse(any(x[2400:]))

    def test_a_loop_is_judged_after_its_offsets_and_only_if_it_is_used(self):
        self.check(COUNTING, (900, 5000))
        self.check(COUNTING + COUNTING[900:] * 5, (900, 5000), modes=1, loop_end=-4000)

    def test_each_repair_says_what_it_did(self):
        self.check(COUNTING[:200] + COUNTING[100:200] * 20, (200, 100), modes=1,
                   says="the sample 'wave' of 'f.sf2' has its loop points reversed")
        self.check(COUNTING + COUNTING[900:] * 5, (900, 5000), "cut to fit", modes=1)
        self.check(COUNTING[:200] * 8, says="cut to fit", modes=1, loop_start=-500)
        self.check(COUNTING, (100, 101), "has an empty loop, so it plays once", modes=1)
        self.check(COUNTING, says="points outside it, which is ignored", start=-5, end=5)
        self.check([], says="leave nothing of it, so it is silent", start=600, end=-400)

    def test_the_taps_wrap_round_a_loop_of_five_points(self):
        sample = Sample(sine(RATE / 5, 5, peak=32000) + [30000] * 50, (0, 5))
        for note, steps in [("e4", -5), ("c5", 3)]:
            level, rest = fit_sine(self.play(looped(sample), note), RATE / 5 * 2**(steps / 12), 0.1)
            self.assert_near(level, 32000 / 16384, 1e-3)
            self.assertLess(db(rest / level), -90)

    def test_a_long_sample_is_read_as_far_as_any_pitch_takes_it(self):
        sample = Sample(sine(441, 100) * 2000)
        for generators, music in [({}, "a7"), ({}, "a4->a7"), ({"env_to_pitch": 3600}, "a4"),
                                  ({"modes": 3}, "sweep 36st 100s a4")]:
            sample.loop = (0, 100 * len(generators))
            x = self.play({**generators, "sample": sample}, music + ":200ms")
            self.assert_near(max(x[8500:8800]), 1, 0.02)

    def test_an_exclusive_class_ends_earlier_notes_of_its_voice_with_a_fade(self):
        data = simple_font(looped(keys=(0, 69), exclusive=1, release=8000),
                           looped(keys=(69, 69), exclusive=1, release=8000),
                           looped(keys=(70, 70), exclusive=2, release=8000))
        for music, wanted in [("a4:100ms a4:1s", 2), ("a4:100ms c4:1s", 1), ("a4:100ms bb4:1s", 3),
                              ("voice x { a4:1s } voice y { r:100ms c4:1s }", 3)]:
            x = self.play(data, "release 50ms gate 200% " + music)
            self.assert_near([at(x, 0.09), at(x, 0.11)], [2, wanted], 1e-3)
            self.assertLess(max(a - b for a, b in zip(x[4000:5000], x[4001:])), 0.02)


class QuietLoops(FontTest):
    """The loop is 24.08 dB below the start, which is a quarter of the envelope's whole fall."""
    SAMPLE = Sample([16384] * 100 + [1024] * 341, (141, 441))
    REST = 1 - 20 * math.log10(16) / 96

    def seconds(self, music="a4:200ms", sample=SAMPLE, **generators):
        return len(self.play(looped(sample, **generators), music)) / RATE

    def test_a_note_ends_96_db_below_its_start(self):
        x = self.play(looped(self.SAMPLE, release=0), "a4:200ms")
        self.assert_near(len(x) / RATE, 0.2 + self.REST, 1e-4)
        self.assert_near(db(x[-1] / x[90]), -96, 0.05)

    def test_the_decay_counts_towards_the_fall(self):
        self.assert_near(self.seconds(decay=0, sustain=960, release=0), self.REST + 0.002, 1e-3)
        x = self.play(looped(self.SAMPLE, decay=0, sustain=900), "a4:2s")
        last = max(i for i, value in enumerate(x) if value)
        self.assert_near(last / RATE, self.REST + 0.002, 1e-3)

    def test_what_could_still_be_heard_is_kept(self):
        whole = [self.seconds("drive 20db a4:200ms", release=0),
                 self.seconds(release=0, lfo_to_volume=250),
                 self.seconds(release=0, loop_start=-60),
                 self.seconds(release=0, sample=Sample([16384] * 100 + [8192] * 341, (141, 441))),
                 self.seconds(release=0, sample=Sample([16384] * 60000 + [1] * 99, (60000, 60099))),
                 self.seconds("release 1s a4:200ms")]
        self.assert_near(whole, [1.2] * 6, 1e-4)


class Sharing(FontTest):
    def test_a_note_that_repeats_has_the_samples_of_one_alone(self):
        """The font has a filter that follows the gate, a loop until the release, and LFOs."""
        notes = [f"{pitch}:{ms}ms r:{700 - ms}ms " for pitch in ("c3", "e5") for ms in (100, 300)]
        alone = [value for note in notes for value in self.play(varied_font(), note)]
        self.assertEqual(self.play(varied_font(), f"repeat 16 {{ {''.join(notes)} }}"), alone * 16)


class Resampling(FontTest):
    """16-bit points are resampled in fixed point, and 24-bit ones in floats."""

    def play_sine(self, hz, music, is_deep):
        zone = looped(Sample(sine(hz, 441, peak=32767), (0, 441)))
        return self.play(simple_font(zone, has_low_bytes=is_deep, version=(2, 4)), music)

    def assert_removed(self, hz, music, first, end):
        """In power for 16 bits, whose rounding is a noise, and else at its peak."""
        x = self.play_sine(hz, music, False)[first:end]
        self.assertLess(db(math.sqrt(2 * sum(y * y for y in x) / len(x)) / 2), -90, (hz, music))
        x = self.play_sine(hz, music, True)[first:end]
        self.assertLess(db(max(map(abs, x)) / 2), -90, (hz, music))

    def test_all_that_is_spurious_is_below_minus_90_db(self):
        notes = [("a#4", 1), ("e5", 7), ("a3", -12), ("a4+3ct", 0.03), ("d1", -43), ("a5", 12)]
        cases = itertools.product((False, True), (1000, 5000, 10000), notes)
        for is_deep, hz, (note, steps) in cases:
            if hz * 2**(steps / 12) < 16000:
                level, rest = fit_sine(self.play_sine(hz, note, is_deep), hz * 2**(steps / 12), 0.1)
                self.assert_near(db(level / 2), 0, 0.5)
                self.assertLess(db(rest / level), -95 if is_deep else -90, (hz, note))

    def test_what_passes_half_the_rate_is_removed(self):
        for hz, note in [(15000, "a5"), (21000, "a#4"), (11100, "a5"), (3000, "a7"), (1000, "e9")]:
            self.assert_removed(hz, note, 2000, 6000)

    def test_a_glide_does_not_fold_back(self):
        self.assert_removed(15000, "a4->a6:1s", round(0.3 * RATE), RATE)

    def test_a_moving_pitch_does_not_click_where_the_filter_changes(self):
        """A tone near the edge of the passband leaves nothing below 2 kHz."""
        taps = [math.comb(60, i) / 2**60 for i in range(61)]
        for hz, music in [(17000, "vibrato 50ct 6hz a4:1s"), (10000, "d5->a5:500ms"),
                          (10000, "a5->d5:500ms"), (16000, "vibrato 2st 3hz b4:1s")]:
            x = self.play_sine(hz, music, True)[2000:21000]
            low = [sum(map(operator.mul, taps, x[i:i + 61])) for i in range(0, len(x) - 61, 4)]
            self.assertLess(db(max(map(abs, low)) / 2), -90, music)

    def test_fixed_point_does_not_overflow_on_the_worst_points(self):
        """Full scale, with the signs of the taps, at every length of filter."""
        points = [32767, -32768] * 40 + [-32768, 32767] * 40 + [-32768] * 80
        zone = looped(Sample(points, (0, len(points))))
        shallow, deep = simple_font(zone), simple_font(zone, has_low_bytes=True, version=(2, 4))
        for note in ("g2", "g4", "a#4", "e5", "b6", "c9"):
            self.assert_near(self.play(shallow, note), self.play(deep, note), 5e-4)

    def test_other_rates_are_as_clean(self):
        for rate in (22050, 48000, 192000):
            self.write("s.wav", wav(sine(5000, rate // 5, rate, 0.5), rate=rate))
            level, rest = fit_sine(self.sound('sample "s.wav" c4'), 5000, 0.1)
            self.assert_near(level, 0.5, 1e-4)
            self.assertLess(db(rest / level), -90, rate)
