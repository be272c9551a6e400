// A piano: bright at the strike, with a long, mellow aftersound
instrument piano {
  wave pulse(width 13%, decay 3s)            // a hammer near 1/8 of the string thins harmonic 8
     + 0.7 * saw(detune 2ct, phase 58%)      // a second string beats with the first and outlasts it
     + 0.5 * pink(decay 60ms)                // the knock of the action
  // High partials die first. The filter follows the pitch only in part, so high notes do too.
  filter lowpass(700hz, q 0.6, env 22st, decay 4s, track 35%)
  decay 10s  sustain 0
  release 250ms                              // the damper
  declick 2ms
  gain -7.5db
  program 1
}
