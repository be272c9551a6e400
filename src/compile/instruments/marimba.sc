// A marimba: a wooden bar under a soft mallet
instrument marimba {
  wave sine                                  // the tube under the bar reinforces only this
     + 0.45 * sine(ratio 4, decay 400ms)     // bars are carved to ring at 1, 4 and about 10
     + 0.15 * sine(ratio 9.9, decay 100ms)
     + 0.3 * pink(decay 25ms)                // the mallet
  decay 1.5s  sustain 0  release 900ms       // there is no damper
  declick 1ms
  gain -4.5db
  program 13
}
