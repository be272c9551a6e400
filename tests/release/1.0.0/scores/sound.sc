master { rate 22050 }
tempo 480
{ attack 20ms decay 100ms sustain 50% release 0.1s c:1 }
{ declick 20ms gain -3db c:1 }
{ vibrato 20ct 5hz tremolo 30% 4hz c:1 vibrato off tremolo off c }
{ portamento 40ms (c:2 g) }
{ sweep 24st 60ms c:2 sweep off c }
wave saw
{ filter lowpass(800hz, q 2, env 24st, decay 300ms, track 100%) c3:1 }
{ filter highpass(1khz) c3:1 filter bandpass(600 hz) c filter off c }
