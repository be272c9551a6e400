// A floor tom
instrument lowtom {
  pitch g2  pitch 82hz
  wave sine
     + 0.4 * sine(ratio 1.59, decay 500ms)   // the next modes of a round head
     + 0.25 * sine(ratio 2.14, decay 300ms)
     + 0.8 * pink(decay 60ms)                // the stick
  sweep 6st 110ms                            // the head relaxes after the blow
  filter highpass(40hz, q 0.7)               // keeps the noise from leaving an offset
  decay 900ms  sustain 0
  declick 0.3ms
  gain -4.5db
  program 1  bank 128
}
