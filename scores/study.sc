// Three faults of digital sound, each followed by its cure, a bar apiece.
// Bar 3 is loud on purpose, and rendering it gives a warning: turn your speakers down.
title "Pops, Clipping and Aliasing"

master { peaks clip }

// Pops. A note cut off in the middle of a cycle leaves a step, which sounds as a click.
pattern low_notes { e3:8 r g r b r f# r | }

{ declick 0s  low_notes }
low_notes                       // the cure, on by default: a fade of 5 ms at each end

// Clipping. Notes add up, and three at 0.5 pass full scale, so the tops of the wave are cut off.
pattern triad { [e4 g b]:2. r:4 | }

{ volume 0.5  triad }
{ volume 0.3  triad }           // the cure: leave room. `--peaks limit` also mends bar 3.

// Aliasing. Harmonics above half the sample rate fold back, and fall while the note rises.
pattern rise { c6->c8:2. r:4 | }

{ wave saw(raw)  rise }
{ wave saw       rise }         // the cure, on by default: leave those harmonics out
