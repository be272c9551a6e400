// Electronic music: a filter that opens over eight bars, an overdriven bass, and a fade to end.
title "Night Drive"
tempo 124
key a minor

master { echo(time 3/16, feedback 45%)  reverb(decay 2.5s) }

instrument acid {
  wave saw
  filter lowpass(160hz, q 5, env 20st, decay 220ms)
  drive 14db
  gate 70%  volume -17db
}
instrument haze {
  wave saw(detune -8ct) + saw(detune 9ct) + 0.6 * pulse(ratio 2, width 20%, attack 1.5s)
  filter lowpass(500hz)
  attack 300ms  release 600ms
  voicing close  volume -29db  reverb 40%
}
instrument siren {
  wave triangle + 0.3 * square(decay 300ms)
  vibrato 25ct 5.5hz after 350ms
  release 120ms  portamento 60ms
  volume -16db  echo 30%  pan 0.25
}

pattern changes { "Am7":1 | "Am7" | "Fmaj7" | "Em7" | }
pattern line    { figure { 0:16! 0 1 0  0 1! 0 3  0! 0 1 0  2 0 1! 0 }  changes }
pattern beat    { grid 1/16 { kick "x... x... x... x..."  clap ".... x... .... x..o" } }
pattern hats    { choke on  grid 1/16 { hat "xo.. xo.. xo.. xo.x"  openhat "..x. ..x. ..x. ..x." } }

voice acid   { transpose -12  cutoff 30st over 8 bars  line*2 }
voice haze   { cutoff 24st over 8 bars  changes*2 }
voice drums  { r:1*2  beat*6 }
voice cymbal { volume p  pan -0.3  r:1*4  hats*4 }

pattern chorus {
  voice acid   { transpose -12  cutoff 30st  cutoff 12st over 4 bars  line }
  voice haze   { cutoff 24st  changes }
  voice siren  { (e5:2. g:8 a | a:2) r:8 (g e d | e:2.) (c:8 d | b4:2.) r:4 | }
  voice drums  { beat*4 }
  voice cymbal { volume p  pan -0.3  hats*4 }
}

chorus
fade 0 over 4 bars
chorus
