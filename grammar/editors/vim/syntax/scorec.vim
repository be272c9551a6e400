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
syntax keyword scorecBuiltin hightom crash ride cowbell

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
