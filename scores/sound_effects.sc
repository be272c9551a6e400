// Sound effects for a game. A bar lasts one second here, and each effect has its own:
//
//   scorec sound_effects.sc --from 3 --to 3 -o laser.wav
title "Sound Effects"
tempo 240
declick 1ms

// 1: a short note, then a higher one that rings
voice coin {
  wave square  decay 1.2s  sustain 0
  (a5:16 e6:2.) r:8. |
}
sync

// 2: what goes up in pitch seems to go up on the screen
voice jump {
  wave pulse(width 30%)  volume mp  release 150ms
  g3->g5:8. r:2.+16 |
}
sync

// 3: three shots, each a fast fall; the second saw roughens it
voice laser {
  wave saw + 0.5 * saw(ratio 1.42)  decay 500ms  sustain 0  volume f
  2800hz->180hz:8.*3 r:4.. |
}
sync

// 4: a blow taken
voice hit {
  wave 0.6 * binary(ratio 12) + square  decay 400ms  sustain 0
  300hz->60hz:4 r:2. |
}
sync

// 5: one arpeggio, a step higher each time
voice power_up {
  wave square  volume p  release 120ms
  (c5:32 e g c6  d5 f# a d6  e5 g# b e6  f#5 a# c#6 f#:8) r:4+8+32 |
}
sync

// 6: a refusal, made harsh by two pitches that beat
voice denied {
  wave saw + saw(detune 70ct)  filter lowpass(1500hz)  volume mp
  d3:8 r:16 bb2:4. r:4.. |
}
sync

// 7-8: noise that slows and darkens, over a thump
voice explosion {
  wave noise + 0.8 * sine(freq 55hz, decay 900ms)
  filter lowpass(500hz, env 48st, decay 1.5s)
  decay 3s  sustain 0  volume f
  volume 0 over 2 bars
  3khz->200hz:2/1 |
}
