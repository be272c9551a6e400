// Clipping, eight dithered bits, and the effects in mono at the lowest rate.
master { rate 8000  channels 1  bits 8  dither on  peaks clip  reverb(decay 300ms, damping 90%) }
tempo 240
wave saw  reverb 30%  echo 20%  pan 1
volume 0.5  volume 1.6 over 1/1
c3:4 e g c4
