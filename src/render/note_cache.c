#include "render/note_cache.h"

#include "base/interner.h"

/* What the envelope and a filter cost, in the units of sound_cost. */
static const double ENVELOPE_COST = 0.25, FILTER_COST = 1.3;

/* It has no padding. */
typedef struct NoteKey {
    uint32_t source, sound;
    Frame gate, frames; /* the latter negative if it is choked */
} NoteKey;

typedef struct NoteCandidate {
    ToneId first;
    Frame frames;
    double saving; /* for each frame that is kept */
} NoteCandidate;

typedef VECTOR(NoteCandidate) NoteCandidates;

struct NoteCache {
    uint16_t *numbers;  /* by tone: from 1, or 0 */
    CachedNote **notes; /* by number; NULL for one that is not worth keeping */
};

static NoteCandidates find_candidates(Arena *arena, const Score *score, const SoundParts *parts,
                                      const SourceNumber *sources, uint16_t *numbers) {
    Interner keys = {.arena = arena};
    NoteCandidates candidates = {0};
    for (ToneId id = 0; id < score->tone_count; id++) {
        const Tone *tone = &score->tones[id];
        const SoundParts *own = &parts[tone->style->sound];
        if (!sources[id] || own->noise || tone->style->level.count > 1) {
            continue;
        }
        Frame frames = tone->end_frame - tone->start_frame;
        NoteKey key = {sources[id], own->whole_id, tone->gate_frame - tone->start_frame,
                       tone->style->is_choked ? -frames : frames};
        uint32_t index = candidates.count < UINT16_MAX ? interner_add(&keys, &key, sizeof key)
                                                       : interner_find(&keys, &key, sizeof key);
        if (index == candidates.count) {
            VECTOR_PUSH(arena, &candidates, (NoteCandidate){id, frames, 0});
        } else if (index != INTERNER_ABSENT) {
            candidates.items[index].saving +=
                ENVELOPE_COST + (own->filters_after ? FILTER_COST : 0);
        }
        numbers[id] = (uint16_t)(index + 1);
    }
    return candidates;
}

/* With the silence after it, in whole vectors. */
static size_t room_for(const NoteCandidate *candidate) {
    return (size_t)(candidate->frames / MAX_LANES + 2) * MAX_LANES + BLOCK_FRAMES;
}

static bool is_worth(const NoteCandidate *candidate, double least_saving) {
    return candidate->saving * (double)candidate->frames >
           least_saving * (double)room_for(candidate);
}

static size_t total_room(const NoteCandidates *candidates, double least_saving) {
    size_t total = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        total +=
            is_worth(&candidates->items[i], least_saving) ? room_for(&candidates->items[i]) : 0;
    }
    return total;
}

static CachedNote *note_new(Arena *arena, const Score *score, const NoteCandidate *candidate,
                            float *samples) {
    const Tone *tone = &score->tones[candidate->first];
    CachedNote *note = ARENA_ALIGNED(arena, CachedNote, 1);
    *note = (CachedNote){samples, candidate->frames, 0, envelope_stages(score, tone).gain,
                         .tone = tone};
    WaveNeeds needs = {0};
    wave_add_needs(&needs, &score->sounds[tone->style->sound].wave);
    source_reader_allocate(arena, &note->amplifier.reader, needs.oscillators);
    return note;
}

NoteCache *note_cache_new(Arena *arena, const Score *score, const SoundParts *parts,
                          SourceNumbers numbers) {
    Arena *scratch = arena_new_child(arena);
    NoteCache *cache = ARENA_NEW(arena, NoteCache);
    cache->numbers = ARENA_ARRAY(arena, uint16_t, score->tone_count);
    NoteCandidates candidates =
        find_candidates(scratch, score, parts, numbers.by_tone, cache->numbers);
    double least_saving = 2 * CACHE_FILLING_COST;
    size_t total;
    while ((total = total_room(&candidates, least_saving)) > NOTE_CACHE_MAX_BYTES / sizeof(float)) {
        least_saving *= 1.1;
    }
    float *samples = ARENA_ALIGNED(arena, float, BLOCK_FRAMES + total) + BLOCK_FRAMES;
    cache->notes = ARENA_ARRAY(arena, CachedNote *, candidates.count + 1);
    for (size_t i = 0; i < candidates.count; i++) {
        if (is_worth(&candidates.items[i], least_saving)) {
            cache->notes[i + 1] = note_new(arena, score, &candidates.items[i], samples);
            samples += room_for(&candidates.items[i]);
        }
    }
    for (ToneId id = 0; id < score->tone_count; id++) {
        const CachedNote *note = note_cache_find(cache, id);
        numbers.by_tone[id] = note && note->tone != &score->tones[id] ? 0 : numbers.by_tone[id];
    }
    arena_free(scratch);
    return cache;
}

CachedNote *note_cache_find(const NoteCache *cache, ToneId tone) {
    return cache->notes[cache->numbers[tone]];
}

/* It is made in the scratch space, since kernels write past the end of what they make. */
void cached_note_fill(CachedNote *note, const ToneScratch *scratch, Frame age) {
    if (note->filled_frames == 0) {
        amplifier_start(&note->amplifier, scratch, note->tone);
    }
    while (note->filled_frames < age) {
        size_t count = (size_t)frame_min(note->frames - note->filled_frames, BLOCK_FRAMES);
        memcpy(
            note->samples + note->filled_frames,
            amplifier_read(&note->amplifier, scratch, note->filled_frames, count, scratch->spare),
            count * sizeof(float));
        note->filled_frames += (Frame)count;
    }
}
