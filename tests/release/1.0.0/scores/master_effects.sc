title "A \"quoted\" title"  composer "Nobody"  comment "C:\music\\"
master {
  rate 48000  channels 2  bits 24  peaks limit -1db  dither on  seed 7
  compressor(threshold -18db, ratio 3, attack 10ms, release 100ms)
  reverb(decay 300ms, damping 20%)  echo(time 3/16, feedback 20%)
}
tempo 480
volume fff  reverb 30%  echo 30%  [c e g]:2  wave white  c
