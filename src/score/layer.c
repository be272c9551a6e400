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

double layer_seconds_to_fall(const Layer *layer, double gate_seconds, double db) {
    const Dahdsr *envelope = &layer->envelope;
    double peaked = envelope->delay_seconds + envelope->attack_seconds + envelope->hold_seconds;
    double to_go = db - layer_fall_db(layer, gate_seconds);
    if (to_go <= 0) {
        return fmin(gate_seconds, peaked + db / LAYER_FALL_DB * envelope->decay_seconds);
    }
    return layer->has_release ? gate_seconds + to_go / LAYER_FALL_DB * envelope->release_seconds
                              : INFINITY;
}
