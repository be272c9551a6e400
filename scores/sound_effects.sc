// Sound effects for a game. Each is a pattern, and this writes a file for each:
//
//   scorec sound_effects.sc --pattern '*' -o effects/ --format wav
title "Sound Effects"
tempo 240
declick 1ms

// A short note, then a higher one that rings
pattern coin {
  wave square  decay 1.2s  sustain 0
  (a5:16 e6:2.)
}

// What goes up in pitch seems to go up on the screen
pattern jump {
  wave pulse(width 30%)  volume mp  release 150ms
  g3->g5:8.
}

// Three shots, each a fast fall; the second saw roughens it
pattern laser {
  wave saw + 0.5 * saw(ratio 1.42)  decay 500ms  sustain 0  volume f
  2800hz->180hz:8.*3
}

// A blow taken
pattern hit {
  wave 0.6 * binary(ratio 12) + square  decay 400ms  sustain 0
  300hz->60hz:4
}

// One arpeggio, a step higher each time
pattern power_up {
  wave square  volume p  release 120ms
  (c5:32 e g c6  d5 f# a d6  e5 g# b e6  f#5 a# c#6 f#:8)
}

// A refusal, made harsh by two pitches that beat
pattern denied {
  wave saw + saw(detune 70ct)  filter lowpass(1500hz)  volume mp
  d3:8 r:16 bb2:4.
}

// Noise that slows and darkens, over a thump
pattern explosion {
  wave noise + 0.8 * sine(freq 55hz, decay 900ms)
  filter lowpass(500hz, env 48st, decay 1.5s)
  decay 3s  sustain 0  volume f
  volume 0 over 2 bars
  3khz->200hz:2/1
}

// Without --pattern they play in turn, a second apart, for listening and for the snapshot.
coin r:8. | jump r:2.+16 | laser r:4.. | hit r:2. | power_up r:4+8+32 | denied r:4.. | explosion |
