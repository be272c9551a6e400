/* Patterns, repeats, tuplets and voices. */
master { rate 8000 }
tempo 400
time 2/4
pickup 1/8
pattern motif { c5:8 d e c }
pattern section { voice tune { motif } voice low { c3:2 } }
voice tune { g4:8 | repeat 3 { motif | ending 1, 2 { d5:4. g4:8 | } ending 3 { c5:2 | } } }
voice low { r:8 | repeat 2 { c3:2 | tuplet 3/2 { g2:4 a b } | } }
voice low { motif*2 }
sync
voice tune { e5:2 voice inner { g4 } voice tune { c5 } }
transpose 2
voice low { c3:1 }
sync
section { transpose -12 section }
tuplet 5/4 { c4:8 d tuplet 3/2 { e f g } a } |
