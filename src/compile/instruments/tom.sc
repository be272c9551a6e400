// A middle tom
instrument tom {
  pitch b2  pitch 117hz
  wave sine
     + 0.4 * sine(ratio 1.59, decay 400ms)   // the next modes of a round head
     + 0.25 * sine(ratio 2.14, decay 240ms)
     + 0.8 * pink(decay 50ms)                // the stick
  sweep 6st 90ms                             // the head relaxes after the blow
  filter highpass(55hz, q 0.7)               // keeps the noise from leaving an offset
  decay 700ms  sustain 0
  declick 0.3ms
  gain -4db
  program 1  bank 128
}
