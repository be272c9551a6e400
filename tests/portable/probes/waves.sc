// Wave expressions and the oscillators' arguments.
master { rate 48000  bits 32  seed 7 }
tempo 480
pattern range { e2:4 f#5:8 c3->c6:4 }

wave saw + 0.5 * pulse(width 30%, detune 7ct) - 0.25 * triangle(ratio 2) range
wave -saw(phase 25%) * sine(freq 31hz) range
wave (0.5 + 0.5 * square(freq 9hz)) * (sine + white(decay 30ms)) range
wave saw(ratio -1) + table(0, 1, -1, ratio -2, phase 60%) range
wave sine(fm 3 * sine(ratio 3.5, decay 100ms)) range
wave sine(fm 40 * sine(ratio 0.5, fm saw(ratio 2)), decay 200ms) range
wave harmonics(1, 1, 1, 1, 1, 1, 1, 1, ratio 4, phase 10%) * 0.3 range
wave noise(ratio 16) + binary(freq 3khz, decay 50ms) + pink(decay 80ms) range
