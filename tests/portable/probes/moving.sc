// Sound that moves, and a loudness.
master { loudness -14lufs }
fade 0  fade 1 over 300ms
voice a { wave saw + pulse(attack 200ms)  filter lowpass(300hz, q 4)  drive 15db  cutoff 30st over 1/2  a2:2 }
voice b { vibrato 40ct 7hz after 100ms  tremolo 50% 9hz after 150ms  e5:2 }
voice c { choke on  openhat:8 hat openhat hat }
