// Cutoffs that the filter computes in doubles, and sweeps into and out of them.
master { rate 96000  bits float }
wave saw
{ filter lowpass(5hz, q 4)  c1:8 }
{ filter highpass(0.01hz)  c1:8 }
{ filter bandpass(1hz, env 96st, decay 200ms)  c1:8 }
{ filter lowpass(300hz, env -96st, decay 200ms, track 50%)  c1->c3:8 }
