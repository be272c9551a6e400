// A closed hi-hat
instrument hat {
  pitch f#2  pitch 540hz
  // Multiplying unrelated squares gives the dense, untuned partials of a metal plate.
  wave 0.8 * square * square(ratio 2.43) * square(ratio 5.71) + 0.6 * white
  filter highpass(7500hz, q 1)
  decay 110ms  sustain 0
  declick 0.2ms
  gain -8.5db
  program 1  bank 128
}
