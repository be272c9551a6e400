// An English tune of the sixteenth century. Each half has a first and a second ending.
title "Greensleeves"
composer "Traditional"
time 6/8
tempo 54 per 3/8
pickup 1/8
key a minor
reverb 18%

// The guitar breaks each chord over half a bar.
pattern a_minor { a2:8 e3 c4 }
pattern c_major { c3:8 g e4 }
pattern e_major { e2:8 b g#3 }
pattern e_minor { e2:8 b g3 }
pattern f_major { f2:8 c3 a }
pattern g_major { g2:8 d3 b }

voice tune {
  use flute  volume f  pan 0.2
  a4:8 |
  repeat 2 {
    c5:4 d:8 (e:8. f#:16) e:8 | d:4 b4:8 (g:8. a:16) b:8 |
    ending 1 { c5:4 a4:8 (a:8. g#:16) a:8 | b:4 g#:8 e:4 a:8 | }
    ending 2 { (c5:8. b4:16) a:8 (g#:8. f#:16) g#:8 | a:4. a | }
  }
  repeat 2 {
    g5:4. (g:8. f#:16) e:8 | d:4 b4:8 (g:8. a:16) b:8 |
    ending 1 { c5:4 a4:8 (a:8. g#:16) a:8 | b:4 g#:8 e:4. | }
    ending 2 { (c5:8. b4:16) a:8 (g#:8. f#:16) g#:8 | a:2. | }
  }
}

voice chords {
  use guitar  pan -0.3
  gate 200%                     // each string rings on under the next
  r:8 |
  repeat 2 {
    a_minor c_major | g_major e_minor |
    ending 1 { a_minor f_major | e_major  e2:8 b e3 | }
    ending 2 { a_minor e_major | a_minor*2 | }
  }
  repeat 2 {
    c_major*2 | g_major e_minor |
    ending 1 { a_minor f_major | e_major*2 | }
    ending 2 { a_minor e_major | gate 100%  [a2 e3 a c4]:2. | }
  }
}
