"""Which zones a note plays, and what their generators and modulators come to."""
import math

from font_support import CONSTANT, TONE, FontTest, at, db, looped
from sf2 import (BEND, BEND_RANGE, BIPOLAR, CC, CONCAVE, CONVEX, FALLING, KEY, LINK, SWITCH,
                 TO_MODULATOR, VELOCITY, Sample, font, modulator, preset, simple_font, sine)

VELOCITY_TO_LEVEL = VELOCITY | FALLING | CONCAVE


def concave(x):
    return min(-40 / 96 * math.log10(1 - x), 1) if x < 1 else 1


def two_levels(outer, inner, outer_global=None, inner_global=None):
    instrument = [zone for zone in (inner_global, inner) if zone]
    return font(preset(*[zone for zone in (outer_global, {**outer, "instrument": instrument})
                         if zone]))


class Zones(FontTest):
    def test_local_replaces_global_and_the_preset_adds(self):
        for outer_global, outer, inner_global, inner, wanted in [
                ({}, {}, {"fine": 10}, {}, 10), ({}, {}, {"fine": 10}, {"fine": 20}, 20),
                ({"fine": 3}, {}, {"fine": 10}, {}, 13),
                ({"fine": 3}, {"fine": 5}, {"fine": 10}, {"fine": 0}, 5),
                ({}, {}, {}, {"fine": 10, "fine_": 30}, 30)]:
            data = two_levels(outer, looped(TONE, **inner), outer_global, inner_global)
            self.assert_near(self.cents(data), wanted)

    def test_only_a_first_zone_is_global_and_the_sample_ends_a_zone(self):
        self.assert_near(self.cents(simple_font(looped(TONE), {"fine": 50})), 0)
        self.assert_near(self.cents(simple_font({"fine": 7}, {"fine": 50}, looped(TONE))), 7)
        self.assert_near(self.cents({**looped(TONE), "fine": 50}), 0)

    def test_only_the_sum_is_clamped(self):
        data = two_levels({"coarse": -199}, looped(TONE, coarse=200))
        self.assert_near(self.cents(data), 100)

    def test_a_preset_cannot_set_what_belongs_to_an_instrument(self):
        inner, music = looped(TONE, release=0), "a4:50ms a4"
        plain = self.play(two_levels({}, inner), music)
        for name in ("start", "end", "loop_start", "loop_end", "start_coarse", "end_coarse",
                     "loop_start_coarse", "loop_end_coarse", "key", "velocity", "modes",
                     "exclusive", "root"):
            self.assertTrue(self.play(two_levels({name: 5}, inner), music) == plain, name)

    def test_ranges_intersect_and_every_match_sounds(self):
        zones = [looped(keys=(0, 69)), looped(keys=(69, 127)), looped(velocities=(0, 100))]
        data = two_levels({"keys": (68, 70)}, looped())
        self.assertFalse(any(self.play(data, "g4", says="'Test' has no sample for key 67")))
        flat = {"modulators": [modulator(VELOCITY_TO_LEVEL, "attenuation", 0)]}
        for music, count in [("g#4", 1), ("a4", 2), ("bb4", 1),
                             ("velocity 101 volume -6.5db a4", 2),
                             ("velocity 100 volume -6.75db a4", 3)]:
            self.assert_near(self.level_db(simple_font(flat, *zones), music), db(count))

    def test_ranges_and_loop_mode_come_from_the_global_zone(self):
        data = simple_font({"keys": (69, 69), "modes": 1}, {"sample": CONSTANT})
        self.assert_near(self.level_db(data), 0)
        self.play(data, "c4", says="no sample for key 60")
        self.play(two_levels({}, looped(), {"velocities": (0, 9)}), says="no sample for key 69")

    def test_pitch(self):
        def tone(**header):
            return Sample(sine(2205, 200), (40, 140), **header)

        for zone, music, wanted in [
                (looped(TONE), "e5", 700), (looped(TONE, scale=50), "a3", -600),
                (looped(TONE, scale=0), "c2", 0), (looped(TONE, root=70), "a4", -100),
                (looped(TONE, coarse=-2, fine=130), "a4", -70), (looped(TONE, key=71), "c3", 200),
                (looped(tone(correction=-23)), "a4", -23), (looped(tone(root=255)), "c#4", 100),
                (looped(tone(rate=22050)), "a4", -1200)]:
            self.assert_near(self.cents(zone, music), wanted)

    def test_attenuation_counts_for_four_tenths_and_never_boosts(self):
        self.assert_near(self.level_db(two_levels({"attenuation": 50}, looped(attenuation=200))),
                         -10)
        self.assert_near(self.level_db(two_levels({"attenuation": -50}, looped(attenuation=200))),
                         -6)
        self.assert_near(self.level_db(two_levels({"attenuation": -500}, looped())), 0)
        self.assert_near(self.level_db(looped(attenuation=9000)), -144)
        self.assert_near(self.level_db(looped(modulators=[modulator(0, "attenuation", 100)])), -10)

    def test_pan_is_sine_and_cosine_and_clamped_after_the_sum(self):
        for outer, inner, score, wanted in [(0, 0, 0, 0), (0, -500, 0, -1), (100, 150, 0, 0.5),
                                            (-700, 900, 0, 0.4), (400, 400, 0, 1),
                                            (0, 250, -0.75, -0.25)]:
            left, right = self.play(two_levels({"pan": outer}, looped(pan=inner)),
                                    f"pan {score} a4", channels=2)
            angle = (1 + wanted) * math.pi / 4
            self.assert_near([at(left, 0.1), at(right, 0.1)], [math.cos(angle), math.sin(angle)],
                             1e-5)

    def test_a_stereo_pair_is_two_voices_placed_by_pan_alone(self):
        left, right = (Sample([value] * 200, (50, 150), kind=kind)
                       for value, kind in [(16384, 4), (8192, 2)])
        sides = self.play(simple_font(looped(left, pan=500), looped(right, pan=-500)), channels=2)
        self.assert_near([at(side, 0.1) for side in sides], [0.5, 1], 1e-5)


class Modulators(FontTest):
    def output(self, *modulators, velocity=100):
        """Of modulators to `fine`, on key 69."""
        return self.cents(looped(TONE, modulators=list(modulators)),
                          f"velocity {velocity} volume p a4")

    def test_curves_directions_and_polarities(self):
        for curve, shape in [(0, lambda x: x), (CONCAVE, concave),
                             (CONVEX, lambda x: 1 - concave(1 - x))]:
            for bits, wanted in [(0, shape(100 / 127)), (FALLING, shape(27 / 127)),
                                 (BIPOLAR, shape(36 / 64)), (BIPOLAR | FALLING, -shape(36 / 64))]:
                self.assert_near(self.output(modulator(VELOCITY | curve | bits, "fine", 500)),
                                 500 * wanted)
        for bits, velocity, wanted in [(0, 63, 0), (0, 64, 500), (FALLING, 63, 500),
                                       (BIPOLAR, 63, -500), (BIPOLAR | FALLING, 64, -500)]:
            self.assert_near(self.output(modulator(VELOCITY | SWITCH | bits, "fine", 500),
                                         velocity=velocity), wanted)

    def test_amount_source_and_transform(self):
        self.assert_near(self.output(modulator(VELOCITY, "fine", 500, KEY)),
                         500 * 100 / 127 * 69 / 127)
        self.assert_near(self.output(modulator(0, "fine", -300)), -300)
        self.assert_near(self.output(modulator(0, "fine", -300, 0, 2)), 300)

    def test_controllers_are_at_rest(self):
        for source, wanted in [(CC | 1, 0), (CC | 2 | FALLING, 1), (CC | 7, 1), (CC | 11, 1),
                               (CC | 10 | BIPOLAR, 0), (CC | 74 | BIPOLAR, 0), (CC | 91, 0),
                               (13, 0), (BEND | BIPOLAR, 0), (BEND_RANGE, 2 / 127)]:
            self.assert_near(self.output(modulator(source, "fine", 500)), 500 * wanted)

    def test_an_unknown_source_or_destination_is_ignored(self):
        for source in (5 | FALLING, CC | 6 | FALLING, CC | 120 | FALLING, VELOCITY | 0x1000):
            self.assert_near(self.output(modulator(source, "fine", 500),
                                         modulator(0, "fine", 500, source),
                                         modulator(0, 200, 500)), 0)

    def test_twins_replace_within_a_level_and_add_across_levels(self):
        def zone(amount, source=CC | 7, transform=0):
            return {"modulators": [modulator(source, "fine", amount, 0, transform)]}

        for outer_global, outer, inner_global, inner, wanted in [
                ({}, {}, zone(10), zone(20, transform=2), 20), ({}, {}, zone(10), zone(0), 0),
                ({}, {}, zone(10), zone(20, CC | 7 | CONCAVE), 30),
                (zone(3), zone(5), zone(10), {}, 15), (zone(3), {}, {}, zone(20), 23)]:
            data = two_levels(outer, looped(TONE, **inner), outer_global, inner_global)
            self.assert_near(self.cents(data), wanted)
        self.assert_near(self.output(modulator(0, "fine", 10), modulator(0, "fine", 40)), 40)

    def test_links_feed_one_modulator_into_another(self):
        self.assert_near(self.output(modulator(VELOCITY, TO_MODULATOR | 2, 2),
                                     modulator(0, TO_MODULATOR | 2, 1),
                                     modulator(LINK, TO_MODULATOR | 3, 10),
                                     modulator(LINK, "fine", 10)), 100 * (200 / 127 + 1))
        circle = [modulator(LINK, TO_MODULATOR | 1, 9), modulator(LINK, TO_MODULATOR | 0, 9),
                  modulator(0, TO_MODULATOR | 40, 9), modulator(LINK, "fine", 9)]
        self.assert_near(self.output(*circle), 0)

    def test_velocity_squares_the_level_unless_the_font_says_otherwise(self):
        music, squared = "velocity 63 volume -16db a4", 2 * db(63 / 127)
        self.assert_near(self.level_db(looped(), music), squared)
        half = {"modulators": [modulator(VELOCITY_TO_LEVEL, "attenuation", 480)]}
        self.assert_near(self.level_db(looped(**half), music), squared / 2)
        self.assert_near(self.level_db(two_levels(half, looped()), music), squared * 1.5)
        self.assert_near(self.level_db(looped(velocity=63)), squared)

    def test_velocity_leaves_the_cutoff_alone(self):
        loud, soft = (self.play(looped(TONE, cutoff=8000), f"velocity {velocity} a4")[4000:4020]
                      for velocity in (127, 31))
        self.assert_near([value * (31 / 127)**2 * 10**(24 / 20) for value in loud], soft, 1e-5)
