// One chord, held for a minute, whose notes slide from harmony to harmony in a very large room.
title "Slack Water"
tempo 60
key f lydian

master { reverb(decay 7s, damping 45%)  echo(time 3/16, feedback 50%) }

instrument haze  { use pad  attack 4s  release 12s  reverb 60% }
instrument deep  { wave harmonics(1, 0.35, 0.1)  attack 2s  release 12s  volume -21db  reverb 10% }
instrument drops { use bell  volume -12db  reverb 60%  echo 35% }

instrument call {
  wave sine + 0.2 * triangle(ratio 2, detune 4ct)
  attack 700ms  release 1.5s
  portamento 300ms  vibrato 10ct 4.5hz
  volume -20db  reverb 55%  echo 25%
}

// A wave breaks bright, and darkens as it draws back.
instrument surf {
  wave pink
  filter bandpass(500hz, q 0.6, env 26st, decay 30s)
  attack 3s  release 9s
  volume -11db  reverb 40%
}

// Ties join the chords into one sound; the notes that must move glide for the last half bar.
voice haze {
  volume -18db  volume -14db over 8 bars
  [a3 c4 e g]:1~ | [a3 c4 e g]:2~ [a3->b c4->d e g]~ |
  [b3 d4 e g]:1~ | [b3 d4 e g]:2~ [b3->c4 d->e e->g g->b]~ |
  [c e g b]:1~   | [c e g b]:2~   [c->b3 e4->d g b]~ |
  [b3 d4 g b]:1~ | [b3 d4 g b]:2~ [b3->a d4->c g->f b->a]~ |
  volume -20db over 6 bars
  [a3 c4 f a]:1~ | [a3 c4 f a]:2~ [a3 c4->d f a]~ |
  [a3 d4 f a]:1~ | [a3 d4 f a]:2~ [a3 d4->c f->e a->g]~ |
  [a3 c4 e g]:1~ | [a3 c4 e g] |
}

voice deep {
  portamento 900ms
  (f2:4/1 | a:2/1 | e | d | bb1 | f2) |
}

voice call {
  r:1*2 |
  pan -0.3  pan 0.3 over 10 bars
  r:4 (d5 e b4~ | b:2.) r:4 |
  r (e5 g b~ | b:2 a:4) r |
  r (g b d6~ | d:2 b5:4 a:8 g |
  e:2. f:4 | a:2) r |
  (e:2 d:4 a4 | d5:2.) r:4 |
  (c:2 g4:4 a~ | a:2) r |
}

voice drops {
  pan 0.6   r:2 c6:4 g5 | e6:1 |
  pan -0.6  r:1 | r:2 g5:8 b d6:4 |
  pan 0.5   e:1 | r:2 c:8 b5 e:4 |
  pan -0.5  b4:1 | r |
  pan 0.6   r:4 a5:8 c6 e:2 | r:2 f:8 e c:4 |
  pan -0.6  d:1 | r:2 a5:8 f e:4 |
  pan 0     r:2 c6:4 g5 | f:1 |
}

voice surf {
  repeat 3 { pan -0.7  c:2. r:1+4 |  pan 0.7  c:2. r:1+4 | }
  pan 0  c:2. r:1+4 |
}
