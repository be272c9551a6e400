// A drawbar organ: steady, with a percussive start
instrument organ {
  wave harmonics(1, 0.7, 0.5, 0.3, 0, 0.15, 0, 0.12)  // drawbars: octaves and fifths only
     + 0.4 * sine(ratio 3, phase 25%, decay 400ms)    // the percussion stop
  tremolo 12% 6.5hz                                   // a rotating speaker
  release 60ms
  gain -12.5db
  program 17
}
