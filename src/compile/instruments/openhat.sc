// An open hi-hat
instrument openhat {
  pitch a#2  pitch 540hz
  // The same plates as `hat`, left free to sizzle against each other.
  wave 0.8 * square * square(ratio 2.43) * square(ratio 5.71) + 0.6 * white
  filter highpass(6500hz, q 1)
  decay 750ms  sustain 0
  declick 0.3ms
  gain -12db
  program 1  bank 128
}
