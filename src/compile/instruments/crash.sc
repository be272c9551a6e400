// A crash cymbal
instrument crash {
  pitch c#3  pitch 317hz
  wave 0.5 * square * square(ratio 3.37) * square(ratio 8.23)  // the plate's untuned partials
     + white(decay 8s)                                         // the wash, which dies sooner
  // The energy starts low in the plate and spreads upwards.
  filter bandpass(6000hz, q 0.6, env -14st, decay 400ms)
  decay 3s  sustain 0
  declick 1ms
  gain -9db
  program 1  bank 128
}
