#include "sampler/regions.h"

#include <math.h>

#include "base/portable_math.h"

enum {
    SOURCE_NONE = 0,
    SOURCE_VELOCITY = 2,
    SOURCE_KEY = 3,
    SOURCE_KEY_PRESSURE = 10,
    SOURCE_PRESSURE = 13,
    SOURCE_BEND = 14,
    SOURCE_BEND_RANGE = 16,
    SOURCE_LINK = 127,
    SOURCE_IS_CONTROLLER = 0x80,
    SOURCE_FALLS = 0x100,
    SOURCE_IS_BIPOLAR = 0x200,
    SOURCE_CURVE_SHIFT = 10,
    DESTINATION_IS_LINK = 0x8000,
    TRANSFORM_ABSOLUTE = 2,
    SHORTEST_TIMECENTS = -12000
};

typedef enum ModulatorCurve {
    CURVE_LINEAR,
    CURVE_CONCAVE,
    CURVE_CONVEX,
    CURVE_SWITCH
} ModulatorCurve;

/* The other default modulators give 0 while the controllers rest. That from velocity to cutoff is
 * left out, as in other players, since the versions of the format disagree on it. */
static const Modulator VELOCITY_TO_LEVEL = {0x0502, GEN_ATTENUATION, 960, 0, 0};
static const Zone DEFAULT_ZONE = {.amounts = {[GEN_CUTOFF] = 13500,
                                              [GEN_LFO_DELAY] = SHORTEST_TIMECENTS,
                                              [GEN_VIBRATO_DELAY] = SHORTEST_TIMECENTS,
                                              [GEN_KEY_RANGE] = 0x7F00,
                                              [GEN_VELOCITY_RANGE] = 0x7F00,
                                              [GEN_KEY] = -1,
                                              [GEN_VELOCITY] = -1,
                                              [GEN_SCALE_TUNING] = 100,
                                              [GEN_ROOT_KEY] = -1},
                                  .modulators = &VELOCITY_TO_LEVEL,
                                  .modulator_count = 1};
static const Zone EMPTY_ZONE = {
    .amounts = {[GEN_KEY_RANGE] = 0x7F00, [GEN_VELOCITY_RANGE] = 0x7F00}};

/* The hardware that fonts were made on attenuates by this share of what the generator says. */
static const double ATTENUATION_SCALE = 0.4;

/* A zone, the global one and the defaults, of which the first that has a value gives it. */
typedef struct ZoneStack {
    const Zone *zones[3];
} ZoneStack;

/* ---- Modulators ---- */

static double concave(double x) {
    return x < 1 ? fmin(portable_db_from_level(1 - x) / -48, 1) : 1;
}

static double bend_curve(ModulatorCurve curve, double x) {
    return curve == CURVE_CONCAVE ? concave(x) : curve == CURVE_CONVEX ? 1 - concave(1 - x) : x;
}

/* From 0 to 127. Volume and expression are full, and pan, balance and the tone controls centred. */
static double source_position(uint16_t source, Strike strike) {
    unsigned index = source & 0x7F;
    if (source & SOURCE_IS_CONTROLLER) {
        bool is_centred = index == 8 || index == 10 || (index >= 70 && index <= 79);
        return index == 7 || index == 11 ? 127 : is_centred ? 64 : 0;
    }
    return index == SOURCE_VELOCITY     ? strike.velocity
           : index == SOURCE_KEY        ? strike.key
           : index == SOURCE_BEND       ? 64
           : index == SOURCE_BEND_RANGE ? 2
                                        : 0;
}

/* Bank select, data entry, the parameter numbers and the channel modes are not controllers. */
static bool is_known_source(uint16_t source) {
    unsigned index = source & 0x7F;
    if (source & SOURCE_IS_CONTROLLER) {
        return index != 0 && index != 6 && index != 32 && index != 38 &&
               (index < 98 || index > 101) && index < 120;
    }
    return index == SOURCE_NONE || index == SOURCE_VELOCITY || index == SOURCE_KEY ||
           index == SOURCE_KEY_PRESSURE || index == SOURCE_PRESSURE || index == SOURCE_BEND ||
           index == SOURCE_BEND_RANGE;
}

/* An unknown source gives 0, so that its modulator is ignored. */
static double source_value(uint16_t source, Strike strike) {
    ModulatorCurve curve = (ModulatorCurve)(source >> SOURCE_CURVE_SHIFT);
    if (curve > CURVE_SWITCH || !is_known_source(source)) {
        return 0;
    }
    if ((source & 0xFF) == SOURCE_NONE) {
        return 1;
    }
    double position = source_position(source, strike);
    if (curve == CURVE_SWITCH) {
        bool is_on = (position >= 64) != ((source & SOURCE_FALLS) != 0);
        return is_on ? 1 : source & SOURCE_IS_BIPOLAR ? -1 : 0;
    }
    if (!(source & SOURCE_IS_BIPOLAR)) {
        return bend_curve(curve, (source & SOURCE_FALLS ? 127 - position : position) / 127);
    }
    double x = (source & SOURCE_FALLS ? 64 - position : position - 64) / 64;
    return copysign(bend_curve(curve, fabs(x)), x);
}

/* A linked source is the sum of the zone's modulators that name this one. Each names only one, so
 * those that lead to a generator form a tree. */
static double modulator_output(const Zone *zone, size_t index, Strike strike) {
    const Modulator *modulator = &zone->modulators[index];
    bool is_linked = (modulator->source & 0xFF) == SOURCE_LINK;
    double input = is_linked ? 0 : source_value(modulator->source, strike);
    for (size_t i = 0; is_linked && i < zone->modulator_count; i++) {
        if (zone->modulators[i].destination == (DESTINATION_IS_LINK | index)) {
            input += modulator_output(zone, i, strike);
        }
    }
    double output = modulator->amount * input * source_value(modulator->amount_source, strike);
    return fmax(fmin(modulator->transform == TRANSFORM_ABSOLUTE ? fabs(output) : output, 1e6),
                -1e6);
}

/* By its twin later in the same zone, or in a zone that takes precedence. */
static bool is_replaced(ZoneStack stack, size_t level, size_t index) {
    const Modulator *own = &stack.zones[level]->modulators[index];
    for (size_t above = 0; above <= level; above++) {
        const Zone *zone = stack.zones[above];
        for (size_t i = above == level ? index + 1 : 0; i < zone->modulator_count; i++) {
            const Modulator *other = &zone->modulators[i];
            if (other->source == own->source && other->destination == own->destination &&
                other->amount_source == own->amount_source) {
                return true;
            }
        }
    }
    return false;
}

static void add_modulators(ZoneStack stack, Strike strike, double *values) {
    for (size_t level = 0; level < 3; level++) {
        const Zone *zone = stack.zones[level];
        for (size_t i = 0; i < zone->modulator_count; i++) {
            uint16_t destination = zone->modulators[i].destination;
            if (destination < GEN_COUNT && !is_replaced(stack, level, i)) {
                values[destination] += modulator_output(zone, i, strike);
            }
        }
    }
}

/* ---- Generators ---- */

static bool is_envelope_time(Generator generator) {
    int stage = ((int)generator - GEN_MODULATION_ENVELOPE) % 8;
    return generator >= GEN_MODULATION_ENVELOPE && generator < GEN_INSTRUMENT &&
           stage <= STAGE_RELEASE && stage != STAGE_SUSTAIN;
}

static int16_t amount_of(ZoneStack stack, Generator generator) {
    for (size_t level = 0; level < 2; level++) {
        if (zone_has(stack.zones[level], generator)) {
            return stack.zones[level]->amounts[generator];
        }
    }
    if (stack.zones[2] == &DEFAULT_ZONE && is_envelope_time(generator)) {
        return SHORTEST_TIMECENTS;
    }
    return stack.zones[2]->amounts[generator];
}

static bool is_in_range(int16_t range, uint8_t value) {
    return value >= ((uint16_t)range & 0xFF) && value <= (uint16_t)range >> 8;
}

static bool matches(ZoneStack stack, Strike strike) {
    return is_in_range(amount_of(stack, GEN_KEY_RANGE), strike.key) &&
           is_in_range(amount_of(stack, GEN_VELOCITY_RANGE), strike.velocity);
}

static bool is_for_instruments_only(Generator generator) {
    return generator <= GEN_START_COARSE_OFFSET || generator == GEN_END_COARSE_OFFSET ||
           (generator >= GEN_LOOP_START_COARSE_OFFSET && generator <= GEN_VELOCITY) ||
           generator == GEN_LOOP_END_COARSE_OFFSET || generator == GEN_SAMPLE_MODES ||
           generator >= GEN_EXCLUSIVE_CLASS;
}

static uint8_t overridden(uint8_t value, double fixed) {
    return (uint8_t)(fixed >= 0 && fixed <= 127 ? fixed : value);
}

static void fill_region(ZoneStack preset, ZoneStack instrument, Strike strike, Region *region) {
    double *values = region->values;
    for (Generator generator = 0; generator < GEN_COUNT; generator++) {
        values[generator] = amount_of(instrument, generator) +
                            (is_for_instruments_only(generator) ? 0 : amount_of(preset, generator));
    }
    values[GEN_ATTENUATION] *= ATTENUATION_SCALE;
    strike = (Strike){overridden(strike.key, values[GEN_KEY]),
                      overridden(strike.velocity, values[GEN_VELOCITY])};
    region->sample = (uint16_t)amount_of(instrument, GEN_SAMPLE);
    region->key = strike.key;
    add_modulators(instrument, strike, values);
    add_modulators(preset, strike, values);
}

size_t regions_find(const SoundFont *font, const Preset *preset, Strike strike, Region *regions) {
    size_t count = 0;
    for (size_t i = 0; i < preset->zones.count; i++) {
        ZoneStack outer = {{&preset->zones.zones[i], &preset->zones.global, &EMPTY_ZONE}};
        const ZoneList *instrument = &font->instruments[(uint16_t)amount_of(outer, GEN_INSTRUMENT)];
        size_t zone_count = matches(outer, strike) ? instrument->count : 0;
        for (size_t j = 0; j < zone_count; j++) {
            ZoneStack inner = {{&instrument->zones[j], &instrument->global, &DEFAULT_ZONE}};
            if (matches(inner, strike) && ++count <= MAX_NOTE_REGIONS) {
                fill_region(outer, inner, strike, &regions[count - 1]);
            }
        }
    }
    return count;
}
