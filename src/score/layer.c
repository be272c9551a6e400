#include "score/layer.h"

#include <math.h>

#include "base/portable_math.h"

double dahdsr_held_value(const Dahdsr *envelope, double seconds) {
    double decaying =
        seconds - (envelope->delay_seconds + envelope->attack_seconds + envelope->hold_seconds);
    return decaying > 0 ? fmax(1 - decaying / envelope->decay_seconds, envelope->sustain) : 1;
}

double layer_fall_db(const Layer *layer, double seconds) {
    const Dahdsr *envelope = &layer->envelope;
    double rising = seconds - envelope->delay_seconds;
    if (rising >= envelope->attack_seconds) {
        return LAYER_FALL_DB * (1 - dahdsr_held_value(envelope, seconds));
    }
    return rising > 0
               ? fmin(-portable_db_from_level(rising / envelope->attack_seconds), LAYER_FALL_DB)
               : LAYER_FALL_DB;
}
