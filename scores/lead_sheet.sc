// Sixteen bars for five players. Three of them read the same chord symbols, each with a figure.
title "Porch Light"
tempo 104  swing 58%  key g major

pattern changes {
  repeat 2 {
    "G":1 | "Em7" | "Cmaj7" | "D7" | "G/B" | "C" |
    ending 1 { "Am7" | "D7sus4":2 "D7" | }
    ending 2 { "Am7":2 "D9" | "G6":1 | }
  }
}

voice tune {
  use flute  volume f
  repeat 2 {
    b4:4 d5 grace f g:2 | e:4. d:8 b4:2 | e5:4-. g-. b:8 a g e | a:2. r:4 |
    d:4 g b4:8 d5 g:4 | prall e:2 c |
    ending 1 { e:4. c:8 a4:2 | g:2 f | }
    ending 2 { c:4 e d:8 c a4:4 | g:1 | }
  }
}
voice gtr  { use guitar  volume p  pan -0.5  strum 12ms  figure { all:4 all:8 all? }  changes }
voice keys { use epiano  volume p  pan 0.5  pedal 1/2  figure { 1:8 3 4 5 }  changes }
voice low  { use bass  figure { 0:4. 0:8 }  changes }
voice kit  { grid 1/8 { kick "x..xx..."  rim "..x...xo"  hat "XxXxXxXx" }*16 }
