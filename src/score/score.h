/* The event list: what the compiler makes and everything after it reads. It holds the music twice:
 * as notes, for those who read it, and as tones, for the renderer. */
#ifndef SCORE_SCORE_H
#define SCORE_SCORE_H

#include <stddef.h>

#include "score/master.h"
#include "score/place.h"
#include "score/sound.h"
#include "score/timeline.h"

enum {
    SCORE_MAX_SECONDS = 24 * 60 * 60,
    SCORE_MAX_SOUNDING_TONES = 4096
};

/* Indexes into the score's lists. */
typedef uint32_t VoiceId;
typedef uint32_t SoundId;
typedef uint32_t ToneId;
#define NO_TONE UINT32_MAX

/* A voice within the voices around it. One voice may stand in several such places. */
typedef uint32_t VoicePathId;
#define NO_VOICE_PATH UINT32_MAX

typedef struct VoicePath {
    VoiceId voice;
    VoicePathId parent; /* an earlier one, or NO_VOICE_PATH */
} VoicePath;

typedef struct CurvePoint {
    Frame frame; /* from the start of the tone, and not negative */
    double value;
} CurvePoint;

/* One or more of `Score.points` in order of time, joined by lines. The first value holds before
 * them and the last after. Two points on one frame make a step, whose second value applies on that
 * frame. Tones may share a curve. */
typedef struct Curve {
    uint32_t first, count;
} Curve;

/* All of a tone but its times and its noise. Tones that agree in it mostly share one. */
typedef struct ToneStyle {
    VoiceId voice;
    VoicePathId path;
    SoundId sound;
    Curve pitch;  /* hertz, joined evenly in semitones: glides and portamento, but no vibrato */
    Curve level;  /* volume and accent, with steps already smoothed */
    Curve pan;    /* -1 to 1, likewise */
    Curve cutoff; /* semitones to move the filter by, likewise */
    float reverb_send, echo_send;
    bool is_choked; /* it fades out through its last CHOKE_SECONDS */
} ToneStyle;

/* One run of the oscillators under one envelope: a note with its ties, or a whole slur. */
typedef struct Tone {
    Frame start_frame;
    Frame gate_frame;    /* where the release begins */
    Frame end_frame;     /* after the start; tone_end_frame, unless choked or out of points */
    uint64_t noise_seed; /* a hash of the voice's name, the position and the pitch, for noise */
    const ToneStyle *style;
} Tone;

#define CHOKE_SECONDS 0.005

/* A font or a sample that is played. */
typedef struct MediaFile {
    const char *name; /* as it is written */
    const char *path;
    bool is_lossy; /* its decoder may give other points on another processor */
} MediaFile;

/* All of a note but its times and its place. Notes that agree in it mostly share one. */
typedef struct NoteStyle {
    const char *name; /* what sounds: "c#4", "440hz", "c4->g4", "kick" */
    double hz, end_hz;
    float level; /* at the start */
    float gate;  /* the share of its length that is held */
    VoiceId voice;
    VoicePathId path;
    SoundId sound; /* as the score set it, never that of a layer */
} NoteStyle;

/* One row of `scorec events`. */
typedef struct Note {
    Fraction start, end; /* after swing, before gate and release */
    const NoteStyle *style;
    ToneId tone;   /* of its first layer, shared through a slur; NO_TONE if shorter than a frame */
    Offset offset; /* see score_place */
} Note;

/* The key in which the notes from here on were written, where it differs from the voice's last. */
typedef struct KeyMark {
    Fraction position;
    VoiceId voice;
    int8_t sharps; /* flats are negative */
    bool is_minor;
} KeyMark;

/* The audio file, in frames. */
typedef struct AudioLength {
    Frame frames;
    Frame loop_start_frame, loop_end_frame; /* both 0 without a loop */
} AudioLength;

typedef struct Score {
    const char *title, *composer, *comment; /* valid UTF-8, or NULL */
    Master master;
    Timeline timeline;
    Fraction length; /* of the written music, closing rests included */
    bool has_loop;
    Fraction loop_start;      /* at least a frame before `length` */
    AudioLength audio_length; /* from score_audio_length */

    const Note *notes; /* sorted by start, voice and pitch */
    size_t note_count;
    const Tone *tones; /* sorted by start frame; within a voice, the order ignores other voices */
    size_t tone_count;
    const CurvePoint *points;
    Curve fade; /* the level of the mix, in frames from the start; it has no points if unused */
    const Sound *sounds;
    size_t sound_count;
    const KeyMark *keys; /* sorted by position; a voice starts in c major */
    size_t key_count;
    const char *const *voices; /* in lower case, in order of first appearance */
    size_t voice_count;
    const VoicePath *paths;
    size_t path_count;
    const char *const *patterns; /* the score's own, in lower case, in order of definition */
    size_t pattern_count;
    const char *const *files; /* the score itself, then each file that it names */
    size_t file_count;
    const PlaceIndex *texts; /* in order of their offsets */
    size_t text_count;
    const MediaFile *media;
    size_t media_count;
} Score;

/* The part of a score that is wanted. */
typedef struct Selection {
    Frame first_frame, end_frame; /* within `audio_length.frames` */
    const bool *paths;            /* one flag a voice path, or NULL for all */
} Selection;

static inline bool selection_has(const Selection *selection, const Note *note) {
    return !selection->paths || selection->paths[note->style->path];
}

#endif
