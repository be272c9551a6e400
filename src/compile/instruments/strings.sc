// A section of bowed strings
instrument strings {
  // A bow drags the string and lets it slip, which makes a saw. No two players quite agree.
  wave saw + 0.45 * saw(detune -7ct, phase 25%) + 0.35 * saw(detune 11ct, phase 70%)
  filter lowpass(2800hz, q 0.8, env -10st, decay 500ms, track 30%)  // the bow takes time to bite
  attack 90ms  release 450ms
  vibrato 8ct 5.3hz
  gain -11db
  program 49
}
