if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8
syntax case ignore
syntax iskeyword @,48-57,_,192-255

syntax keyword scorecStructure voice pattern instrument repeat ending tuplet include master use sync
syntax keyword scorecStructure loop trill mordent prall turn fermata grace grid
syntax keyword scorecSetting title composer comment tempo time pickup octave key transpose tuning
syntax keyword scorecSetting volume pan gate swing reverb echo wave attack decay sustain release
syntax keyword scorecSetting declick gain vibrato tremolo portamento sweep filter pitch rate
syntax keyword scorecSetting channels bits peaks compressor dither seed pedal voicing strum arpeggio
syntax keyword scorecSetting figure loudness sample program bank drive cutoff choke soundfont
syntax keyword scorecSetting velocity fade
syntax keyword scorecArgument over per ratio detune freq phase width fm raw q env track threshold
syntax keyword scorecArgument damping feedback
syntax keyword scorecValue on off limit clip normalize float lowpass highpass bandpass ppp pp p mp
syntax keyword scorecValue mf ff fff major minor ionian dorian phrygian lydian mixolydian aeolian
syntax keyword scorecValue locrian resume all root close at after auto
syntax keyword scorecOscillator sine sine2 square pulse saw triangle noise binary white pink
syntax keyword scorecOscillator harmonics table
syntax keyword scorecBuiltin piano epiano organ bell marimba pluck guitar bass synthbass lead pad
syntax keyword scorecBuiltin strings brass flute chip kick snare clap rim hat openhat lowtom tom
syntax keyword scorecBuiltin hightom crash ride cowbell bright_piano electric_grand honkytonk
syntax keyword scorecBuiltin fm_piano harpsichord clavinet celesta glockenspiel music_box vibraphone
syntax keyword scorecBuiltin xylophone dulcimer jazz_organ rock_organ church_organ harmonium
syntax keyword scorecBuiltin accordion harmonica bandoneon folk_guitar jazz_guitar electric_guitar
syntax keyword scorecBuiltin muted_guitar overdriven_guitar distorted_guitar guitar_harmonics
syntax keyword scorecBuiltin upright_bass picked_bass fretless_bass slap_bass popped_bass fm_bass
syntax keyword scorecBuiltin violin viola cello contrabass tremolo_strings pizzicato harp timpani
syntax keyword scorecBuiltin slow_strings synth_strings warm_strings choir oohs synth_voice
syntax keyword scorecBuiltin orchestra_hit trumpet trombone tuba muted_trumpet horn synth_brass
syntax keyword scorecBuiltin soft_brass soprano_sax alto_sax tenor_sax baritone_sax oboe
syntax keyword scorecBuiltin english_horn bassoon clarinet piccolo recorder pan_flute bottle
syntax keyword scorecBuiltin shakuhachi whistle ocarina calliope chiff charang voice_lead
syntax keyword scorecBuiltin fifths_lead bass_lead new_age_pad polysynth choir_pad bowed_pad
syntax keyword scorecBuiltin metal_pad halo_pad sweep_pad raindrops soundtrack crystal atmosphere
syntax keyword scorecBuiltin bright_pad goblins echo_drops scifi sitar banjo shamisen koto kalimba
syntax keyword scorecBuiltin bagpipe fiddle shehnai tinkle_bell agogo steel_drum woodblock taiko
syntax keyword scorecBuiltin melodic_tom synth_drum reverse_cymbal fret_noise breath_noise seashore
syntax keyword scorecBuiltin birdsong telephone helicopter applause gunshot low_kick electric_snare
syntax keyword scorecBuiltin floortom pedalhat racktom midtom china ride_bell tambourine splash
syntax keyword scorecBuiltin second_crash vibraslap second_ride high_bongo low_bongo muted_conga
syntax keyword scorecBuiltin high_conga low_conga high_timbale low_timbale high_agogo low_agogo
syntax keyword scorecBuiltin cabasa maracas short_whistle long_whistle short_guiro long_guiro claves
syntax keyword scorecBuiltin high_block low_block muted_cuica open_cuica muted_triangle
syntax keyword scorecBuiltin open_triangle

syntax match scorecNumber "\v<\d+%(\.\d+)?%(\s*%(\%|%(s|ms|hz|khz|db|ct|st|frames|lufs|bar|bars)>)|>)"
syntax match scorecLength "\v:\d+%(%([./]\d+)?\s*%(m?s|frames)>|%(/\d+)?\.*%(\+\d+%(/\d+)?\.*)*)"
syntax match scorecNote "\v<[a-g]%([#b♯♭]{1,2}|[n♮])?\d{,2}%([-+]\d+%(\.\d+)?ct)?[[:keyword:]#]@!"
syntax match scorecRest "\<r\>"
syntax match scorecOperator "->\|-\.\d\@!\|[→~!?*|]"
syntax region scorecString start=+["“]+ skip=+\\.+ end=+["”]\|$+
syntax region scorecComment start="//" end="$" contains=@Spell
syntax region scorecComment start="/\*" end="\*/" contains=@Spell
syntax sync ccomment scorecComment

highlight default link scorecStructure Statement
highlight default link scorecSetting Type
highlight default link scorecArgument Special
highlight default link scorecValue Constant
highlight default link scorecOscillator PreProc
highlight default link scorecBuiltin PreProc
highlight default link scorecNumber Number
highlight default link scorecLength Number
highlight default link scorecNote Identifier
highlight default link scorecRest Special
highlight default link scorecOperator Operator
highlight default link scorecString String
highlight default link scorecComment Comment

let b:current_syntax = 'scorec'
