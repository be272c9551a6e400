// Every way to write a pitch, a length and a suffix.
master { rate 8000 }
tempo 480
c4 f#3 bb3 c##4 | ebb4 fn4 cb4 b#3 | octave 5 e a4+25ct e-14ct 440hz | 1.5khz r C4 D |
c:8 d e:12 f g a:4. b:8 | c:4.. d:16 e:3/8 f:8 | g:2/1 | a:2+8 b:125ms r:8 |
c:4! d*3 | [c4 e g]:2 [c->d kick]:4*2 | c4->g4:2 c->e->c | c:2~ c:4 r*1 |
(c d e) r | [c e g]:2~ [c f a] | d5:2~ d->c:4 r | (c4:8 d volume f e r f) g:4.! |
c#:2~ { db } | crash:2~ crash | (c:8 d)*2 { e f }*2 |
