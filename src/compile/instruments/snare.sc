// A snare drum
instrument snare {
  pitch d2  pitch 185hz
  wave sine(decay 300ms) + 0.5 * sine(ratio 1.78, decay 200ms)  // two modes of the heads
     + 1.4 * white                                              // the wires rattle on after them
  sweep 5st 20ms
  filter lowpass(8500hz, q 0.7)
  decay 380ms  sustain 0
  declick 0.3ms
  gain -6.5db
  program 1  bank 128
}
