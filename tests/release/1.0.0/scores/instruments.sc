master { rate 8000 }
tempo 480
instrument thud { pitch 60hz  sweep 24st 40ms  decay 250ms  sustain 0 }
instrument keys { use epiano  tremolo 30% 4hz  pan -0.3  transpose 12 }
instrument snare { wave white  pitch 200hz  decay 50ms  sustain 0 }
pattern hat { c6:8 }
pattern gate { d6:8 }
voice keys { [a3 c4 e]:1 | use keys { transpose 2 c } | }
voice kit { thud:4 hat*2 [thud snare]:4 gate*2 | use thud c3:1 | }
voice piano { c:1 }
