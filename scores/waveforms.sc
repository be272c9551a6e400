// The same phrase on every oscillator, one a bar. `--from 5 --to 5` picks out the fifth.
title "A Tour of the Waveforms"

pattern phrase { a3:8 c#4 e a  a3:4. r:8 | }

// 1-6: the plain shapes, from dull to bright
wave sine              phrase   // one harmonic
wave sine2             phrase   // its square: an octave higher, and all above the zero line
wave triangle          phrase   // odd harmonics that fall away fast
wave square            phrase   // odd harmonics: hollow
wave saw               phrase   // every harmonic: brassy
wave pulse(width 12%)  phrase   // the narrower, the more nasal

// 7-10: noise. The first two take a new value once a cycle, so they need high notes.
{
  transpose 48
  wave noise   phrase
  wave binary  phrase
}
wave white  phrase              // these two ignore the pitch
wave pink   phrase

// 11-12: shapes of your own
wave 0.6 * harmonics(1, 0.5, 0, 0.7)  phrase
wave table(0, 1, 0.2, 0.6, -1, -0.8)  phrase

// 13-16: oscillators combined
wave 0.5 * (saw + saw(detune 12ct))               phrase   // a sum: chorus
wave saw * (0.6 + 0.4 * sine(freq 7hz))           phrase   // a slow product: tremolo
wave triangle * sine(ratio 2.4)                   phrase   // a fast one: ring modulation
wave sine(fm 4 * sine(ratio 2, decay 1.5s))       phrase   // frequency modulation
