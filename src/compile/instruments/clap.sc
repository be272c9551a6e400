// A handclap from several people
instrument clap {
  pitch d#2  pitch 95hz                      // the rate at which the hands land
  wave white(decay 240ms) * (1 - saw)        // a falling saw cuts the noise into separate slaps
     + 0.4 * white                           // the room
  filter bandpass(1250hz, q 1.4)             // the hollow of the palms
  decay 480ms  sustain 0
  declick 0.3ms
  gain 6db
  program 1  bank 128
}
