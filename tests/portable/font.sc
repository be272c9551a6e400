// Every part of the sampler. The fonts are written by tests/cli/sf2.py.
soundfont "font.sf2"
tempo 240

instrument thud { program "Kit"  pitch c2 }
instrument tick { program 1  bank 128  pitch f#2 }

voice plain  { program 1  c2:4 g4! velocity 10 e3 c8 | [c4 e g]:1 | }
voice moving {
  program 1  pan -0.4  vibrato 30ct 6hz after 100ms  reverb 20%
  c3->c6:2 (a3:4 b) | drive 12db  release 80ms  cutoff -24st over 1 bar  a3:1 |
}
voice deep   { soundfont "deep.sf2"  program 1  c2:4 g4 c8 e5->e3 | }
voice kit    { thud:8 tick tick thud tick:2 | thud:4 tick!*3 | }
