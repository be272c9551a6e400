// The General MIDI programs that have no file of their own. Each is the nearest synthesised sound,
// which is also what snapshots of MIDI files have recorded for it. Effects have their own.

// A bright piano
instrument bright_piano { use piano  program 2 }

// An electric grand piano
instrument electric_grand { use piano  program 3 }

// A honky-tonk piano
instrument honkytonk { use piano  program 4 }

// A glassy electric piano
instrument fm_piano { use epiano  program 6 }

// A harpsichord
instrument harpsichord { use pluck  program 7 }

// A clavinet
instrument clavinet { use pluck  program 8 }

// A celesta
instrument celesta { use bell  program 9 }

// A glockenspiel
instrument glockenspiel { use bell  program 10 }

// A music box
instrument music_box { use bell  program 11 }

// A vibraphone
instrument vibraphone { use epiano  program 12 }

// A xylophone
instrument xylophone { use marimba  program 14 }

// A hammered dulcimer
instrument dulcimer { use pluck  program 16 }

// A percussive organ
instrument jazz_organ { use organ  program 18 }

// A rock organ, overdriven
instrument rock_organ { use organ  program 19 }

// A pipe organ
instrument church_organ { use organ  program 20 }

// A reed organ
instrument harmonium { use organ  program 21 }

// An accordion
instrument accordion { use organ  program 22 }

// A harmonica
instrument harmonica { use organ  program 23 }

// A tango accordion
instrument bandoneon { use organ  program 24 }

// A steel-string guitar
instrument folk_guitar { use guitar  program 26 }

// A mellow electric guitar
instrument jazz_guitar { use guitar  program 27 }

// A clean electric guitar
instrument electric_guitar { use guitar  program 28 }

// An electric guitar, damped with the palm
instrument muted_guitar { use guitar  program 29 }

// An overdriven guitar
instrument overdriven_guitar { use lead  program 30 }

// A distorted guitar
instrument distorted_guitar { use lead  program 31 }

// Guitar harmonics
instrument guitar_harmonics { use guitar  program 32 }

// A double bass, plucked
instrument upright_bass { use bass  program 33 }

// An electric bass, played with a pick
instrument picked_bass { use bass  program 35 }

// A fretless bass
instrument fretless_bass { use bass  program 36 }

// A bass slapped with the thumb
instrument slap_bass { use bass  program 37 }

// A slap bass whose string is pulled
instrument popped_bass { use bass  program 38 }

// A second synthesizer bass
instrument fm_bass { use synthbass  program 40 }

// A violin
instrument violin { use strings  program 41 }

// A viola
instrument viola { use strings  program 42 }

// A cello
instrument cello { use strings  program 43 }

// A double bass, bowed
instrument contrabass { use strings  program 44 }

// Strings, bowed tremolo
instrument tremolo_strings { use strings  program 45 }

// Strings, plucked
instrument pizzicato { use pluck  program 46 }

// A harp
instrument harp { use pluck  program 47 }

// Timpani
instrument timpani { use marimba  program 48 }

// Strings that swell
instrument slow_strings { use strings  program 50 }

// A string synthesizer
instrument synth_strings { use strings  program 51 }

// A darker string synthesizer
instrument warm_strings { use strings  program 52 }

// A choir, singing "aah"
instrument choir { use pad  program 53 }

// Voices, singing "ooh"
instrument oohs { use pad  program 54 }

// A synthesizer's voice
instrument synth_voice { use pad  program 55 }

// One chord from a whole orchestra
instrument orchestra_hit { use brass  program 56 }

// A trumpet
instrument trumpet { use brass  program 57 }

// A trombone
instrument trombone { use brass  program 58 }

// A tuba
instrument tuba { use brass  program 59 }

// A trumpet with a mute
instrument muted_trumpet { use brass  program 60 }

// A French horn
instrument horn { use brass  program 61 }

// Synthesizer brass
instrument synth_brass { use brass  program 63 }

// Mellow synthesizer brass
instrument soft_brass { use brass  program 64 }

// A soprano saxophone
instrument soprano_sax { use brass  program 65 }

// An alto saxophone
instrument alto_sax { use brass  program 66 }

// A tenor saxophone
instrument tenor_sax { use brass  program 67 }

// A baritone saxophone
instrument baritone_sax { use brass  program 68 }

// An oboe
instrument oboe { use flute  program 69 }

// A cor anglais
instrument english_horn { use flute  program 70 }

// A bassoon
instrument bassoon { use flute  program 71 }

// A clarinet
instrument clarinet { use flute  program 72 }

// A piccolo
instrument piccolo { use flute  program 73 }

// A recorder
instrument recorder { use flute  program 75 }

// Pan pipes
instrument pan_flute { use flute  program 76 }

// A blown bottle
instrument bottle { use flute  program 77 }

// A shakuhachi
instrument shakuhachi { use flute  program 78 }

// Someone whistling
instrument whistle { use flute  program 79 }

// An ocarina
instrument ocarina { use flute  program 80 }

// A lead like a steam organ
instrument calliope { use lead  program 83 }

// A lead that starts with a puff
instrument chiff { use lead  program 84 }

// A lead like a driven guitar
instrument charang { use lead  program 85 }

// A lead like a voice
instrument voice_lead { use lead  program 86 }

// A lead in fifths
instrument fifths_lead { use lead  program 87 }

// A lead with a bass in it
instrument bass_lead { use lead  program 88 }

// A pad with a bell
instrument new_age_pad { use pad  program 89 }

// A polyphonic synthesizer
instrument polysynth { use pad  program 91 }

// A pad of voices
instrument choir_pad { use pad  program 92 }

// A pad like bowed glass
instrument bowed_pad { use pad  program 93 }

// A metallic pad
instrument metal_pad { use pad  program 94 }

// An airy pad
instrument halo_pad { use pad  program 95 }

// A pad whose filter opens slowly
instrument sweep_pad { use pad  program 96 }

// Synthesizer rain
instrument raindrops { use pad  program 97 }

// A slow pad in fifths
instrument soundtrack { use pad  program 98 }

// A glassy bell
instrument crystal { use bell  program 99 }

// A pad that starts like a harp
instrument atmosphere { use pad  program 100 }

// A bright pad that dies away
instrument bright_pad { use pad  program 101 }

// An eerie pad
instrument goblins { use pad  program 102 }

// A pad that pulses like an echo
instrument echo_drops { use pad  program 103 }

// A pad for science fiction
instrument scifi { use pad  program 104 }

// A sitar
instrument sitar { use pluck  program 105 }

// A banjo
instrument banjo { use pluck  program 106 }

// A shamisen
instrument shamisen { use pluck  program 107 }

// A koto
instrument koto { use pluck  program 108 }

// A thumb piano
instrument kalimba { use marimba  program 109 }

// Bagpipes
instrument bagpipe { use organ  program 110 }

// A fiddle
instrument fiddle { use strings  program 111 }

// A shehnai
instrument shehnai { use brass  program 112 }

// A small bell
instrument tinkle_bell { use bell  program 113 }

// An agogo bell, at any pitch
instrument agogo { use bell  program 114 }

// A steel pan
instrument steel_drum { use bell  program 115 }

// A wood block, at any pitch
instrument woodblock { use marimba  program 116 }

// A taiko drum
instrument taiko { use marimba  program 117 }

// A tom, at any pitch
instrument melodic_tom { use marimba  program 118 }

// A synthesizer drum
instrument synth_drum { use marimba  program 119 }

// A cymbal played backwards
instrument reverse_cymbal { use pad  wave white  filter highpass(4000hz)  attack 1.2s  release 40ms
  gain -8db  program 120 }

// A finger sliding along a string
instrument fret_noise { use pad  wave white  filter bandpass(2400hz, q 5, env -10st, decay 400ms)
  attack 20ms  decay 700ms  sustain 0  release 100ms  gain 13.5db  program 121 }

// A breath
instrument breath_noise { use pad  wave white  filter bandpass(1400hz, q 1.2)  attack 60ms
  decay 1.2s  sustain 0  release 150ms  gain 6db  program 122 }

// Waves on a shore
instrument seashore { use pad  wave pink  filter bandpass(900hz, q 0.4)  attack 800ms
  tremolo 60% 0.2hz  gain 7.5db  program 123 }

// A bird
instrument birdsong { use flute  wave sine(ratio 4)  filter off  vibrato 3st 11hz  tremolo 90% 5.5hz
  gain -10db  program 124 }

// A telephone's bell
instrument telephone { use organ  wave sine(freq 1300hz) + 0.6 * sine(freq 1730hz)  tremolo 90% 18hz
  gain -9.5db  program 125 }

// A helicopter
instrument helicopter { use pad  wave pink  filter bandpass(350hz, q 0.8)  tremolo 95% 12hz
  release 500ms  gain 13db  program 126 }

// Applause
instrument applause { use pad  wave white * (1 + 0.6 * noise(freq 40hz))
  filter bandpass(1600hz, q 0.7)  gain -3.5db  program 127 }

// A gunshot
instrument gunshot { use pad  wave white  filter bandpass(700hz, q 0.5, env 24st, decay 200ms)
  attack 0ms  declick 0.3ms  decay 1.2s  sustain 0  release 800ms  gain 5db  program 128 }
