// Envelopes, modulation, filters and drums.
master { channels 2  bits float }
tempo 360
instrument thump { pitch 55hz  sweep 24st 40ms  decay 200ms  sustain 0  declick 0.3ms }
instrument tick { pitch 6khz  wave white  filter highpass(5khz)  decay 40ms  sustain 0  pan 0.4 }
pattern phrase { a2:4 (e4:8 a5) c3->c5:4 r:8 }

wave saw
{ attack 20ms  decay 80ms  sustain 0.4  release 150ms  gate 60%  gain -3db  phrase }
{ attack 400ms  release 30ms  phrase }
{ decay 60ms  sustain 0  phrase }
{ declick 0s  phrase }
{ declick 40ms  phrase }
{ vibrato 40ct 7hz  phrase }
{ tremolo 60% 11hz  phrase }
{ portamento 50ms  phrase }
{ sweep -12st 70ms  phrase }
{ filter lowpass(400hz, q 6, env 36st, decay 120ms)  phrase }
{ filter highpass(900hz, q 0.5, track 100%)  phrase }
{ filter bandpass(15khz, q 30, env -48st, decay 100ms, track 50%)  vibrato 1st 30hz  phrase }
{ filter lowpass(1khz, q 2)  release 100ms  [c2 g c3 e g bb c4 d e f# g a bb b c5 d e f g]:4 }
repeat 2 { thump:8 tick [thump tick]! tick:16 tick }
