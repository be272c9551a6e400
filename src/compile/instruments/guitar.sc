// An acoustic guitar, picked near the sound hole
instrument guitar {
  wave pulse(width 18%)                      // the width is the place of the pick along the string
     + 0.3 * saw(detune 3ct, decay 3s)       // the string also swings sideways, slightly sharp
     + 0.2 * sine(freq 105hz, decay 150ms)   // the air in the body
  filter lowpass(900hz, q 0.7, env 28st, decay 1.5s, track 55%)
  decay 5s  sustain 0  release 180ms
  declick 1.5ms
  gain -9db
  program 25
}
