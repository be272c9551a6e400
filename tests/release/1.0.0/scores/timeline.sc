master { rate 8000 }
tempo 300 c d e f |
time 6/8 tempo 100 per 3/8 c:4. d |
tempo 400 over 2 bars c:8*6 | time 5/4 d:4*5 |
tempo 240 over 1/4 e f g a b |
time 7/8 swing 66% c:8 d e f g a b | swing 50% c:125ms*7 |
