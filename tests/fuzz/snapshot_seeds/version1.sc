// Uses every part of version 1 of the snapshot format, and no built-in instrument.
master {
  rate 22050  bits 24  dither on  seed 9  peaks limit -1db
  compressor(threshold -6db, ratio 2, attack 10ms, release 50ms)
  reverb(decay 200ms, damping 40%)
  echo(time 50ms, feedback 10%)
}
instrument thud { pitch 80hz  decay 100ms  sustain 0 }
tempo 300
time 3/4
pickup 1/4

voice lead {
  wave saw  reverb 5%  pan -0.4
  c4 | d:8! e [f a]:2~ | [f b]:4 r g->c5 |
}
voice low {
  tuning 442hz  gate 80%  echo 10%
  thud:4 | c2+25ct:2. | r:4 tuplet 3/2 { 110hz bb2 f# } |
}
time 2/4
tempo 200 over 1 bar
voice lead { wave triangle  volume -0.5  c4 d | r:2 | e:2/1 }
