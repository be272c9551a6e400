master { rate 8000  bits 32  peaks normalize }
tempo 480  release 200ms
c d e f |
loop
g a b c5 |
