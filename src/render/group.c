#include "render/group.h"

#include "base/vector.h"

enum {
    PREFETCH_TONES = 3
};

/* A place in a group's tones. After the last it wraps to the first of the loop. */
typedef struct ToneCursor {
    size_t index;
    Frame delay_frames;
} ToneCursor;

struct Group {
    /* The first `playing` are sounding, in the order they started; the rest are free. */
    Player **players;
    size_t playing;
    Frame idle_frame; /* no tone starts before this */
    ToneCursor next;
    VECTOR(const Tone *) tones;
    size_t first_in_loop;
    bool has_uncached_notes; /* without which its players never read a source */
    const Schedule *schedule;
};

static Frame start_at(const Group *group, ToneCursor cursor) {
    return cursor.index < group->tones.count
               ? group->tones.items[cursor.index]->start_frame + cursor.delay_frames
               : INT64_MAX;
}

/* Takes the next tone that is needed, if one starts before `limit`. */
static const Tone *take_tone(const Group *group, ToneCursor *cursor, Frame limit,
                             Frame *delay_frames) {
    while (start_at(group, *cursor) < limit) {
        const Tone *tone = group->tones.items[cursor->index];
        *delay_frames = cursor->delay_frames;
        if (++cursor->index == group->tones.count) {
            *cursor =
                (ToneCursor){group->first_in_loop, *delay_frames + group->schedule->loop.frames};
        }
        if (schedule_needs(group->schedule, tone, *delay_frames)) {
            return tone;
        }
    }
    return NULL;
}

/* An upper bound on the group's polyphony. The list of ends is swept only when it is full, and a
 * fifth of it is then left empty, so this takes linear time. */
static size_t count_players(const Group *group, Arena *arena) {
    VECTOR(Frame) ends = {0};
    size_t room = 2;
    ToneCursor cursor = group->next;
    Frame delay_frames;
    for (const Tone *tone;
         (tone = take_tone(group, &cursor, group->schedule->end_frame, &delay_frames));) {
        if (ends.count == room) {
            size_t kept = 0;
            for (size_t i = 0; i < ends.count; i++) {
                ends.items[kept] = ends.items[i];
                kept += ends.items[i] > tone->start_frame + delay_frames;
            }
            ends.count = kept;
            room = kept + kept / 4 + 1 > room ? kept + kept / 4 + 1 : room;
        }
        VECTOR_PUSH(arena, &ends, tone->end_frame + delay_frames);
    }
    /* One more for a tone that starts and ends within a block. */
    return ends.count ? room + 1 : 0;
}

static void allocate_players(Group *group, Arena *arena, size_t oscillators) {
    size_t count = count_players(group, arena);
    Player *players = ARENA_ALIGNED(arena, Player, count + 1);
    group->players = ARENA_ALIGNED(arena, Player *, count);
    /* In one piece, which takes far fewer page faults. */
    float *blocks = group->has_uncached_notes ? blocks_new(arena, 2 * count) : NULL;
    for (size_t i = 0; i < count; i++) {
        group->players[i] = &players[i];
        if (blocks) {
            source_reader_allocate(arena, &players[i].amplifier.reader, oscillators);
            players[i].amplifier.reader.latest = blocks + (2 * i + 1) * BLOCK_STRIDE;
        }
    }
}

/* The top bits of a double go up 16 times an octave, and each octave turns the groups by 3. */
static size_t group_of(const Score *score, const Tone *tone) {
    uint64_t bits;
    memcpy(&bits, &score->points[tone->style->pitch.first].value, sizeof bits);
    return ((bits >> 48) + 3 * (bits >> 52)) % GROUP_COUNT;
}

void groups_new(Arena *arena, const Score *score, const Schedule *schedule, const NoteCache *notes,
                size_t oscillators, Group **groups) {
    Schedule *kept = ARENA_NEW(arena, Schedule);
    *kept = *schedule;
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        groups[i] = ARENA_ALIGNED(arena, Group, 1);
        groups[i]->schedule = kept;
    }
    for (ToneId id = 0; id < score->tone_count; id++) {
        const Tone *tone = &score->tones[id];
        if (schedule_selects(schedule, tone)) {
            Group *group = groups[group_of(score, tone)];
            VECTOR_PUSH(arena, &group->tones, tone);
            group->has_uncached_notes |= !note_cache_find(notes, id);
            if (schedule->loop.frames == 0 || tone->start_frame < schedule->loop.start_frame) {
                group->first_in_loop = group->tones.count;
            }
        }
    }
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        allocate_players(groups[i], arena, oscillators);
    }
}

/* Mixing has long since pushed the score out of the processor's caches. GCC drops a call to a
 * function that only prefetches. */
static inline __attribute__((always_inline)) void prefetch_tones(const Group *group) {
    if (group->next.index + 2 * (size_t)PREFETCH_TONES < group->tones.count) {
        const Tone *const *coming = group->tones.items + group->next.index + PREFETCH_TONES;
        __builtin_prefetch(coming[0]->style);
        __builtin_prefetch(&coming[0]->style->echo_send);
        __builtin_prefetch(coming[PREFETCH_TONES]);
        __builtin_prefetch(&coming[PREFETCH_TONES]->style);
    }
}

static void start_tones(Group *group, const ThreadScratch *scratch, Frame block_frame) {
    Frame block_end = block_frame + BLOCK_FRAMES, delay_frames;
    for (const Tone *tone; (tone = take_tone(group, &group->next, block_end, &delay_frames));) {
        prefetch_tones(group);
        Player *player = group->players[group->playing];
        player_start(player, scratch, tone, delay_frames);
        player_play(player, scratch, block_frame);
        group->playing += player->end_frame > block_end;
    }
    group->idle_frame = start_at(group, group->next);
}

static void play_group(Group *group, const ThreadScratch *scratch, Frame block_frame) {
    Frame block_end = block_frame + BLOCK_FRAMES;
    Player **players = group->players;
    size_t kept = 0;
    for (size_t i = 0; i < group->playing; i++) {
        Player *player = players[i];
        player_play(player, scratch, block_frame);
        if (player->end_frame > block_end) {
            players[i] = players[kept];
            players[kept++] = player;
        }
    }
    group->playing = kept;
    if (group->idle_frame < block_end) {
        start_tones(group, scratch, block_frame);
    }
}

void groups_play(Group *const *groups, size_t count, const ThreadScratch *scratch,
                 Frame block_frame, Mix *mix) {
    scratch->mixer->mix = mix;
    for (size_t i = 0; i < count; i++) {
        play_group(groups[i], scratch, block_frame);
    }
    mixer_flush(scratch->mixer);
}
