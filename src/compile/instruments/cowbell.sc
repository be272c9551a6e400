// A cowbell, as drum machines make it
instrument cowbell {
  pitch g#3  pitch 545hz
  wave square(decay 500ms) + square(ratio 1.48)  // two modes, not quite a fifth apart
     + 1.5 * square(ratio 1.48, decay 60ms)      // the stick makes the start much louder
  filter bandpass(950hz, q 1.2)
  decay 500ms  sustain 0
  declick 0.3ms
  gain -11.5db
  program 1  bank 128
}
