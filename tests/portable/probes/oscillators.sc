// Every shape, band-limited and raw: low, high and gliding.
master { bits 24 }
tempo 480
pattern range { c1:8 a4 c8 e2->e7:4 (c4:16 g 18khz) }

wave sine range
wave sine2 range
wave square range
wave pulse range
wave pulse(width 3%) range
wave saw range
wave triangle range
wave noise range
wave binary range
wave white range
wave pink range
wave harmonics(1, 0.5, 0, 0.25, -0.2, 0.1) range
wave table(0, 1, 0.5, -1, -0.25) range
wave square(raw) range
wave pulse(width 12.5%, raw) range
wave saw(raw) range
wave triangle(raw) range
wave noise(raw) range
wave binary(raw) range
wave table(0, 1, 0.5, -1, raw) range
