// The theme from the finale of the Ninth Symphony, set for three voices.
title "Ode to Joy"
composer "Ludwig van Beethoven"
tempo 126
key d major
reverb 15%

voice melody {
  use flute  volume f
  f5:4 f g a | a g f e | d d e f | f:4. e:8 e:2 |
  f:4 f g a | a g f e | d d e f | e:4. d:8 d:2 |
  e:4 e f d | e (f:8 g) f:4 d | e (f:8 g) f:4 e | d e a4 f5~ |
  f f g a | a g f e | d d e f | e:4. d:8 d:2 |
}

voice second {
  use strings  pan -0.4
  d5:4 d e f | f e d c | b4 b a a | d5:4. c:8 c:2 |
  d:4 d e f | f e d c | b4 b a a | g:4. f:8 f:2 |
  c5:4 c d a4 | c5 (d:8 e) d:4 a4 | c5 (d:8 e) c:4 a#4 | b g# a r |
  d5 d e f | f e d c | b4 b a a | g:4. f:8 f:2 |
}

voice bass {
  use strings  pan 0.4
  d3:1 | a2 | b:2 c3:4 d | a2:1 |
  d3:1 | a2 | b:2 c3:4 d | a2:2 d3 |
  a2 d3 | a2 d3 | a2 a#:4 f | b e3 a2:2 |
  d3:1 | a2 | b:2 c3:4 d | a2:2 d |
}
