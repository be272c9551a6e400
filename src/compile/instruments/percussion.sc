// The General MIDI drums that have no file of their own. The first `pitch` is the kit's key, and
// the second that of the wave. `wave` removes the program, which is then given again.

// An acoustic bass drum
instrument low_kick { use kick  pitch b1  pitch 46hz }

// An electric snare
instrument electric_snare { use snare  pitch e2  pitch 220hz  decay 300ms  gain -6db }

// The lowest tom
instrument floortom { use lowtom  pitch f2  pitch 69hz  gain -3.5db }

// A hi-hat closed with the foot
instrument pedalhat { use hat  pitch g#2  pitch 540hz  attack 6ms  filter highpass(6000hz)
  gain -11db }

// A tom between `lowtom` and `tom`
instrument racktom { use tom  pitch a2  pitch 98hz  gain -3.5db }

// A tom between `tom` and `hightom`
instrument midtom { use hightom  pitch c3  pitch 137hz }

// A Chinese cymbal
instrument china { use crash  pitch e3  pitch 233hz  filter bandpass(3800hz, q 0.9)  decay 2s
  gain -7.5db }

// The bell of a ride cymbal
instrument ride_bell { use ride  pitch f3  pitch 423hz
  wave sine(ratio 5.9) + 0.7 * sine(ratio 8.7) + 0.5 * white(decay 90ms)  filter highpass(2000hz)
  decay 1.8s  gain -17.5db  program 1 }

// A tambourine
instrument tambourine { use hat  pitch f#3  pitch 810hz  filter bandpass(8000hz, q 1.5)  decay 380ms
  tremolo 50% 28hz  gain -7.5db }

// A splash cymbal
instrument splash { use crash  pitch g3  pitch 460hz  decay 1.2s }

// A second crash cymbal
instrument second_crash { use crash  pitch a3  pitch 371hz }

// A vibraslap
instrument vibraslap { use clap  pitch a#3  pitch 32hz  wave white * (1 - saw)
  filter bandpass(2600hz, q 3)  decay 1.6s  gain -5.5db  program 1 }

// A second ride cymbal
instrument second_ride { use ride  pitch b3  pitch 377hz  gain -13db }

// A high bongo
instrument high_bongo { use hightom  pitch c4  pitch 400hz  sweep 2st 20ms  decay 200ms
  gain -3.5db }

// A low bongo
instrument low_bongo { use high_bongo  pitch c#4  pitch 290hz  decay 260ms  gain -4.5db }

// A high conga, muted
instrument muted_conga { use high_bongo  pitch d4  pitch 330hz  decay 120ms }

// A high conga, open
instrument high_conga { use high_bongo  pitch d#4  pitch 260hz  decay 420ms  gain -4.5db }

// A low conga
instrument low_conga { use high_bongo  pitch e4  pitch 185hz  decay 500ms  gain -4.5db }

// A high timbale
instrument high_timbale { use hightom  pitch f4  pitch 370hz
  wave sine + 0.7 * sine(ratio 2.14) + 0.6 * sine(ratio 3.6) + white(decay 60ms)  sweep 1st 30ms
  gain -8.5db  program 1 }

// A low timbale
instrument low_timbale { use high_timbale  pitch f#4  pitch 250hz }

// A high agogo bell
instrument high_agogo { use cowbell  pitch g4  pitch 900hz
  wave sine + 0.6 * sine(ratio 2.4, decay 400ms)  filter off  gain -9.5db  program 1 }

// A low agogo bell
instrument low_agogo { use high_agogo  pitch g#4  pitch 670hz  gain -9db }

// A cabasa
instrument cabasa { use hat  pitch a4  pitch 540hz  wave white  attack 20ms  decay 160ms  gain -12db
  program 1 }

// Maracas
instrument maracas { use hat  pitch a#4  pitch 540hz  wave white  filter highpass(5000hz)
  attack 6ms  decay 90ms  program 1 }

// A short blast on a whistle
instrument short_whistle { use cowbell  pitch b4  pitch 2500hz  wave sine + 0.2 * white
  filter bandpass(2400hz, q 2)  tremolo 60% 38hz  attack 8ms  decay 300ms  gain -6.5db  program 1 }

// A long blast on a whistle
instrument long_whistle { use short_whistle  pitch c5  pitch 2250hz  decay 1.4s  gain -9.5db }

// A short scrape on a guiro
instrument short_guiro { use clap  pitch c#5  pitch 70hz  wave white * (1 - saw)
  filter bandpass(3000hz, q 3)  attack 25ms  decay 150ms  gain -0.5db  program 1 }

// A long scrape on a guiro
instrument long_guiro { use short_guiro  pitch d5  pitch 45hz  attack 180ms  decay 400ms
  gain -4.5db }

// Claves
instrument claves { use rim  pitch d#5  pitch 2450hz  wave sine  decay 140ms  gain -7db  program 1 }

// A high wood block
instrument high_block { use rim  pitch e5  pitch 1050hz
  wave sine + 0.4 * sine(ratio 2.6, decay 90ms)  decay 150ms  program 1 }

// A low wood block
instrument low_block { use high_block  pitch f5  pitch 760hz  gain -4db }

// A cuica, muted
instrument muted_cuica { use hightom  pitch f#5  pitch 620hz  wave triangle  sweep -5st 80ms
  attack 15ms  decay 250ms  gain -5db  program 1 }

// A cuica, open
instrument open_cuica { use muted_cuica  pitch g5  pitch 300hz  sweep 7st 160ms  decay 500ms
  gain -5.5db }

// A triangle, muted
instrument muted_triangle { use ride  pitch g#5  pitch 1480hz
  wave 0.4 * sine + sine(ratio 2.76) + 0.8 * sine(ratio 4.43) + 0.6 * sine(ratio 6.1)  filter off
  decay 180ms  gain -17.5db  program 1 }

// A triangle, open
instrument open_triangle { use muted_triangle  pitch a5  pitch 1480hz  decay 2.5s  gain -21.5db }
