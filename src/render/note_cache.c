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
    SourceNumber source;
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
            VECTOR_PUSH(arena, &candidates, (NoteCandidate){id, sources[id], frames, 0});
        } else if (index < candidates.count) {
            candidates.items[index].saving +=
                ENVELOPE_COST + (own->filters_after ? FILTER_COST : 0);
        }
        numbers[id] = (uint16_t)(index + 1);
    }
    return candidates;
}

/* With the silence after it, in whole vectors. */
static size_t room_for(Frame frames) {
    return (size_t)(frames / MAX_LANES + 2) * MAX_LANES;
}

static bool is_worth(const NoteCandidate *candidate, double least_saving) {
    return candidate->saving * (double)candidate->frames >
           least_saving * (double)room_for(candidate->frames);
}

static size_t total_room(const NoteCandidates *candidates, double least_saving) {
    size_t total = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        total += is_worth(&candidates->items[i], least_saving)
                     ? room_for(candidates->items[i].frames)
                     : 0;
    }
    return total;
}

static CachedNote *note_new(Arena *arena, const Score *score, const SoundParts *parts,
                            const NoteCandidate *candidate) {
    const Tone *tone = &score->tones[candidate->first];
    const SoundParts *own = &parts[tone->style->sound];
    CachedNote *note = ARENA_ALIGNED(arena, CachedNote, 1);
    note->tone = tone;
    note->frames = candidate->frames;
    note->amplifier.stages = envelope_stages(score, tone);
    note->envelope_gain = note->amplifier.stages.gain;
    /* A source that follows the gate may look a block ahead. */
    Frame ahead = own->follows_gate || own->filters_after ? BLOCK_FRAMES : 0;
    note->longer_frames = frame_min(note->amplifier.stages.held_end - ahead, note->frames - 1);
    WaveNeeds needs = {0};
    wave_add_needs(&needs, &score->sounds[tone->style->sound].wave);
    source_reader_allocate(arena, &note->amplifier.reader, needs.oscillators);
    return note;
}

/* Notes that differ only in length all start like the one that is held longest. */
static void link_to_longest(Arena *arena, const SoundParts *parts, const NoteCandidates *candidates,
                            CachedNote *const *notes) {
    Interner families = {.arena = arena};
    uint32_t *family = ARENA_ARRAY(arena, uint32_t, candidates->count);
    CachedNote **longest = ARENA_ARRAY(arena, CachedNote *, candidates->count);
    for (size_t i = 0; i < candidates->count; i++) {
        if (notes[i]) {
            NoteKey key = {candidates->items[i].source,
                           parts[notes[i]->tone->style->sound].whole_id,
                           notes[i]->amplifier.stages.fade_frames, 0};
            CachedNote **best = &longest[family[i] = interner_add(&families, &key, sizeof key)];
            *best = *best && (*best)->longer_frames >= notes[i]->longer_frames ? *best : notes[i];
        }
    }
    for (size_t i = 0; i < candidates->count; i++) {
        if (notes[i] && notes[i] != longest[family[i]]) {
            notes[i]->longer = longest[family[i]];
            notes[i]->filled_frames = notes[i]->first_frame =
                frame_max(notes[i]->longer_frames - BLOCK_FRAMES, 0);
        }
    }
}

static void allocate_samples(Arena *arena, CachedNote *const *notes, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += notes[i] ? room_for(notes[i]->frames - notes[i]->first_frame) : 0;
    }
    float *samples = ARENA_ALIGNED(arena, float, BLOCK_FRAMES + total) + BLOCK_FRAMES;
    for (size_t i = 0; i < count; i++) {
        if (notes[i]) {
            notes[i]->samples = samples;
            samples += room_for(notes[i]->frames - notes[i]->first_frame);
        }
    }
}

NoteCache *note_cache_new(Arena *arena, const Score *score, const SoundParts *parts,
                          SourceNumbers numbers) {
    Arena *scratch = arena_new_child(arena);
    NoteCache *cache = ARENA_NEW(arena, NoteCache);
    cache->numbers = ARENA_ARRAY(arena, uint16_t, score->tone_count);
    NoteCandidates candidates =
        find_candidates(scratch, score, parts, numbers.by_tone, cache->numbers);
    /* Often it only takes the room that its source would have had. */
    double least_saving = 0.4 * CACHE_FILLING_COST;
    while (total_room(&candidates, least_saving) > NOTE_CACHE_MAX_BYTES / sizeof(float)) {
        least_saving *= 1.1;
    }
    cache->notes = ARENA_ARRAY(arena, CachedNote *, candidates.count + 1);
    for (size_t i = 0; i < candidates.count; i++) {
        if (is_worth(&candidates.items[i], least_saving)) {
            cache->notes[i + 1] = note_new(arena, score, parts, &candidates.items[i]);
        }
    }
    link_to_longest(scratch, parts, &candidates, cache->notes + 1);
    allocate_samples(arena, cache->notes + 1, candidates.count);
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
CachedSpan cached_note_read(CachedNote *note, const ToneScratch *scratch, Ages ages) {
    bool reads_longer = note->longer && ages.end <= note->longer_frames;
    Frame limit = reads_longer ? note->longer_frames : note->frames;
    note = reads_longer ? note->longer : note;
    if (!note->amplifier.tone) {
        amplifier_start(&note->amplifier, scratch, note->tone);
    }
    note->amplifier.reader.latest = scratch->spare_source;
    while (note->filled_frames < ages.end) {
        Frame rest_of_block = TONE_BLOCK_FRAMES - note->filled_frames % TONE_BLOCK_FRAMES;
        size_t count = (size_t)frame_min(note->frames - note->filled_frames, rest_of_block);
        memcpy(
            note->samples + (note->filled_frames - note->first_frame),
            amplifier_read(&note->amplifier, scratch, note->filled_frames, count, scratch->spare),
            count * sizeof(float));
        note->filled_frames += (Frame)count;
    }
    return (CachedSpan){note->samples, {note->first_frame, frame_min(note->filled_frames, limit)}};
}
