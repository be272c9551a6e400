/* Ends the tones that a later note chokes. */
#include <stdlib.h>

#include "compile/expand/expander.h"
#include "score/audio_length.h"

typedef struct ChokeSearch {
    Expander *expander;
    const Choker *chokers; /* sorted */
    size_t count;
    Frame loop_start_frame, loop_frames, fade_frames;
} ChokeSearch;

static int compare_chokers(const void *left, const void *right) {
    const Choker *a = left, *b = right;
    return a->voice != b->voice ? (a->voice < b->voice ? -1 : 1)
           : a->exclusive_class != b->exclusive_class
               ? (a->exclusive_class < b->exclusive_class ? -1 : 1)
               : (a->frame > b->frame) - (a->frame < b->frame);
}

/* The first of the same group that is later, or NULL. */
static const Choker *next_choker(const ChokeSearch *search, Choker after) {
    size_t i;
    PARTITION_POINT(i, search->count, compare_chokers(&search->chokers[i], &after) <= 0);
    const Choker *next = &search->chokers[i];
    return i < search->count && next->voice == after.voice &&
                   next->exclusive_class == after.exclusive_class
               ? next
               : NULL;
}

static void choke(const ChokeSearch *search, Tone *tone, uint32_t exclusive_class) {
    Choker own = {tone->style->voice, exclusive_class, tone->start_frame, NO_TONE};
    const Choker *next = next_choker(search, own);
    Frame later = 0;
    if (!next && search->loop_frames && tone->start_frame >= search->loop_start_frame) {
        own.frame = search->loop_start_frame - 1;
        next = next_choker(search, own);
        later = search->loop_frames;
    }
    if (next && next->frame + later + search->fade_frames <= tone->end_frame) {
        tone->end_frame = next->frame + later + search->fade_frames;
        tone_restyle(search->expander, tone)->is_choked = true;
    }
}

void choke_tones(Expander *expander, Frame loop_start_frame, Frame loop_frames) {
    ChokeSearch search = {expander,
                          expander->chokers.items,
                          expander->chokers.count,
                          loop_start_frame,
                          loop_frames,
                          frames_from_seconds(CHOKE_SECONDS, expander->rate_hz)};
    if (!search.count) {
        return;
    }
    qsort(expander->chokers.items, search.count, sizeof(Choker), compare_chokers);
    for (size_t i = 0; i < expander->tones.count; i++) {
        choke(&search, &expander->tones.items[i], 0);
    }
    for (const Choker *choker = search.chokers; choker < search.chokers + search.count; choker++) {
        if (choker->exclusive_class) {
            choke(&search, &expander->tones.items[choker->tone], choker->exclusive_class);
        }
    }
}
