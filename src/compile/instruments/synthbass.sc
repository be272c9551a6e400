// An analogue synthesizer bass with a resonant snap
instrument synthbass {
  wave saw + 0.6 * square                    // in phase, so the low end never wavers
  filter lowpass(600hz, q 2.2, env 32st, decay 450ms, track 50%)
  decay 800ms  sustain 0.65  release 60ms
  declick 2ms
  gain -11db
  program 39
}
