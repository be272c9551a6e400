master { rate 8000 }
tempo 600
{ key g major f fn key d minor b key e ionian d key d dorian b key c phrygian d }
{ key c lydian f key c mixolydian b key c aeolian e key c locrian g key eb major a key f# minor c }
{ transpose -12 c { transpose 7st c 440hz kick } transpose 50ct c }
{ tuning 442hz a 440hz }
{ volume ppp c volume pp c volume p c volume mp c volume mf c volume f c volume ff c volume fff c }
{ volume 0.5 c volume 25% c volume -6db c volume -0.5 c volume 0.1 over 1 bar c:1 }
{ pan -0.5 c pan 1 over 500ms c:1 pan 1/3 c:4 }
{ gate 50% c gate 150% d swing 2/3 e:8 f }
{ reverb 30% c echo -12db d }
