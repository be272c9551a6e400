// A loop whose tails are longer than it is, normalized, at a high rate.
master { rate 96000  peaks normalize -1db  reverb(decay 400ms)  echo(time 70ms, feedback 20%) }
tempo 480
loop
wave triangle + 0.2 * noise  release 600ms  reverb 25%  echo 25%
c4:8 e g b
