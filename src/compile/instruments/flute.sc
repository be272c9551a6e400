// A flute: nearly pure, with breath
instrument flute {
  wave harmonics(1, 0.4, 0.18, 0.06)
     + 0.03 * white + 0.3 * white(decay 150ms)   // steady breath, and the puff that starts a note
  filter lowpass(1700hz, q 0.9, track 45%)       // high notes are purer than low ones
  attack 45ms  release 120ms
  vibrato 8ct 5hz  tremolo 14% 5hz               // the breath moves pitch and level together
  gain -11db
  program 74
}
