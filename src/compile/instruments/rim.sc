// A stick laid across the snare's rim: a dry, wooden click
instrument rim {
  pitch c#2  pitch 470hz
  wave 0.7 * sine + sine(ratio 3.6, decay 90ms)  // the shell and the stick
     + 0.6 * white(decay 20ms)
  filter highpass(300hz, q 0.7)
  decay 90ms  sustain 0
  declick 0.2ms
  gain -4.5db
  program 1  bank 128
}
