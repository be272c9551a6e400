// Level music for a game: four bars of introduction, then 32 that loop without a seam.
// Like an 8-bit console it has three tones and a noise channel, and a second pulse for the refrain.
title "Rooftop Run"
tempo 150
key a minor

master { echo(time 3/16, feedback 30%) }

instrument melody { use chip  vibrato 12ct 6hz  volume -7db  gate 92%  echo 20% }
instrument second { use chip  wave square  volume -15db  gate 92%  pan 0.4 }
instrument ripple {
  use chip  wave pulse(width 12.5%)  decay 250ms  sustain 0.3  volume -9db  pan -0.4
  figure { 1:16 2 3 4  3 2 1 2 }
}
instrument low    { wave triangle  gate 85%  declick 2ms  volume -15db }

instrument thud { pitch 55hz    wave triangle  sweep 30st 45ms  decay 300ms  sustain 0  declick 1ms  gain 4db }
instrument snap { pitch 5khz    wave binary    sweep 12st 30ms  decay 300ms  sustain 0  declick 1ms  gain -2db }
instrument tick { pitch 18khz   wave noise     filter highpass(6khz)  decay 90ms  sustain 0  declick 1ms  gain -2db }

// Each chord is half a bar of arpeggio over half a bar of bass.
pattern a_min  { voice ripple { [a3 c4 e a]:2 }    voice low { a2:8 a a3 e } }
pattern bb_maj { voice ripple { [bb3 d4 f bb]:2 }  voice low { bb2:8 bb bb3 f } }
pattern c_maj  { voice ripple { [g3 c4 e g]:2 }    voice low { c3:8 c g e } }
pattern d_min  { voice ripple { [a3 d4 f a]:2 }    voice low { d2:8 d d3 a2 } }
pattern e_maj  { voice ripple { [g#3 b e4 g#]:2 }  voice low { e2:8 e e3 b2 } }
pattern e_min  { voice ripple { [g3 b e4 g]:2 }    voice low { e2:8 e e3 b2 } }
pattern f_maj  { voice ripple { [a3 c4 f a]:2 }    voice low { f2:8 f f3 c } }
pattern g_maj  { voice ripple { [g3 b d4 g]:2 }    voice low { g2:8 g g3 d } }

pattern beat      { thud:8 tick snap tick:16 thud  tick:8 thud snap tick | }
pattern half_time { thud:8 tick tick thud  snap tick tick tick:16 tick | }
pattern fill      { thud:8 tick snap thud  snap:16 snap thud:8 snap:16*4 | }

pattern intro {
  voice chords { a_min*2 | f_maj*2 | d_min*2 | e_maj*2 | }
  voice drums  { r:1 | tick:8*8 | half_time fill }
  voice melody { r:1*3 | r:2 r:8 e4 g# b | }
}

pattern theme {
  voice melody {
    repeat 2 {
      a4:8. c5 e:8 a:4 g:8 e | f:8. e c:8 a4:4. c5:8 |
      g4:8. c5 e:8 g:4 f:8 e | d:8. c d:8 b4:4 g |
      a:8. c5 e:8 a:4 b:8 c6 | c:8. a5 f:8 a:4 g:8 f |
      ending 1 { f:8. e d:8 f:4 e:8 d | e:2 r:8 e4 g# b | }
      ending 2 { f:8. e d:8 e:8. d b4:8 | a:2 r:8 c5 e g | }
    }
  }
  voice chords {
    repeat 2 {
      a_min*2 | f_maj*2 | c_maj*2 | g_maj*2 | a_min*2 | f_maj*2 |
      ending 1 { d_min*2 | e_maj*2 | }
      ending 2 { d_min e_maj | a_min*2 | }
    }
  }
  voice drums { repeat 2 { beat*7 fill } }
}

pattern refrain {
  voice melody {
    a5:4. g:8 a:4 c6 | b5:4. g:8 d:2 | g:4. e:8 g:4 b | a:4. e:8 c:2 |
    f:4. e:8 f:4 a | g:4. a:8 b:4 d6 | d->e:16~ e:2+8. d:8 c | b5:2 g#:4 e |
  }
  voice second {
    f5:4. e:8 f:4 a | g:4. d:8 b4:2 | e5:4. b4:8 e5:4 g | e:4. c:8 a4:2 |
    a:4. g:8 a:4 c5 | b4:4. c5:8 d:4 b | c6:2. b5:8 a | g#:2 e:4 b4 |
  }
  voice chords { f_maj*2 | g_maj*2 | e_min*2 | a_min*2 | f_maj*2 | g_maj*2 | c_maj*2 | e_maj*2 | }
  voice drums  { beat*3 fill beat*3 fill }
}

pattern bridge {
  voice melody {
    wave square  volume -10db
    r:8 d5:16 e f:8 a r f d:4 | r:8 c:16 d e:8 a r e c:4 |
    r:8 bb4:16 c5 d:8 f r d bb4:4 | c5:8. b4 a:8 e5:2 |
    r:8 d:16 e f:8 a r a d6:4 | c:8. b5 a:8 e:2 |
    f:8. g a:8 c6:8. b5 a:8 | g#:4 b e:8 d c b4 |
  }
  voice chords { d_min*2 | a_min*2 | bb_maj*2 | a_min*2 | d_min*2 | a_min*2 | f_maj*2 | e_maj*2 | }
  voice drums  { half_time*6 beat fill }
}

intro
loop
theme refrain bridge
