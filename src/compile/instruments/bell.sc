// A handbell: a clear note under a clang, ringing on when let go
instrument bell {
  wave sine + 0.25 * sine(detune 6ct)        // no bell is quite round, so its note warbles
     + 0.5 * sine(ratio 3, decay 4s)         // the founder tunes the second mode to a twelfth
     + 0.3 * sine(ratio 5.4, decay 1.5s)     // the rest are untuned, and the higher the shorter
     + 0.15 * sine(ratio 8.6, decay 500ms)
  decay 5s  sustain 0  release 3s
  declick 1ms
  gain -9.5db
  program 15
}
