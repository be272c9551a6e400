// A brass section: a note starts dull and a little flat, then blares
instrument brass {
  wave saw + 0.4 * saw(detune 6ct, phase 15%)
  // High harmonics build up later than low ones, so the filter opens from below.
  filter lowpass(1900hz, q 1.3, env -26st, decay 220ms, track 45%)
  sweep -45ct 45ms                           // the lips find the pitch
  attack 25ms  decay 900ms  sustain 0.75  release 140ms
  gain -8db
  program 62
}
