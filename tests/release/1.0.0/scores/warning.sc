// A short bar warns, and the score still plays.
master { rate 8000 }
tempo 480  c d e | f g a b |
