// Lengths that come from the tempo map: fermatas, strums and arpeggios in a ramp.
tempo 140  swing 62%
tempo 100 over 2 bars
pattern changes { "Am7":2 "D7b9/F#" | fermata(1.5) "Gmaj9":1 | }
voice a { use pluck  strum -17ms  pedal 1/2  figure { all:4 1:8-. 0? }  changes }
voice b { wave pulse  voicing close  arpeggio 23ms  changes }
voice c { grace { d e } c5:4 trill d:2. | { turn e:4 f g }:1 | }
voice d { grid 1/8 { kick "X..ox-.."  hat "xoxoxoxo" }*2 }
