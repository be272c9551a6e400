// An electric bass, played with the fingers
instrument bass {
  wave pulse(width 27%)                      // strong second and third harmonics: these carry
     + 0.5 * sine(phase 38%)                 // on small speakers. The sine, in phase, adds weight.
  filter lowpass(700hz, q 0.8, env 20st, decay 600ms, track 40%)
  decay 7s  sustain 0  release 90ms
  declick 3ms
  gain -11db
  program 34
}
