master { rate 22050 }
tempo 960
a3:1
wave sine2 a  wave square a  wave pulse a  wave pulse(width 10%, raw) a
wave -saw a  wave triangle a  wave noise a  wave binary a
wave white(decay 400ms) a  wave pink a
wave harmonics(1, 0.5, .25) a  wave table(0, 1, 0.5, -1) a
wave saw(ratio -2, detune 7ct, phase 25%) - 0.5 * triangle(raw) a
wave (1 + 0.5 * sine(freq 5hz)) * sine(fm 2 * sine(ratio 3.5, decay 1s)) a
wave saw (c:2 d)
