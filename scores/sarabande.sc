// A string trio. It names no font: add `--soundfont default` to hear it on recorded instruments.
title "Sarabande"
tempo 72
time 3/4
key d minor

master { reverb(decay 1.8s, damping 55%) }
reverb 24%

instrument high   { use violin  pan -0.45 }
instrument middle { use viola   pan 0.05  gain -2db }
instrument low    { use cello   pan 0.45 }

pattern question {
  voice high {
    volume mp  a4:4 d5:4. e:8 | (f:8 e) e:2 | volume mf over 1 bar  f:4 a:4. g:8 | (f:8 e) d:2 |
    b4:4 g5:4. f:8 | e:4 c b4 | volume mp over 2 bars  a:4 (d5:8 e) f:4 | e:2 r:4 |
  }
  voice middle {
    volume mp  f4:2. | e:4 a:2 | a:4 f:2 | d:4 f:2 |
    g:4 b:4. a:8 | g:4 e g | f b3 d4~ | d c# r |
  }
  voice low {
    volume mp  d3:2. | c# | c | b2 |
    g | c3:2 e:4 | f g d | a2:2 r:4 |
  }
}

pattern answer {
  voice high {
    volume mp  volume f over 3 bars  c5:4 f:4. g:8 | (a:8 g) g:2 | a:4 c6:4. b5:8 | (a:4 g:2) |
    volume mp over 3 bars  g:4 eb:4. d:8 | c#:4 e d | (e:8 g) f:4 e |
  }
  voice middle {
    volume mp  volume mf over 3 bars  a4:2. | g:4 c5:2 | d:4 a4:2 | b:2. |
    volume mp over 3 bars  b:4 g:2 | e:4 g f | d:2 c#:4 |
  }
  voice low {
    volume mp  volume mf over 3 bars  f3:2. | e | f# | g:4 d g2 |
    volume mp over 3 bars  g:2. | a:2 b:4 | g a a |
  }
}

question*2
answer
voice high   { volume mp  d5:2 c:4 | }
voice middle { volume mp  f4:2 g:4 | }
voice low    { volume mp  d3:2 e:4 | }
answer

// The last chord is major.
tempo 52
voice high   { volume mp  volume pp over 1 bar  d5:2. | }
voice middle { volume p   volume ppp over 1 bar  [a3 f#4]:2. | }
voice low    { volume mp  volume pp over 1 bar  d2:2. | }
