// Reverb, echo and the compressor, into the limiter.
master {
  reverb(decay 700ms, damping 30%)
  echo(time 3/16, feedback 45%)
  compressor(threshold -9db, ratio 2, attack 5ms, release 80ms)
  peaks limit -4db
}
tempo 240

voice room { wave saw  reverb 40%  pan -0.5  volume 0.9  c3:8 r g r [c4 e g]:4 r }
voice slap { wave pulse  echo 50%  pan 0.7  volume 0.7  r:8 e5:16 r:4 g:16 r:4 }
voice both { wave white  reverb 80%  echo 30%  volume 2  decay 50ms  sustain 0  r:2 c:8 }
