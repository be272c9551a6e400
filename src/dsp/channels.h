#ifndef DSP_CHANNELS_H
#define DSP_CHANNELS_H

#include "score/master.h"

/* One block of the mix. In mono both pointers are the same. */
typedef struct Channels {
    float *samples[MASTER_MAX_CHANNELS];
    uint32_t count;
} Channels;

#endif
