#include "score/audio_length.h"

#include <math.h>

#include "base/portable_math.h"

/* The reverb's diffuser and first pass through its lines come before the decay proper. */
static const double REVERB_ONSET_SECONDS = 0.1;
/* e^-10.4 is -90 dB. */
static const double TIME_CONSTANTS_IN_90_DB = 10.4;

Frame frames_from_seconds(double seconds, uint32_t rate_hz) {
    return (Frame)(seconds * rate_hz + 0.5);
}

/* The envelope stage that ends a tone: its release, or a decay to nothing. */
typedef struct FinalDecay {
    Frame start_frame, end_frame;
} FinalDecay;

static FinalDecay final_decay_of_sound(const Sound *sound, Frame start_frame, Frame gate_frame,
                                       uint32_t rate_hz) {
    const Envelope *envelope = &sound->envelope;
    Frame attacked = start_frame + frames_from_seconds(envelope->attack_seconds, rate_hz);
    Frame decayed = attacked + frames_from_seconds(envelope->decay_seconds, rate_hz);
    if (envelope->sustain == 0 && (sound->is_drum || decayed <= gate_frame)) {
        return (FinalDecay){attacked, decayed};
    }
    return (FinalDecay){gate_frame,
                        gate_frame + frames_from_seconds(envelope->release_seconds, rate_hz)};
}

/* A font's envelope multiplies the sound's, and either may end first. */
static FinalDecay final_decay(const Sound *sound, Frame start_frame, Frame gate_frame,
                              uint32_t rate_hz) {
    FinalDecay decay = final_decay_of_sound(sound, start_frame, gate_frame, rate_hz);
    const Layer *layer = sound->layer;
    if (!layer || !layer->has_envelope) {
        return decay;
    }
    const Dahdsr *envelope = &layer->envelope;
    double held = (double)(gate_frame - start_frame) / rate_hz;
    double peaked = envelope->delay_seconds + envelope->attack_seconds + envelope->hold_seconds;
    FinalDecay own = {gate_frame, gate_frame};
    if (envelope->sustain == 0 && peaked + envelope->decay_seconds <= held) {
        own = (FinalDecay){start_frame + frames_from_seconds(peaked, rate_hz),
                           start_frame +
                               frames_from_seconds(peaked + envelope->decay_seconds, rate_hz)};
    } else if (layer->has_release) {
        double share = 1 - layer_fall_db(layer, held) / LAYER_FALL_DB;
        own.end_frame += frames_from_seconds(share * envelope->release_seconds, rate_hz);
    } else {
        return decay;
    }
    bool has_decayed =
        sound->envelope.sustain == 0 && (sound->is_drum || decay.end_frame <= gate_frame);
    return has_decayed && decay.end_frame < own.end_frame ? decay : own;
}

Frame tone_end_frame(const Sound *sound, Frame start_frame, Frame gate_frame, uint32_t rate_hz) {
    return final_decay(sound, start_frame, gate_frame, rate_hz).end_frame;
}

Frame reverb_tail_frames(const Master *master) {
    return frames_from_seconds(1.5 * master->reverb.decay_seconds + REVERB_ONSET_SECONDS,
                               master->rate_hz);
}

Frame echo_tail_frames(const Master *master) {
    double feedback = master->echo.feedback;
    double further_repeats = feedback > 0 ? floor(-90 / portable_db_from_level(feedback)) : 0;
    return (1 + (Frame)further_repeats) *
           frames_from_seconds(master->echo.delay_seconds, master->rate_hz);
}

Frame compressor_settling_frames(const Master *master) {
    const CompressorSettings *compressor = &master->compressor;
    double seconds =
        compressor->is_on ? compressor->attack_seconds + compressor->release_seconds : 0;
    return frames_from_seconds(TIME_CONSTANTS_IN_90_DB * seconds, master->rate_hz);
}

/* A long final decay has done 60 dB of the reverb's 90 by the time the tone ends. A sixth of the
 * tail is added to either bound, for the 13 dB that build up when both decay at the same pace. */
static Frame reverb_end(const Score *score, const Tone *tone, Frame tail) {
    FinalDecay decay = final_decay(&score->sounds[tone->style->sound], tone->start_frame,
                                   tone->gate_frame, score->master.rate_hz);
    Frame faded = frame_max(decay.start_frame + tail, decay.end_frame + tail / 3) + tail / 6;
    return frame_min(faded, tone->end_frame + tail);
}

/* Where the last sound of the tones that start in [from, to) dies away. */
static Frame ring_end(const Score *score, Frame from, Frame to) {
    Frame reverb_tail = reverb_tail_frames(&score->master);
    Frame echo_tail = echo_tail_frames(&score->master);
    Frame end = 0;
    for (size_t i = 0; i < score->tone_count; i++) {
        const Tone *tone = &score->tones[i];
        if (tone->start_frame >= from && tone->start_frame < to) {
            end = frame_max(end, tone->end_frame + (tone->style->echo_send != 0 ? echo_tail : 0));
            end = frame_max(
                end, tone->style->reverb_send != 0 ? reverb_end(score, tone, reverb_tail) : 0);
        }
    }
    return end;
}

/* Where the mix has faded out for good, or INT64_MAX. */
static Frame fade_end(const Score *score) {
    const CurvePoint *last =
        score->fade.count ? &score->points[score->fade.first + score->fade.count - 1] : NULL;
    return last && last->value == 0 ? last->frame : INT64_MAX;
}

static Frame frame_at(const Score *score, Fraction position) {
    return timeline_frame(&score->timeline, position, score->master.rate_hz);
}

LoopSpan score_loop_span(const Score *score) {
    if (!score->has_loop) {
        return (LoopSpan){0};
    }
    Frame start = frame_at(score, score->loop_start), end = frame_at(score, score->length);
    /* The first pass has the introduction's tails where later ones have the loop's own. */
    Frame settling =
        frame_max(ring_end(score, 0, start) - start, ring_end(score, start, INT64_MAX) - end);
    settling = frame_max(settling, 0) + compressor_settling_frames(&score->master);
    return (LoopSpan){start, end - start, settling};
}

AudioLength score_audio_length(const Score *score) {
    if (!score->has_loop) {
        Frame end = frame_min(ring_end(score, 0, INT64_MAX), fade_end(score));
        return (AudioLength){frame_max(frame_at(score, score->length), end), 0, 0};
    }
    LoopSpan loop = score_loop_span(score);
    Frame start = loop.start_frame > 0 ? loop.start_frame + loop.settling_frames : 0;
    return (AudioLength){start + loop.frames, start, start + loop.frames};
}
