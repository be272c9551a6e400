// A bright synthesizer lead for melodies
instrument lead {
  wave saw + 0.5 * pulse(width 35%, detune 8ct)  // unequal levels: the beats never cancel the note
  filter lowpass(2400hz, q 1.3, env 12st, decay 400ms, track 50%)
  attack 6ms  decay 500ms  sustain 0.8  release 140ms
  vibrato 9ct 5.5hz
  gain -10.5db
  program 82
}
