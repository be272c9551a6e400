// A ride cymbal: a ping over a long shimmer
instrument ride {
  pitch d#3  pitch 423hz
  wave 0.5 * square * square(ratio 2.81) * square(ratio 7.39)  // the plate's untuned partials
     + 0.25 * sine(ratio 11.3, decay 900ms)                    // the ping
     + 0.7 * white(decay 90ms) + 0.12 * white                  // the stick's tip, and the wash
  filter highpass(4500hz, q 0.8)
  decay 2.6s  sustain 0
  declick 0.2ms
  gain -13.5db
  program 1  bank 128
}
