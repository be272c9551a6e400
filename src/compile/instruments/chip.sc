// The pulse channel of an 8-bit console
instrument chip {
  wave pulse(width 25%)                      // the consoles also offered 12.5% and 50%
  decay 600ms  sustain 0.7  release 25ms     // the dip keeps repeated notes apart
  declick 1ms
  gain -10db
  program 81
}
