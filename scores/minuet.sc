// From the Notebook for Anna Magdalena Bach (1725), BWV Anh. 114. The pedalling is our own.
title "Minuet in G"
composer "Christian Petzold"
tempo 126
time 3/4
key g major
use piano
reverb 18%

pattern first_half {
  voice right {
    repeat 2 {
      d5:4 g4:8 a b c5 | d:4 g4-. g-. | mordent e5 c:8 d e f | g:4 g4-. g-. |
      mordent c5 d:8 c b4 a | b:4 c5:8 b4 a g |
      ending 1 { f:4 g:8 a b g | grace b a:2. | }
      ending 2 { a:4 b:8 a g f | g:2. | }
    }
  }
  voice left {
    volume mp
    { pedal 1/2  [g3 b d4]:2 a3:4 | }
    { pedal 1 bar  b3:2. | c4 | b3 | a | g | }
    d4:4 b3 g | d4 d3:8 c4 b3 a |
    b:2 a:4 | g b g | { pedal on  c4:2. | } b:4 c4:8 b3 a g |
    a:2 f:4 | g:2 b:4 | c4 d d3 | { pedal on  g:2 g2:4 | }
  }
}

pattern second_half {
  voice right {
    b5:4 g:8 a b g | a:4 d:8 e f d | g:4 e:8 f g d | c#:4 b4:8 c#5 a4:4 |
    a:8 b c#5 d e f | g:4-. f-. e-. | f a4 prall c#5 | d:2. |
    volume mp  d:4 g4:8 f g:4 | e5 g4:8 f g:4 | volume mf  d5 c b4 | a:8 g f g a:4 |
    d:8 e f g a b | c5:4 turn b4 a |
    tempo 96 over 1 bar  b:8 d5 g4:4 trill f | strum 25ms  fermata [b3 d4 g]:2. |
  }
  voice left {
    volume mp
    { pedal 1 bar  g3:2. | f | }
    e:4 g e | a:2 a2:4 | a3:2. | b:4 d4 c# | d f3 a | d4 d3 c4 |
    { pedal 1 bar  b3:4 d4 b3 | c4 e c | }
    b3 a g | d4:2 r:4 | d3:2 f:4 | e g f | g b2 d3 | pedal on  g d g2 |
  }
}

first_half second_half
