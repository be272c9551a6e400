// A bass drum
instrument kick {
  pitch c2  pitch 52hz
  wave sine
     + 0.3 * sine(ratio 2.3, decay 120ms)    // a higher mode of the head, for small speakers
     + 0.5 * pink(decay 20ms)                // the beater
  sweep 22st 40ms                            // the blow stretches the head, which then relaxes
  filter highpass(28hz, q 0.7)               // so short a burst would leave an offset
  decay 550ms  sustain 0
  declick 0.3ms
  gain 0db
  program 1  bank 128
}
