// The thirteenth of the Two-Part Inventions, complete.
title "Invention in A minor, BWV 784"
composer "Johann Sebastian Bach"
tempo 92
key a minor
use piano
volume -10db
reverb 14%

voice right {
  pan 0.3
  r:16 e4 a c5  b4 e b d5  c:8 e g#4 e5 |
  a4:16 e a c5  b4 e b d5  c:8 a4 r:4 |
  r:16 e5 c e  a4 c5 e4 g  f:8 a d5 f~ |
  f:16 d b4 d5  g4 b d f  e:8 g c5 e~ |
  // 5
  e:16 c a4 c5  f4:8 d5~  d:16 b4 g b  e:8 c5~ |
  c:16 a4 f a  d:8 b  c5 r r:4 |
  r:16 g4 c5 e  d g4 d5 f  e:8 g b4 g5 |
  c:16 g4 c5 e  d g4 d5 f  e:8 c g e |
  // 9
  c6:16 a5 e a  c e a4 c5  d:8 f# a c6 |
  b5:16 g d g  b4 d5 g4 b  c5:8 e g b |
  a:16 f# d# f#  b4 d#5 f#4 a  g:8 g5~  g:16 e c e |
  a4:8 f#5~  f#:16 d b4 d5  g4:8 e5~  e:16 c a4 c5 |
  // 13
  f#4 g5 f# e  d# f# b4 d#5  e:8 r r:4 |
  r:16 g bb g  e g c# e  g e c# e  a4 r r:8 |
  r:16 f5 a f  d f b4 d5  f d b4 d5  g4 r r:8 |
  r:16 e5 g e  c e a4 c5  d# c a4 c5  f#4 r r:8 |
  // 17
  r:16 d5 f d  b4 d5 g#4 b  d5 b4 g# b  e r r:8 |
  r:16 e a c5  b4 e b d5  c:8 a4 g# e |
  a:16 c5 e c  a4 c5 f#4 a  c5 a4 f# a  d# c5 b4 a |
  g# b d5 b4  g# b d f  g# f d f  b3 f4 e d |
  // 21
  c e a e  c e a3 c4  d# c a3 c4  f#3 c4 b3 a |
  g#:8 b4 g# e  r:16 e a c5  b4 e b d5 |
  c a4 c5 e  d b4 d5 f  e c e g  f e d c |
  b4 c5 d e  f d g# d  b d c a  f d b4 d5 |
  // 25
  tempo 60 over 3/4
  g#4 b c5 a4  e a b g#  a e c e  a3:4 |
}

voice left {
  pan -0.3
  a2:8 a3:4 g#:8  a:16 e a c4  b3 e b d4 |
  c:8 a3 g# e  a:16 e a c4  b3 e b d4 |
  c:8 a3 c4 a3  d4:16 a3 f a  d f a2 c3 |
  b2:8 d3 g b~  b:16 g e g  c e g2 b |
  // 5
  a:8 c3  d:16 f b2 d3  g2:8 b  c3:16 e a2 c3 |
  f2:8 d  g:16 g3 f g  c g c4 e  d g3 d4 f |
  e:8 c b3 g  c4:16 g3 c4 e  d g3 d4 f |
  e:8 c r:4  r:16 g e g  c e g3 b |
  // 9
  a:8 c4 e g  f#:16 a d f#  a3 d4 f#3 a |
  g:8 b d4 f#  e:16 g c e  g3 c4 e3 g |
  f#:8 a b d#4  r:16 e c e  a3 c4 e g |
  f# d b3 d4  g3 b d4 f#  e c a3 c4  f#3 a c4:8~ |
  // 13
  c:16 b3 c4 a3  b:8 b2  e3:16 e4 b3 g  e b2 g b |
  e:8 e3 g bb  c# r  r:16 g4 f e |
  d:8 d3 f ab  b2 r  r:16 f4 e d |
  c:8 c3 e f#  a2 r  r:16 e4 d# c# |
  // 17
  b3:8 b2 d3 f  g#2 r  r:16 d4 c b3 |
  c4:8 a3 g# e  a:16 e a c4  b3 e b d4 |
  c e a e  c e a3 c4  f#3 a c4 a3  f# a d# f# |
  e:8 g# b g#  e b2 g# e |
  // 21
  a c3 e c  a2 c3 d#2 r |
  r:16 b3 g# e  d b g# d  c:8 e g#2 e3 |
  a2 f#3 b2 g#3  c a d bb |
  g# f d b2  g# a d e |
  // 25
  f d# e e3  a2:2 |
}
