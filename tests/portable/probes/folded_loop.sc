// A loop so much shorter than its tails that it is folded.
master { rate 22050  echo(time 370ms, feedback 90%)  reverb(decay 1s)  compressor(threshold -24db) }
tempo 480
loop
wave saw  release 3s  volume 0.05  echo 30%  reverb 20%
pan -0.5  c4:8  pan 0.5  g
