// A high tom
instrument hightom {
  pitch d3  pitch 160hz
  wave sine
     + 0.4 * sine(ratio 1.59, decay 320ms)   // the next modes of a round head
     + 0.25 * sine(ratio 2.14, decay 190ms)
     + 0.8 * pink(decay 40ms)                // the stick
  sweep 6st 70ms                             // the head relaxes after the blow
  filter highpass(75hz, q 0.7)               // keeps the noise from leaving an offset
  decay 550ms  sustain 0
  declick 0.3ms
  gain -3db
  program 1  bank 128
}
