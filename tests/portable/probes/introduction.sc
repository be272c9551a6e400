// A loop after an introduction, through the compressor.
master { compressor(threshold -20db, ratio 4, attack 2ms, release 30ms) }
tempo 480
wave square  release 300ms
g3:4 r:8
loop
voice tune { wave binary  c4:8 e g b }
voice drone { volume 3  c2:2 }
