// An electric piano: round, with a bark and the ping of a tine
instrument epiano {
  wave sine(fm 1.8 * sine(decay 4s))         // the pickup adds harmonics while the swing is wide
     + 0.15 * sine(ratio 7.1, decay 300ms)   // the tine's own overtone, out of tune and soon gone
  decay 8s  sustain 0  release 200ms
  declick 2ms
  gain -6.5db
  program 5
}
