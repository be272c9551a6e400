// A piano: bright at the strike, with a long, mellow aftersound
instrument piano {
  wave pulse(width 13%, decay 3s)            // a hammer near 1/8 of the string thins harmonic 8
     + 0.6 * saw(detune 2ct)                 // a second string beats with the first and outlasts it
     + 0.5 * pink(decay 60ms)                // the knock of the action
  filter lowpass(650hz, q 0.6, env 22st, decay 4s, track 65%)  // high partials die first
  decay 10s  sustain 0
  release 250ms                              // the damper
  declick 2ms
  gain -6db
}
