#include "render/group.h"

#include "base/vector.h"

/* A place in a group's tones. After the last it wraps to the first of the loop. */
typedef struct ToneCursor {
    size_t index;
    Frame delay_frames;
} ToneCursor;

struct Group {
    const Tone *all_tones;
    Schedule schedule;
    VECTOR(ToneId) tones;
    size_t first_in_loop;
    ToneCursor next;
    Frame block_frame;
    /* The first `playing` are sounding, in the order they started; the rest are free. */
    Player **players;
    size_t playing;
};

static const Tone *tone_at(const Group *group, ToneCursor cursor) {
    return &group->all_tones[group->tones.items[cursor.index]];
}

/* Takes the next tone that is needed, if one starts before `limit`. */
static const Tone *take_tone(const Group *group, ToneCursor *cursor, Frame limit,
                             Frame *delay_frames) {
    while (cursor->index < group->tones.count) {
        const Tone *tone = tone_at(group, *cursor);
        *delay_frames = cursor->delay_frames;
        if (tone->start_frame + *delay_frames >= limit) {
            break;
        }
        if (++cursor->index == group->tones.count) {
            *cursor =
                (ToneCursor){group->first_in_loop, *delay_frames + group->schedule.loop.frames};
        }
        if (schedule_needs(&group->schedule, tone, *delay_frames)) {
            return tone;
        }
    }
    return NULL;
}

/* An upper bound on the group's polyphony. The list of ends is swept only when it is full, and kept
 * half empty, so this takes linear time. */
static size_t count_players(const Group *group, Arena *arena) {
    VECTOR(Frame) ends = {0};
    size_t room = 2;
    ToneCursor cursor = group->next;
    Frame delay_frames;
    for (const Tone *tone;
         (tone = take_tone(group, &cursor, group->schedule.end_frame, &delay_frames));) {
        if (ends.count == room) {
            size_t kept = 0;
            for (size_t i = 0; i < ends.count; i++) {
                ends.items[kept] = ends.items[i];
                kept += ends.items[i] > tone->start_frame + delay_frames;
            }
            ends.count = kept;
            room *= 2 * kept > room ? 2 : 1;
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
    for (size_t i = 0; i < count; i++) {
        source_reader_allocate(arena, &players[i].amplifier.reader, oscillators);
        group->players[i] = &players[i];
    }
}

/* The top bits of a double go up 16 times an octave. Neighbours go to different halves of the tree.
 */
static size_t group_of(const Score *score, const Tone *tone) {
    static const uint8_t reversed[GROUP_COUNT] = {0, 2, 1, 3};
    uint64_t bits;
    memcpy(&bits, &score->points[tone->style->pitch.first].value, sizeof bits);
    return reversed[((bits >> 48) + (bits >> 52)) % GROUP_COUNT];
}

void groups_new(Arena *arena, const Score *score, const Schedule *schedule, size_t oscillators,
                Group **groups) {
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        groups[i] = ARENA_ALIGNED(arena, Group, 1);
        *groups[i] = (Group){
            .all_tones = score->tones, .schedule = *schedule, .block_frame = schedule->first_frame};
    }
    for (ToneId id = 0; id < score->tone_count; id++) {
        const Tone *tone = &score->tones[id];
        if (schedule_selects(schedule, tone)) {
            Group *group = groups[group_of(score, tone)];
            VECTOR_PUSH(arena, &group->tones, id);
            if (schedule->loop.frames == 0 || tone->start_frame < schedule->loop.start_frame) {
                group->first_in_loop = group->tones.count;
            }
        }
    }
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        allocate_players(groups[i], arena, oscillators);
    }
}

static void play_group(Group *group, const ThreadScratch *scratch, Mix *mix) {
    Frame block_frame = group->block_frame, block_end = block_frame + BLOCK_FRAMES, delay_frames;
    Player **players = group->players;
    size_t kept = 0;
    mix->used_buses = 0;
    scratch->mixer->mix = mix;
    for (size_t i = 0; i < group->playing; i++) {
        Player *player = players[i];
        player_play(player, scratch, block_frame);
        if (player->end_frame > block_end) {
            players[i] = players[kept];
            players[kept++] = player;
        }
    }
    for (const Tone *tone; (tone = take_tone(group, &group->next, block_end, &delay_frames));) {
        Player *player = players[kept];
        player_start(player, scratch, tone, delay_frames);
        player_play(player, scratch, block_frame);
        kept += player->end_frame > block_end;
    }
    if (scratch->mixer->count) {
        mixer_flush(scratch->mixer);
    }
    group->playing = kept;
    group->block_frame = block_end;
}

void groups_play(Group *const *groups, size_t count, const ThreadScratch *scratch, Mix *mix,
                 Mix *spares) {
    if (count == 1) {
        play_group(groups[0], scratch, mix);
        return;
    }
    groups_play(groups, count / 2, scratch, mix, spares);
    /* Adding to silence changes no bit, so it can be left out. */
    Mix *rest = mix->used_buses ? spares : mix;
    groups_play(groups + count / 2, count / 2, scratch, rest, spares + 1);
    if (rest != mix) {
        mix_add(mix, rest, scratch->tones.context->kernels);
    }
}
