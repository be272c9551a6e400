// From positions to frames, from names to frequencies, and the curves of level and pan.
master { rate 22050  dither on  seed 3 }
tempo 301
time 3/4
pickup 1/4
key eb minor

voice upper {
  wave triangle  tuning 442hz  swing 62%
  b4:8 a | g f! e d c:4~ | c:8 tuplet 3/2 { d e fn } g+25ct:4. |
  volume 0.05 over 2 bars  pan 1 over 1 bar
  a:2.~ | a->e5->a4:2. |
  volume f  (c5:4 volume pp  pan -0.6  d  volume -0.3  e) |
}
voice lower {
  wave square  transpose -5  volume p  pan -1  gate 85%
  r:4 | [e2 b3]:2.~ | [e2 c4]:2. | 123.4hz:4 c3:12 d e f:4 | g:2.*2 |
}
tempo 97 over 2 bars
c4:4 d e | f g a |
time 7/8
tempo 200 per 3/8
b:7/8 | c5:33ms 1.5khz:0.1s
