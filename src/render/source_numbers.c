#include "render/source_numbers.h"

#include "base/interner.h"

enum {
    MAX_KEY_POINTS = 32,
    RECENT_STYLES = 509
};

/* Only the points that are used count towards its size. It has no padding. */
typedef struct ToneKey {
    uint32_t source, pitch_count;
    Frame gate;
    CurvePoint points[MAX_KEY_POINTS];
} ToneKey;

typedef struct RecentStyle {
    const ToneStyle *style;
    SourceNumber number;
} RecentStyle;

static SourceNumber number_of(Interner *keys, const Score *score, const Tone *tone,
                              const SoundParts *parts) {
    Curve pitch = tone->style->pitch, cutoff = tone->style->cutoff;
    size_t points = (size_t)pitch.count + cutoff.count;
    if (!parts->common || points > MAX_KEY_POINTS ||
        sound_cost(parts->common) <= CACHE_READING_COST) {
        return 0;
    }
    ToneKey key;
    key.source = parts->common_id;
    key.pitch_count = pitch.count;
    key.gate = parts->follows_gate ? tone->gate_frame - tone->start_frame : 0;
    for (size_t i = 0; i < points; i++) {
        key.points[i] =
            score->points[i < pitch.count ? pitch.first + i : cutoff.first + i - pitch.count];
    }
    size_t size = offsetof(ToneKey, points) + points * sizeof(CurvePoint);
    uint32_t index = keys->entries.count < UINT16_MAX ? interner_add(keys, &key, size)
                                                      : interner_find(keys, &key, size);
    return index == INTERNER_ABSENT ? 0 : (SourceNumber)(index + 1);
}

static bool will_be_played(const Schedule *schedule, const Tone *tone) {
    return schedule_selects(schedule, tone) &&
           (schedule->loop.frames ||
            (schedule_needs(schedule, tone, 0) && tone->start_frame < schedule->end_frame));
}

SourceNumbers source_numbers_find(Arena *arena, const Score *score, const Schedule *schedule,
                                  const SoundParts *parts) {
    SourceNumber *numbers = ARENA_ARRAY(arena, SourceNumber, score->tone_count);
    Interner keys = {.arena = arena_new_child(arena)};
    RecentStyle *recent = ARENA_ARRAY(keys.arena, RecentStyle, RECENT_STYLES);
    for (size_t id = 0; schedule->shares_sources && id < score->tone_count; id++) {
        const Tone *tone = &score->tones[id];
        const SoundParts *own = &parts[tone->style->sound];
        RecentStyle *known = &recent[(uintptr_t)tone->style % RECENT_STYLES];
        if (will_be_played(schedule, tone)) {
            if (known->style != tone->style || own->follows_gate) {
                *known = (RecentStyle){tone->style, number_of(&keys, score, tone, own)};
            }
            numbers[id] = known->number;
        }
    }
    SourceNumbers result = {numbers, keys.entries.count + 1};
    arena_free(keys.arena);
    return result;
}
