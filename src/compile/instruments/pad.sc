// A warm pad for chords, slow to swell and to fade
instrument pad {
  // Uneven detuning keeps the beats from falling into a pattern.
  wave saw + 0.45 * saw(detune -11ct, phase 30%) + 0.35 * saw(detune 7ct, phase 80%)
  filter lowpass(1000hz, q 0.7, env -12st, decay 2.5s, track 40%)  // opens as it swells
  attack 350ms  release 1.5s
  gain -9db
  program 90
}
