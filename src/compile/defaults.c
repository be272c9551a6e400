#include "compile/defaults.h"

#include "base/portable_math.h"

VoiceSettings default_voice_settings(void) {
    static const WaveStep sine = {.operation = WAVE_OSCILLATOR,
                                  .oscillator = {.shape = SHAPE_SINE, .ratio = 1, .width = 0.25}};
    static const VoiceSettings settings = {
        .instrument_settings.sound = {.wave = {&sine, 1},
                                      .envelope.sustain = 1,
                                      .declick_seconds = 0.005,
                                      .gain = 1},
        .tuning_hz = 440,
        .gate = 1,
        .swing = {1, 2},
        .strum_seconds = {0, 1},
    };
    return settings;
}

MasterDraft default_master(void) {
    return (MasterDraft){
        .master = {.depth = DEPTH_16,
                   .peaks = {PEAKS_LIMIT, 1},
                   .compressor = {false, portable_level_from_db(-18), 3, 0.01, 0.1},
                   .reverb = {2, 0.5},
                   .echo.feedback = 0.4},
        .echo_time = {LENGTH_WHOLES, {3, 16}}};
}

double default_volume(void) {
    return portable_level_from_db(-12);
}
