// A short plucked string, between a harp and a pizzicato
instrument pluck {
  wave pulse(width 30%)                      // what a string plucked at 30% does to its bridge
  filter lowpass(500hz, q 0.8, env 40st, decay 700ms, track 80%)  // bright only for a moment
  decay 2s  sustain 0  release 400ms
  declick 1ms
  gain -7.5db
  program 47
}
